/**
 * Truncated power series over any field. A series is the polynomial of its first terms, and shares the polynomials'
 * sums and products, so one that ends stays short and costs little. An operation gives at most `count` coefficients, by
 * the recurrences of Knuth (The Art of Computer Programming, volume 2, section 4.7).
 *
 * The many-valued functions take their value at the point from the caller, who knows the branch.
 */
import { type Polynomial, convolution, derivative, mul, scale } from './polynomial';
import type { Field } from './ring';

export { add, convolution, derivative, mul, neg, scale } from './polynomial';

/** Taylor coefficients, from the constant term on; there is at least one. */
export type PowerSeries<T> = Polynomial<T>;

/** Exactly `count` coefficients. */
export const padded = <T>(A: Field<T>, x: PowerSeries<T>, count: number): T[] =>
  Array.from({ length: count }, (_, k) => x[k] ?? A.zero);

/** x/y, where y is not zero at the point. */
export function div<T>(A: Field<T>, x: PowerSeries<T>, y: PowerSeries<T>, count: number): T[] {
  const inverse = A.inv(y[0]);
  if (y.length === 1) return scale(A, x.slice(0, count), inverse);
  const quotient: T[] = [];
  for (let k = 0; k < count; k++) quotient.push(A.mul(A.sub(x[k] ?? A.zero, convolution(A, y, quotient, k)), inverse));
  return quotient;
}

/** The series whose derivative is `slope` and whose value at the point is `value`. */
export function integral<T>(A: Field<T>, slope: PowerSeries<T>, value: T, count: number): T[] {
  return [value, ...slope.slice(0, count - 1).map((c, k) => A.divNumber(c, k + 1))];
}

/** The multiple of eˣ that is `value` at the point. */
export function exp<T>(A: Field<T>, x: PowerSeries<T>, count: number, value: T): T[] {
  const [slope, result] = [derivative(A, x), [value]];
  for (let k = 1; k < count && x.length > 1; k++) result.push(A.divNumber(convolution(A, slope, result, k - 1), k));
  return result;
}

/** log x, on the branch where it is `value` at the point. */
export function log<T>(A: Field<T>, x: PowerSeries<T>, count: number, value: T): T[] {
  return integral(A, div(A, derivative(A, x), x, count), value, count);
}

/** x^exponent, on the branch where it is `value` at the point; x is not zero there. From x·y′ = exponent·x′·y. */
export function power<T>(A: Field<T>, x: PowerSeries<T>, exponent: T, count: number, value: T): T[] {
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
export function compose<T>(A: Field<T>, outer: PowerSeries<T>, x: PowerSeries<T>, count: number): T[] {
  if (x.length === 1) return [outer[0]];
  const rest = x.slice(1);
  const last = Math.min(count, outer.length) - 1;
  let result = [outer[last]];
  for (let k = last - 1; k >= 0; k--) result = [outer[k], ...mul(A, rest, result, count - k - 1)];
  return result;
}
