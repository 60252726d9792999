/**
 * Complex arithmetic on pairs of doubles: about 30 digits, several times faster than BigInt. A few one-line methods
 * repeat those of double.ts, since a function that sees only one layout of number is compiled to faster code.
 */
import type { Arithmetic } from '../arithmetic';
import { fitDoubles } from '../double';
import { ldexp, PLAIN_EXPONENT } from '../exponent';
import { add, div, mul, mulReal, neg, sqrt } from './algebra';
import { arg, exp, log, pi } from './exp-log';
import { DoubleDouble, fromBinary, inRange, isZero, longer, of, ONE, toBinary, ZERO } from './number';

export type { DoubleDouble };

function mulNumber(x: DoubleDouble, k: number): DoubleDouble {
  const factor = of(k);
  return mulReal(x, factor.re, 0, factor.scale);
}

function shift(x: DoubleDouble, k: number): DoubleDouble {
  if (Math.abs(k) > PLAIN_EXPONENT) return inRange(new DoubleDouble(x.re, x.reLow, x.im, x.imLow, x.scale + k));
  const factor = ldexp(1, k);
  return inRange(new DoubleDouble(x.re * factor, x.reLow * factor, x.im * factor, x.imLow * factor, x.scale));
}

/** The low double matters only where the high one is an integer or halfway between two. */
function round(x: DoubleDouble): bigint {
  const isClear = x.scale === 0 && (x.reLow === 0 || !Number.isInteger(2 * x.re));
  return isClear ? BigInt(Math.round(x.re)) : longer.round(toBinary(x));
}

export const doubleDouble: Arithmetic<DoubleDouble> = {
  name: 'double-double',
  bits: 102,
  withBits: () => doubleDouble,

  zero: ZERO,
  one: ONE,
  pi: () => pi,
  of,
  fromRatio: (n, d) => (fitDoubles(n, d) ? div(of(Number(n)), of(Number(d))) : fromBinary(longer.fromRatio(n, d))),
  fromBinary,
  toBinary,
  toComplex: (x) => ({ re: ldexp(x.re, x.scale) + 0, im: ldexp(x.im, x.scale) + 0 }),

  add,
  sub: (x, y) => add(x, neg(y)),
  mul,
  div,
  neg,
  inv: (x) => div(ONE, x),
  square: (x) => mul(x, x),
  mulNumber,
  divNumber: (x, k) => div(x, of(k)),
  shift,
  mulI: (x) => new DoubleDouble(-x.im, -x.imLow, x.re, x.reLow, x.scale),
  conj: (x) => new DoubleDouble(x.re, x.reLow, -x.im, -x.imLow, x.scale),
  re: (x) => inRange(new DoubleDouble(x.re, x.reLow, 0, 0, x.scale)),
  im: (x) => inRange(new DoubleDouble(x.im, x.imLow, 0, 0, x.scale)),
  round,

  sqrt,
  exp,
  log,

  isZero,
  isReal: (x) => x.im === 0,
  log2Abs: (x) => x.scale + Math.log2(x.re * x.re + x.im * x.im) / 2,
  arg,
};
