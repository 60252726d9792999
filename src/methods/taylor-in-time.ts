/**
 * A rule's sum as a power series in time. With t = t₀(1 + reach·u), each term gains a factor e^(z·reach·u),
 * so one set of evaluations gives a polynomial in u that serves every |u| ≤ 1 at a few products a time.
 */
import { logAdd } from '../numbers/log-scale';
import type { Rule } from './rule';
import type { Transform } from './transform';

/** Sizes are base-2 logarithms, valid for all |u| ≤ 1. The factor e^(centre·t)/t₀ is left out. */
export interface TimeSeries<T> {
  readonly coefficients: readonly T[];
  /** Rounding, and the terms of the series that were dropped. */
  readonly error: number;
  readonly mass: number;
  readonly tail: number;
  readonly evaluations: number;
}

export interface TimeWindow<T> {
  readonly centre: T;
  readonly time: number;
  /** The window's half-width as a share of `time`; a power of 2 or a short sum of them, so that it is exact. */
  readonly reach: number;
  /** Terms this many bits below the largest are dropped. */
  readonly bits: number;
}

export function timeSeries<T>(F: Transform<T>, rule: Rule<T>, { centre, time, reach, bits }: TimeWindow<T>): TimeSeries<T> {
  const A = F.arithmetic;
  const symmetric = F.real && A.isReal(centre);
  const terms = (symmetric ? [false] : [false, true]).flatMap((lower) => {
    const at = F.path();
    return rule.nodes.map((upper, k) => {
      const [node, weight] = lower ? [A.conj(upper), A.conj(rule.weights[k])] : [upper, rule.weights[k]];
      const sample = at(A.add(centre, A.divNumber(node, time)));
      const value = A.mul(weight, sample.value);
      const rate = A.mulNumber(node, reach);
      return { value, rate, size: A.log2Abs(value), error: A.log2Abs(weight) + sample.error, speed: 2 ** A.log2Abs(rate) };
    });
  });
  const negligible = terms.reduce((most, { size }) => Math.max(most, size), -Infinity) - bits;

  const sums: T[] = [];
  let [error, mass] = [negligible + Math.log2(terms.length) + 1, -Infinity];
  for (const term of terms) {
    let power = term.value;
    for (let m = 0, size = term.size; size > negligible || m < 2 * term.speed; size += Math.log2(term.speed / ++m)) {
      sums[m] = m < sums.length ? A.add(sums[m], power) : power;
      power = A.mul(power, term.rate);
    }
    mass = logAdd(mass, term.size + term.speed * Math.LOG2E);
    error = logAdd(error, term.error + term.speed * Math.LOG2E);
  }
  let factorial = A.one;
  const coefficients = sums.map((sum, m) => {
    if (m > 1) factorial = A.mulNumber(factorial, m);
    return A.div(symmetric ? A.shift(A.re(sum), 1) : sum, factorial);
  });
  const ends = [terms[rule.nodes.length - 1], terms[terms.length - 1]];
  const tail = Math.max(...ends.map(({ size, rate }) => size + Math.abs(A.toComplex(rate).re) * Math.LOG2E));
  const rounding = mass + Math.log2(terms.length + sums.length) + 5 - A.bits;
  return { coefficients, error: logAdd(error, rounding) + 1, mass: mass + 1, tail: tail + 1, evaluations: terms.length };
}
