/** Sines and cosines of multiples of π, exact at their zeros and with full relative accuracy next to them. */
import type { Arithmetic } from '../arithmetic';
import { sin } from '../elementary';

/** z as the nearest integer and the rest. */
export function nearestInteger<T>(A: Arithmetic<T>, z: T): { whole: bigint; rest: T } {
  const whole = A.round(z);
  return { whole, rest: whole === 0n ? z : A.sub(z, A.fromRatio(whole, 1n)) };
}

export const isInteger = <T>(A: Arithmetic<T>, z: T): boolean => A.isReal(z) && A.isZero(nearestInteger(A, z).rest);

/** Whether Re z < 0, to the accuracy of a double in the argument. */
export const isLeft = <T>(A: Arithmetic<T>, z: T): boolean => Math.abs(A.arg(z)) > Math.PI / 2;

/** sin(πz). */
export function sinPi<T>(A: Arithmetic<T>, z: T): T {
  const { whole, rest } = nearestInteger(A, z);
  if (A.isZero(rest)) return rest;
  const value = sin(A, A.mul(A.pi(), rest));
  return whole % 2n === 0n ? value : A.neg(value);
}

/** cos(πx) for real x. */
export function cosPi<T>(A: Arithmetic<T>, x: T): T {
  const { whole, rest } = nearestInteger(A, x);
  const value = A.isZero(rest) ? A.one : sinPi(A, A.add(A.of(0.5), isLeft(A, rest) ? rest : A.neg(rest)));
  return whole % 2n === 0n ? value : A.neg(value);
}

/** e^(iπx) for real x. */
export const expPiI = <T>(A: Arithmetic<T>, x: T): T => A.add(cosPi(A, x), A.mulI(sinPi(A, x)));
