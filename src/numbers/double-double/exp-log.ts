/**
 * The exponential and logarithm of a double-double. Two look-ups each for the modulus and the angle leave an
 * argument below 2^−16, of whose series only the first two terms need more than a double.
 */
import type { Binary } from '../arithmetic';
import { logOfZero } from '../exponent';
import { add, joined, mul, mulReal, productError, sumError } from './algebra';
import { DoubleDouble, fromBinary, inRange, isZero, longer, of, ONE, toBinary } from './number';

/** A constant as the sum of three doubles. */
type Triple = readonly [number, number, number];

const LN2: Triple = [0.6931471805599453, 2.3190468138462996e-17, 5.707708438416212e-34];
const PI: Triple = [3.141592653589793, 1.2246467991473532e-16, -2.9947698097183397e-33];

export const pi = new DoubleDouble(PI[0], PI[1], 0, 0, 0);

/** Tuned: each of the two tables resolves this many bits of the argument. */
const DIGIT_BITS = 9;
const DIGITS = 2 ** DIGIT_BITS;
const STEPS = DIGITS * DIGITS;

/** Derived: past this size the number of steps in an argument nears 2^53, and the binary kernel takes over. */
const LARGEST_REDUCED = 2 ** 30;

/** The function k ↦ e^(period·k/STEPS) for 0 ≤ k < STEPS, from two tables that fill as they are used. */
function powersOf(period: () => Binary): (k: number) => DoubleDouble {
  const table = new Array<DoubleDouble | undefined>(2 * DIGITS).fill(undefined);
  let step: Binary | undefined;
  const power = (k: number): DoubleDouble => {
    step ??= longer.divNumber(period(), STEPS);
    return fromBinary(longer.exp(longer.mulNumber(step, k)));
  };
  return (k: number): DoubleDouble => {
    const low = k & (DIGITS - 1);
    return mul((table[low] ??= power(low)), (table[DIGITS + (k >> DIGIT_BITS)] ??= power(k - low)));
  };
}

const growth = powersOf(() => longer.log(longer.of(2)));
const rotation = powersOf(() => longer.mul(longer.pi(), longer.of(0, 2)));

/** high + low − k·constant, as a real number, where nearly all of it cancels. */
function reduced(high: number, low: number, k: number, constant: Triple): DoubleDouble {
  const first = k * constant[0];
  const firstError = productError(k, constant[0], first);
  const second = k * constant[1];
  const a = high - first;
  const b = a + low;
  const c = b - firstError;
  const d = c - second;
  const rest = sumError(a, low, b) + sumError(b, -firstError, c) + sumError(c, -second, d);
  return new DoubleDouble(d, rest - productError(k, constant[1], second) - k * constant[2], 0, 0, 0);
}

function realExp(high: number, low: number): DoubleDouble {
  const k = Math.round(high * (STEPS / Math.LN2));
  const { re: r, reLow: rLow } = reduced(high, low, k / STEPS, LN2);
  const square = r * r;
  const higherTerms = square * r * (1 / 6 + r * (1 / 24 + r / 120));
  const tail = productError(r, r, square) / 2 + rLow * (1 + r + square / 2) + higherTerms;
  const step = r + square / 2;
  const sum = 1 + step;
  const sumLow = step - (sum - 1) + (square / 2 - (step - r) + tail);
  const index = k & (STEPS - 1);
  return mulReal(growth(index), sum, sumLow, (k - index) / STEPS);
}

function unitAt(high: number, low: number): DoubleDouble {
  const k = Math.round(high * (STEPS / (2 * Math.PI)));
  const { re: r, reLow: rLow } = reduced(high, low, (2 * k) / STEPS, PI);
  const square = r * r;
  const cos = 1 - square / 2;
  const cosLow = 1 - cos - square / 2 + (square * square) / 24 - productError(r, r, square) / 2 - r * rLow;
  const sinLow = rLow * cos - square * r * (1 / 6 - square / 120);
  return mul(rotation(k & (STEPS - 1)), joined(cos, cosLow, r, sinLow, 0));
}

export function exp(x: DoubleDouble): DoubleDouble {
  if (x.scale < 0) return ONE;
  if (x.scale > 0 || Math.abs(x.re) + Math.abs(x.im) > LARGEST_REDUCED) return fromBinary(longer.exp(toBinary(x)));
  const modulus = realExp(x.re, x.reLow);
  return x.im === 0 ? modulus : mulReal(unitAt(x.im, x.imLow), modulus.re, modulus.reLow, modulus.scale);
}

/** Adding 0 turns −0 into 0, which puts the negative real axis in the upper half plane. */
export const arg = (x: DoubleDouble): number => Math.atan2(x.im + 0, x.re + 0);

/** The logarithm y in doubles, corrected by log(1 + u) where 1 + u = x·e^−y. */
export function log(x: DoubleDouble): DoubleDouble {
  if (isZero(x)) throw logOfZero();
  if (x.scale !== 0) {
    const unscaled = inRange(new DoubleDouble(x.re, x.reLow, x.im, x.imLow, 0));
    return add(log(unscaled), mulReal(of(x.scale), LN2[0], LN2[1], 0));
  }
  const re = Math.log(x.re * x.re + x.im * x.im) / 2;
  const im = arg(x);
  const ratio = mul(x, exp(new DoubleDouble(-re, 0, -im, 0, 0)));
  const u = ratio.re - 1 + ratio.reLow;
  const v = ratio.im;
  return joined(re, u - (u * u - v * v) / 2, im, v - u * v, 0);
}
