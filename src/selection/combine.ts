/** Adds terms that are each found to a relative accuracy, and asks them again for more bits where they cancel. */
import { InversionError } from '../errors';
import { binary } from '../numbers/binary';
import { type Sized, isLost, logAdd } from '../numbers/log-scale';
import type { Estimate, Goal } from './estimate';
import { unlessRefused } from './explained';
import { cancellationFloor, refusalAfter } from './zero';

export type Summand = (goal: Goal) => Estimate;

/** Tuned: the faintest contribution is mostly within this many bits of the largest, so one round then proves a zero. */
const ZERO_OVERSHOOT_BITS = 48;
/** Tuned: a sum that is still lost at this many times the depth of a plain zero earns no more work. */
const EXTREME_DEPTH = 3;

/** The bits to ask for next: what was missing if the value showed above its error, and otherwise twice as many. */
export function moreBits(bits: number, size: number, error: number, goal: Goal): number {
  return error < size - 2 ? bits + (error - size + goal.bits) + 3 : 2 * bits;
}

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
  const first = { ...goal, bits: goal.bits + 4 + spare, isTerm: true };
  let terms = summands.map((summand) => summand(first));
  let sum = total(terms, first.bits);
  // About the size of what cancels, which a term that is itself lost does not show.
  const scale = sum.error + first.bits;
  let faintest: number | undefined;
  let length: number | undefined;
  const floorUnder = (size: number): number => cancellationFloor(size, goal, (length ??= literalBits()));
  for (let { bits, work } = first, evaluations = 0; ;) {
    evaluations += sum.evaluations;
    if (sum.error <= sum.size - goal.bits || sum.final) return { ...sum, evaluations };
    let floor = isLost(sum) ? floorUnder(scale) : -Infinity;
    if (sum.error < floor) {
      if (!goal.isTerm) floor = Math.min(floor, floorUnder((faintest ??= sum.faintest())));
      if (sum.error < floor) return { ...sum, evaluations, vanishes: true };
      if (otherWay && sum.error - floor > bits) {
        const found = unlessRefused(otherWay);
        if (found) return { ...found, evaluations: evaluations + found.evaluations };
        otherWay = undefined;
      }
      const isExtreme = scale - sum.error > EXTREME_DEPTH * (scale - floorUnder(scale));
      if (floor === -Infinity || isExtreme) work = goal.work.rest();
    }
    if (goal.arithmetic === 'double') throw tooFewBits();
    // A term that was lost may have gone much deeper than it was asked.
    bits = Math.max(bits, scale - sum.error);
    const aim = Math.max(floor - ZERO_OVERSHOOT_BITS, largestBelow(terms, sum.error + 2) - first.bits);
    const step = Math.min(moreBits(bits, sum.size, sum.error, goal) - bits, Math.max(goal.bits, sum.error - aim));
    const [finer, tolerance] = [{ ...first, work, bits: (bits += step) }, sum.error - step - spare];
    try {
      terms = terms.map((term, k) => refined(term, summands[k], finer, tolerance));
    } catch (refusal) {
      throw refusalAfter(sum, refusal);
    }
    sum = total(terms, bits);
  }
}

export function tooFewBits(): InversionError {
  return new InversionError(
    'accuracy',
    'Doubles cannot give this value to that many digits. Leave the arithmetic to "auto".',
  );
}
