/** Laurent series with formulas for coefficients, worked out only as far as they are asked for. */
import { ZERO, isZero, number, power, product, raise, sum } from '../formula/algebra';
import { substitute } from '../formula/calculus';
import { vanishes } from '../formula/constants';
import { type Expression, type Factor, constant, memoized } from '../formula/expression';
import { EXPRESSIONS as E } from '../formula/fraction';
import { coefficientsAbout, expCoefficients } from '../formula/functions/expansion';
import { powerBySquaring } from '../numbers/ring';
import * as series from '../numbers/series';
import type { PowerSeries } from '../numbers/series';

/** ε^order times a power series in ε, whose first coefficients may be zero. */
export interface Laurent {
  readonly order: number;
  /** The first `count` coefficients. */
  first(count: number): PowerSeries<Expression>;
}

/** Tuned: a pole of a higher order makes a formula that is longer than it is worth. */
const HIGHEST_ORDER = 10;
/** Thrown past that order. */
export class TooHigh extends Error {}

/** A point with nothing special about it, where a formula that vanishes does so everywhere. */
const GENERIC = number(918_273_645, 7_654_321);

/** Whether a formula in variable 0 is zero for all its values. */
export const isIdenticallyZero = (x: Expression): boolean => isZero(x) || vanishes(substitute(x, GENERIC));

function lazy(order: number, compute: (count: number) => PowerSeries<Expression>): Laurent {
  let known: Expression[] = [];
  const first = (count: number): Expression[] => {
    if (known.length < count) known = series.padded(E, compute(count), count);
    return known.slice(0, Math.max(0, count));
  };
  return { order, first };
}

const fixed = (x: Expression): Laurent => lazy(0, () => [x]);
const times = (a: Laurent, b: Laurent): Laurent =>
  lazy(a.order + b.order, (count) => series.mul(E, a.first(count), b.first(count), count));

function plus(a: Laurent, b: Laurent): Laurent {
  if (a.order > b.order) return plus(b, a);
  const gap = b.order - a.order;
  return lazy(a.order, (count) => series.add(E, a.first(count), [...Array(gap).fill(ZERO), ...b.first(count - gap)]));
}

function reciprocal(a: Laurent): Laurent {
  let skipped = 0;
  while (isIdenticallyZero(a.first(skipped + 1)[skipped])) if (++skipped > HIGHEST_ORDER) throw new TooHigh();
  return lazy(-a.order - skipped, (count) => series.div(E, [E.one], a.first(skipped + count).slice(skipped), count));
}

/** F about the point where variable 1 is `centre`. F's poles there come from denominators; all else is analytic. */
export function laurentSeries(F: Expression, centre: Expression): Laurent {
  const taylor = (x: Expression): Laurent => {
    const coefficient = coefficientsAbout(x, centre, 1);
    return lazy(0, (count) => Array.from({ length: count }, (_, k) => coefficient(k)));
  };
  const raised = ({ base, exponent }: Factor): Laurent => {
    if ((base.variables & 2) === 0) return fixed(power(base, exponent));
    if (exponent.d !== 1n) return taylor(power(base, exponent));
    const { n } = exponent;
    if (Math.abs(Number(n)) > HIGHEST_ORDER) throw new TooHigh();
    return n > 0n ? powerBySquaring(times, seriesOf(base), n) : powerBySquaring(times, reciprocal(seriesOf(base)), -n);
  };
  const seriesOf = memoized((x): Laurent => {
    if ((x.variables & 2) === 0) return fixed(x);
    if (x.kind === 'product') return x.factors.map(raised).reduce(times, fixed(constant(x.coefficient)));
    return x.kind === 'sum' ? x.terms.map(seriesOf).reduce(plus) : taylor(x);
  });
  return seriesOf(F);
}

/** The residue of F·e^(x·t) where x, variable 1, is `pole`, but for its factor e^(pole·t). */
export function residue(F: Expression, pole: Expression, t: Expression): Expression {
  const { order, first } = laurentSeries(F, pole);
  if (order < -HIGHEST_ORDER) throw new TooHigh();
  const principalPart = first(-order).toReversed();
  return sum(
    principalPart.map((c, j) => (isIdenticallyZero(c) ? ZERO : product([c, raise(t, j), expCoefficients(j)]))),
  );
}
