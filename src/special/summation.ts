/**
 * Sums a value's cheapest expansion at rising precision until it has the bits asked for. An expansion's own
 * error covers truncation and cancellation, but not how the value magnifies the rounding of its arguments;
 * so a sum is accepted only when the one before, with fewer bits and fewer terms, agrees with it.
 */
import { InversionError } from '../errors';
import type { Arithmetic, ArithmeticName, Binary } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { arithmeticFor } from '../numbers/choose';
import { logAdd } from '../numbers/log-scale';
import { type Expansion, type Expansions, type Sum, UNDERFLOW } from './problem';

export interface Summation {
  readonly expansions: Expansions;
  /** Relative bits wanted. */
  readonly bits: number;
  /** The bits it takes to write the arguments down. A value may come that close to a zero without being one. */
  readonly height: number;
  readonly arithmetic: ArithmeticName;
}

export interface Summed extends Sum<Binary> {
  readonly method: Expansion<unknown>['method'];
  readonly cost: number;
}

/** Bits beyond those wanted in the first sum, and between one sum and the next. */
const GUARD_BITS = 24;
/** Twice the bits make a sum at most this much dearer. Beyond that, a cheap expansion has given out. */
const RISE_IN_COST = 16;

/** A sum that still cancels completely with this many bits is taken as zero. */
const decisiveBits = ({ bits, height }: Summation, { rise = 0 }: Summed): number =>
  8 * (bits + rise) + 4 * height + 200;

function cheapestSum<T>(A: Arithmetic<T>, expansions: Expansions, budget: number): Summed | undefined {
  const affordable = expansions(A, budget).filter(
    (way): way is Expansion<T> => way !== undefined && way.cost <= budget,
  );
  for (const { method, cost, sum } of affordable.sort((x, y) => x.cost - y.cost)) {
    const result = sum();
    if (result) return { ...result, value: A.toBinary(result.value), method, cost };
  }
  return undefined;
}

/**
 * Bits to add for the next sum. A sum that cancelled completely tells nothing, so the precision doubles.
 * A `difference` from a sum that looked good shows that the arguments' rounding is magnified.
 */
function moreBits(
  working: number,
  wanted: number,
  size: number,
  { error, rise = 0 }: Summed,
  difference: number,
): number {
  if (error > size - GUARD_BITS) return working + Math.ceil(rise / 2);
  return GUARD_BITS + Math.min(working, Math.max(0, Math.ceil(Math.max(error, difference) - size + wanted)));
}

/** The checked sum; or nothing, if the first sum would cost more than `opening` or all of them more than `limit`. */
export function sumChecked(task: Summation, opening: number, limit: number): Summed | undefined {
  // The sums cancel, so they need guard bits that a hardware format does not have.
  const name = task.arithmetic === 'decimal' ? 'decimal' : 'binary';
  let [working, spent] = [task.bits + GUARD_BITS, 0];
  let previous: Summed | undefined;
  for (;;) {
    const budget = Math.min(limit - spent, opening + RISE_IN_COST * (previous?.cost ?? 0));
    const current = cheapestSum(arithmeticFor(name, working), task.expansions, budget);
    if (!current || current.error === -Infinity) return current;
    const B = binary(working);
    const size = B.log2Abs(current.value);
    if (Math.max(size, current.error) < UNDERFLOW / 2) {
      throw new InversionError('limit', 'The value is too small to be written down: its exponent has over 14 digits.');
    }
    if (size < current.error && current.error < -task.bits && working > decisiveBits(task, current)) {
      return { ...current, value: B.zero, error: current.error + 1 };
    }
    const difference = previous ? B.log2Abs(B.sub(current.value, previous.value)) : Infinity;
    const error = logAdd(current.error, difference);
    if (error <= size - task.bits) return { ...current, error };
    const lookedGood = previous !== undefined && previous.error <= size - task.bits;
    working += moreBits(working, task.bits, size, current, lookedGood ? difference : -Infinity);
    spent += current.cost;
    previous = current;
  }
}
