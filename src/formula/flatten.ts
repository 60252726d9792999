/**
 * Writes deeply nested fractions as one fraction, with common factors cancelled. Where each level uses the one below it
 * twice, as x/(1 + x) does, every level brings poles that are not there and doubles the width of an enclosure.
 */
import { flatMap } from '../numbers/lists';
import { Cache } from '../numbers/memoize';
import type { Polynomial } from '../numbers/polynomial';
import { divideExactly, polynomialGcd } from '../numbers/polynomial-gcd';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { powerBySquaring } from '../numbers/ring';
import { unlessThrown } from '../numbers/unless-thrown';
import { coefficientOf, factorsOf, power, product, raise } from './algebra';
import { rewrite } from './calculus';
import { type Expression, type Factor, constant, memoized, operandsOf, subexpressions } from './expression';
import { type Terms, collected, fromGenerators, generatorsIn, isOpened, multiplied } from './generators';

/** Tuned: sums are flattened where they are nested this deep and each is used that often on average. */
const [SHARED_DEPTH, MANY_USES] = [8, 64];
/** Tuned: no polynomial may have more terms than this for each part of the nested form, nor a higher power than that. */
const [TERMS_PER_PART, HIGHEST_POWER] = [1, 4096];
/** Tuned: the products of two terms that one formula may take. One of this many bits counts twice. */
const [MOST_PRODUCTS, LONG_PRODUCT_BITS] = [1e6, 2000];
/** Tuned: a test for a common factor counts as this many products for each pair of terms, and a long gcd as that many. */
const [GCD_PRODUCTS, LONG_GCD_PRODUCTS] = [0.05, 20];

/** The flat form would be longer than the nested one is worth. */
class NotFlat extends Error {}

/** A product of powers of polynomials. Equal polynomials are one object, so that they cancel. */
interface Factored {
  readonly coefficient: Rational;
  readonly factors: ReadonlyMap<Terms, number>;
}

const scalar = (coefficient: Rational): Factored => ({ coefficient, factors: new Map() });

class Flattening {
  private readonly polynomials = new Cache<string, Terms>();
  private readonly coprime = new Cache<Terms, Set<Terms>>();
  private readonly plainSums = new Cache<string, Factored>();
  private readonly sums = new Cache<Factored, Cache<number, Factored>>();
  private readonly one: Terms;
  private readonly generators: readonly Terms[];

  constructor(
    private readonly roots: readonly Factor[],
    private readonly depthOf: (x: Expression) => number,
    private readonly mostTerms: number,
    private readonly spend: (products: number) => void,
  ) {
    const monomial = (k: number): Terms => [{ coefficient: Q.ONE, powers: roots.map((_, j) => (j === k ? 1 : 0)) }];
    this.one = monomial(-1);
    this.generators = roots.map((_, k) => monomial(k));
  }

  readonly of = memoized((x): Factored => {
    if (x.kind === 'sum') return this.total(x.terms);
    const raised = factorsOf(x).map((factor): [Factored, number] => {
      if (isOpened(factor)) return [this.of(factor.base), Number(factor.exponent.n)];
      const k = this.roots.findIndex(({ base }) => base.id === factor.base.id);
      const generator = { coefficient: Q.ONE, factors: new Map([[this.generators[k], 1]]) };
      return [generator, Number(Q.div(factor.exponent, this.roots[k].exponent).n)];
    });
    return this.cancelled(this.product([[scalar(coefficientOf(x)), 1], ...raised]));
  });

  /**
   * A chain such as x − x/(s + k) is one long sum, whose first terms are the earlier members. So fractions are added one
   * by one from the innermost, and the sums so far are kept.
   */
  private total(terms: readonly Expression[]): Factored {
    const inOrder = terms.toSorted((a, b) => this.depthOf(a) - this.depthOf(b));
    const [plain, nested] = [false, true].map((isNested) => inOrder.filter((x) => this.depthOf(x) > 0 === isNested));
    const first = this.plainSums.of(plain.map(({ id }) => id).join(), () => this.sum(plain.map(this.of)));
    return nested.reduce(
      (total, x) => this.sums.of(total, () => new Cache()).of(x.id, () => this.sum([total, this.of(x)])),
      first,
    );
  }

  private product(raised: readonly (readonly [Factored, number])[]): Factored {
    let coefficient = Q.ONE;
    const factors = new Map<Terms, number>();
    for (const [x, k] of raised) {
      if (Math.abs(k) > HIGHEST_POWER || (k < 0 && x.coefficient.n === 0n)) throw new NotFlat();
      this.spend(x.factors.size + ((Q.height(x.coefficient) * k) / LONG_PRODUCT_BITS) ** 2 * LONG_GCD_PRODUCTS);
      coefficient = Q.mul(coefficient, Q.pow(x.coefficient, BigInt(k)));
      for (const [p, own] of x.factors) factors.set(p, (factors.get(p) ?? 0) + own * k);
    }
    for (const [p, k] of factors) {
      if (Math.abs(k) > HIGHEST_POWER) throw new NotFlat();
      if (k === 0 || coefficient.n === 0n) factors.delete(p);
    }
    return { coefficient, factors };
  }

  private readonly times = (p: Terms, q: Terms): Terms => {
    if (p.length + q.length - 1 > this.mostTerms) throw new NotFlat();
    const [a, b] = [p, q].map((x) => Q.height(x[x.length >> 1].coefficient) / LONG_PRODUCT_BITS);
    this.spend(p.length * q.length * (1 + a * b));
    const result = multiplied(p, q);
    if (result.length > this.mostTerms) throw new NotFlat();
    return result;
  };

  /** What all the terms share stays in factors, and so does their common denominator. */
  private sum(all: readonly Factored[]): Factored {
    const terms = all.filter(({ coefficient }) => coefficient.n !== 0n);
    if (terms.length < 2) return terms[0] ?? scalar(Q.ZERO);
    const shared = new Map<Terms, number>();
    for (const p of new Set(flatMap(terms, ({ factors }) => [...factors.keys()]))) {
      this.spend(terms.length);
      shared.set(p, Math.min(...terms.map(({ factors }) => factors.get(p) ?? 0)));
    }
    const denominator = Q.commonDenominator(terms.map(({ coefficient }) => coefficient));
    const rest = flatMap(terms, ({ coefficient: { n, d }, factors }) => {
      let total: Terms = [{ ...this.one[0], coefficient: Q.ratio(n * (denominator / d)) }];
      for (const [p, least] of shared) {
        const k = (factors.get(p) ?? 0) - least;
        if (k > 0) total = this.times(total, powerBySquaring(this.times, p, BigInt(k)));
      }
      return total;
    });
    const outside = { coefficient: Q.ratio(1n, denominator), factors: shared };
    return this.cancelled(this.product([outside, this.factored(collected(rest))].map((x) => [x, 1])));
  }

  /** A polynomial with whole coefficients, as its content, powers of generators, and a rest whose first term is positive. */
  private factored(p: Terms): Factored {
    if (p.length === 0) return scalar(Q.ZERO);
    if (p.length > this.mostTerms) throw new NotFlat();
    const sorted = p.toSorted((x, y) => x.powers.reduce((order, k, j) => order || y.powers[j] - k, 0));
    const content = sorted.reduce((g, x) => (g === 1n ? g : Q.gcd(g, x.coefficient.n)), 0n);
    const divisor = sorted[0].coefficient.n < 0n ? -content : content;
    const lowest = this.roots.map((_, j) => sorted.reduce((least, x) => Math.min(least, x.powers[j]), Infinity));
    const rest = sorted.map(({ coefficient, powers }) => ({
      coefficient: Q.ratio(coefficient.n / divisor),
      powers: powers.map((k, j) => k - lowest[j]),
    }));
    const factors = new Map(this.generators.map((g, j) => [g, lowest[j]]));
    const key = rest.map(({ coefficient, powers }) => `${coefficient.n.toString(32)} ${powers}`).join(';');
    if (rest.length > 1)
      factors.set(
        this.polynomials.of(key, () => rest),
        1,
      );
    return { coefficient: Q.ratio(divisor), factors };
  }

  /** The common factor of two polynomials in one and the same generator, and what it leaves of each. */
  private splitCommon(p: Terms, q: Terms): Factored[] | undefined {
    const k = p[0].powers.findIndex((power) => power > 0);
    const isInOne = (x: Terms): boolean => x.every(({ powers }) => powers.every((power, j) => j === k || power === 0));
    if (!isInOne(p) || !isInOne(q)) return undefined;
    this.spend(GCD_PRODUCTS * p[0].powers[k] * q[0].powers[k]);
    const [a, b] = [p, q].map((x) => {
      const dense = Array<bigint>(x[0].powers[k] + 1).fill(0n);
      for (const { coefficient, powers } of x) dense[powers[k]] = coefficient.n;
      return dense;
    });
    const common = polynomialGcd(a, b);
    if (common.length === 1) return undefined;
    const termsOf = (x: Polynomial<bigint>): Terms =>
      x.flatMap((n, j) => (n === 0n ? [] : { coefficient: Q.ratio(n), powers: this.one[0].powers.with(k, j) }));
    return [common, divideExactly(a, common)!, divideExactly(b, common)!].map((x) => this.factored(termsOf(x)));
  }

  private cancelled(x: Factored): Factored {
    const sums = [...x.factors].filter(([p]) => p.length > 1);
    const below = sums.filter(([, k]) => k < 0);
    for (const [p, j] of sums.filter(([, k]) => k > 0)) {
      const tested = this.coprime.of(p, () => new Set());
      this.spend(GCD_PRODUCTS * below.length);
      for (const [q, k] of below) {
        const split = tested.has(q) ? undefined : this.splitCommon(p, q);
        if (!split) {
          tested.add(q);
          continue;
        }
        const others = { ...x, factors: new Map([...x.factors].filter(([r]) => r !== p && r !== q)) };
        const exponents = [1, j + k, j, k];
        return this.cancelled(this.product([others, ...split].map((part, at) => [part, exponents[at]])));
      }
    }
    return x;
  }
}

/** The terms of a sum, or the brackets of a product that would be multiplied out. */
const bracketsOf = (x: Expression): readonly Expression[] =>
  x.kind === 'sum' ? x.terms : flatMap(factorsOf(x), (factor) => (isOpened(factor) ? [factor.base] : []));

/** How deep a part's sums are nested, and its length if what it shares were written out each time. */
interface Nesting {
  readonly depth: number;
  readonly length: number;
  readonly isDeep: boolean;
  readonly holdsDeep: boolean;
}

function nestingOf(parts: readonly Expression[]): (x: Expression) => Nesting {
  const known = new Map<number, Nesting>();
  const of = ({ id }: Expression): Nesting => known.get(id)!;
  for (const x of parts) {
    // A constant is evaluated once, at whatever precision it needs.
    const inner = x.variables === 0 ? [] : bracketsOf(x).map(of);
    const depth =
      inner.reduce((most, y) => Math.max(most, y.depth), 0) + (x.kind === 'sum' && x.variables !== 0 ? 1 : 0);
    const length = inner.reduce((total, y) => total + y.length, 1);
    const isDeep = depth > SHARED_DEPTH && length > MANY_USES * parts.length;
    known.set(x.id, { depth, length, isDeep, holdsDeep: isDeep || operandsOf(x).some((y) => of(y).holdsDeep) });
  }
  return of;
}

/** A formula is flattened when it is read and when it is analysed, and an attempt that fails is costly. */
let lastResult: Expression | undefined;

/** The same function. A part that is not deeply nested, or whose flat form is too long, stays as it is. */
export function flattened(expression: Expression): Expression {
  if (expression === lastResult) return expression;
  const parts = subexpressions(expression);
  if (parts.length <= 2 * SHARED_DEPTH) return expression;
  const nesting = nestingOf(parts);
  let left = MOST_PRODUCTS;
  const spend = (products: number): void => {
    if (!((left -= products) >= 0)) throw new NotFlat();
  };

  function asOneFraction(x: Expression): Expression {
    const roots = generatorsIn([x]);
    if (!roots) return x;
    const flattening = new Flattening(roots, (y) => nesting(y).depth, TERMS_PER_PART * parts.length, spend);
    const { coefficient, factors } = flattening.of(x);
    const generators = roots.map(({ base, exponent }) => power(inside(base), exponent));
    return product([constant(coefficient), ...[...factors].map(([p, k]) => raise(fromGenerators(generators, p), k))]);
  }

  const whole = memoized((x): Expression => unlessThrown(NotFlat, () => asOneFraction(x)) ?? x);
  const inside = memoized((x): Expression =>
    rewrite(x, (y) => (!nesting(y).holdsDeep ? y : nesting(y).isDeep ? whole(y) : undefined)),
  );
  return (lastResult = inside(expression));
}
