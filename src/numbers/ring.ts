/** The operations that polynomials and power series need of their coefficients. */

/** Every `Arithmetic` is one, and so are `INTEGERS`, `RATIONALS` and `EXPRESSIONS`. */
export interface Ring<T> {
  readonly zero: T;
  readonly one: T;
  add(x: T, y: T): T;
  sub(x: T, y: T): T;
  mul(x: T, y: T): T;
  neg(x: T): T;
  /** x·k for an integer k. */
  mulNumber(x: T, k: number): T;
  /** True only of zero. It may miss a zero that is written in a roundabout way. */
  isZero(x: T): boolean;
}

export interface Field<T> extends Ring<T> {
  inv(x: T): T;
  /** x/k for an integer k. */
  divNumber(x: T, k: number): T;
}

export const INTEGERS: Ring<bigint> = {
  zero: 0n,
  one: 1n,
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  neg: (x) => -x,
  mulNumber: (x, k) => x * BigInt(k),
  isZero: (x) => x === 0n,
};

/** xⁿ for n ≥ 1, under any associative product. */
export function powerBySquaring<T>(mul: (x: T, y: T) => T, x: T, n: bigint): T {
  if (n === 1n) return x;
  const root = powerBySquaring(mul, x, n / 2n);
  const square = mul(root, root);
  return n % 2n === 0n ? square : mul(square, x);
}
