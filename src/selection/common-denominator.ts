/**
 * Chooses between a formula and its form without cancellation. At the saddle point of an early time, 1 − tanh √s loses
 * as many digits as f is small, while the same function as e^(−√s)/cosh √s loses none.
 */
import { overCommonDenominator } from '../analysis/cancel';
import { Part } from '../analysis/part';
import { Sampler } from '../analysis/sampler';
import type { Survey } from '../analysis/survey';
import type { Expression } from '../formula/expression';
import { double } from '../numbers/double';
import { Slot } from '../numbers/memoize';
import { unlessRefused } from './explained';

/** Tuned: the two forms are compared this far right of the singularities, in units of 1/t. */
const FAR_OFFSET = 4099.3;
/** Tuned: the new form is taken if it keeps this many more bits there. */
const LEAST_GAIN_BITS = 24;

/** The bits of a double that a formula keeps at a real point. */
function keptBits(F: Sampler, re: number): number {
  const { value, error } = F.evaluator(double).evaluate([double.of(re)], F.anglesAt({ re, im: 0 }));
  return Math.max(0, double.log2Abs(value) - error || 0);
}

const rewritings = new Slot<Part, { expression: Expression; part?: Part }>();

/** The same part in a form that cancels much less, or has lost a denominator. Undefined where none is found. */
export function withoutCancellation(part: Part, survey: Survey, t: number): Part | undefined {
  const { expression, known, floor } = part;
  const { sampler, locator, singularities } = survey;
  // A part that holds its delays, or stands for a run of them, is left as it is.
  if (floor > -Infinity || sampler.expression.id !== expression.id) return undefined;
  return unlessRefused(() => {
    const rewriting = rewritings.of(part, () => ({ expression: overCommonDenominator(expression, known.divisors) }));
    if (rewriting.expression.id === expression.id) return undefined;
    const far = Math.max(0, singularities[0]?.re ?? 0) + FAR_OFFSET / t;
    const isBetter =
      known.divisors.poles(rewriting.expression).length < known.divisors.poles(expression).length ||
      keptBits(new Sampler(rewriting.expression, locator), far) > keptBits(sampler, far) + LEAST_GAIN_BITS;
    return isBetter ? (rewriting.part ??= new Part(rewriting.expression, known)) : undefined;
  });
}
