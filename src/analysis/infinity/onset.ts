/** Reads the start of f from F at infinity: its value at 0+, its impulses, and whether F is a transform at all. */
import { InversionError } from '../../errors';
import { ZERO } from '../../formula/algebra';
import { signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import type { Asymptotics } from './asymptotics';
import { type ScaledTerm, UNIT, compareSizes, isWholePower, nestedLog, powerScale } from './scale';
import { NoExpansion, type AsymptoticSeries } from './series';

export interface Onset {
  /** f(0+), impulses aside; or why there is none. */
  readonly value: Expression | 'unbounded' | 'unknown';
  /** Each is coefficient·δ⁽ᵒʳᵈᵉʳ⁾(t), highest order first. Of a long list, only the first are here. */
  readonly impulses: readonly { readonly order: number; readonly coefficient: Expression }[];
}

const STEP = powerScale(-1);

export const notATransform = (why: string): InversionError =>
  new InversionError('not-a-transform', `This is not a Laplace transform: ${why}.`);

const isImpulse = (term: ScaledTerm): boolean => isWholePower(term) && term.power.n >= 0n;

function onsetFrom({ terms, rest }: AsymptoticSeries): Onset {
  const impulses = terms.filter(isImpulse).map(({ power, coefficient }) => ({ order: Number(power.n), coefficient }));
  const lead = terms.find((term) => !isImpulse(term));
  if (!lead) return { impulses, value: rest && compareSizes(rest, STEP) >= 0 ? 'unknown' : ZERO };
  const excess = compareSizes(lead, STEP);
  return { impulses, value: excess < 0 ? ZERO : excess === 0 && isWholePower(lead) ? lead.coefficient : 'unbounded' };
}

export function onsetOf(expression: Expression, asymptotics: Asymptotics): Onset {
  const isSettled = ({ terms, rest = UNIT }: AsymptoticSeries): boolean =>
    compareSizes(rest, STEP) < 0 ||
    terms.some(({ growth }) => growth.length > 0) ||
    (compareSizes(rest, UNIT) < 0 && !terms.every(isImpulse));
  try {
    const series = asymptotics.expand(expression, isSettled);
    const growth = series.terms[0]?.growth.find(({ coefficient }) => signOf(coefficient) !== 0);
    if (growth && signOf(growth.coefficient) > 0 && compareSizes(growth, nestedLog(1)) > 0)
      throw notATransform('it grows faster than any power of s. Check the sign of each exponent');
    return onsetFrom(series);
  } catch (error) {
    if (error instanceof NoExpansion && (error.reason === 'short' || error.reason === 'exotic'))
      return { impulses: [], value: 'unknown' };
    throw error;
  }
}
