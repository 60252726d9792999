/** Adds terms that are each found to a relative accuracy, and asks them again for more bits where they cancel. */
import { binary } from '../numbers/binary';
import { CLEAR_BITS, type Sized, isLost, logAdd } from '../numbers/log-scale';
import { refine } from '../refinement/driver';
import { type Attempt, type Effort, type Progress, effortFor } from '../refinement/scheme';
import { type Estimate, type Goal, bitsIn, tooFewBits } from './estimate';
import { unlessRefused } from './explained';
import { cancellationFloor, refusalAfter } from './zero';

export type Summand = (goal: Goal) => Estimate;

/** Tuned: the terms are first asked for this many bits past the goal, as the sum is often a little smaller. */
const TERM_SPARE_BITS = 4;
/** Tuned: the faintest contribution is mostly within this many bits of the largest, so one round then proves a zero. */
const ZERO_OVERSHOOT_BITS = 48;
/** Tuned: a sum that is still lost at this many times the depth of a plain zero earns no more work. */
const EXTREME_DEPTH = 3;

/** A term that shows is a contribution itself, and an exact zero holds none. */
export function faintestIn({ value, error, faintest }: Estimate): number {
  const size = binary(64).log2Abs(value);
  if (size === -Infinity && error === -Infinity) return Infinity;
  if (!faintest) return -Infinity;
  return Math.min(faintest(), isLost({ size, error }) ? Infinity : size);
}

type Total = Estimate & Sized & { readonly faintest: () => number };

function total(terms: readonly Estimate[], bits: number): Total {
  const A = binary(32 * Math.ceil((bits + Math.log2(terms.length)) / 32 + 1));
  const sizes = terms.map(({ value }) => A.log2Abs(value));
  const value = terms.reduce((sum, term) => A.add(sum, term.value), A.zero);
  const rounding = sizes.reduce(logAdd) + Math.log2(terms.length) + 2 - A.bits;
  const computed = terms.filter(({ evaluations, error }) => evaluations > 0 || error > -Infinity);
  const largest = terms[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))];
  const { method, parameters } =
    computed.includes(largest) && largest.method !== 'limit'
      ? largest
      : (computed.find((term) => term.method !== 'limit') ?? largest);
  return {
    value,
    size: A.log2Abs(value),
    error: terms.reduce((sum, { error }) => logAdd(sum, error), rounding),
    real: terms.every(({ real }) => real),
    method,
    parameters: { ...parameters, terms: terms.length },
    evaluations: terms.reduce((sum, { evaluations }) => sum + evaluations, 0),
    notes: [...new Set(terms.flatMap(({ notes }) => notes))],
    faintest: () => terms.reduce((least, term) => Math.min(least, faintestIn(term)), Infinity),
    final: terms.some(({ final }) => final),
    isDear: terms.some(({ isDear }) => isDear),
    footprint: () => largest.footprint?.() ?? { paths: [], residues: [] },
  };
}

/** log₂ of the largest term that shows and is below 2^bound. If the others cancel, it is the value. */
function largestBelow(terms: readonly Estimate[], bound: number): number {
  return terms.reduce((largest, { value, error }) => {
    const size = binary(64).log2Abs(value);
    return size < bound && !isLost({ size, error }) ? Math.max(largest, size) : largest;
  }, -Infinity);
}

/** The term again, to at most `bits`, unless its error is below 2^tolerance already. */
function refined(term: Estimate, summand: Summand, goal: Goal, tolerance: number): Estimate {
  if (term.error <= tolerance) return { ...term, evaluations: 0 };
  const size = binary(64).log2Abs(term.value);
  return summand(
    isLost({ size, error: term.error }) ? goal : { ...goal, bits: Math.min(goal.bits, Math.ceil(size - tolerance)) },
  );
}

interface SumAttempt extends Attempt {
  readonly size: number;
  readonly effort: Effort;
  readonly terms: readonly Estimate[];
  readonly estimate: Estimate;
}

/**
 * `literalBits` is the length of the input's numbers. `otherWay` is tried once, on a sum that has cancelled deeply and
 * is far from being known to be zero.
 */
export function combine(
  summands: readonly Summand[],
  goal: Goal,
  literalBits: () => number,
  otherWay?: () => Estimate | undefined,
): Estimate {
  if (summands.length === 1) return summands[0](goal);
  const spare = Math.log2(summands.length);
  const first = effortFor(goal.bits + TERM_SPARE_BITS + spare);
  let [work, evaluations] = [goal.work, 0];
  /** About the size of what cancels, which a term that is itself lost does not show. */
  let scale: number;
  let faintest: number | undefined;
  let length: number | undefined;
  const floorUnder = (size: number): number => cancellationFloor(size, goal, (length ??= literalBits()));

  function termsAfter(last: SumAttempt | undefined, bits: number): Estimate[] {
    const finer = { ...goal, work, bits, isTerm: true };
    if (!last) return summands.map((summand) => summand(finer));
    const tolerance = last.error - (bits - last.effort.accuracy) - spare;
    try {
      return last.terms.map((term, k) => refined(term, summands[k], finer, tolerance));
    } catch (refusal) {
      throw refusalAfter(last, refusal);
    }
  }

  function run({ accuracy }: Effort, { last }: Progress<SumAttempt>): SumAttempt {
    const terms = termsAfter(last, accuracy);
    const sum = total(terms, accuracy);
    const { size, error } = sum;
    scale ??= error + accuracy;
    evaluations += sum.evaluations;
    // A term that was lost may have gone much deeper than it was asked.
    const effort = effortFor(Math.max(accuracy, scale - error));
    // The sum has no working bits of its own, so in doubles what its terms lack counts as rounding.
    const rounding = goal.arithmetic === 'double' ? error : -Infinity;
    const attempt = {
      size,
      error,
      rounding,
      tolerance: size - goal.bits,
      effort,
      terms,
      estimate: { ...sum, evaluations },
    };
    const ending = (estimate: Estimate): SumAttempt => ({ ...attempt, status: 'final', estimate });
    if (sum.final) return ending(attempt.estimate);
    if (!isLost(sum)) return attempt;

    let floor = floorUnder(scale);
    if (error < floor) {
      if (!goal.isTerm) floor = Math.min(floor, floorUnder((faintest ??= sum.faintest())));
      if (error < floor) return ending({ ...attempt.estimate, vanishes: true });
      if (otherWay && error - floor > accuracy) {
        const found = unlessRefused(otherWay);
        if (found) return ending({ ...found, evaluations: evaluations + found.evaluations });
        otherWay = undefined;
      }
      if (floor === -Infinity || scale - error > EXTREME_DEPTH * (scale - floorUnder(scale))) work = goal.work.rest();
    }
    const decisiveError = Math.max(
      floor - ZERO_OVERSHOOT_BITS,
      largestBelow(terms, error + CLEAR_BITS) - first.accuracy,
    );
    return { ...attempt, decisiveError };
  }

  const { verdict, last } = refine({ first, bits: bitsIn(goal), mostRuns: Infinity, run });
  if (verdict !== 'accepted') throw tooFewBits();
  return last.estimate;
}
