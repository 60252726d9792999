import { InversionError } from '../errors';
import type { Expression } from '../formula/expression';
import { agreeAtInfinity } from './infinity/angle';
import type { Asymptotics } from './infinity/asymptotics';

/**
 * Whether F is real at large real s, and so f is real: F must equal its own conjugate as a formula. Values cannot tell,
 * since an imaginary part that is delayed is exponentially small there. What is not shown to be real counts as complex.
 */
export function isRealTransform(expression: Expression, asymptotics: Asymptotics): boolean {
  try {
    const conjugate = asymptotics.conjugate(expression);
    return conjugate !== undefined && agreeAtInfinity(expression, conjugate, asymptotics);
  } catch (error) {
    if (error instanceof InversionError) return false;
    throw error;
  }
}
