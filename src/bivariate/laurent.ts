/** Laurent series with formulas for coefficients, each worked out when it is first needed. */
import {
  ONE,
  ZERO,
  coefficientOf,
  inv,
  isZero,
  mul,
  neg,
  number,
  power,
  product,
  scale,
  sum,
} from '../formula/algebra';
import { derivative, substitute } from '../formula/calculus';
import { vanishes } from '../formula/constants';
import { type Expression, constant, memoized } from '../formula/expression';
import { factorial } from '../formula/functions/gamma';
import * as Q from '../numbers/rational';

/** Σ at(k)·ε^(order + k). The first coefficients may be zero. */
export interface Laurent {
  readonly order: number;
  at(k: number): Expression;
}

/** A pole of a higher order makes a formula that is longer than it is worth. */
export const HIGHEST_ORDER = 10;
/** Thrown past that order. */
export class TooHigh extends Error {}

/** A point with nothing special about it, where a formula that vanishes does so everywhere. */
const GENERIC = number(918_273_645, 7_654_321);

/** Whether a formula in variable 0 is zero for all its values. */
export const isIdenticallyZero = (x: Expression): boolean => isZero(x) || vanishes(substitute(x, GENERIC));

function lazy(order: number, coefficient: (k: number) => Expression): Laurent {
  const known: Expression[] = [];
  return { order, at: (k) => (k < 0 ? ZERO : (known[k] ??= coefficient(k))) };
}

const convolved = (k: number, term: (j: number) => Expression): Expression =>
  sum(Array.from({ length: k }, (_, j) => term(j)));
const fixed = (x: Expression): Laurent => lazy(0, (k) => (k === 0 ? x : ZERO));
const times = (a: Laurent, b: Laurent): Laurent =>
  lazy(a.order + b.order, (k) => convolved(k + 1, (j) => mul(a.at(j), b.at(k - j))));

function reciprocal(a: Laurent): Laurent {
  let skipped = 0;
  while (isIdenticallyZero(a.at(skipped))) if (++skipped > HIGHEST_ORDER) throw new TooHigh();
  const first = inv(a.at(skipped));
  const result: Laurent = lazy(-a.order - skipped, (k) =>
    k === 0
      ? first
      : neg(
          mul(
            first,
            convolved(k, (j) => mul(result.at(j), a.at(skipped + k - j))),
          ),
        ),
  );
  return result;
}

/** F about the point where variable 1 is `centre`. F's poles there come from denominators; all else is analytic. */
export function laurentSeries(F: Expression, centre: Expression): Laurent {
  const taylor = (x: Expression): Laurent => {
    const derivatives = [x];
    const nth = (k: number): Expression => (derivatives[k] ??= derivative(nth(k - 1), 1));
    return lazy(0, (k) => scale(substitute(nth(k), centre, 1), Q.inv(factorial(k))));
  };
  const raised = (base: Expression, exponent: Q.Rational): Laurent => {
    if ((base.variables & 2) === 0) return fixed(power(base, exponent));
    if (exponent.d !== 1n) return taylor(power(base, exponent));
    const count = Math.abs(Number(exponent.n));
    if (count > HIGHEST_ORDER) throw new TooHigh();
    return Array<Laurent>(count)
      .fill(exponent.n > 0n ? seriesOf(base) : reciprocal(seriesOf(base)))
      .reduce(times);
  };
  const seriesOf = memoized((x): Laurent => {
    if ((x.variables & 2) === 0) return fixed(x);
    if (x.kind === 'product')
      return x.factors.map((f) => raised(f.base, f.exponent)).reduce(times, fixed(constant(coefficientOf(x))));
    if (x.kind !== 'sum') return taylor(x);
    const terms = x.terms.map(seriesOf);
    const order = Math.min(...terms.map((term) => term.order));
    return lazy(order, (k) => sum(terms.map((term) => term.at(order + k - term.order))));
  });
  return seriesOf(F);
}

/** The residue of F·e^(x·t) where x, variable 1, is `pole`, but for its factor e^(pole·t). */
export function residue(F: Expression, pole: Expression, t: Expression): Expression {
  const { order, at } = laurentSeries(F, pole);
  if (order < -HIGHEST_ORDER) throw new TooHigh();
  const powerOfTime = (j: number): Expression => (j === 0 ? ONE : power(t, Q.integer(j)));
  const coefficient = (k: number): Expression => (isIdenticallyZero(at(k)) ? ZERO : at(k));
  return convolved(Math.max(0, -order), (j) =>
    product([coefficient(-1 - order - j), powerOfTime(j), constant(Q.inv(factorial(j)))]),
  );
}
