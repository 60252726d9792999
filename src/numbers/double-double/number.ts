/** Complex double-double numbers: their layout, their range, and the way to and from the binary kernel. */
import type { Binary } from '../arithmetic';
import { binary } from '../binary';
import { exponentOf, ldexp, PLAIN_MAX, PLAIN_MIN, scaleFor } from '../exponent';

/** The number ((re + reLow) + i·(im + imLow))·2^scale. The scale is 0 for all sizes from 2^−400 to 2^400. */
export class DoubleDouble {
  declare readonly re: number;
  declare readonly reLow: number;
  declare readonly im: number;
  declare readonly imLow: number;
  declare readonly scale: number;

  constructor(re: number, reLow: number, im: number, imLow: number, scale: number) {
    this.re = re;
    this.reLow = reLow;
    this.im = im;
    this.imLow = imLow;
    this.scale = scale;
  }
}

export const ZERO = new DoubleDouble(0, 0, 0, 0, 0);
export const ONE = new DoubleDouble(1, 0, 0, 0, 0);

export const isZero = (x: DoubleDouble): boolean => x.re === 0 && x.im === 0;

/** x with another scale and the same value, but for what underflows. */
export function withScale(x: DoubleDouble, scale: number): DoubleDouble {
  const k = x.scale - scale;
  return new DoubleDouble(ldexp(x.re, k), ldexp(x.reLow, k), ldexp(x.im, k), ldexp(x.imLow, k), scale);
}

function rescaled(x: DoubleDouble): DoubleDouble {
  const scale = scaleFor(x.re, x.im, x.scale);
  return scale === undefined ? ZERO : withScale(x, scale);
}

/** x with the scale that its size calls for. */
export function inRange(x: DoubleDouble): DoubleDouble {
  const size = Math.abs(x.re) + Math.abs(x.im);
  return x.scale === 0 && size < PLAIN_MAX && size > PLAIN_MIN ? x : rescaled(x);
}

export const of = (re: number, im: number = 0): DoubleDouble => inRange(new DoubleDouble(re, 0, im, 0, 0));

/** The binary arithmetic that fills tables and takes over rare cases. */
export const longer = binary(176);

/** Tuned: the bits kept on the way to a `Binary`: all of both doubles, unless the low one is negligible. */
const MANTISSA_BITS = 170;

export function toBinary(x: DoubleDouble): Binary {
  if (isZero(x)) return longer.zero;
  const lift = MANTISSA_BITS - exponentOf(Math.abs(x.re) + Math.abs(x.im));
  const whole = (part: number): bigint => (part === 0 ? 0n : BigInt(Math.round(ldexp(part, lift))));
  return { re: whole(x.re) + whole(x.reLow), im: whole(x.im) + whole(x.imLow), exp: x.scale - lift };
}

export function fromBinary(x: Binary): DoubleDouble {
  const { re, im, exp } = longer.fromBinary(x);
  const [reHigh, imHigh] = [Number(re), Number(im)];
  return inRange(new DoubleDouble(reHigh, Number(re - BigInt(reHigh)), imHigh, Number(im - BigInt(imHigh)), exp));
}
