/**
 * Sums a value's cheapest expansion at rising precision until it has the bits asked for. An expansion's own
 * error covers truncation and cancellation, but not how the value magnifies the rounding of its arguments;
 * so a sum is accepted only when the one before, with fewer bits and fewer terms, agrees with it.
 */
import { InversionError } from '../errors';
import type { Arithmetic, ArithmeticName, Binary } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { arithmeticFor } from '../numbers/choose';
import { isLost, logAdd } from '../numbers/log-scale';
import { accepted } from '../refinement/driver';
import { GAP_MARGIN } from '../refinement/margins';
import { type Attempt, type Effort, type Progress, effortFor } from '../refinement/scheme';
import { type Work } from '../work';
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

/** Tuned: the first sum has this many bits beyond those wanted, and each later sum at least as many more. */
const STEP_BITS = 24;
/** Tuned: twice the bits make a sum at most this much dearer. Beyond that, a cheap expansion has given out. */
const RISE_IN_COST = 16;

/** Tuned: a sum that still cancels completely with this many bits is taken as zero. */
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

interface SumAttempt extends Attempt {
  readonly sum: Summed;
  readonly found: Summed;
}

/** The checked sum; or nothing, if the first sum would cost more than `opening` or all of them more than `work`. */
export function sumChecked(task: Summation, opening: number, work: Work): Summed | undefined {
  // The sums cancel, so they need guard bits that a hardware format does not have.
  const name = task.arithmetic === 'decimal' ? 'decimal' : 'binary';

  function run(effort: Effort, { last }: Progress<SumAttempt>): SumAttempt | undefined {
    const budget = Math.min(work.left, opening + RISE_IN_COST * (last?.sum.cost ?? 0));
    const sum = cheapestSum(arithmeticFor(name, effort.precision), task.expansions, budget);
    if (!sum) return undefined;
    work.spend(sum.cost);
    const B = binary(effort.precision);
    const size = B.log2Abs(sum.value);
    const tolerance = size - task.bits;
    const own = { sum, found: sum, size, tolerance, error: sum.error, rounding: sum.error };
    if (sum.error === -Infinity) return { ...own, status: 'final' };
    if (Math.max(size, sum.error) < UNDERFLOW / 2) {
      throw new InversionError('limit', 'The value is too small to be written down: its exponent has over 14 digits.');
    }
    if (size < sum.error && sum.error < -task.bits && effort.precision > decisiveBits(task, sum)) {
      return { ...own, status: 'final', found: { ...sum, value: B.zero, error: sum.error + 1 } };
    }
    if (isLost(own)) return { ...own, effort: effortFor(effort.precision + Math.ceil((sum.rise ?? 0) / 4)) };
    const gap = last ? B.log2Abs(B.sub(sum.value, last.sum.value)) + GAP_MARGIN.modelled : Infinity;
    const error = logAdd(sum.error, gap);
    // The gap to a sum that already looked bad says nothing of how the arguments' rounding is magnified.
    const isTelling = error <= tolerance || (last !== undefined && last.sum.error <= tolerance);
    return isTelling ? { ...own, error, rounding: error, found: { ...sum, error } } : { ...own, status: 'unchecked' };
  }
  return accepted({ first: effortFor(Math.ceil(task.bits + STEP_BITS)), spareBits: STEP_BITS, run })?.found;
}
