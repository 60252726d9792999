/** The complex exponential and logarithm of a `Float`, worked out in fixed point from tables and short series. */
import { OutOfRange } from '../arithmetic';
import { logOfZero, MAX_EXPONENT, overflow } from '../exponent';
import { fixedLn2, fixedPi } from './constants';
import { arg, type Float, measured, ONE, rounded, ZERO } from './float';
import { big, log2Modulus, shifted } from './integer';
import { GRID_BITS, type Pair, type Tables, tablesFor } from './tables';

const GRID = 2 ** GRID_BITS;

/** Below 2^this, an argument is reduced at the tables' own width; the multiple of the period costs as many bits. */
const SMALL_ARGUMENT = 5;

/** Reducing an angle takes as many bits of π as the angle has; past this many it would take seconds. */
const LARGEST_ANGLE = 2 ** 19;

const fixedHalfPi = (bits: number): bigint => fixedPi(bits - 1);

/** A number as `count` periods, a grid point's `index`, and a `rest` in fixed point that is below one grid step. */
interface Reduced {
  readonly count: bigint;
  readonly index: number;
  readonly rest: bigint;
}

/** Reduces mantissa·2^exp, which is below 2^size, by a period that `periodAt` gives at any width. */
function reduce(mantissa: bigint, exp: number, size: number, periodAt: (bits: number) => bigint, period: bigint, width: number): Reduced {
  const extra = size > SMALL_ARGUMENT ? Math.ceil(size) : 0;
  if (extra > 0) period = periodAt(width + extra);
  const x = shifted(mantissa, exp + width + extra);
  let count = x / period;
  let rest = x - count * period;
  if (rest < 0n) {
    count -= 1n;
    rest += period;
  }
  rest = shifted(rest, -extra);
  return { count, index: Number(rest >> big(width - GRID_BITS)), rest: BigInt.asUintN(width - GRID_BITS, rest) };
}

/** (re + i·im)·i^quarters. */
function quarterTurns(re: bigint, im: bigint, quarters: number): Pair {
  if (quarters === 0) return { re, im };
  if (quarters === 1) return { re: -im, im: re };
  return quarters === 2 ? { re: -re, im: -im } : { re: im, im: -re };
}

export function exp(x: Float, bits: number): Float {
  const size = x.exp + x.size;
  if (size < -bits - 2) return ONE;
  const tables = tablesFor(bits);
  const { width, point } = tables;
  const realSize = size < 52 ? size : x.exp + log2Modulus(x.re, 0n, x.size + 1);
  if (realSize > Math.log2(MAX_EXPONENT)) {
    if (x.re < 0n) return ZERO;
    throw overflow();
  }
  if (size > LARGEST_ANGLE) throw new OutOfRange('an angle is too large to reduce');

  const growth = reduce(x.re, x.exp, realSize, fixedLn2, tables.ln2, width);
  const modulus = tables.grow(tables.exp(growth.rest), growth.index);
  const scale = Number(growth.count) - width;
  const modulusSize = log2Modulus(modulus, 0n, width + 2);
  if (x.im === 0n) return rounded(modulus, 0n, scale, modulusSize, 0, bits);

  const angle = reduce(x.im, x.exp, size, fixedHalfPi, tables.halfPi, width);
  const square = (angle.rest * angle.rest) >> point;
  const unit = tables.turn({ re: tables.cos(square), im: (tables.sinc(square) * angle.rest) >> point }, angle.index);
  const { re, im } = quarterTurns(unit.re, unit.im, Number(angle.count & 3n));
  return rounded(re * modulus, im * modulus, scale - width, modulusSize + width, 0, bits);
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
