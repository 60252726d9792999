/**
 * Truncated Taylor series: the array of coefficients c₀, c₁, … about a point. Missing coefficients are zero,
 * so a polynomial stays short and costs little. An operation gives at most `count` coefficients, by the
 * recurrences of Knuth (The Art of Computer Programming, volume 2, section 4.7).
 *
 * The many-valued functions take their value at the point from the caller, who knows the branch.
 */
import type { Arithmetic } from './arithmetic';

/** Taylor coefficients, from the constant term on; there is at least one. */
export type Series<T> = readonly T[];

/** Σ x[j]·y[k−j] over the coefficients that both have. */
export function convolution<T>(A: Arithmetic<T>, x: Series<T>, y: Series<T>, k: number): T {
  let sum = A.zero;
  const last = Math.min(k, x.length - 1);
  for (let j = Math.max(0, k - y.length + 1); j <= last; j++) sum = A.add(sum, A.mul(x[j], y[k - j]));
  return sum;
}

/** Exactly `count` coefficients. */
export const padded = <T>(A: Arithmetic<T>, x: Series<T>, count: number): T[] =>
  Array.from({ length: count }, (_, k) => x[k] ?? A.zero);

/** x + y. */
export function add<T>(A: Arithmetic<T>, x: Series<T>, y: Series<T>): T[] {
  return x.length < y.length ? add(A, y, x) : x.map((c, k) => (k < y.length ? A.add(c, y[k]) : c));
}

/** −x. */
export const neg = <T>(A: Arithmetic<T>, x: Series<T>): T[] => x.map((c) => A.neg(c));

/** x times a number. */
export const scale = <T>(A: Arithmetic<T>, x: Series<T>, factor: T): T[] => x.map((c) => A.mul(c, factor));

/** x·y. */
export function mul<T>(A: Arithmetic<T>, x: Series<T>, y: Series<T>, count: number): T[] {
  return Array.from({ length: Math.min(count, x.length + y.length - 1) }, (_, k) => convolution(A, x, y, k));
}

/** x/y, where y is not zero at the point. */
export function div<T>(A: Arithmetic<T>, x: Series<T>, y: Series<T>, count: number): T[] {
  const inverse = A.inv(y[0]);
  if (y.length === 1) return scale(A, x.slice(0, count), inverse);
  const quotient: T[] = [];
  for (let k = 0; k < count; k++) quotient.push(A.mul(A.sub(x[k] ?? A.zero, convolution(A, y, quotient, k)), inverse));
  return quotient;
}

/** x′. */
export function derivative<T>(A: Arithmetic<T>, x: Series<T>): T[] {
  return x.length === 1 ? [A.zero] : x.slice(1).map((c, k) => A.mulNumber(c, k + 1));
}

/** The series whose derivative is `slope` and whose value at the point is `value`. */
export function integral<T>(A: Arithmetic<T>, slope: Series<T>, value: T, count: number): T[] {
  return [value, ...slope.slice(0, count - 1).map((c, k) => A.divNumber(c, k + 1))];
}

/** eˣ, or the multiple of it that is `value` at the point. */
export function exp<T>(A: Arithmetic<T>, x: Series<T>, count: number, value: T = A.exp(x[0])): T[] {
  const [slope, result] = [derivative(A, x), [value]];
  for (let k = 1; k < count && x.length > 1; k++) result.push(A.divNumber(convolution(A, slope, result, k - 1), k));
  return result;
}

/** log x, on the branch where it is `value` at the point. */
export function log<T>(A: Arithmetic<T>, x: Series<T>, count: number, value: T = A.log(x[0])): T[] {
  return integral(A, div(A, derivative(A, x), x, count), value, count);
}

/** x^exponent, on the branch where it is `value` at the point; x is not zero there. From x·y′ = exponent·x′·y. */
export function power<T>(A: Arithmetic<T>, x: Series<T>, exponent: T, count: number, value: T): T[] {
  const [slope, inverse] = [scale(A, derivative(A, x), exponent), A.inv(x[0])];
  const result = [value];
  const resultSlope: T[] = [];
  for (let k = 0; k + 1 < count && x.length > 1; k++) {
    resultSlope.push(A.mul(A.sub(convolution(A, slope, result, k), convolution(A, x, resultSlope, k)), inverse));
    result.push(A.divNumber(resultSlope[k], k + 1));
  }
  return result;
}

/** f(x), where `outer` is the series of f about the value of x at the point. */
export function compose<T>(A: Arithmetic<T>, outer: Series<T>, x: Series<T>, count: number): T[] {
  if (x.length === 1) return [outer[0]];
  const rest = x.slice(1);
  const last = Math.min(count, outer.length) - 1;
  let result = [outer[last]];
  for (let k = last - 1; k >= 0; k--) result = [outer[k], ...mul(A, rest, result, count - k - 1)];
  return result;
}
