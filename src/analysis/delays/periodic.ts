/**
 * Recognises repeating signals, F = P(s)/(1 − ratio·e^(−period·s)) with finitely many delays in P, and sums them in
 * runs.
 */
import { InversionError } from '../../errors';
import { ONE, S, add, div, isZero, mul, neg, number, product, raise, sub } from '../../formula/algebra';
import { approximate, isRealConstant, signOf } from '../../formula/constants';
import { exp, log } from '../../formula/functions/elementary';
import type { Expression } from '../../formula/expression';
import { UNIT, compareScales } from '../infinity/scale';
import type { Knowledge } from '../locator';
import { coefficientsOf } from '../roots/coefficients';
import { degreeOf } from '../structure';
import type { Delayed } from './series';
import { delaysOf } from './split';

export interface Repetition {
  /** The terms of P. */
  readonly pattern: readonly Delayed[];
  readonly period: Expression;
  /** Each repetition is this real constant times the one before. */
  readonly ratio: Expression;
}

function finiteTerms(x: Expression, { asymptotics }: Knowledge): readonly Delayed[] {
  const { terms, horizon } = delaysOf(x, asymptotics).upTo(0);
  return horizon === Infinity ? terms : [];
}

export function repetitionOf(expression: Expression, known: Knowledge): Repetition | undefined {
  const denominators = known.divisors.poles(expression).map(({ atom }) => ({ atom, terms: finiteTerms(atom, known) }));
  const repeating = denominators.find(({ terms }) => terms.length === 2);
  if (!repeating) return undefined;
  const [first, second] = repeating.terms;
  const lead = known.asymptotics.lead(div(second.factor, first.factor));
  if (!lead || compareScales(lead, UNIT) !== 0 || !isRealConstant(lead.coefficient)) return undefined;
  const ratio = neg(lead.coefficient);
  const difference = add(second.factor, mul(ratio, first.factor));
  if (!isZero(difference) && (Number.isNaN(degreeOf(difference)) || coefficientsOf(difference).length > 0))
    return undefined;
  const numerator = product([
    known.divisors.together(expression),
    repeating.atom,
    div(exp(mul(first.delay, S)), first.factor),
  ]);
  const pattern = finiteTerms(numerator, known);
  return pattern.length > 0 ? { pattern, period: sub(second.delay, first.delay), ratio } : undefined;
}

/** A weighted sum of delays and advances that multiplies a part. It is entire, so it adds no singularity. */
export interface Cofactor {
  readonly expression: Expression;
  /** Its longest delay. */
  readonly delay: number;
  /** The natural logarithm of a bound on its modulus along Re s = x. Further left it grows like e^(delay·distance). */
  logBound(x: number): number;
}

/** A run of consecutive repetitions of one term: the first of them, times a `cofactor` that adds the others. */
export interface RepeatedTerm extends Delayed {
  readonly cofactor: Cofactor | undefined;
}

/**
 * Tuned: the oldest repetition in a run is at most this much older than the youngest, so that one contour serves them
 * all.
 */
const RUN_GROWTH = 0.2;
/** Tuned: repetitions are counted in doubles, which must hold their number with bits to spare. */
const MOST_REPETITIONS = 2 ** 48;

/** The terms up to just past t, in a number of runs that grows only like log t. */
export function runsUpTo({ pattern, period, ratio }: Repetition, t: number): RepeatedTerm[] {
  const length = approximate(period).re;
  if (t / length > MOST_REPETITIONS)
    throw new InversionError('limit', `t is more than ${MOST_REPETITIONS} periods. Ask for an earlier time.`);
  const sign = number(signOf(ratio));
  const gain = approximate(log(mul(sign, ratio))).re;
  const ratioTo = (k: number): Expression => mul(raise(sign, k), exp(mul(number(k), log(mul(sign, ratio)))));
  const shortfall = (n: number): Expression => sub(ONE, mul(ratioTo(n), exp(product([number(-n), period, S]))));
  const repeating = (n: number): Cofactor => ({
    expression: div(shortfall(n), shortfall(1)),
    delay: (n - 1) * length,
    logBound: (x) => Math.log(n) + (n - 1) * Math.max(0, gain - length * x),
  });
  return pattern
    .flatMap(({ delay, at, factor }) => {
      const count = Math.floor((t - at) / length) + 2;
      const runs: RepeatedTerm[] = [];
      for (let younger = 0; younger < count;) {
        // An odd run of alternating terms cannot cancel to nothing.
        const n = Math.min(2 * Math.floor((RUN_GROWTH * younger) / 2) + 1, count - younger);
        younger += n;
        const first = count - younger;
        const start = add(delay, mul(number(first), period));
        runs.push({
          delay: start,
          at: at + first * length,
          factor: mul(ratioTo(first), factor),
          cofactor: n === 1 ? undefined : repeating(n),
        });
      }
      return runs;
    })
    .sort((a, b) => a.at - b.at);
}
