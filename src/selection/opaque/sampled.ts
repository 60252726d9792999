/**
 * A transform that is known through samples of its original. The value at t depends on that original up to t alone,
 * so it is cut off at a later time. The transform is then entire, and one set of samples serves a whole line.
 */
import { ZERO, mul } from '../../formula/algebra';
import { type Expression, call, constant } from '../../formula/expression';
import type { FunctionEntry } from '../../formula/functions/entry';
import type { Samples } from '../../formula/opaque';
import type { Arithmetic, Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { convert } from '../../numbers/elementary';
import { logAdd } from '../../numbers/log-scale';
import { minus, plus, polar, reciprocal, scaled, times } from '../../numbers/plane';
import * as Q from '../../numbers/rational';

/** The rate at which the samples grow from the first half of their interval to the second. */
export function growthOf<T>(A: Arithmetic<T>, { points }: Samples<T>, end: number): number {
  const masses = [-Infinity, -Infinity];
  for (const { time, mass } of points) {
    const half = Number(A.toComplex(time).re > end / 2);
    masses[half] = logAdd(masses[half], A.log2Abs(mass));
  }
  return masses[0] === -Infinity ? 0 : Math.max(0, ((masses[1] - masses[0]) * Math.LN2) / (end / 2));
}

/**
 * The transform of the staircase through the samples: rough, but quick at any frequency, which suits the search for
 * singularities.
 */
export function staircase<T>(A: Arithmetic<T>, { points }: Samples<T>, name: string, s: Expression): Expression {
  const size = Math.round(Math.max(...points.map(({ mass }) => A.log2Abs(mass))));
  if (size === -Infinity) return ZERO;
  const steps = points.map(({ width, mass }) => ({ width, mass: A.toComplex(A.shift(mass, -size)) }));
  function at(z: Complex): Complex {
    const [inverse, reach] = [reciprocal(z), 1e-5 / Math.hypot(z.re, z.im)];
    let [total, before, time] = [{ re: 0, im: 0 }, { re: 1, im: 0 }, 0];
    for (const { width, mass } of steps) {
      time += width;
      const after = polar(Math.exp(-z.re * time), -z.im * time);
      total = plus(total, times(mass, width < reach ? after : scaled(times(minus(before, after), inverse), 1 / width)));
      before = after;
    }
    return total;
  }
  const entry: FunctionEntry = {
    name: `staircase ${name}`,
    value(B, [z]) {
      const { re, im } = at(B.toComplex(z));
      return B.of(re, im);
    },
    slope: () => -Infinity,
    derivative: () => ZERO,
  };
  return mul(constant(Q.pow(Q.integer(2), BigInt(size))), call(entry, s));
}

/** Visits e^(−s·time) for equally spaced nodes s. */
function overNodes<T>(
  A: Arithmetic<T>,
  nodes: readonly T[],
  time: T,
  first: T,
  visit: (term: T, k: number) => void,
): void {
  const turn = nodes.length > 1 ? A.exp(A.mul(A.sub(nodes[0], nodes[1]), time)) : A.one;
  let term = A.mul(first, A.exp(A.neg(A.mul(nodes[0], time))));
  for (let k = 0; k < nodes.length; k++, term = A.mul(term, turn)) visit(term, k);
}

/** The transform at equally spaced nodes. */
export function transformAt<T>(A: Arithmetic<T>, { points }: Samples<T>, nodes: readonly T[]): T[] {
  const values = nodes.map(() => A.zero);
  for (const { time, mass } of points)
    overNodes(A, nodes, time, mass, (term, k) => (values[k] = A.add(values[k], term)));
  return values;
}

/**
 * log₂ of the most that the samples' own errors can change Σ shares[k]·G(nodes[k]), or its real part. Summing over
 * the nodes first keeps the cancellation between them, without which a double's noise would cost three digits more.
 */
export function noiseIn<T>(
  A: Arithmetic<T>,
  { points }: Samples<T>,
  nodes: readonly T[],
  shares: readonly T[],
  real: boolean,
): number {
  const D = double;
  const [roughNodes, roughShares] = [nodes, shares].map((list) => list.map((x) => convert(A, D, x)));
  let noise = D.zero;
  for (const { time, error } of points.filter((point) => point.error > -Infinity)) {
    let kernel = D.zero;
    overNodes(
      D,
      roughNodes,
      convert(A, D, time),
      D.one,
      (term, k) => (kernel = D.add(kernel, D.mul(term, roughShares[k]))),
    );
    const size = error + D.log2Abs(real ? D.re(kernel) : kernel);
    if (size > -Infinity) noise = D.add(noise, D.shift(D.of(2 ** (size % 1)), Math.trunc(size)));
  }
  return D.log2Abs(noise);
}
