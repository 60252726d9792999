/**
 * The original of a formula that holds an opaque function, which is one known by its values alone. Its delays are split
 * off, and each term goes on a line. `Original` cannot serve, as it needs each term's expansion at infinity.
 */
import type { Delayed } from '../../analysis/delays/series';
import { delaysOf } from '../../analysis/delays/split';
import { NoExpansion } from '../../analysis/infinity/series';
import { knowledge } from '../../analysis/locator';
import { InversionError } from '../../errors';
import { S, ZERO, mul, raise, sub } from '../../formula/algebra';
import { approximate, constantValue, inputBits, signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import { OPAQUE, isOpaque } from '../../formula/opaque';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import { automatic } from '../automatic';
import { combine } from '../combine';
import { type Estimate, type Goal, type Instant, ZERO_ESTIMATE, expressionOf } from '../estimate';
import { explained } from '../explained';
import { BEFORE_ZERO, Original, startsBeforeZero } from '../original';
import { invertOnLine } from './one-variable';

/** f as a function of an exact time. */
export type AtTime = (t: Expression, goal: Goal) => Estimate;

/** A time as a fraction: itself, or one so near that no original could tell them apart at `bits` bits. */
export function fractionNear(t: Expression, bits: number): Rational {
  if (t.kind === 'constant') return t.value;
  const { re, exp } = constantValue(t, 2 * bits + 128);
  return Q.mul(Q.ratio(re), Q.pow(Q.integer(2), BigInt(exp)));
}

/** The terms that may have started by t; F whole where a delay hides in what cannot be expanded. */
function termsUpTo(F: Expression): (t: number) => readonly Delayed[] {
  const whole = [{ delay: ZERO, at: 0, factor: F }];
  let delays: ReturnType<typeof delaysOf> | undefined;
  return (t) => {
    try {
      return (delays ??= delaysOf(F, knowledge().asymptotics)).upTo(t).terms;
    } catch (error) {
      if (error instanceof NoExpansion) return whole;
      throw error;
    }
  };
}

function opaqueOriginal(F: Expression): AtTime {
  const upTo = termsUpTo(F);
  return (t, goal) => {
    if (signOf(t) < 0) return BEFORE_ZERO;
    const terms = upTo(approximate(t).re);
    if (terms.some(({ at }) => at < 0)) throw startsBeforeZero();
    const summands = terms
      .filter(({ delay }) => signOf(sub(t, delay)) >= 0)
      .map(({ delay, factor }) => (finer: Goal): Estimate => {
        const since = sub(t, delay);
        return isOpaque(factor)
          ? invertOnLine(factor, fractionNear(since, finer.bits), finer)
          : originalOf(factor)(since, finer);
      });
    return summands.length === 0 ? ZERO_ESTIMATE : combine(summands, goal, () => inputBits(F) + inputBits(t));
  };
}

/** The automatic inversion of any formula in one variable. */
export function originalOf(F: Expression): AtTime {
  if (isOpaque(F)) return opaqueOriginal(F);
  const original = explained(() => new Original(F));
  return (t, goal) => explained(() => original.at(t.kind === 'constant' ? t.value : t, goal, automatic, true));
}

/** The same for `invert`. A named method needs to know the singularities, so none applies. */
export function onLineOnly(F: Expression, derivative: number, method?: string): (t: Instant, goal: Goal) => Estimate {
  if (method)
    throw new InversionError(
      'argument',
      `${OPAQUE}, and ${method} needs its singularities. Leave the method to "auto".`,
    );
  const at = opaqueOriginal(mul(F, raise(S, derivative)));
  return (t, goal) => at(expressionOf(t), goal);
}
