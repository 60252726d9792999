/**
 * A rule's sum as a function of time. With t = t₀(1 + reach·u), each term gains a factor e^(z·reach·u),
 * so one set of evaluations gives a polynomial in u that serves every |u| ≤ 1 at a few products a time.
 * Sizes are base-2 logarithms, and the factor e^(centre·t) is left out.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { type Rule, TERM_ROUNDING } from './rule';
import type { Transform } from './transform';

/** value·e^(rate·u). */
interface Term<T> extends Bounded<T> {
  readonly rate: T;
}

export interface ExponentialSum<T> {
  readonly terms: readonly Term<T>[];
  /** The terms stand for their conjugates too. */
  readonly symmetric: boolean;
  /** The outermost terms, at their largest. */
  readonly tail: number;
  /** log₂ of the ratio of the largest |F| at a node to the smallest. */
  readonly variation: number;
}

/** The times of a check: u = −1, −1/2, 0, 1/2 and 1. */
export const CHECKPOINTS = [-1, -0.5, 0, 0.5, 1];
/** Tuned: doubles are trusted with the terms that are at most this many bits above the tolerance. */
const DOUBLE_BITS = 42;

/** `reach` is a short binary fraction, so that products with it are exact. */
export function exponentialSum<T>(
  F: Transform<T>,
  rule: Rule<T>,
  centre: T,
  time: number,
  reach: number,
): ExponentialSum<T> {
  const A = F.arithmetic;
  const symmetric = F.real && A.isReal(centre);
  const inverseTime = A.inv(A.of(time));
  let [largest, smallest] = [-Infinity, Infinity];
  const halves = (symmetric ? [false] : [false, true]).map((lower) => {
    const at = F.path();
    return rule.nodes.map((upper, k): Term<T> => {
      const node = lower ? A.conj(upper) : upper;
      const weight = A.mul(lower ? A.conj(rule.weights[k]) : rule.weights[k], inverseTime);
      const { value, error } = at(A.add(centre, A.mul(node, inverseTime)));
      [largest, smallest] = [Math.max(largest, A.log2Abs(value)), Math.min(smallest, A.log2Abs(value))];
      return { value: A.mul(weight, value), error: A.log2Abs(weight) + error, rate: A.mulNumber(node, reach) };
    });
  });
  const ends = halves.map((half) => half[half.length - 1]);
  const tail = Math.max(
    ...ends.map(({ value, rate }) => A.log2Abs(value) + Math.abs(A.toComplex(rate).re) * Math.LOG2E),
  );
  return { terms: halves.flat(), symmetric, tail: tail + 1, variation: largest - smallest };
}

const completed = <T>(A: Arithmetic<T>, half: T, symmetric: boolean): T => (symmetric ? A.shift(A.re(half), 1) : half);

/** The sum at each of the `CHECKPOINTS`. */
export function valuesAtCheckpoints<T>(A: Arithmetic<T>, { terms, symmetric }: ExponentialSum<T>): T[] {
  const totals = CHECKPOINTS.map(() => A.zero);
  for (const { value, rate } of terms) {
    const step = A.exp(A.shift(rate, -1));
    let term = A.div(value, A.square(step));
    for (let k = 0; k < totals.length; k++, term = A.mul(term, step)) totals[k] = A.add(totals[k], term);
  }
  return totals.map((total) => completed(A, total, symmetric));
}

/** The polynomial to within 2^tolerance. Its small high terms are summed in doubles, and the smallest dropped. */
function evaluatorOf<T>(A: Arithmetic<T>, coefficients: readonly T[], tolerance: number): (u: T) => T {
  const unit = Number.isFinite(tolerance) ? Math.floor(tolerance) : 0;
  const lengthAbove = (bits: number): number =>
    coefficients.findLastIndex((c) => A.log2Abs(c) > unit + bits - Math.log2(coefficients.length)) + 1;
  const head = coefficients.slice(0, lengthAbove(DOUBLE_BITS));
  const tail = coefficients.slice(head.length, lengthAbove(-1)).map((c) => A.toComplex(A.shift(c, -unit)));
  return (u) => {
    const x = A.toComplex(u).re;
    let re = 0;
    let im = 0;
    for (let m = tail.length - 1; m >= 0; m--) {
      re = re * x + tail[m].re;
      im = im * x + tail[m].im;
    }
    let value = A.shift(A.of(re, im), unit);
    for (let m = head.length - 1; m >= 0; m--) value = A.add(A.mul(value, u), head[m]);
    return value;
  };
}

/**
 * The sum's Taylor polynomial, without what is `bits` below its largest term. `error` and `mass` hold for all |u| ≤ 1.
 */
export function polynomialOf<T>(
  A: Arithmetic<T>,
  { terms, symmetric }: ExponentialSum<T>,
  bits: number,
): { at: (u: T) => T; error: number; mass: number } {
  const negligible = terms.reduce((most, { value }) => Math.max(most, A.log2Abs(value)), -Infinity) - bits;
  const moments: T[] = [];
  let error = negligible + Math.log2(terms.length) + 1;
  let mass = -Infinity;
  for (const term of terms) {
    const logRate = A.log2Abs(term.rate);
    const rateSize = 2 ** logRate;
    let power = term.value;
    let size = A.log2Abs(power);
    mass = logAdd(mass, size + rateSize * Math.LOG2E);
    error = logAdd(error, term.error + rateSize * Math.LOG2E);
    for (let m = 0; size > negligible || m < 2 * rateSize; size += logRate - Math.log2(++m)) {
      moments[m] = m < moments.length ? A.add(moments[m], power) : power;
      power = A.mul(power, term.rate);
    }
  }
  let factorial = A.one;
  const coefficients = moments.map((moment, m) =>
    A.div(completed(A, moment, symmetric), (factorial = A.mulNumber(factorial, m || 1))),
  );
  const tolerance = logAdd(error, mass + Math.log2(terms.length + moments.length) + TERM_ROUNDING - A.bits) + 1;
  return { at: evaluatorOf(A, coefficients, tolerance), error: tolerance + 1, mass: mass + 1 };
}
