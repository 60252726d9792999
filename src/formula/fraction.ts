/** Multiplies an expression out into a quotient of polynomials in one variable. Coefficients may hold the others. */
import * as P from '../numbers/polynomial';
import type { Polynomial } from '../numbers/polynomial';
import { type Field, type Ring, powerBySquaring } from '../numbers/ring';
import { chargeAnalysis } from '../work';
import { ONE, ZERO, add, div, half, inv, isZero, mul, neg, number, power, raise, sqrt, sub } from './algebra';
import { type Expression, type Factor, constant, memoized } from './expression';

export const EXPRESSIONS: Field<Expression> = {
  zero: ZERO,
  one: ONE,
  add,
  sub,
  mul,
  neg,
  inv,
  mulNumber: (x, k) => mul(x, number(k)),
  divNumber: (x, k) => mul(x, number(1, k)),
  isZero,
};

/** Common factors are not cancelled. The numerator has no leading zeros. */
export interface Fraction<T> {
  readonly numerator: Polynomial<T>;
  readonly denominator: Polynomial<T>;
}

/** Tuned: the least work of multiplying two exact coefficients and adding the product on. */
const PRODUCT_COST = 1;

/**
 * The expression as a fraction in variable `index`; undefined if it is none, or a degree passes `highestDegree`. `lift`
 * takes what is free of that variable into the ring.
 */
export function fractionIn<T>(
  R: Ring<T>,
  lift: (x: Expression) => T,
  expression: Expression,
  index: number,
  highestDegree: number,
): Fraction<T> | undefined {
  type Result = Fraction<T> | undefined;
  const unit = [R.one];
  const holds = (x: Expression): boolean => (x.variables & (1 << index)) !== 0;
  const countTerms = (p: Polynomial<T>): number => p.filter((c) => !R.isZero(c)).length;
  const areEqual = (p: Polynomial<T>, q: Polynomial<T>): boolean =>
    p === q || (p.length === q.length && p.every((c, k) => R.isZero(R.sub(c, q[k]))));

  function times(p: Polynomial<T>, q: Polynomial<T>): Polynomial<T> {
    if (p === unit || q === unit) return p === unit ? q : p;
    chargeAnalysis(PRODUCT_COST * countTerms(p) * countTerms(q));
    return P.mul(R, p, q);
  }

  function fraction(above: Polynomial<T>, denominator: Polynomial<T> = unit): Result {
    const numerator = P.trimmed(R, above);
    return Math.max(numerator.length, denominator.length) <= highestDegree + 1 ? { numerator, denominator } : undefined;
  }

  function added(x: Result, y: Result): Result {
    if (!x || !y) return undefined;
    if (areEqual(x.denominator, y.denominator)) return fraction(P.add(R, x.numerator, y.numerator), x.denominator);
    const numerator = P.add(R, times(x.numerator, y.denominator), times(y.numerator, x.denominator));
    return fraction(numerator, times(x.denominator, y.denominator));
  }

  const multiplied = (x: Result, y: Result): Result =>
    x && y && fraction(times(x.numerator, y.numerator), times(x.denominator, y.denominator));

  function raised({ base, exponent }: Factor): Result {
    if (!holds(base)) return expanded(power(base, exponent));
    const count = exponent.n < 0n ? -exponent.n : exponent.n;
    const x = exponent.d === 1n && count <= highestDegree ? expanded(base) : undefined;
    return x && powerBySquaring(multiplied, exponent.n < 0n ? fraction(x.denominator, x.numerator) : x, count);
  }

  const expanded = memoized((x): Result => {
    if (!holds(x)) return fraction([lift(x)]);
    if (x.kind === 'sum') return x.terms.map(expanded).reduce(added);
    if (x.kind === 'product') return x.factors.map(raised).reduce(multiplied, expanded(constant(x.coefficient)));
    return x.kind === 'variable' ? fraction([R.zero, R.one]) : undefined;
  });
  return expanded(expression);
}

/** Tuned: past this degree, a numerator is unlikely to cancel down to a quadratic. */
const HIGHEST_DEGREE = 8;

/** The zeros of x in variable `index`, if its numerator is of degree 2 at most. */
export function zerosIn(x: Expression, index: number): Expression[] | undefined {
  const numerator = fractionIn(EXPRESSIONS, (c) => c, x, index, HIGHEST_DEGREE)?.numerator;
  if (!numerator || numerator.length > 3) return undefined;
  const [c, b, a] = numerator;
  if (numerator.length < 3) return b ? [neg(div(c, b))] : [];
  if (isZero(c)) return [ZERO, neg(div(b, a))];
  const centre = neg(half(div(b, a)));
  const offset = sqrt(sub(raise(centre, 2), div(c, a)));
  return [add(centre, offset), sub(centre, offset)];
}
