/**
 * Arithmetic on expansions at large real s, each cut off after `length` terms and with a bound on the rest. These are
 * no power series: their terms are ordered by size, and not by a whole exponent.
 */
import { I, ONE, add, inv, mul, neg, number, power, product, sum } from '../../formula/algebra';
import { constantValue, isRealConstant, signOf, vanishes } from '../../formula/constants';
import { PI, exp, log } from '../../formula/functions/elementary';
import { type Expression, constant } from '../../formula/expression';
import {
  type Coefficients,
  binomialCoefficients,
  expCoefficients,
  logCoefficients,
} from '../../formula/functions/expansion';
import { binary } from '../../numbers/binary';
import { flatMap } from '../../numbers/lists';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import {
  type Scale,
  type ScaledTerm,
  UNIT,
  compareScales,
  compareSizes,
  multiplyScales,
  multiplyTerms,
  nestedLog,
  raiseScale,
  termOf,
} from './scale';
import { powerBySquaring } from '../../numbers/ring';

/** Σ terms + O(rest), largest first. Without `rest` it is exact. */
export interface AsymptoticSeries {
  readonly terms: readonly ScaledTerm[];
  readonly rest: Scale | undefined;
}

/** Why an expansion failed: too few terms survived, a divisor oscillates or is zero, or no scale fits. */
export class NoExpansion extends Error {
  constructor(readonly reason: 'short' | 'oscillating' | 'zero' | 'exotic') {
    super(reason);
  }
}

/** Tuned: an irrational exponent is rounded to this many bits, so that exponents can be compared exactly. */
const EXPONENT_BITS = 128;

export const exactly = (...terms: ScaledTerm[]): AsymptoticSeries => ({ terms, rest: undefined });
export const sizeOf = ({ terms, rest }: AsymptoticSeries): Scale | undefined => terms[0] ?? rest;
const larger = (a: Scale | undefined, b: Scale | undefined): Scale | undefined =>
  a && b ? (compareSizes(a, b) > 0 ? a : b) : (a ?? b);
const times = (a: Scale | undefined, b: Scale | undefined): Scale | undefined => a && b && multiplyScales(a, b);

function tidy(unsorted: ScaledTerm[], rest: Scale | undefined, length: number): AsymptoticSeries {
  const sorted = unsorted.sort((a, b) => compareScales(b, a));
  const terms: ScaledTerm[] = [];
  for (let k = 0; k < sorted.length;) {
    const first = sorted[k++];
    if (rest && compareSizes(first, rest) <= 0) break;
    const like = [first.coefficient];
    while (k < sorted.length && compareScales(sorted[k], first) === 0) like.push(sorted[k++].coefficient);
    const coefficient = like.length > 1 ? sum(like) : first.coefficient;
    if (like.length > 1 && vanishes(coefficient)) continue;
    if (terms.length >= length && compareSizes(first, terms[terms.length - 1]) < 0) return { terms, rest: first };
    terms.push(termOf(coefficient, first));
  }
  return { terms, rest };
}

export function addSeries(operands: readonly AsymptoticSeries[], length: number): AsymptoticSeries {
  return tidy(
    flatMap(operands, ({ terms }) => terms),
    operands.map(({ rest }) => rest).reduce(larger, undefined),
    length,
  );
}

export function multiplySeries(a: AsymptoticSeries, b: AsymptoticSeries, length: number): AsymptoticSeries {
  const terms = flatMap(a.terms, (x) => b.terms.map((y) => multiplyTerms(x, y)));
  return tidy(terms, larger(times(sizeOf(a), b.rest), times(a.rest, sizeOf(b))), length);
}

export const constantSeries = (x: Expression): AsymptoticSeries => (vanishes(x) ? exactly() : exactly(termOf(x)));

/** Σ_(k<count) coefficient(k)·small^k and its remainder. */
export function compose(
  small: AsymptoticSeries,
  coefficient: Coefficients,
  length: number,
  count = length,
): AsymptoticSeries {
  const parts = [constantSeries(coefficient(0))];
  let raised = small;
  for (let k = 1; k < count && sizeOf(raised); k++) {
    parts.push(multiplySeries(raised, constantSeries(coefficient(k)), length));
    raised = multiplySeries(raised, small, length);
  }
  return addSeries([...parts, { terms: [], rest: sizeOf(raised) }], length);
}

/** a = lead·(1 + small). */
function factorOutLead({ terms, rest }: AsymptoticSeries): { lead: ScaledTerm; small: AsymptoticSeries } {
  const [lead, ...others] = terms;
  if (!lead) throw new NoExpansion(rest ? 'short' : 'zero');
  if (others.length > 0 && compareSizes(lead, others[0]) === 0) throw new NoExpansion('oscillating');
  const reciprocal = raiseScale(lead, Q.MINUS_ONE);
  const divide = (term: ScaledTerm): ScaledTerm => multiplyTerms(term, termOf(inv(lead.coefficient), reciprocal));
  return { lead, small: { terms: others.map(divide), rest: times(rest, reciprocal) } };
}

/**
 * The side of the real axis, 1 or −1, on which a series with its leading coefficient in the left half plane lies. The
 * coefficient alone does not tell where it is negative.
 */
export type SideOfCut = () => 1 | -1;

function principalPower(c: Expression, exponent: Rational, side: SideOfCut): Expression {
  if (exponent.d === 1n || signOf(c) >= 0) return power(c, exponent);
  return mul(power(neg(c), exponent), power(neg(ONE), Q.mul(exponent, Q.integer(side()))));
}

function principalLog(c: Expression, side: SideOfCut): Expression {
  return signOf(c) >= 0 ? log(c) : add(log(neg(c)), product([number(side()), PI, I]));
}

export function raiseSeries(
  a: AsymptoticSeries,
  exponent: Rational,
  length: number,
  side: SideOfCut,
): AsymptoticSeries {
  if (exponent.d === 1n && exponent.n > 0n && (a.terms.length !== 1 || exponent.n === 1n))
    return powerBySquaring((x, y) => multiplySeries(x, y, length), a, exponent.n);
  if (a.terms.length === 0 && exponent.n > 0n) return { terms: [], rest: a.rest && raiseScale(a.rest, exponent) };
  const { lead, small } = factorOutLead(a);
  const raised = exactly(termOf(principalPower(lead.coefficient, exponent, side), raiseScale(lead, exponent)));
  if (!sizeOf(small)) return raised;
  return multiplySeries(raised, compose(small, binomialCoefficients(exponent), length), length);
}

function rationalNear(x: Expression): Rational {
  if (x.kind === 'constant') return x.value;
  const A = binary(2 * EXPONENT_BITS);
  return Q.ratio(A.round(A.shift(constantValue(x, A.bits), EXPONENT_BITS)), 1n << BigInt(EXPONENT_BITS));
}

/** The scale of e^term. The real part of a multiple of a logarithm gives a power, and all else is growth. */
function exponentialOf(term: ScaledTerm): Scale {
  const depth = term.logs.length;
  if (depth === 0 || compareScales(term, nestedLog(depth)) !== 0) return { ...UNIT, growth: [term] };
  const isReal = isRealConstant(term.coefficient);
  const power = signOf(term.coefficient) === 0 ? Q.ZERO : rationalNear(term.coefficient);
  const turning = isReal ? [] : [termOf(mul(I, constant(rationalNear(mul(neg(I), term.coefficient)))), term)];
  return { ...(power.n === 0n ? UNIT : nestedLog(depth - 1, power)), growth: turning };
}

export function expSeries(a: AsymptoticSeries, length: number): AsymptoticSeries {
  if (a.rest && compareSizes(a.rest, UNIT) >= 0) throw new NoExpansion('short');
  const large = a.terms.filter((term) => compareSizes(term, UNIT) >= 0);
  if (large.some(({ growth }) => growth.length > 0)) throw new NoExpansion('exotic');
  const steady = large.find((term) => compareSizes(term, UNIT) === 0);
  const scales = large.filter((term) => term !== steady).map(exponentialOf);
  const lead = termOf(steady ? exp(steady.coefficient) : ONE, scales.reduce(multiplyScales, UNIT));
  const small = { terms: a.terms.slice(large.length), rest: a.rest };
  return multiplySeries(exactly(lead), compose(small, expCoefficients, length), length);
}

export function logSeries(a: AsymptoticSeries, length: number, side: SideOfCut): AsymptoticSeries {
  const { lead, small } = factorOutLead(a);
  const ofPower = [lead.power, ...lead.logs].flatMap((power, depth) =>
    power.n === 0n ? [] : [termOf(constant(power), nestedLog(depth + 1))],
  );
  const coefficient = logCoefficients(principalLog(lead.coefficient, side));
  return addSeries([exactly(...lead.growth, ...ofPower), compose(small, coefficient, length, length + 1)], length);
}
