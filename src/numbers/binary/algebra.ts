/** Sums, products, quotients and square roots of `Float`s, rounded to `bits` bits. Operands may have any length. */
import { divisionByZero } from '../exponent';
import { Float, measured, rounded, SLACK, ZERO } from './float';
import { big, log2Modulus, shifted, squareRoot, THREE_PRODUCTS_FROM } from './integer';

/** x at this precision. */
export const cut = (x: Float, bits: number): Float =>
  x.size < bits + SLACK ? x : rounded(x.re, x.im, x.exp, x.size, x.drift, bits);

export const neg = (x: Float): Float => new Float(-x.re, -x.im, x.exp, x.size, x.drift);

/** Derived: an operand with this many bits more than the other cancels less than half a bit of the sum. */
const NO_CANCELLATION_LEAD = 2;

/** x + y, or x − y if `subtract`. */
export function sum(x: Float, y: Float, subtract: boolean, bits: number): Float {
  const lead = x.exp - y.exp + (x.size - y.size);
  if (!(lead < bits + 2)) return cut(x, bits);
  if (lead < -bits - 2) return cut(subtract ? neg(y) : y, bits);

  // Where nothing can cancel, the smaller operand is cut at the last place of a full-length larger one.
  const larger = lead > 0 ? x : y;
  const exp = Math.abs(lead) > NO_CANCELLATION_LEAD && larger.size >= bits + 1 ? larger.exp : Math.min(x.exp, y.exp);
  const a = shifted(x.re, x.exp - exp);
  const b = x.im && shifted(x.im, x.exp - exp);
  const c = shifted(y.re, y.exp - exp);
  const d = y.im && shifted(y.im, y.exp - exp);
  const atMost = larger.size + (larger.exp - exp) + 1;
  if (subtract) return measured(a - c, d ? b - d : b, exp, atMost, bits);
  return measured(a + c, d ? b + d : b, exp, atMost, bits);
}

export function mul(x: Float, y: Float, bits: number): Float {
  const { re: a, im: b } = x;
  const { re: c, im: d } = y;
  let re = a * c;
  let im: bigint;
  if (d === 0n) im = b === 0n ? b : b * c;
  else if (b === 0n) im = a * d;
  else {
    const bd = b * d;
    im = x.size < THREE_PRODUCTS_FROM || y.size < THREE_PRODUCTS_FROM ? a * d + b * c : (a + b) * (c + d) - re - bd;
    re -= bd;
  }
  return rounded(re, im, x.exp + y.exp, x.size + y.size, x.drift + y.drift + 1, bits);
}

export function square({ re, im, exp, size, drift }: Float, bits: number): Float {
  if (im === 0n) return rounded(re * re, im, 2 * exp, 2 * size, 2 * drift + 1, bits);
  return rounded((re + im) * (re - im), (re + re) * im, 2 * exp, 2 * size, 2 * drift + 1, bits);
}

export function div(x: Float, y: Float, bits: number): Float {
  if (y.size === -Infinity) throw divisionByZero();
  if (x.size === -Infinity) return ZERO;
  const { re: a, im: b } = x;
  const { re: c, im: d } = y;
  const size = x.size - y.size;
  const drift = x.drift + y.drift + 1;
  const lift = Math.max(0, Math.ceil(bits + 1 - size));
  const exp = x.exp - y.exp - lift;
  if (d === 0n) return rounded(shifted(a, lift) / c, b && shifted(b, lift) / c, exp, size + lift, drift, bits);

  // The norm is twice as long as the quotient needs, and a division costs by the length of its divisor.
  const spare = Math.max(0, Math.min(lift, Math.floor(2 * y.size) - bits));
  const norm = shifted(c * c + d * d, -spare);
  const re = shifted(b === 0n ? a * c : a * c + b * d, lift - spare) / norm;
  const im = shifted(b === 0n ? -a * d : b * c - a * d, lift - spare) / norm;
  return rounded(re, im, exp, size + lift, drift, bits);
}

/** The larger part of the root is √((|x| + |re x|)/2), which cancels nothing; the other part follows by a division. */
export function sqrt(x: Float, bits: number): Float {
  if (x.size === -Infinity) return ZERO;
  // The mantissa is brought to the length of the result, leaving an even exponent.
  let lift = Math.ceil(bits + 3 - x.size);
  if ((x.exp - lift) % 2 !== 0) lift++;
  const a = shifted(x.re, lift);
  const b = shifted(x.im, lift);
  const isLeft = x.re < 0n;
  const along = isLeft ? -a : a;
  const modulus = b === 0n ? along : squareRoot(a * a + b * b, Math.ceil(x.size + lift));

  const half = (bits + 4) >> 1;
  const size = (x.size + lift) / 2 + half;
  const count = big(2 * half - 1);
  const larger = squareRoot((modulus + along) << count, Math.ceil(size));
  const smaller = b === 0n ? b : (b << count) / larger;
  const exp = (x.exp - lift) / 2 - half;
  if (!isLeft) return new Float(larger, smaller, exp, size, x.drift);
  return b < 0n ? new Float(-smaller, -larger, exp, size, x.drift) : new Float(smaller, larger, exp, size, x.drift);
}

/** One part of x's mantissa as a real number. */
export const part = (value: bigint, x: Float): Float =>
  rounded(value, 0n, x.exp, log2Modulus(value, 0n, x.size + 1), 0, Infinity);
