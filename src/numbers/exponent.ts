/** Powers of two and the range of exponents, as all back ends share them. */
import { OutOfRange } from './arithmetic';

/** Derived: the largest binary exponent. Sums of two such exponents are still exact in a double. */
export const MAX_EXPONENT = 2 ** 52;

export const overflow = (): OutOfRange => new OutOfRange('a number is too large to represent');
export const divisionByZero = (): OutOfRange => new OutOfRange('division by zero');
export const logOfZero = (): OutOfRange => new OutOfRange('logarithm of zero');

/** Derived: the largest k for which both 2^k and 2^−k are doubles of full precision. */
const REACH = 1022;
const POWERS = new Float64Array(2 * REACH + 1);
for (let k = 0, power = 2 ** -REACH; k < POWERS.length; k++, power *= 2) POWERS[k] = power;

/** x·2^k for any integer k; the result may be 0 or ±Infinity. */
export function ldexp(x: number, k: number): number {
  if (k >= -REACH && k <= REACH) return x * POWERS[k + REACH];
  const step = k > 0 ? REACH : -REACH;
  return ldexp(x * POWERS[step + REACH], Math.max(-2 * REACH, Math.min(2 * REACH, k - step)));
}

/** An integer k with 2^k within a factor 2 of |x|, for x ≠ 0. */
export const exponentOf = (x: number): number => Math.floor(Math.log2(Math.abs(x)));

/** Derived: within 2^±this, products of two doubles and the rounding errors of those products are all normal doubles. */
export const PLAIN_EXPONENT = 400;
export const PLAIN_MAX = 2 ** PLAIN_EXPONENT;
export const PLAIN_MIN = 2 ** -PLAIN_EXPONENT;

/** The separate power of two that a hardware format keeps for (re + i·im)·2^scale; undefined where that rounds to 0. */
export function scaleFor(re: number, im: number, scale: number): number | undefined {
  const size = scale + exponentOf(Math.max(Math.abs(re), Math.abs(im)));
  if (size < -MAX_EXPONENT) return undefined;
  if (!(size <= MAX_EXPONENT)) throw overflow();
  return Math.abs(size) <= PLAIN_EXPONENT ? 0 : size;
}
