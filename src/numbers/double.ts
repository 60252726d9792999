/** Hardware complex doubles with a separate power of two, so that e^(10⁶) neither overflows nor underflows. */
import type { Arithmetic, Binary } from './arithmetic';
import { binary } from './binary';
import { divisionByZero, ldexp, logOfZero, PLAIN_EXPONENT, PLAIN_MAX, PLAIN_MIN, scaleFor } from './exponent';

/** The number (re + i·im)·2^scale. The scale is 0 for all sizes from 2^−400 to 2^400. */
export interface WideDouble {
  readonly re: number;
  readonly im: number;
  readonly scale: number;
}

/** A class of its own keeps the engine from sharing its layout with other objects that have `re` and `im`. */
class Wide implements WideDouble {
  declare readonly re: number;
  declare readonly im: number;
  declare readonly scale: number;

  constructor(re: number, im: number, scale: number) {
    this.re = re;
    this.im = im;
    this.scale = scale;
  }
}

const ZERO = new Wide(0, 0, 0);
const ONE = new Wide(1, 0, 0);
const PI = new Wide(Math.PI, 0, 0);

function make(re: number, im: number, scale: number): WideDouble {
  const size = Math.abs(re) + Math.abs(im);
  return scale === 0 && size < PLAIN_MAX && size > PLAIN_MIN ? new Wide(re, im, 0) : rescaled(re, im, scale);
}

function rescaled(re: number, im: number, scale: number): WideDouble {
  const kept = scaleFor(re, im, scale);
  return kept === undefined ? ZERO : new Wide(ldexp(re, scale - kept), ldexp(im, scale - kept), kept);
}

const of = (re: number, im: number = 0): WideDouble => make(re, im, 0);
const isZero = (x: WideDouble): boolean => x.re === 0 && x.im === 0;
const neg = (x: WideDouble): WideDouble => new Wide(-x.re, -x.im, x.scale);

function add(x: WideDouble, y: WideDouble): WideDouble {
  if (x.scale === y.scale) return make(x.re + y.re, x.im + y.im, x.scale);
  if (isZero(x) || isZero(y)) return isZero(x) ? y : x;
  if (x.scale < y.scale) return add(y, x);
  return make(x.re + ldexp(y.re, y.scale - x.scale), x.im + ldexp(y.im, y.scale - x.scale), x.scale);
}

function mul(x: WideDouble, y: WideDouble): WideDouble {
  return make(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re, x.scale + y.scale);
}

function div(x: WideDouble, y: WideDouble): WideDouble {
  if (y.im === 0) {
    if (y.re === 0) throw divisionByZero();
    return make(x.re / y.re, x.im / y.re, x.scale - y.scale);
  }
  const norm = y.re * y.re + y.im * y.im;
  return make((x.re * y.re + x.im * y.im) / norm, (x.im * y.re - x.re * y.im) / norm, x.scale - y.scale);
}

function sqrt(x: WideDouble): WideDouble {
  if (isZero(x)) return ZERO;
  const scale = Math.floor(x.scale / 2);
  const odd = x.scale - 2 * scale + 1;
  const re = x.re * odd;
  const im = x.im * odd;
  const larger = Math.sqrt((Math.sqrt(re * re + im * im) + Math.abs(re)) / 2);
  const smaller = im / (2 * larger);
  return re >= 0 ? make(larger, smaller, scale) : make(Math.abs(smaller), im < 0 ? -larger : larger, scale);
}

/** ln 2 in two parts, of which the first has 32 bits: its product with an integer below 2^21 is exact. */
const LN2_HEAD = 0.6931471803691238;
const LN2_TAIL = 1.9082149292705877e-10;
/** Derived: up to here an argument holds fewer than 2^21 times ln 2. Past it the binary kernel takes over. */
const LARGEST_REDUCED = 2 ** 20;

function exp(x: WideDouble): WideDouble {
  if (x.scale < 0) return ONE;
  if (x.scale > 0 || Math.abs(x.re) > LARGEST_REDUCED) return fromBinary(exact.exp(toBinary(x)));
  const scale = Math.abs(x.re) < PLAIN_EXPONENT / 2 ? 0 : Math.round(x.re * Math.LOG2E);
  const modulus = Math.exp(x.re - scale * LN2_HEAD - scale * LN2_TAIL);
  return x.im === 0 ? make(modulus, 0, scale) : make(modulus * Math.cos(x.im), modulus * Math.sin(x.im), scale);
}

/** Adding 0 turns −0 into 0, which puts the negative real axis in the upper half plane. */
const arg = (x: WideDouble): number => Math.atan2(x.im + 0, x.re + 0);

function log(x: WideDouble): WideDouble {
  if (isZero(x)) throw logOfZero();
  return make(Math.log(x.re * x.re + x.im * x.im) / 2 + x.scale * Math.LN2, arg(x), 0);
}

/** Long enough to hold both parts of a number exactly, unless one is negligible beside the other. */
const exact = binary(112);

const toBinary = (x: WideDouble): Binary => exact.shift(exact.of(x.re, x.im), x.scale);

function fromBinary(x: Binary): WideDouble {
  if (exact.isZero(x)) return ZERO;
  const scale = Math.round(exact.log2Abs(x));
  const { re, im } = exact.toComplex(exact.shift(x, -scale));
  return make(re, im, scale);
}

/** Whether both integers convert to doubles exactly. */
export const fitDoubles = (n: bigint, d: bigint): boolean =>
  Number.isSafeInteger(Number(n)) && Number.isSafeInteger(Number(d));

export const double: Arithmetic<WideDouble> = {
  name: 'double',
  // A complex quotient or exponential gathers up to six roundings of 2^−53.
  bits: 52,
  withBits: () => double,

  zero: ZERO,
  one: ONE,
  pi: () => PI,
  of,
  fromRatio: (n, d) => (fitDoubles(n, d) ? div(of(Number(n)), of(Number(d))) : fromBinary(exact.fromRatio(n, d))),
  fromBinary,
  toBinary,
  toComplex: (x) => ({ re: ldexp(x.re, x.scale) + 0, im: ldexp(x.im, x.scale) + 0 }),

  add,
  sub: (x, y) => (x.scale === y.scale ? make(x.re - y.re, x.im - y.im, x.scale) : add(x, neg(y))),
  mul,
  div,
  neg,
  inv: (x) => div(ONE, x),
  square: (x) => mul(x, x),
  mulNumber: (x, k) => mul(x, of(k)),
  divNumber: (x, k) => div(x, of(k)),
  shift: (x, k) =>
    Math.abs(k) < PLAIN_EXPONENT ? make(ldexp(x.re, k), ldexp(x.im, k), x.scale) : make(x.re, x.im, x.scale + k),
  mulI: (x) => new Wide(-x.im, x.re, x.scale),
  conj: (x) => new Wide(x.re, -x.im, x.scale),
  re: (x) => make(x.re, 0, x.scale),
  im: (x) => make(x.im, 0, x.scale),
  round: (x) => (x.scale === 0 ? BigInt(Math.round(x.re)) : exact.round(toBinary(x))),

  sqrt,
  exp,
  log,

  isZero,
  isReal: (x) => x.im === 0,
  log2Abs: (x) => x.scale + Math.log2(x.re * x.re + x.im * x.im) / 2,
  arg,
};
