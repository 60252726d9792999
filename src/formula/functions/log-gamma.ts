/** `loggamma`, for the arguments whose branch points can all be accounted for. */
import { InversionError } from '../../errors';
import * as Q from '../../numbers/rational';
import { coefficientOf, factorsOf, mul, power, product, sum } from '../algebra';
import { derivative } from '../calculus';
import { isPlainlyPositive, isRealConstant, signOf } from '../constants';
import { type Expression, call, constant } from '../expression';
import { multiplyOut } from '../multiply-out';
import { log } from './elementary';
import { LOG_GAMMA, gamma } from './gamma';

const isPositive = (c: Expression): boolean => c.variables === 0 && signOf(c) > 0 && isRealConstant(c);

/** Whether z is linear, with a positive slope in each of its variables. */
function isRising(z: Expression): boolean {
  for (let index = 0; z.variables >>> index !== 0; index++)
    if ((z.variables >>> index) & 1 && !isPositive(derivative(z, index))) return false;
  return true;
}

/** The p of a term c·(a·s + b)^p with a, c > 0 and b ≥ 0. */
function exponentOf(term: Expression): Q.Rational | undefined {
  const [varying, ...others] = factorsOf(term).filter(({ base }) => base.variables !== 0);
  const weight = factorsOf(term).flatMap(({ base, exponent }) => (base.variables === 0 ? [power(base, exponent)] : []));
  const isPlain = others.length === 0 && isRising(varying.base) && isPlainlyPositive(varying.base);
  return isPlain && isPositive(mul(constant(coefficientOf(term)), product(weight))) ? varying.exponent : undefined;
}

/** Whether z is real only where s is, as 1 + √s and 1 + 1/s are, and is not negative at large s. */
function keepsHalfPlanesApart(z: Expression): boolean {
  const terms = multiplyOut(z, ({ variables }) => variables !== 0);
  const offset = sum(terms.filter(({ variables }) => variables === 0));
  const exponents = terms.filter(({ variables }) => variables !== 0).map(exponentOf);
  const areWithin = (end: Q.Rational): boolean =>
    exponents.every((p) => p && Q.sign(p) === Q.sign(end) && Q.compare(Q.div(p, end), Q.ONE) <= 0);
  return isRealConstant(offset) && (areWithin(Q.ONE) || (signOf(offset) >= 0 && areWithin(Q.MINUS_ONE)));
}

/** The branch points lie where z is 0, −1, −2, …, which for these arguments is all on one line that runs left. */
export function logGamma(z: Expression): Expression {
  if (z.kind === 'constant' && z.value.d === 1n && z.value.n <= 0n)
    throw new InversionError('not-a-transform', 'The formula takes loggamma at a pole of gamma.');
  if (isRising(z) || keepsHalfPlanesApart(z)) return call(LOG_GAMMA, z);
  if (isPlainlyPositive(z)) return log(gamma(z));
  throw new InversionError(
    'argument',
    'The branch points of loggamma cannot be followed for this argument. It takes a*s + b with a > 0, or an argument ' +
      'that is plainly positive. Where gamma is positive at large s, write log(gamma(...)).',
  );
}
