/**
 * The one way to raise precision. A computation that cancels loses about the same number of bits at any precision. So
 * where some bits of its result survive, one more attempt with the missing bits is enough. Where none survive, the
 * loss is unknown, and the precision doubles.
 */
import { CLEAR_BITS } from './log-scale';

/** Tuned: a retry adds this many bits beyond those that were missing, since the loss varies a little between attempts. */
const RETRY_SPARE_BITS = 8;

/**
 * How many bits a value lacks of `wanted` right ones, given log₂ of its modulus and of its absolute error. It is at most
 * 0 for a value that is good enough, and infinite for one that is lost in its error.
 */
export function missingBits(size: number, error: number, wanted: number): number {
  if (error === -Infinity) return -Infinity;
  return error <= size - Math.min(CLEAR_BITS, wanted) ? wanted - (size - error) : Infinity;
}

/** The precision to try after an attempt with `bits` bits has left `missing` bits missing. */
export function nextBits(bits: number, missing: number, spare = RETRY_SPARE_BITS): number {
  return Math.ceil(missing < Infinity ? bits + missing + spare : 2 * bits);
}

export interface PrecisionAttempt {
  /** As from `missingBits`. An attempt that more bits would not improve reports 0. */
  readonly missing: number;
  /** The precision that the attempt had, if that is more than it was asked to use. */
  readonly bits?: number;
}

/**
 * Runs `attempt` with `first` bits, and again with more until no bit is missing or `most` bits have been tried. It
 * returns the last attempt, whose `missing` tells the two endings apart.
 */
export function withEnoughBits<R extends PrecisionAttempt>(
  first: number,
  most: number,
  attempt: (bits: number) => R,
): R {
  for (let bits = first; ;) {
    const result = attempt(bits);
    const used = Math.max(bits, result.bits ?? bits);
    if (result.missing <= 0 || used >= most) return result;
    // The added bits at least double, so that an error which falls slowly, or not at all, takes few attempts.
    bits = Math.min(most, Math.max(nextBits(used, result.missing), 2 * used - first));
  }
}
