/** The complex exponential and logarithm of a `Float`, worked out in fixed point from tables and short series. */
import { OutOfRange } from '../arithmetic';
import { logOfZero, MAX_EXPONENT, overflow } from '../exponent';
import { cut } from './algebra';
import { fixedLn2, fixedPi } from './constants';
import { arg, type Float, measured, ONE, rounded, ZERO } from './float';
import { big, log2Modulus, shifted } from './integer';
import { GRID_BITS, type Pair, type Tables, tablesFor } from './tables';

const GRID = 2 ** GRID_BITS;

/** Tuned: arguments below 2^this are reduced at the tables' own width, which uses up as many of their spare bits. */
const SMALL_ARGUMENT = 7;

/** Derived: a real part past 2^this takes e^x out of the range of exponents. */
const LARGEST_GROWTH = Math.log2(MAX_EXPONENT);

/** Tuned: reducing an angle takes as many bits of π as the angle has; past this many it would take seconds. */
const LARGEST_ANGLE = 2 ** 19;

/** A number as `count` periods, a grid point's `index`, and a `rest` in fixed point that is below one grid step. */
interface Reduced {
  readonly count: bigint;
  readonly index: number;
  readonly rest: bigint;
}

/** Reduces x by the period; both have `extra` more bits after the point than `width`. */
function reduce(x: bigint, period: bigint, extra: number, width: number): Reduced {
  let count = x / period;
  let rest = x - count * period;
  if (rest < 0n) {
    count -= 1n;
    rest += period;
  }
  rest = shifted(rest, -extra);
  return { count, index: Number(rest >> big(width - GRID_BITS)), rest: BigInt.asUintN(width - GRID_BITS, rest) };
}

/** The bits that reducing an argument below 2^size would cancel. */
const extraBits = (size: number): number => (size > SMALL_ARGUMENT ? Math.ceil(size) : 0);

/** (re + i·im)·i^quarters. */
function quarterTurns(re: bigint, im: bigint, quarters: number): Pair {
  if (quarters === 0) return { re, im };
  if (quarters === 1) return { re: -im, im: re };
  return quarters === 2 ? { re: -re, im: -im } : { re: im, im: -re };
}

/** e^(re x), where |re x| is below 2^size. */
function modulusOfExp(x: Float, size: number, tables: Tables): Float {
  if (x.re === 0n) return ONE;
  const { width } = tables;
  const extra = extraBits(size);
  const ln2 = extra === 0 ? tables.ln2 : fixedLn2(width + extra);
  const { count, index, rest } = reduce(shifted(x.re, x.exp + width + extra), ln2, extra, width);
  return measured(tables.grow(tables.exp(rest), index), 0n, Number(count) - width, width + 2, Infinity);
}

/** e^(i·im x) in fixed point, where |im x| is below 2^size. */
function directionOfExp(x: Float, size: number, tables: Tables): Pair {
  if (size > LARGEST_ANGLE) throw new OutOfRange('an angle is too large to reduce');
  const { width } = tables;
  const extra = extraBits(size);
  const halfPi = extra === 0 ? tables.halfPi : fixedPi(width + extra - 1);
  const { count, index, rest } = reduce(shifted(x.im, x.exp + width + extra), halfPi, extra, width);
  const { re, im } = tables.turn(tables.unit(rest), index);
  return quarterTurns(re, im, Number(count & 3n));
}

export function exp(x: Float, bits: number): Float {
  const size = x.exp + x.size;
  if (size < -bits - 2) return ONE;
  const realSize = size < LARGEST_GROWTH ? size : x.exp + log2Modulus(x.re, 0n, x.size + 1);
  if (realSize > LARGEST_GROWTH) {
    if (x.re < 0n) return ZERO;
    throw overflow();
  }
  const tables = tablesFor(bits);
  const modulus = modulusOfExp(x, realSize, tables);
  if (x.im === 0n) return cut(modulus, bits);
  const { re, im } = directionOfExp(x, size, tables);
  return rounded(re * modulus.re, im * modulus.re, modulus.exp - tables.width, modulus.size + tables.width, 0, bits);
}

/** ln(n·2^exp) in fixed point, for n > 0 with log₂ n = size: the nearest grid point, and 2·atanh for the rest. */
function realLog(n: bigint, exp: number, size: number, tables: Tables): bigint {
  const { width, point } = tables;
  const whole = Math.floor(size);
  const index = Math.round((size - whole) * Math.LN2 * GRID);
  const x = shifted(n, width - whole);
  const near = tables.grow(1n << point, index);
  const ratio = ((x - near) << point) / (x + near);
  const rest = (tables.atanhc((ratio * ratio) >> point) * ratio) >> big(width - 1);
  return big(exp + whole) * tables.ln2 + (BigInt(index) << big(width - GRID_BITS)) + rest;
}

/** arg x in fixed point: x is turned back by the nearest grid point, which leaves a tiny arctangent. */
function argument(x: Float, tables: Tables): bigint {
  const { width, point } = tables;
  const angle = arg(x);
  const quarters = Math.floor(angle / (Math.PI / 2));
  const index = Math.round((angle - quarters * (Math.PI / 2)) * GRID);
  const lift = width - Math.ceil(x.size);
  // Turning the conjugate forwards needs no table of negative angles.
  const { re, im } = tables.turn(quarterTurns(shifted(x.re, lift), -shifted(x.im, lift), quarters & 3), index);
  const tangent = (im << point) / re;
  const rest = (tables.atanhc(-(tangent * tangent) >> point) * tangent) >> point;
  return big(quarters) * tables.halfPi + (BigInt(index) << big(width - GRID_BITS)) - rest;
}

export function log(x: Float, bits: number): Float {
  if (x.size === -Infinity) throw logOfZero();
  const tables = tablesFor(bits);
  const { re, im, exp, size } = x;
  const atMost = tables.width + Math.log2(Math.abs(exp + size) + 4) + 1;
  if (im === 0n) {
    const real = realLog(re < 0n ? -re : re, exp, size, tables);
    return measured(real, re < 0n ? tables.halfPi << 1n : 0n, -tables.width, atMost, bits);
  }
  const real = realLog(re * re + im * im, 2 * exp, 2 * size, tables) >> 1n;
  return measured(real, argument(x, tables), -tables.width, atMost, bits);
}
