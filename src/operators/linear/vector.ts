/** Complex numbers and vectors in doubles. A vector keeps its two parts in separate arrays, which loops read fast. */
import type { Complex } from '../../numbers/arithmetic';
import { modulus, polar } from '../../numbers/plane';

export type { Complex };
export { minus, modulus, plus, polar, times } from '../../numbers/plane';

/** The distance from 1 to the next double. */
export const EPSILON = Number.EPSILON;

/** Derived: e^700 is near the largest double. */
export const LARGEST_EXPONENT = 700;

export const ZERO: Complex = { re: 0, im: 0 };
export const ONE: Complex = { re: 1, im: 0 };
export const MINUS_ONE: Complex = { re: -1, im: 0 };

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** A linear map, such as a product or a solve. It leaves its argument alone and returns a new vector. */
export type LinearMap = (x: ComplexVector) => ComplexVector;

export const conjugate = ({ re, im }: Complex): Complex => ({ re, im: -im });

/** a/b, scaled so that |b|² cannot overflow or underflow. */
export function divide(a: Complex, b: Complex): Complex {
  const scale = Math.abs(b.re) + Math.abs(b.im);
  const re = b.re / scale;
  const im = b.im / scale;
  const size = (re * re + im * im) * scale;
  return { re: (a.re * re + a.im * im) / size, im: (a.im * re - a.re * im) / size };
}

/** The principal power. */
export function power(z: Complex, exponent: number): Complex {
  if (exponent === 0) return ONE;
  return exponent === 1 ? z : polar(modulus(z) ** exponent, Math.atan2(z.im, z.re) * exponent);
}

export function zeros(n: number): ComplexVector {
  return { re: new Float64Array(n), im: new Float64Array(n) };
}

export function fromReal(values: ArrayLike<number>): ComplexVector {
  return { re: Float64Array.from(values), im: new Float64Array(values.length) };
}

export function copy(x: ComplexVector): ComplexVector {
  return { re: x.re.slice(), im: x.im.slice() };
}

export const entryOf = ({ re, im }: ComplexVector, at: number): Complex => ({ re: re[at], im: im[at] });

export function setEntry(x: ComplexVector, at: number, { re, im }: Complex): void {
  x.re[at] = re;
  x.im[at] = im;
}

/** A view of the entries from `start` up to `end`. */
export const part = ({ re, im }: ComplexVector, start: number, end?: number): ComplexVector => ({
  re: re.subarray(start, end),
  im: im.subarray(start, end),
});

/** y += factor·x in the first `count` entries, in place. Returns y. */
export function addScaled(y: ComplexVector, factor: Complex, x: ComplexVector, count = x.re.length): ComplexVector {
  const { re, im } = factor;
  for (let i = 0; i < count; i++) {
    const xRe = x.re[i];
    const xIm = x.im[i];
    y.re[i] += re * xRe - im * xIm;
    y.im[i] += re * xIm + im * xRe;
  }
  return y;
}

export function scaled(factor: Complex, x: ComplexVector): ComplexVector {
  return addScaled(zeros(x.re.length), factor, x);
}

/** Σ conj(x)·y. */
export function inner(x: ComplexVector, y: ComplexVector): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < x.re.length; i++) {
    re += x.re[i] * y.re[i] + x.im[i] * y.im[i];
    im += x.re[i] * y.im[i] - x.im[i] * y.re[i];
  }
  return { re, im };
}

export function largestEntry(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** Derived: a sum of squares within this factor of 1 has neither overflowed nor lost digits to underflow. */
const SAFE_RANGE = 1e280;

/** The Euclidean norm of a real vector. Squares that leave the range of doubles are summed again, scaled. */
export function realNorm(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  if (sum > 1 / SAFE_RANGE && sum < SAFE_RANGE) return Math.sqrt(sum);
  const scale = largestEntry(values);
  return scale > 0 && scale < Infinity ? scale * realNorm(values.map((value) => value / scale)) : scale;
}

export function norm(x: ComplexVector): number {
  return Math.hypot(realNorm(x.re), realNorm(x.im));
}
