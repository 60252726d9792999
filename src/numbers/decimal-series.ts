/** Constants and series on decimal.js's four operations. Its own sin and ln are slow, and throw past 1000 digits. */
import { Decimal } from 'decimal.js';
import { memoize } from './memoize';

/** A private Decimal constructor with this many digits, whatever the global settings are. */
export const decimalsOf = memoize(64, (digits: number): Decimal.Constructor =>
  Decimal.clone({ defaults: true, precision: digits, rounding: Decimal.ROUND_HALF_EVEN }),
);

/** Tuned: digits that absorb the roundings of a series with thousands of terms. */
const SERIES_GUARD_DIGITS = 6;
/** Tuned: a constant is worked out to this many times the digits asked for and that many more, to serve later calls. */
const [AHEAD_FACTOR, AHEAD_DIGITS] = [1.1, 20];
/** Derived: 2^this is exact as a double, and as a Decimal made from one. */
const MOST_HALVINGS = 50;

/** atanh(1/n) if `sign` is 1, or atan(1/n) if it is −1. */
function arcOfReciprocal(n: number, sign: 1 | -1, digits: number): Decimal {
  let power = decimalsOf(digits).div(1, n);
  let sum = power;
  for (let k = 3; power.e >= -digits; k += 2) {
    power = power.div(sign * n * n);
    sum = sum.plus(power.div(k));
  }
  return sum;
}

/** A constant to any number of digits, of which the longest value so far is kept. */
function constant(compute: (digits: number) => Decimal): (digits: number) => Decimal {
  let known = 0;
  let value: Decimal;
  return (digits: number): Decimal => {
    if (digits > known) {
      known = Math.ceil(AHEAD_FACTOR * digits) + AHEAD_DIGITS;
      value = compute(known + SERIES_GUARD_DIGITS);
    }
    return new (decimalsOf(digits))(value).toSignificantDigits();
  };
}

/** Machin's formula, π = 16·atan(1/5) − 4·atan(1/239). */
export const piTo = constant((digits) =>
  arcOfReciprocal(5, -1, digits)
    .times(16)
    .minus(arcOfReciprocal(239, -1, digits).times(4)),
);

/** ln 10 = 3·ln 2 + ln(5/4) = 6·atanh(1/3) + 2·atanh(1/9). */
export const ln10To = constant((digits) =>
  arcOfReciprocal(3, 1, digits)
    .times(6)
    .plus(arcOfReciprocal(9, 1, digits).times(2)),
);

/** 1 + x/d(1) + x²/(d(1)·d(2)) + … for a small x, at the precision of x. */
function taylor(x: Decimal, divisor: (k: number) => number, digits: number): Decimal {
  let term = x.div(divisor(1));
  let sum = term.plus(1);
  for (let k = 2; !term.isZero() && term.e >= -digits; k++) {
    // Small terms need few digits, and a product costs by the length of its factors.
    const needed = digits + term.e + 1;
    term = term.toSignificantDigits(needed).times(x.toSignificantDigits(needed)).div(divisor(k));
    sum = sum.plus(term);
  }
  return sum;
}

/** x/2^halvings, and a precision at which undoing the halvings leaves `digits` digits. */
function halved(x: Decimal, digits: number): { small: Decimal; halvings: number; working: number } {
  const halvings = Math.min(MOST_HALVINGS, Math.ceil(Math.sqrt(digits)));
  const working = digits + Math.ceil(halvings / 3) + SERIES_GUARD_DIGITS;
  return { small: decimalsOf(working).div(x, 2 ** halvings), halvings, working };
}

/** e^x for |x| up to about 3. */
export function expOfReduced(x: Decimal, digits: number): Decimal {
  const { small, halvings, working } = halved(x, digits);
  let value = taylor(small, (k) => k, working);
  for (let k = 0; k < halvings; k++) value = value.times(value);
  return value;
}

/** cos x and sin x for |x| up to about 3. */
export function cosSinOfReduced(x: Decimal, digits: number): [Decimal, Decimal] {
  const { small, halvings, working } = halved(x, digits);
  const square = small.times(small).neg();
  let cos = taylor(square, (k) => 2 * k * (2 * k - 1), working);
  let sin = taylor(square, (k) => 2 * k * (2 * k + 1), working).times(small);
  for (let k = 0; k < halvings; k++) [cos, sin] = [cos.plus(sin).times(cos.minus(sin)), sin.times(cos.plus(cos))];
  return [cos, sin];
}
