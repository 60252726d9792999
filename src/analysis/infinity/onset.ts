/** Reads the start of f from F at infinity: its value at 0+, its impulses, and whether F is a transform at all. */
import { InversionError } from '../../errors';
import { ZERO } from '../../formula/algebra';
import { approximate, isRealConstant, signOf } from '../../formula/constants';
import { type Expression, subexpressions } from '../../formula/expression';
import { isClear } from '../../formula/probe';
import { modulus } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import type { Sampler } from '../sampler';
import type { Asymptotics } from './asymptotics';
import { type Term, UNIT, compareSizes, isWholePower, powerScale } from './scale';
import { NoExpansion, type Series } from './series';

export interface Onset {
  /** f(0+), impulses aside; or why there is none. */
  readonly value: Expression | 'unbounded' | 'unknown';
  /** Each is coefficient·δ⁽ᵒʳᵈᵉʳ⁾(t), highest order first. Of a long list, only the first are here. */
  readonly impulses: readonly { readonly order: number; readonly coefficient: Expression }[];
}

const STEP = powerScale(-1);
/** An exponent of this size tells exponential growth from any allowed power of s. */
const TELLING_EXPONENT = 4000;

export const notATransform = (why: string): InversionError =>
  new InversionError('not-a-transform', `This is not a Laplace transform: ${why}.`);

const isImpulse = (term: Term): boolean => isWholePower(term) && term.power.n >= 0n;

function onsetFrom({ terms, rest }: Series): Onset {
  const impulses = terms.filter(isImpulse).map(({ power, coefficient }) => ({ order: Number(power.n), coefficient }));
  const lead = terms.find((term) => !isImpulse(term));
  if (!lead) return { impulses, value: rest && compareSizes(rest, STEP) >= 0 ? 'unknown' : ZERO };
  const excess = compareSizes(lead, STEP);
  return { impulses, value: excess < 0 ? ZERO : excess === 0 && isWholePower(lead) ? lead.coefficient : 'unbounded' };
}

export function onsetOf(expression: Expression, asymptotics: Asymptotics): Onset {
  const isSettled = ({ terms, rest = UNIT }: Series): boolean =>
    compareSizes(rest, STEP) < 0 || terms.some(({ growth }) => growth.length > 0) || (compareSizes(rest, UNIT) < 0 && !terms.every(isImpulse));
  try {
    const series = asymptotics.expand(expression, isSettled);
    const growth = series.terms[0]?.growth.find(({ coefficient }) => signOf(coefficient) !== 0);
    if (growth && signOf(growth.coefficient) > 0) throw notATransform('it grows faster than any power of s. Check the sign of each exponent');
    return onsetFrom(series);
  } catch (error) {
    if (error instanceof NoExpansion && (error.reason === 'short' || error.reason === 'exotic')) return { impulses: [], value: 'unknown' };
    throw error;
  }
}

/** The radius at which every exponent that could grow off the real axis is large; 0 where there is none such. */
export function wildRadius(expression: Expression, asymptotics: Asymptotics): number {
  const leads = subexpressions(expression).flatMap((x) => {
    const exponent = x.kind === 'call' && x.variables !== 0 ? x.entry.exponent?.(x.args) : undefined;
    return (exponent && asymptotics.lead(exponent)) ?? [];
  });
  const isWild = (lead: Term): boolean =>
    compareSizes(lead, powerScale(1)) > 0 || (lead.growth.length === 0 && lead.power.n > 0n && !isRealConstant(lead.coefficient));
  const radiusOf = ({ growth, coefficient, power }: Term): number =>
    growth.length > 0 ? 1 : (TELLING_EXPONENT / modulus(approximate(coefficient))) ** (1 / Q.toNumber(power));
  return Math.max(0, ...leads.filter(isWild).map(radiusOf));
}

/** Refuses an F that grows exponentially in some direction of the right half plane, as sin(s) and exp(−s²) do. */
export function checkGrowth(F: Sampler, wild: number): void {
  const radius = Math.max(wild, 2 * F.sheet.scale);
  for (const [re, im] of [[1, 1], [1, -1], [0, 1], [0, -1], [1, 0]]) {
    const [near, far] = [radius, 2 * radius].map((r) => F.read({ re: F.sheet.scale + re * r, im: im * r }));
    if (isClear(near) && isClear(far) && far.log - near.log > TELLING_EXPONENT / 8) {
      throw notATransform('it grows exponentially away from the real axis. Check for a sin or cos that should be sinh or cosh');
    }
  }
}
