/**
 * The principal part of F at a pole, by the trapezoid rule on a small circle. With n points on a circle
 * that is 2^−k of the way to the next singularity, each coefficient is good to about k·n bits.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { unitRoots } from '../numbers/fft';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { TERM_ROUNDING } from './rule';

/** Tuned: bits for the roundings in a residue's polynomial and exponential. */
const RESIDUE_ROUNDING_BITS = 5;

export interface Circle<T> {
  readonly centre: T;
  /** log₂ of the radius, a whole number. */
  readonly scale: number;
  /** A multiple of 4, and more than the pole's order. */
  readonly points: number;
}

/** The coefficients of 1/(s − centre)^j for j = 1 … order. Their errors cover rounding alone. */
export function principalPart<T>(
  A: Arithmetic<T>,
  F: (s: T) => Bounded<T>,
  { centre, scale, points }: Circle<T>,
  order: number,
): Bounded<T>[] {
  const roots = unitRoots(A, points);
  const samples = roots.map((root) => F(A.add(centre, A.shift(root, scale))));
  const rounding = Math.log2(points) + TERM_ROUNDING - A.bits;
  const noise = samples.reduce(
    (most, { value, error }) => Math.max(most, logAdd(error, A.log2Abs(value) + rounding)),
    -Infinity,
  );
  return Array.from({ length: order }, (_, index) => {
    const j = index + 1;
    const total = samples.reduce((sum, { value }, k) => A.add(sum, A.mul(value, roots[(j * k) % points])), A.zero);
    return { value: A.shift(A.divNumber(total, points), j * scale), error: noise + j * scale };
  });
}

/** The residue of e^(st)·F(s): e^(pole·t)·Σ c_j t^(j−1)/(j−1)!. `mass` is log₂ of the sum of its terms' moduli. */
export function residueAt<T>(
  A: Arithmetic<T>,
  pole: T,
  coefficients: readonly Bounded<T>[],
  t: T,
): Bounded<T> & { mass: number } {
  const timeSize = A.log2Abs(t);
  let { value, error } = coefficients[coefficients.length - 1];
  let mass = A.log2Abs(value);
  for (let j = coefficients.length - 1; j > 0; j--) {
    const { value: next, error: nextError } = coefficients[j - 1];
    value = A.add(A.divNumber(A.mul(value, t), j), next);
    error = logAdd(error + timeSize - Math.log2(j), nextError);
    mass = logAdd(mass + timeSize - Math.log2(j), A.log2Abs(next));
  }
  const exponent = A.mul(pole, t);
  const factor = A.exp(exponent);
  const rounding = Math.max(A.log2Abs(exponent), Math.log2(coefficients.length)) + RESIDUE_ROUNDING_BITS - A.bits;
  const growth = A.toComplex(exponent).re * Math.LOG2E;
  return { value: A.mul(value, factor), error: logAdd(error, mass + rounding) + growth, mass: mass + growth };
}
