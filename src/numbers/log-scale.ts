/** Error bounds and sizes are kept as base-2 logarithms, which neither overflow nor underflow. */

export const BITS_PER_DIGIT = Math.log2(10);

const STEPS_PER_BIT = 8;
const REACH = 16;
const CARRY = Float64Array.from({ length: REACH * STEPS_PER_BIT }, (_, k) => Math.log2(1 + 2 ** (-k / STEPS_PER_BIT)));

/** log₂(2^a + 2^b), at most 0.07 too high. Read from a table, since it runs at every step of an evaluation. */
export function logAdd(a: number, b: number): number {
  const gap = Math.abs(a - b);
  const larger = Math.max(a, b);
  return gap < REACH ? larger + CARRY[(gap * STEPS_PER_BIT) | 0] : larger;
}

/** The same for natural logarithms. */
export const logSum = (a: number, b: number): number => logAdd(a * Math.LOG2E, b * Math.LOG2E) * Math.LN2;

/** A computed value, and log₂ of a bound on its absolute error (−Infinity where it is exact). */
export interface Bounded<T> {
  readonly value: T;
  readonly error: number;
}

/** log₂ of a value's modulus and of its error. */
export interface Sized {
  readonly size: number;
  readonly error: number;
}

/** Tuned: a value stands clear of its error, so that its size is known, once this many of its bits are right. */
export const CLEAR_BITS = 2;

export const isLost = ({ size, error }: Sized): boolean => size < error + CLEAR_BITS;
