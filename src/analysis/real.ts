import { InversionError } from '../errors';
import type { Expression } from '../formula/expression';
import { unlessThrown } from '../numbers/unless-thrown';
import { agreeAtInfinity } from './infinity/angle';
import type { Asymptotics } from './infinity/asymptotics';

/**
 * Whether F is real at large real s, and so f is real: F must equal its own conjugate as a formula. Values cannot tell,
 * since an imaginary part that is delayed is exponentially small there. What is not shown to be real counts as complex.
 */
export function isRealTransform(expression: Expression, asymptotics: Asymptotics): boolean {
  const isShown = unlessThrown(InversionError, () => {
    const conjugate = asymptotics.conjugate(expression);
    return conjugate !== undefined && agreeAtInfinity(expression, conjugate, asymptotics);
  });
  return isShown ?? false;
}
