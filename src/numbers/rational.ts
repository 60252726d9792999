import { chargeAnalysis } from '../work';
import type { Field } from './ring';

/** An exact fraction in lowest terms, with a positive denominator. */
export interface Rational {
  readonly n: bigint;
  readonly d: bigint;
}

export const ZERO: Rational = { n: 0n, d: 1n };
export const ONE: Rational = { n: 1n, d: 1n };
export const MINUS_ONE: Rational = { n: -1n, d: 1n };
export const HALF: Rational = { n: 1n, d: 2n };

/** Tuned: from this size on, Lehmer's steps are quicker than Euclid's. */
const LONG = 1n << 256n;
/** Derived: the leading bits that Lehmer's method works on. Sums of two such numbers are exact in doubles. */
const LEADING_BITS = 50;
/** Tuned: the work of a gcd for each square bit of its operands. */
const GCD_COST = 1e-5;

/** Takes Euclid's steps on a ≥ b until b is short, many at a time from the leading bits (Knuth, Algorithm 4.5.2L). */
function lehmer(a: bigint, b: bigint): [bigint, bigint] {
  let length = Math.ceil(log2Integer(a)) + 1;
  chargeAnalysis(GCD_COST * log2Integer(b) ** 2);
  while (b >= LONG) {
    const top = Number(a >> BigInt(length - 2 * LEADING_BITS));
    length = Math.ceil(top > 0 ? length - 2 * LEADING_BITS + Math.log2(top) : log2Integer(a)) + 1;
    const dropped = BigInt(length - LEADING_BITS);
    let [x, y, p, q, r, s] = [Number(a >> dropped), Number(b >> dropped), 1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      [x, y, p, q, r, s] = [y, x - quotient * y, r, s, p - quotient * r, q - quotient * s];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  return [a, b];
}

/** The greatest common divisor, never negative. */
export function gcd(a: bigint, b: bigint): bigint {
  if (a < 0n) a = -a;
  if (b < 0n) b = -b;
  if (a >= LONG && b >= LONG) [a, b] = a < b ? lehmer(b, a) : lehmer(a, b);
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** n/d in lowest terms; d is not zero. */
export function ratio(n: bigint, d: bigint = 1n): Rational {
  if (d === 1n) return { n, d };
  const common = d < 0n ? -gcd(n, d) : gcd(n, d);
  return { n: n / common, d: d / common };
}

export const integer = (n: number): Rational => ({ n: BigInt(n), d: 1n });
export const neg = (x: Rational): Rational => ({ n: -x.n, d: x.d });
export const inv = (x: Rational): Rational => (x.n < 0n ? { n: -x.d, d: -x.n } : { n: x.d, d: x.n });

/** This and `mul` cancel before they multiply, so that a short operand needs only short gcds (Knuth, 4.5.1). */
export function add(x: Rational, y: Rational): Rational {
  if (x.d === y.d) return ratio(x.n + y.n, x.d);
  const shared = gcd(x.d, y.d);
  if (shared === 1n) return { n: x.n * y.d + y.n * x.d, d: x.d * y.d };
  const own = x.d / shared;
  const n = x.n * (y.d / shared) + y.n * own;
  const common = gcd(n, shared);
  return { n: n / common, d: own * (y.d / common) };
}

export function mul(x: Rational, y: Rational): Rational {
  if (x.d === 1n && y.d === 1n) return { n: x.n * y.n, d: 1n };
  const [first, second] = [gcd(x.n, y.d), gcd(y.n, x.d)];
  return { n: (x.n / first) * (y.n / second), d: (x.d / second) * (y.d / first) };
}

/** Adds by halves, so that few of the additions meet the long denominator of the total. */
export function sum(terms: readonly Rational[]): Rational {
  if (terms.length <= 2) return terms.length === 2 ? add(terms[0], terms[1]) : (terms[0] ?? ZERO);
  const half = terms.length >> 1;
  return add(sum(terms.slice(0, half)), sum(terms.slice(half)));
}

export const sub = (x: Rational, y: Rational): Rational => add(x, neg(y));
export const div = (x: Rational, y: Rational): Rational => mul(x, inv(y));
export const equals = (x: Rational, y: Rational): boolean => x.n === y.n && x.d === y.d;
export const sign = (x: Rational): number => (x.n > 0n ? 1 : x.n < 0n ? -1 : 0);
/** Negative, zero or positive as x is below, at or above y. */
export const compare = (x: Rational, y: Rational): number => sign({ n: x.n * y.d - y.n * x.d, d: 1n });

export const RATIONALS: Field<Rational> = {
  zero: ZERO,
  one: ONE,
  add,
  sub,
  mul,
  neg,
  inv,
  mulNumber: (x, k) => mul(x, integer(k)),
  divNumber: (x, k) => div(x, integer(k)),
  isZero: ({ n }) => n === 0n,
};

/** The least positive integer whose products with the fractions are all whole. */
export const commonDenominator = (fractions: readonly Rational[]): bigint =>
  fractions.reduce((multiple, { d }) => (multiple / gcd(multiple, d)) * d, 1n);

export function factorial(n: number): Rational {
  let product = 1n;
  for (let k = 2n; k <= n; k++) product *= k;
  return ratio(product);
}

/** x^k for an integer k. */
export function pow(x: Rational, k: bigint): Rational {
  return k < 0n ? pow(inv(x), -k) : { n: x.n ** k, d: x.d ** k };
}

/** The largest integer that is not above x. */
export function floor({ n, d }: Rational): bigint {
  return (n < 0n ? n - d + 1n : n) / d;
}

/** Derived: a long number is cut to this many bits, which is more than a double holds, before it is converted. */
const KEPT_BITS = 64;

function log2Integer(n: bigint): number {
  const near = Math.abs(Number(n));
  if (near < Infinity) return Math.log2(near);
  const dropped = 4 * n.toString(16).length - KEPT_BITS;
  return dropped + Math.log2(Math.abs(Number(n >> BigInt(dropped))));
}

/** log₂|x|, at any size. */
export const log2Abs = (x: Rational): number => log2Integer(x.n) - log2Integer(x.d);

/** How many bits it takes to write x down. */
export const height = (x: Rational): number => (x.n === 0n ? 0 : log2Integer(x.n) + log2Integer(x.d));

/** x as a double, within two roundings. */
export function toNumber(x: Rational): number {
  const [n, d] = [Number(x.n), Number(x.d)];
  if (Number.isFinite(n) && Number.isFinite(d)) return n / d;
  const shift = KEPT_BITS - Math.round(log2Abs(x));
  const leading = shift > 0 ? (x.n << BigInt(shift)) / x.d : x.n / (x.d << BigInt(-shift));
  return (Number(leading) / 2 ** KEPT_BITS) * 2 ** (KEPT_BITS - shift);
}
