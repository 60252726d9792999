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
import { UNDERFLOW } from './far-field';
import type { Expansion, Expansions, Sum } from './problem';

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
/** decimal.js is about this much slower than the kernel that the costs describe. */
const DECIMAL_SLOWDOWN = 4;

/** A sum that still cancels completely with this many bits is taken as zero. */
const decisiveBits = ({ bits, height }: Summation): number => 8 * bits + 4 * height + 200;

function cheapestSum<T>(A: Arithmetic<T>, expansions: Expansions, budget: number): Summed | undefined {
  const affordable = expansions(A).filter((way): way is Expansion<T> => way !== undefined && way.cost <= budget);
  for (const { method, cost, sum } of affordable.sort((x, y) => x.cost - y.cost)) {
    const result = sum();
    if (result) return { ...result, value: A.toBinary(result.value), method, cost };
  }
  return undefined;
}

/** The checked sum, or nothing if no expansion gives it within `budget`. */
export function sumChecked(task: Summation, budget: number): Summed | undefined {
  // The sums cancel, so they need guard bits that a hardware format does not have.
  const name = task.arithmetic === 'decimal' ? 'decimal' : 'binary';
  let left = name === 'decimal' ? budget / DECIMAL_SLOWDOWN : budget;
  let previous: Summed | undefined;
  for (let working = task.bits + GUARD_BITS; ; ) {
    const current = cheapestSum(arithmeticFor(name, working), task.expansions, left);
    if (!current || current.error === -Infinity) return current;
    const B = binary(working);
    const size = B.log2Abs(current.value);
    if (Math.max(size, current.error) < UNDERFLOW / 2) {
      throw new InversionError('limit', 'The value is too small to be written down: its exponent has over 14 digits.');
    }
    const error = previous ? logAdd(current.error, B.log2Abs(B.sub(current.value, previous.value))) : Infinity;
    if (error <= size - task.bits) return { ...current, error };
    const isLost = current.error > size - GUARD_BITS;
    if (current.error > size && working > decisiveBits(task) && current.error < -task.bits) {
      return { ...current, value: B.zero, error: current.error + 1 };
    }
    const missing = Math.max(current.error, previous && previous.error < size - task.bits ? error : -Infinity) - size + task.bits;
    working += GUARD_BITS + (isLost ? working : Math.min(working, Math.max(0, Math.ceil(missing))));
    left -= current.cost;
    previous = current;
  }
}
