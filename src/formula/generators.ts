/**
 * Expressions as polynomials with rational coefficients. Whatever is no sum, product or whole power is taken for an
 * unknown, called a generator: s or a root of it, a call, π, √2.
 */
import { flatMap } from '../numbers/lists';
import { Cache } from '../numbers/memoize';
import type { Monomial, Powers } from '../numbers/polynomial-determinant';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { powerBySquaring } from '../numbers/ring';
import { ONE, coefficientOf, div, factorsOf, mul, power, product, raise, sum } from './algebra';
import { type Expression, type Factor, constant, memoized } from './expression';
import { productOf } from './multiply-out';

/** Whether a factor is multiplied out, and so is no power of a generator. */
export const isOpened = ({ base, exponent }: Factor): boolean => base.kind === 'sum' && exponent.d === 1n;

/** The terms times their least common denominator, with no quotient left inside their sums, and that denominator. */
export function overOneDenominator(terms: readonly Expression[]): {
  numerators: Expression[];
  denominator: Expression;
} {
  function cleared(list: readonly Expression[]): { numerators: Expression[]; denominator: Expression } {
    const quotients = list.map(asQuotient);
    const lowest = new Map<number, Factor>();
    for (const factor of flatMap(quotients, factorsOf)) {
      if (Q.compare(factor.exponent, lowest.get(factor.base.id)?.exponent ?? Q.ZERO) < 0)
        lowest.set(factor.base.id, factor);
    }
    const denominator = productOf(
      [...lowest.values()].map(({ base, exponent }) => ({ base, exponent: Q.neg(exponent) })),
    );
    return { numerators: quotients.map((x) => mul(x, denominator)), denominator };
  }

  const asQuotient = memoized((x): Expression => {
    if (x.kind === 'sum') {
      const { numerators, denominator } = cleared(x.terms);
      return denominator.id === ONE.id ? sum(numerators) : div(sum(numerators), denominator);
    }
    const factors = factorsOf(x).map((f) => power(isOpened(f) ? asQuotient(f.base) : f.base, f.exponent));
    return product([constant(coefficientOf(x)), ...factors]);
  });
  return cleared(terms);
}

/** A polynomial in the generators. */
export type Terms = readonly Monomial<Rational>[];

/** Tuned: the products of two terms that multiplying out may take in all, and the generators that are worth it. */
const [MOST_PRODUCTS, MOST_GENERATORS] = [200_000, 100];

/** Each generator as a root of its base; undefined if there are too many. */
export function generatorsIn(list: readonly Expression[]): Factor[] | undefined {
  const roots = new Map<number, Factor>();
  const visit = memoized((x): void => {
    if (x.kind === 'sum') return x.terms.forEach((term) => visit(term));
    for (const factor of factorsOf(x)) {
      const { base, exponent } = factor;
      if (isOpened(factor)) visit(base);
      else {
        const d = Q.commonDenominator([exponent, roots.get(base.id)?.exponent ?? Q.ONE]);
        roots.set(base.id, { base, exponent: { n: 1n, d } });
      }
    }
  });
  list.forEach((x) => visit(x));
  return roots.size > MOST_GENERATORS ? undefined : [...roots.values()];
}

/** With like terms added up. */
export function collected(terms: Terms): Terms {
  const like = new Cache<string, Monomial<Rational>[]>();
  for (const term of terms) like.of(term.powers.join(), () => []).push(term);
  return [...like.values()]
    .map((list) => ({ coefficient: Q.sum(list.map(({ coefficient }) => coefficient)), powers: list[0].powers }))
    .filter(({ coefficient }) => coefficient.n !== 0n);
}

export function multiplied(p: Terms, q: Terms): Terms {
  const products = flatMap(p, (x) =>
    q.map((y) => ({
      coefficient: Q.mul(x.coefficient, y.coefficient),
      powers: x.powers.map((k, j) => k + y.powers[j]),
    })),
  );
  return p.length > 1 && q.length > 1 ? collected(products) : products;
}

/** The `numerators` of `overOneDenominator`, multiplied out; undefined if they are too long. */
export function inGenerators(
  list: readonly Expression[],
): { generators: Expression[]; polynomials: Terms[] } | undefined {
  const roots = generatorsIn(list);
  if (!roots) return undefined;
  let left = MOST_PRODUCTS;

  const times = (p: Terms, q: Terms): Terms => ((left -= p.length * q.length) < 0 ? [] : multiplied(p, q));

  const expanded = memoized((x): Terms => {
    if (x.kind === 'sum') return collected(flatMap(x.terms, (term) => expanded(term)));
    const plain = factorsOf(x).filter((factor) => !isOpened(factor));
    const powers = roots.map((root) => {
      const exponent = plain.find(({ base }) => base.id === root.base.id)?.exponent ?? Q.ZERO;
      return Number(Q.div(exponent, root.exponent).n);
    });
    if (powers.some((k) => k < 0 || k > MOST_PRODUCTS) || factorsOf(x).some(({ exponent }) => exponent.n < 0n))
      left = -1;
    if (left < 0) return [];
    return factorsOf(x)
      .filter(isOpened)
      .map(({ base, exponent }) => powerBySquaring(times, expanded(base), exponent.n))
      .reduce(times, collected([{ coefficient: coefficientOf(x), powers }]));
  });
  const polynomials = list.map((x) => expanded(x));
  return left < 0 ? undefined : { generators: roots.map(({ base, exponent }) => power(base, exponent)), polynomials };
}

/** A polynomial in the generators as an expression, with one constant factor for each product of those that vary. */
export function fromGenerators(generators: readonly Expression[], terms: Terms): Expression {
  const part = (powers: Powers, varies: boolean): Expression =>
    product(generators.map((g, k) => ((g.variables !== 0) === varies ? raise(g, powers[k]) : ONE)));
  const like = new Cache<number, { readonly varying: Expression; readonly constants: Expression[] }>();
  for (const { coefficient, powers } of terms) {
    const varying = part(powers, true);
    like
      .of(varying.id, () => ({ varying, constants: [] }))
      .constants.push(mul(constant(coefficient), part(powers, false)));
  }
  return sum([...like.values()].map(({ varying, constants }) => mul(sum(constants), varying)));
}
