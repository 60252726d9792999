/** Adds terms that are each found to a relative accuracy, and asks them again for more bits where they cancel. */
import { InversionError } from '../errors';
import { binary } from '../numbers/binary';
import { logAdd } from '../numbers/log-scale';
import type { Estimate, Goal } from './estimate';

export type Summand = (goal: Goal) => Estimate;

/** A sum that cancels by this many bits more than twice the goal and the input's own length is taken for zero. */
const ZERO_MARGIN_BITS = 130;

/** How far below the faintest contribution a value must be lost in its error before it is called zero. */
export const zeroBits = (goal: Goal, literalBits: number): number => 2 * goal.bits + 2 * literalBits + ZERO_MARGIN_BITS;

/** The bits to ask for next: what was missing if the value showed above its error, and otherwise twice as many. */
export function moreBits(bits: number, size: number, error: number, goal: Goal): number {
  return error < size - 2 ? bits + (error - size + goal.bits) + 3 : 2 * bits;
}

function total(terms: readonly Estimate[], bits: number): Estimate & { size: number } {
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
    faintest: terms.reduce(
      (least, term, k) => Math.min(least, term.faintest ?? (sizes[k] > -Infinity ? sizes[k] : Infinity)),
      Infinity,
    ),
    final: terms.some(({ final }) => final),
    footprint: () => largest.footprint?.() ?? { paths: [], residues: [] },
  };
}

/** `literalBits` is the length of the input's numbers, which bounds how closely they can nearly cancel. */
export function combine(summands: readonly Summand[], goal: Goal, literalBits: () => number): Estimate {
  if (summands.length === 1) return summands[0](goal);
  for (let bits = goal.bits + 4 + Math.log2(summands.length), evaluations = 0; ;) {
    const finer = { ...goal, bits };
    const sum = total(
      summands.map((summand) => summand(finer)),
      bits,
    );
    evaluations += sum.evaluations;
    if (sum.error <= sum.size - goal.bits || sum.final) return { ...sum, evaluations };
    const floor = Math.min((sum.faintest ?? 0) - zeroBits(goal, literalBits()), -goal.bits - 4);
    if (sum.size < sum.error + 2 && sum.error < floor) return { ...sum, evaluations, vanishes: true };
    if (goal.arithmetic === 'double') throw tooFewBits();
    bits = Math.min(
      moreBits(bits, sum.size, sum.error, goal),
      Math.max(bits + goal.bits, bits + sum.error - floor + 4),
    );
  }
}

export function tooFewBits(): InversionError {
  return new InversionError(
    'accuracy',
    'Doubles cannot give this value to that many digits. Ask for fewer digits, or leave the arithmetic to "auto".',
  );
}
