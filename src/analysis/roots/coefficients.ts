/** Expands a polynomial in s, exactly where its numbers allow. */
import { InversionError } from '../../errors';
import { ZERO, coefficientOf } from '../../formula/algebra';
import { vanishes } from '../../formula/constants';
import { type Expression, constant, subexpressions } from '../../formula/expression';
import { flattened } from '../../formula/flatten';
import { EXPRESSIONS, fractionIn } from '../../formula/fraction';
import { LIMITS } from '../../limits';
import { trimmed } from '../../numbers/polynomial';
import { RATIONALS } from '../../numbers/rational';
import { degreeOf } from '../structure';

export function checkDegree(degree: number): void {
  if (degree > LIMITS.degree)
    throw new InversionError('limit', `The formula has degree ${degree}; the limit is ${LIMITS.degree}.`);
}

function isRational(x: Expression): boolean {
  return x.kind === 'product' ? x.factors.every(({ base }) => base.variables !== 0) : x.kind !== 'call';
}

/** A polynomial's coefficients from the constant term up. The last is not zero; zero itself has none. */
export function coefficientsOf(nested: Expression): Expression[] {
  checkDegree(degreeOf(nested));
  const polynomial = flattened(nested);
  // Plain fractions are far quicker than expressions, where they suffice.
  const expanded = subexpressions(polynomial).every(isRational)
    ? fractionIn(RATIONALS, coefficientOf, polynomial, 0, Infinity)!.numerator.map(constant)
    : fractionIn(EXPRESSIONS, (c) => c, polynomial, 0, Infinity)!.numerator.map((c) => (vanishes(c) ? ZERO : c));
  return trimmed(EXPRESSIONS, expanded);
}
