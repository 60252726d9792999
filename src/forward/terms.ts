/**
 * A function of t (variable 0) as a sum of terms c·e^(rate·t)·t^power·e^exponent·(other factors). The table looks
 * terms up in this form, and the quadrature gives each its own path, since each has one exponential.
 * Other variables count as constants.
 */
import { degreeBy } from '../analysis/structure';
import { S as T, ZERO, add, coefficientOf, div, factorsOf, mul, neg, power, product, sum } from '../formula/algebra';
import { rewrite } from '../formula/calculus';
import { approximate, isRealConstant, mayBeComplex } from '../formula/constants';
import { EXP, exp, log, pow } from '../formula/functions/elementary';
import {
  type Expression,
  type Factor,
  call,
  constant,
  memoized,
  operandsOf,
  subexpressions,
} from '../formula/expression';
import { multiplyOut, productOf } from '../formula/multiply-out';

export interface Term {
  readonly coefficient: Expression;
  readonly rate: Expression;
  readonly power: Expression;
  /** What else stands under exp. */
  readonly exponent: Expression;
  readonly factors: readonly Factor[];
}

const LOG_T = log(T);

const varies = (x: Expression): boolean => (x.variables & 1) !== 0;

/** Whether x holds a function of t that can grow or oscillate like an exponential. */
export const hasExponential = (x: Expression): boolean =>
  subexpressions(x).some((y) => y.kind === 'call' && varies(y) && y.entry.exponent !== undefined);

export const expand = (x: Expression): readonly Expression[] => multiplyOut(x, varies);

/** c where x = c·unit for a c that is free of t. */
export function multipleOf(x: Expression, unit: Expression): Expression | undefined {
  const ratio = sum(expand(x).map((term) => div(term, unit)));
  return varies(ratio) ? undefined : ratio;
}

/** Tuned: a sum in which more calls than this multiply each other is not multiplied out for its dominant term. */
const MOST_CALLS = 64;

/** The real exponential e^(rate·t) that dominates a sum, and the sum without it: 1/cosh t is 2e^(−t)/(1 + e^(−2t)). */
function withoutDominant(base: Expression): { rate: Expression; rest: Expression } {
  const calls = degreeBy(
    (x, largest) => (x.kind === 'call' ? 1 : largest),
    () => 1,
  );
  const isOpened = base.kind === 'sum' && base.variables === 1 && hasExponential(base) && calls(base) <= MOST_CALLS;
  const terms = isOpened ? expand(base).map(termOf) : [];
  if (terms.length === 0 || !terms.every(({ rate }) => isRealConstant(rate))) return { rate: ZERO, rest: base };
  const { rate } = terms.reduce((a, b) => (approximate(b.rate).re > approximate(a.rate).re ? b : a));
  return { rate, rest: sum(terms.map((term) => expressionOf({ ...term, rate: add(term.rate, neg(rate)) }))) };
}

/** The parts of one product. */
export function termOf(x: Expression): Term {
  const fixed: Expression[] = [constant(coefficientOf(x))];
  const [rates, powers, exponents, factors]: [Expression[], Expression[], Expression[], Factor[]] = [[], [], [], []];
  for (const factor of factorsOf(x)) {
    const { base } = factor;
    const times = constant(factor.exponent);
    if (!varies(base)) fixed.push(power(base, factor.exponent));
    else if (base.id === T.id) powers.push(times);
    else if (base.kind === 'call' && base.entry === EXP && (factor.exponent.d === 1n || !mayBeComplex(base))) {
      for (const part of expand(mul(times, base.args[0]))) {
        const [rate, order] = [multipleOf(part, T), multipleOf(part, LOG_T)];
        if (!varies(part)) fixed.push(exp(part));
        else (rate ? rates : order ? powers : exponents).push(rate ?? order ?? part);
      }
    } else {
      const { rate, rest } = withoutDominant(base);
      rates.push(mul(times, rate));
      factors.push({ base: rest, exponent: factor.exponent });
    }
  }
  return { coefficient: product(fixed), rate: sum(rates), power: sum(powers), exponent: sum(exponents), factors };
}

/** A term as an expression again, with all that stands under exp in one call. */
export function expressionOf(term: Term): Expression {
  const growth = exp(add(mul(term.rate, T), term.exponent));
  return product([term.coefficient, pow(T, term.power), growth, productOf(term.factors)]);
}

/** The normal form may hold e^(−1/t) as 1/e^(1/t), which overflows where the function itself merely vanishes. */
export function withoutOverflow(whole: Expression): Expression {
  const isDivisor = ({ base, exponent }: Factor): boolean =>
    base.kind === 'call' && base.entry === EXP && exponent.n < 0n && exponent.d === 1n;
  const rewritten = memoized((x) => rewrite(x, replaced));
  const replaced = memoized((y): Expression | undefined => {
    if (y.kind !== 'product' || !y.factors.some(isDivisor)) return varies(y) ? undefined : y;
    const others = rewritten(productOf(y.factors.filter((factor) => !isDivisor(factor))));
    const exponents = y.factors
      .filter(isDivisor)
      .map(({ base, exponent }) => mul(constant(exponent), operandsOf(base)[0]));
    return product([constant(y.coefficient), others, call(EXP, sum(exponents))]);
  });
  return rewritten(whole);
}
