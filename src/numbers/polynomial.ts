/** Polynomials in one variable over any ring. */
import type { Ring } from './ring';

/** Coefficients from the constant term up. Those past the end are zero. */
export type Polynomial<T> = readonly T[];

/** Without leading zeros, so that the length is the degree plus one. Zero itself has no coefficients. */
export const trimmed = <T>(R: Ring<T>, p: Polynomial<T>): T[] => p.slice(0, p.findLastIndex((c) => !R.isZero(c)) + 1);

export function add<T>(R: Ring<T>, p: Polynomial<T>, q: Polynomial<T>): T[] {
  return p.length < q.length ? add(R, q, p) : p.map((c, k) => (k < q.length && !R.isZero(q[k]) ? R.add(c, q[k]) : c));
}

export const neg = <T>(R: Ring<T>, p: Polynomial<T>): T[] => p.map((c) => R.neg(c));
export const scale = <T>(R: Ring<T>, p: Polynomial<T>, factor: T): T[] => p.map((c) => R.mul(c, factor));

/** p·q, or its first `count` coefficients. Zeros are skipped, so that a high power of the variable costs little. */
export function mul<T>(R: Ring<T>, p: Polynomial<T>, q: Polynomial<T>, count = Infinity): T[] {
  const result = Array<T>(Math.max(0, Math.min(count, p.length + q.length - 1))).fill(R.zero);
  for (let j = 0; j < p.length; j++) {
    if (R.isZero(p[j])) continue;
    for (let k = 0; k < q.length && j + k < count; k++)
      if (!R.isZero(q[k])) result[j + k] = R.add(result[j + k], R.mul(p[j], q[k]));
  }
  return result;
}

/** Coefficient k of p·q. */
export function convolution<T>(R: Ring<T>, p: Polynomial<T>, q: Polynomial<T>, k: number): T {
  let sum = R.zero;
  const last = Math.min(k, p.length - 1);
  for (let j = Math.max(0, k - q.length + 1); j <= last; j++) sum = R.add(sum, R.mul(p[j], q[k - j]));
  return sum;
}

export function derivative<T>(R: Ring<T>, p: Polynomial<T>): T[] {
  return p.length === 1 ? [R.zero] : p.slice(1).map((c, k) => R.mulNumber(c, k + 1));
}

/** p(x), by Horner's rule. */
export const valueAt = <T>(R: Ring<T>, p: Polynomial<T>, x: T): T =>
  p.reduceRight((value, c) => R.add(R.mul(value, x), c), R.zero);
