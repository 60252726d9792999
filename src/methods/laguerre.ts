/**
 * The Laguerre expansion f(t) = e^(σt)·Σ aₖ·e^(−bt/2)·Lₖ(bt) behind Weeks' method (Lyness and Giunta 1986, (1.2)).
 * The aₖ are the Taylor coefficients of φ(z) = b/(1 − z)·F(b/(1 − z) − b/2 + σ). No Laguerre function exceeds 1, so an
 * error in the coefficients bounds the pseudo-error e^(−σt)·|f̃(t) − f(t)| for every t at once.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { FACTOR_ROUNDING } from './rule';

export interface LaguerreExpansion<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly sigma: T;
  readonly b: T;
  readonly coefficients: readonly T[];
  /** log₂ of the rounding error of one coefficient. */
  readonly noise: number;
}

/** The pseudo-errors that NAG's C06LBF reports, and the bound |aₖ| ≤ K·R^(−k) behind them. All are log₂. */
export interface LaguerreErrors {
  readonly K: number;
  readonly R: number;
  /** From the terms left out, and as much again where they alias into those that are kept. */
  readonly truncation: number;
  /** From rounding. */
  readonly condition: number;
}

/** e^(−x/2)·Lₖ(x) for k below `count`, by the three-term recurrence. */
export function laguerreFunctions<T>(A: Arithmetic<T>, x: T, count: number): T[] {
  const values = [A.exp(A.mulNumber(x, -0.5))];
  // The recurrence on the differences Lₖ₊₁ − Lₖ does not cancel at small x.
  let difference = A.zero;
  for (let k = 0; k + 1 < count; k++) {
    difference = A.divNumber(A.sub(A.mulNumber(difference, k), A.mul(x, values[k])), k + 1);
    values.push(A.add(values[k], difference));
  }
  return values;
}

/** The expansion's value at t. `error` is from rounding alone. */
export function sumLaguerre<T>(expansion: LaguerreExpansion<T>, t: T): Bounded<T> {
  const { arithmetic: A, sigma, b, coefficients } = expansion;
  const x = A.mul(b, t);
  const functions = laguerreFunctions(A, x, coefficients.length);
  const sum = coefficients.reduce((total, a, k) => A.add(total, A.mul(a, functions[k])), A.zero);
  const exponent = A.mul(sigma, t);
  const growth = A.exp(exponent);
  const value = A.mul(sum, growth);
  const exponentError = A.log2Abs(value) + Math.max(0, A.log2Abs(exponent), A.log2Abs(x)) + FACTOR_ROUNDING - A.bits;
  return { value, error: logAdd(conditionOf(expansion) + A.log2Abs(growth), exponentError) };
}

const conditionOf = ({ noise, coefficients }: LaguerreExpansion<unknown>): number =>
  noise + Math.log2(coefficients.length);

/** Tuned: the decay is measured within this share of the coefficients. The rest show if one was small by chance. */
const MEASURED_SHARE = 7 / 8;

/**
 * R is the decay of the coefficients' envelope over the second half of those that stand above the noise, and K is
 * the least that goes with it. If they do not decay, the truncation error is infinite.
 */
export function laguerreErrors<T>(expansion: LaguerreExpansion<T>): LaguerreErrors {
  const { arithmetic: A, coefficients, noise } = expansion;
  const m = coefficients.length;
  const sizes = coefficients.map((a) => Math.max(A.log2Abs(a), noise));
  const clear = sizes.findLastIndex((size) => size > noise) + 1;
  const envelope = (from: number): number =>
    sizes.reduce((top, size, k) => (k >= from && size > top ? size : top), noise);
  const end = Math.max(1, Math.min(clear, Math.floor(MEASURED_SHARE * m)));
  const start = Math.floor(end / 2);
  const condition = conditionOf(expansion);
  if (clear === 0) return { K: noise, R: 0, truncation: -Infinity, condition };
  const R = (envelope(start) - envelope(end)) / (end - start);
  const K = sizes.slice(0, clear).reduce((top, size, k) => Math.max(top, size + k * R), -Infinity);
  return { K, R, truncation: K - m * R - Math.log2(1 - 2 ** -R), condition };
}
