/**
 * Takes the cancellation out of a formula exactly. At the saddle point of an early time, 1 − tanh √s loses as many
 * digits as f is small, while the same function as e^(−√s)/cosh √s loses none.
 */
import { Part } from '../analysis/part';
import { Sampler } from '../analysis/sampler';
import type { Survey } from '../analysis/survey';
import { coefficientOf, factorsOf, power, product, scale, sum } from '../formula/algebra';
import { EXP, exp } from '../formula/functions/elementary';
import { type Expression, type Factor, constant } from '../formula/expression';
import { multiplyOut } from '../formula/multiply-out';
import { double } from '../numbers/double';
import { unlessRefused } from './explained';

/** Tuned: the two forms are compared this far right of the singularities, in units of 1/t. */
const FAR_OFFSET = 4099.3;
/** Tuned: the new form is taken if it keeps this many more bits there. */
const LEAST_GAIN_BITS = 24;

const asPower = ({ base, exponent }: Factor): Expression => power(base, exponent);

/** A product with all its exponentials as one, so that e^x·e^x and e^(2x) are like terms. */
function withOneExponential(x: Expression): Expression {
  const [exponents, others]: Expression[][] = [[], [constant(coefficientOf(x))]];
  for (const { base, exponent } of factorsOf(x)) {
    if (base.kind === 'call' && base.entry === EXP && exponent.d === 1n) exponents.push(scale(base.args[0], exponent));
    else others.push(power(base, exponent));
  }
  return product([...others, exp(sum(exponents))]);
}

/** x over a common denominator, with each sum of the numerator multiplied out. */
function overCommonDenominator(x: Expression, { known }: Part): Expression {
  const together = known.divisors.together(x);
  const opened = (factor: Factor): Factor =>
    factor.base.kind === 'sum' && factor.exponent.n > 0n && factor.exponent.d === 1n
      ? { ...factor, base: sum(multiplyOut(factor.base, () => true).map(withOneExponential)) }
      : factor;
  return product([constant(coefficientOf(together)), ...factorsOf(together).map(opened).map(asPower)]);
}

/** The bits of a double that a formula keeps at a real point. */
function keptBits(F: Sampler, re: number): number {
  const { value, error } = F.evaluator(double).evaluate([double.of(re)], F.anglesAt({ re, im: 0 }));
  return Math.max(0, double.log2Abs(value) - error || 0);
}

const rewritings = new WeakMap<Part, { expression: Expression; part?: Part }>();

/** The same part in a form that cancels much less, or has lost a denominator. Undefined where none is found. */
export function withoutCancellation(part: Part, survey: Survey, t: number): Part | undefined {
  const { expression, known, floor } = part;
  const { sampler, locator, singularities } = survey;
  // A part that holds its delays, or stands for a run of them, is left as it is.
  if (floor > -Infinity || sampler.expression.id !== expression.id) return undefined;
  return unlessRefused(() => {
    const rewriting = rewritings.get(part) ?? { expression: overCommonDenominator(expression, part) };
    rewritings.set(part, rewriting);
    if (rewriting.expression.id === expression.id) return undefined;
    const far = Math.max(0, singularities[0]?.re ?? 0) + FAR_OFFSET / t;
    const isBetter =
      known.divisors.poles(rewriting.expression).length < known.divisors.poles(expression).length ||
      keptBits(new Sampler(rewriting.expression, locator), far) > keptBits(sampler, far) + LEAST_GAIN_BITS;
    return isBetter ? (rewriting.part ??= new Part(rewriting.expression, known)) : undefined;
  });
}
