/** Sums, products, quotients and square roots of double-doubles, from the error-free transforms of Dekker (1971). */
import { divisionByZero } from '../exponent';
import { DoubleDouble, inRange, isZero, withScale, ZERO } from './number';

/** Derived: this factor splits a double's 53 bits in the middle. */
const SPLITTER = 2 ** 27 + 1;

/** The leading 26 bits of a; products of such halves are exact. */
export function head(a: number): number {
  const spread = SPLITTER * a;
  return spread - (spread - a);
}

/** a·b − product, exactly, where product is a·b rounded. */
export function productError(a: number, b: number, product: number): number {
  const aHead = head(a);
  const bHead = head(b);
  return aHead * bHead - product + aHead * (b - bHead) + (a - aHead) * bHead + (a - aHead) * (b - bHead);
}

/** a + b − sum, exactly, where sum is a + b rounded. */
export function sumError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

/** The number with these parts, whose low doubles may overlap their high ones. */
export function joined(re: number, reLow: number, im: number, imLow: number, scale: number): DoubleDouble {
  const a = re + reLow;
  const b = im + imLow;
  return inRange(new DoubleDouble(a, reLow - (a - re), b, imLow - (b - im), scale));
}

export const neg = (x: DoubleDouble): DoubleDouble => new DoubleDouble(-x.re, -x.reLow, -x.im, -x.imLow, x.scale);

export function add(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  if (x.scale !== y.scale) return addAcrossScales(x, y);
  // The low parts get their own exact sum, so that the result is accurate after the high parts cancel.
  const a = x.re + y.re;
  const aLow = x.reLow + y.reLow;
  const aRest = sumError(x.re, y.re, a) + aLow;
  const re = a + aRest;
  const b = x.im + y.im;
  const bLow = x.imLow + y.imLow;
  const bRest = sumError(x.im, y.im, b) + bLow;
  const im = b + bRest;
  const reLow = aRest - (re - a) + sumError(x.reLow, y.reLow, aLow);
  const imLow = bRest - (im - b) + sumError(x.imLow, y.imLow, bLow);
  return joined(re, reLow, im, imLow, x.scale);
}

function addAcrossScales(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  if (isZero(x) || isZero(y)) return isZero(x) ? y : x;
  return x.scale > y.scale ? add(x, withScale(y, x.scale)) : add(withScale(x, y.scale), y);
}

/** x·(c + cLow)·2^scale. */
export function mulReal(x: DoubleDouble, c: number, cLow: number, scale: number): DoubleDouble {
  const re = x.re * c;
  const im = x.im * c;
  const reLow = productError(x.re, c, re) + (x.re * cLow + x.reLow * c);
  const imLow = productError(x.im, c, im) + (x.im * cLow + x.imLow * c);
  return joined(re, reLow, im, imLow, x.scale + scale);
}

export function mul(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const { re: a, im: b } = x;
  const { re: c, im: d } = y;
  const ac = a * c;
  const bd = b * d;
  const ad = a * d;
  const bc = b * c;
  const re = ac - bd;
  const im = ad + bc;
  const reLow =
    sumError(ac, -bd, re) +
    (productError(a, c, ac) - productError(b, d, bd)) +
    (a * y.reLow + x.reLow * c - (b * y.imLow + x.imLow * d));
  const imLow =
    sumError(ad, bc, im) +
    (productError(a, d, ad) + productError(b, c, bc)) +
    (a * y.imLow + x.reLow * d + (b * y.reLow + x.imLow * c));
  return joined(re, reLow, im, imLow, x.scale + y.scale);
}

/** high + low − (a·b + c·d), where nearly all of `high` cancels. */
function residual(high: number, low: number, a: number, b: number, c: number, d: number): number {
  const ab = a * b;
  const cd = c * d;
  const sum = ab + cd;
  return high - sum + (low - sumError(ab, cd, sum) - productError(a, b, ab) - productError(c, d, cd));
}

/** The quotient in doubles, corrected by the quotient of what it leaves over. */
export function div(x: DoubleDouble, y: DoubleDouble): DoubleDouble {
  const { re: c, im: d } = y;
  if (d === 0) return divReal(x, c, y.reLow, y.scale);
  const norm = c * c + d * d;
  const a = (x.re * c + x.im * d) / norm;
  const b = (x.im * c - x.re * d) / norm;
  const u = residual(x.re, x.reLow - (a * y.reLow - b * y.imLow), a, c, -b, d);
  const v = residual(x.im, x.imLow - (a * y.imLow + b * y.reLow), a, d, b, c);
  return joined(a, (u * c + v * d) / norm, b, (v * c - u * d) / norm, x.scale - y.scale);
}

/** x/((c + cLow)·2^scale). */
function divReal(x: DoubleDouble, c: number, cLow: number, scale: number): DoubleDouble {
  if (c === 0) throw divisionByZero();
  const a = x.re / c;
  const b = x.im / c;
  const u = x.re - a * c - productError(a, c, a * c) + (x.reLow - a * cLow);
  const v = x.im - b * c - productError(b, c, b * c) + (x.imLow - b * cLow);
  return joined(a, u / c, b, v / c, x.scale - scale);
}

/** The root in doubles, and one of Newton's steps. */
export function sqrt(x: DoubleDouble): DoubleDouble {
  if (isZero(x)) return ZERO;
  if (x.scale % 2 !== 0) x = withScale(x, x.scale - 1);
  const modulus = Math.sqrt(x.re * x.re + x.im * x.im);
  const larger = Math.sqrt((modulus + Math.abs(x.re)) / 2);
  const smaller = x.im / (2 * larger);
  const a = x.re >= 0 ? larger : Math.abs(smaller);
  const b = x.re >= 0 ? smaller : x.im < 0 ? -larger : larger;
  const u = residual(x.re, x.reLow, a, a, -b, b);
  const v = x.im - 2 * a * b - 2 * productError(a, b, a * b) + x.imLow;
  return joined(a, (u * a + v * b) / (2 * modulus), b, (v * a - u * b) / (2 * modulus), x.scale / 2);
}
