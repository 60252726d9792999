/**
 * What becomes of a value that is lost in its error. "f is zero here" is a claim, and a value for which it cannot be
 * made is computed with more bits until it shows, or is refused.
 */
import { InversionError } from '../errors';
import { boundToDecimal } from '../numbers/decimal-io';
import { type Sized, isLost, logAdd } from '../numbers/log-scale';
import { TooMuchWork } from '../work';
import type { Goal } from './estimate';

/** Tuned: a zero cancels by this many bits more than twice the goal and the input's own length. */
const ZERO_MARGIN_BITS = 130;
/** Tuned: a term of a sum is pursued this many bits past the goal, before the sum judges whether it matters. */
const TERM_MARGIN_BITS = 64;

/**
 * log₂ of the error below which a lost value has cancelled past all that the input explains, among contributions of
 * size 2^scale. `length` is the `inputBits` of the formula and the time.
 */
export function cancellationFloor(scale: number, { bits, isTerm }: Goal, length: number): number {
  if (isTerm) return Math.min(scale, 0) - bits - TERM_MARGIN_BITS;
  return Math.min(scale - 2 * bits - 2 * length - ZERO_MARGIN_BITS, -bits - 4);
}

/** What to throw when the work on a value ends in `refusal`, and `last` is the best that was found. */
export function refusalAfter(last: Sized | undefined, refusal: unknown): unknown {
  const isExhausted = refusal instanceof InversionError && (refusal.code === 'limit' || refusal.code === 'accuracy');
  if (!isExhausted || !last || !isLost(last) || !(last.error < 0)) return refusal;
  const bound = boundToDecimal(logAdd(last.size, last.error)).toString();
  const reason = `The value cannot be told from zero within the limit on work: it is smaller than ${bound}.`;
  const advice = 'Ask for a time at which f is larger, or take out the terms that cancel.';
  return refusal instanceof TooMuchWork
    ? new TooMuchWork(reason, advice)
    : new InversionError(refusal.code, `${reason} ${advice}`);
}
