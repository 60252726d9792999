/** The binary kernel's numbers: how they are made, rounded and read. */
import type { Binary, Complex } from '../arithmetic';
import { OutOfRange } from '../arithmetic';
import { exponentOf, ldexp, MAX_EXPONENT, overflow } from '../exponent';
import { big, DOUBLE_REACH, lengthBound, log2Modulus, shifted } from './integer';

/**
 * A `Binary` that knows its size. Mantissas are never padded, so small integers stay short and exact.
 * Measuring a BigInt is slow, so products and quotients work out their size from their operands'.
 */
export class Float implements Binary {
  declare readonly re: bigint;
  declare readonly im: bigint;
  declare readonly exp: number;
  /** log₂|re + i·im|. */
  declare readonly size: number;
  /** How many roundings `size` has gathered since it was measured. */
  declare readonly drift: number;

  constructor(re: bigint, im: bigint, exp: number, size: number, drift: number) {
    this.re = re;
    this.im = im;
    this.exp = exp;
    this.size = size;
    this.drift = drift;
  }
}

export const ZERO = new Float(0n, 0n, 0, -Infinity, 0);
export const ONE = new Float(1n, 0n, 0, 0, 0);

/** Tuned: repeated squaring doubles the error of an inferred size each time, so it is measured afresh past this drift. */
const MAX_DRIFT = 32;

/** Tuned: a mantissa may run this many bits over before it is cut, which spares most sums a shift. */
export const SLACK = 14;

/** (re + i·im)·2^exp cut to `bits` bits, given its mantissa's size. The relative error is below 2^(−1/2−bits). */
export function rounded(re: bigint, im: bigint, exp: number, size: number, drift: number, bits: number): Float {
  if (size >= bits + SLACK) {
    const excess = (size - bits - 1) | 0;
    const count = big(excess);
    re >>= count;
    if (im !== 0n) im >>= count;
    exp += excess;
    size -= excess;
  } else if (size === -Infinity) return ZERO;
  if (!(Math.abs(exp + size) <= MAX_EXPONENT)) {
    if (exp < 0) return ZERO;
    throw overflow();
  }
  if (drift > MAX_DRIFT) return new Float(re, im, exp, log2Modulus(re, im, size + 1), 0);
  return new Float(re, im, exp, size, drift);
}

/** The same, given only a bound on the mantissa's size. */
export function measured(re: bigint, im: bigint, exp: number, atMost: number, bits: number): Float {
  return rounded(re, im, exp, log2Modulus(re, im, atMost), 0, bits);
}

/** Any `Binary` as a `Float`, unrounded. */
export function sized(x: Binary): Float {
  if (x instanceof Float) return x;
  return measured(x.re, x.im, x.exp, Math.max(lengthBound(x.re), lengthBound(x.im)) + 1, Infinity);
}

/** The exact value of a finite double. */
export function fromDouble(x: number): Float {
  if (x === 0) return ZERO;
  if (!Number.isFinite(x)) throw new OutOfRange(`${x} is not a finite number`);
  const size = Math.log2(Math.abs(x));
  if (Number.isSafeInteger(x)) return new Float(big(x), 0n, 0, size, 0);
  const exp = exponentOf(x) - 53;
  const mantissa = ldexp(x, -exp);
  return new Float(BigInt(mantissa), 0n, exp, Math.log2(Math.abs(mantissa)), 0);
}

/** part·2^exp as a double, for one part of a mantissa of this size. */
function partToDouble(part: bigint, exp: number, size: number): number {
  if (part === 0n) return 0;
  if (size < 2 * DOUBLE_REACH) return ldexp(Number(part), exp);
  const dropped = Math.max(0, Math.floor(log2Modulus(part, 0n, size + 1)) - DOUBLE_REACH);
  return ldexp(Number(part >> big(dropped)), exp + dropped);
}

export function toComplex({ re, im, exp, size }: Float): Complex {
  return { re: partToDouble(re, exp, size), im: partToDouble(im, exp, size) };
}

export function arg({ re, im, size }: Float): number {
  if (im === 0n) return re < 0n ? Math.PI : 0;
  const excess = Math.max(0, Math.ceil(size) - 2 * DOUBLE_REACH);
  return Math.atan2(Number(shifted(im, -excess)), Number(shifted(re, -excess)));
}

/** The integer nearest to the real part. */
export function nearestInteger({ re, exp, size }: Float): bigint {
  if (exp >= 0) return shifted(re, exp);
  return exp + size < -2 ? 0n : (shifted(re, exp + 1) + 1n) >> 1n;
}
