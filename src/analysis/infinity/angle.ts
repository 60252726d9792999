/**
 * Which branch a formula means. Its roots and logarithms have their principal values at large real s, so a radicand's
 * principal argument has a limit there, and the limit picks the branch. The leading term gives it, unless that term is
 * negative. Then the sign of the imaginary part decides between π and −π, however small that part is.
 */
import { InversionError } from '../../errors';
import { sub } from '../../formula/algebra';
import { constantValue, imaginarySignOf, isPlainlyPositive, isRealConstant, signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import { type Germ, areIdentical } from '../../formula/identity';
import { binary } from '../../numbers/binary';
import { unlessThrown } from '../../numbers/unless-thrown';
import type { Asymptotics } from './asymptotics';
import { compareSizes } from './scale';
import { type AsymptoticSeries, NoExpansion } from './series';

export interface Approach {
  /** The limit of the principal argument, in [−π, π]. */
  readonly angle: number;
  /** The radicand is exactly real and negative at large s. */
  readonly isNegative: boolean;
}

const POSITIVE: Approach = { angle: 0, isNegative: false };
const NEGATIVE: Approach = { angle: Math.PI, isNegative: true };

export const undecidedBranch = (): InversionError =>
  new InversionError(
    'accuracy',
    'The branch of a root or logarithm at large s cannot be decided. Simplify what stands under it, or take a factor ' +
      'such as -1 out of it.',
  );

const turnsForever = (): InversionError =>
  new InversionError(
    'not-a-transform',
    'What stands under a root or logarithm keeps turning as s grows, so it has no principal branch at large s. Take ' +
      'the oscillating factor out of it; for log(gamma(z)), write loggamma(z).',
  );

/** An expansion with `length` terms if it can be had. A branch that depends on one is refused where there is none. */
export function expansionForBranch(x: Expression, { expand }: Asymptotics, length: number): AsymptoticSeries {
  const series = unlessThrown(NoExpansion, () => expand(x, ({ terms }) => terms.length >= length));
  if (!series || (series.terms.length === 0 && series.rest)) throw undecidedBranch();
  return series;
}

/** A constant that points where x does at large s; undefined where x is zero. */
function directionOf(x: Expression, asymptotics: Asymptotics): Expression | undefined {
  const [lead, next] = expansionForBranch(x, asymptotics, 1).terms;
  if (!lead) return undefined;
  const turns = lead.growth.some(({ coefficient }) => !isRealConstant(coefficient));
  if (turns || (next && compareSizes(lead, next) === 0)) throw turnsForever();
  return lead.coefficient;
}

/** Whether two formulas are shown to be the same function at large real s. */
export function agreeAtInfinity(a: Expression, b: Expression, asymptotics: Asymptotics): boolean {
  const germOf = (expression: Expression): Germ => ({ expression, angleOf: (x) => angleAtInfinity(x, asymptotics) });
  return a.id === b.id || areIdentical(germOf(a), germOf(b));
}

/** The sign of the imaginary part at large s. The real terms cancel as formulas, so that none of them can mask it. */
function imaginarySignAtInfinity(x: Expression, asymptotics: Asymptotics): number {
  const conjugate = asymptotics.conjugate(x);
  if (!conjugate) throw undecidedBranch();
  const direction = agreeAtInfinity(x, conjugate, asymptotics)
    ? undefined
    : directionOf(sub(x, conjugate), asymptotics);
  return direction ? imaginarySignOf(direction) : 0;
}

/** `Asymptotics.approach` remembers the answers. */
export function approachOf(radicand: Expression, asymptotics: Asymptotics): Approach {
  if (isPlainlyPositive(radicand)) return POSITIVE;
  const direction = radicand.variables === 0 ? radicand : directionOf(radicand, asymptotics);
  if (!direction) return POSITIVE;
  const side = imaginarySignOf(direction);
  if (side !== 0) return { angle: side * Math.abs(binary(64).arg(constantValue(direction, 64))), isNegative: false };
  if (signOf(direction) >= 0) return POSITIVE;
  const finerSide = radicand.variables === 0 ? 0 : imaginarySignAtInfinity(radicand, asymptotics);
  return finerSide === 0 ? NEGATIVE : { angle: finerSide * Math.PI, isNegative: false };
}

/**
 * The limit in [−π, π] of a radicand's principal argument as real s grows: −π where it comes to the negative axis from
 * below, and π where it comes from above or lies on it. Refuses where there is no limit, or it cannot be decided.
 */
export const angleAtInfinity = (radicand: Expression, asymptotics: Asymptotics): number =>
  asymptotics.approach(radicand).angle;
