/** An exact fraction in lowest terms, with a positive denominator. */
export interface Rational {
  readonly n: bigint;
  readonly d: bigint;
}

export const ZERO: Rational = { n: 0n, d: 1n };
export const ONE: Rational = { n: 1n, d: 1n };
export const MINUS_ONE: Rational = { n: -1n, d: 1n };
export const HALF: Rational = { n: 1n, d: 2n };

/** The greatest common divisor, never negative. */
export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a < 0n ? -a : a;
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
export const add = (x: Rational, y: Rational): Rational =>
  x.d === y.d ? ratio(x.n + y.n, x.d) : ratio(x.n * y.d + y.n * x.d, x.d * y.d);
export const sub = (x: Rational, y: Rational): Rational => add(x, neg(y));
export const mul = (x: Rational, y: Rational): Rational => ratio(x.n * y.n, x.d * y.d);
export const div = (x: Rational, y: Rational): Rational => mul(x, inv(y));
export const equals = (x: Rational, y: Rational): boolean => x.n === y.n && x.d === y.d;
export const sign = (x: Rational): number => (x.n > 0n ? 1 : x.n < 0n ? -1 : 0);
/** Negative, zero or positive as x is below, at or above y. */
export const compare = (x: Rational, y: Rational): number => sign({ n: x.n * y.d - y.n * x.d, d: 1n });

/** x^k for an integer k. */
export function pow(x: Rational, k: bigint): Rational {
  return k < 0n ? pow(inv(x), -k) : { n: x.n ** k, d: x.d ** k };
}

/** The largest integer that is not above x. */
export function floor({ n, d }: Rational): bigint {
  return (n < 0n ? n - d + 1n : n) / d;
}

function log2Integer(n: bigint): number {
  const near = Math.abs(Number(n));
  if (near < Infinity) return Math.log2(near);
  const dropped = 4 * n.toString(16).length - 72;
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
  const shift = 64 - Math.round(log2Abs(x));
  const leading = shift > 0 ? (x.n << BigInt(shift)) / x.d : x.n / (x.d << BigInt(-shift));
  return (Number(leading) / 2 ** 64) * 2 ** (64 - shift);
}
