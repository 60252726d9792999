/** Expands a polynomial in s, exactly where its numbers allow. */
import { InversionError } from '../../errors';
import * as X from '../../formula/algebra';
import { vanishes } from '../../formula/constants';
import { type Expression, constant, memoized, subexpressions } from '../../formula/expression';
import { LIMITS } from '../../limits';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import { chargeAnalysis } from '../../work';

interface Ring<C> {
  readonly zero: C;
  readonly one: C;
  lift(x: Expression): C;
  add(a: C, b: C): C;
  mul(a: C, b: C): C;
}

/** The least work of multiplying two exact coefficients and adding the product on (measured). */
const PRODUCT_COST = 1;

const RATIONALS: Ring<Rational> = { zero: Q.ZERO, one: Q.ONE, lift: X.coefficientOf, add: Q.add, mul: Q.mul };
const CONSTANTS: Ring<Expression> = { zero: X.ZERO, one: X.ONE, lift: (x) => x, add: X.add, mul: X.mul };

/** The degree as written, before any cancellation; NaN for what is no polynomial. */
export function degreeOf(expression: Expression): number {
  const degree = memoized((x): number => {
    if (x.variables === 0) return 0;
    if (x.kind === 'sum') return x.terms.reduce((most, term) => Math.max(most, degree(term)), 0);
    if (x.kind !== 'product') return x.kind === 'variable' ? 1 : NaN;
    return x.factors.reduce(
      (total, { base, exponent: { n, d } }) =>
        total + (base.variables === 0 ? 0 : d === 1n && n > 0n ? Number(n) * degree(base) : NaN),
      0,
    );
  });
  return degree(expression);
}

export function checkDegree(degree: number): void {
  if (degree > LIMITS.degree)
    throw new InversionError('limit', `The formula has degree ${degree}; the limit is ${LIMITS.degree}.`);
}

function expand<C>(expression: Expression, R: Ring<C>): C[] {
  const plus = (a: C[], b: C[]): C[] =>
    a.length < b.length ? plus(b, a) : a.map((c, k) => (k < b.length && b[k] !== R.zero ? R.add(c, b[k]) : c));
  const times = (a: C[], b: C[]): C[] => {
    const [left, right] = [a, b].map((factor) => factor.filter((c) => c !== R.zero).length);
    chargeAnalysis(PRODUCT_COST * left * right);
    const result = Array<C>(a.length + b.length - 1).fill(R.zero);
    a.forEach(
      (x, j) =>
        x !== R.zero && b.forEach((y, k) => y !== R.zero && (result[j + k] = R.add(result[j + k], R.mul(x, y)))),
    );
    return result;
  };
  const raise = (a: C[], n: number): C[] =>
    n === 1 ? a : n % 2 === 1 ? times(raise(a, n - 1), a) : raise(times(a, a), n / 2);
  const coefficients = memoized((x): C[] => {
    if (x.variables === 0) return [R.lift(x)];
    if (x.kind === 'sum') return x.terms.map(coefficients).reduce(plus);
    if (x.kind !== 'product') return [R.zero, R.one];
    const raised = x.factors.map(({ base, exponent }) =>
      base.variables === 0 ? [R.lift(X.power(base, exponent))] : raise(coefficients(base), Number(exponent.n)),
    );
    return raised.reduce(times, [R.lift(constant(x.coefficient))]);
  });
  return coefficients(expression);
}

function isExact(x: Expression): boolean {
  return x.kind === 'product' ? x.factors.every(({ base }) => base.variables !== 0) : x.kind !== 'call';
}

/** A polynomial's coefficients from the constant term up. The last is not zero; zero itself has none. */
export function coefficientsOf(polynomial: Expression): Expression[] {
  checkDegree(degreeOf(polynomial));
  const exact = subexpressions(polynomial).every(isExact);
  const expanded = exact ? expand(polynomial, RATIONALS).map(constant) : expand(polynomial, CONSTANTS);
  const coefficients = expanded.map((c) => (vanishes(c) ? X.ZERO : c));
  return coefficients.slice(0, coefficients.findLastIndex((c) => !X.isZero(c)) + 1);
}
