/**
 * Laplace transforms by rule (Abramowitz and Stegun 1964, chapter 29). Each row knows one kind of term at a lowest
 * power of t; higher powers follow by differentiation, and a factor e^(at) by a shift.
 *
 * A term that has no integral at 0 gets Hadamard's finite part. Those add up to the transform wherever the whole
 * function has one, as (1 − cos t)/t² does.
 */
import {
  ONE,
  S,
  ZERO,
  add,
  div,
  half,
  inv,
  isZero,
  mul,
  neg,
  number,
  product,
  raise,
  scale,
  sqrt,
  sub,
  sum,
} from '../formula/algebra';
import { derivative, substitute } from '../formula/calculus';
import { imaginarySignOf, isRealConstant, signOf } from '../formula/constants';
import { besselK } from '../formula/functions/bessel';
import { EULER_GAMMA, PI, exp, log, pow } from '../formula/functions/elementary';
import { type Expression, argumentOf, variable } from '../formula/expression';
import { erfc } from '../formula/functions/erfc';
import { expint } from '../formula/functions/expint';
import { gamma } from '../formula/functions/gamma';
import { polygamma } from '../formula/functions/polygamma';
import { multiplyOut } from '../formula/multiply-out';
import * as Q from '../numbers/rational';
import { isIntegrableAtZero } from './origin';
import { type Term, expand, multipleOf, termOf } from './terms';

/** The transform of t^power times the rest of a term, but for its coefficient and rate. */
interface Pair {
  readonly power: Expression;
  readonly transform: Expression;
}

type Row = (term: Term) => readonly Pair[];

const T = S;
const [TWO, HALF] = [number(2), number(1, 2)];
/** Tuned: each derivative lengthens the formula; past this many, quadrature is quicker. */
const MOST_DERIVATIVES = 12n;
/** A variable that no formula uses. It stands for a power of t while a transform is differentiated by that. */
const POWER_VARIABLE = 30;

const isPositive = (x: Expression | undefined): x is Expression =>
  x?.variables === 0 && isRealConstant(x) && signOf(x) > 0;
const pair = (power: Expression, transform: Expression): Pair => ({ power, transform });

function powerAlone(power: Expression): Expression {
  if (power.kind !== 'constant' || power.value.d !== 1n || power.value.n >= 0n) {
    return mul(gamma(add(power, ONE)), pow(S, neg(add(power, ONE))));
  }
  const n = -1 - Number(power.value.n);
  return scale(mul(raise(neg(S), n), sub(polygamma(0, number(n + 1)), log(S))), Q.inv(Q.factorial(n)));
}

/** t^p·e^(b/t), t^p·e^(bt²) and t^p·e^(b√t). */
const exponentials: Row = ({ power, exponent }) => {
  if (isZero(exponent)) return [pair(power, powerAlone(power))];
  const [overT, square, root] = [inv(T), raise(T, 2), sqrt(T)].map((unit) => multipleOf(neg(exponent), unit));
  if (isPositive(overT) && power.variables === 0 && isRealConstant(power)) {
    const [order, z] = [add(power, ONE), product([TWO, sqrt(overT), sqrt(S)])];
    const general = product([TWO, pow(div(overT, S), half(order)), besselK(order, z)]);
    return [pair(number(-3, 2), mul(sqrt(div(PI, overT)), exp(neg(z)))), pair(power, general)];
  }
  if (isPositive(square)) {
    const z = div(half(S), sqrt(square));
    return [pair(ZERO, product([half(sqrt(div(PI, square))), exp(raise(z, 2)), erfc(z)]))];
  }
  return root?.variables === 0 ? exponentialOfRoot(root) : [];
};

/** e^(−b√t). Opposite values of b share one erfc, which then cancels from sin √t. */
function exponentialOfRoot(b: Expression): Pair[] {
  const z = div(half(b), sqrt(S));
  const common = product([sqrt(PI), inv(sqrt(S)), exp(raise(z, 2))]);
  const parts = (signOf(b) || imaginarySignOf(b)) > 0 ? [erfc(z)] : [TWO, neg(erfc(neg(z)))];
  const overRoot = parts.map((part) => mul(common, part));
  return [
    pair(neg(HALF), sum(overRoot)),
    pair(ZERO, sum([inv(S), ...overRoot.map((x) => product([x, neg(half(b)), inv(S)]))])),
  ];
}

/** t^p·log^k(bt) is the k-th derivative of (bt)^p by p, over b^p. */
function logarithm(power: Expression, b: Expression, k: bigint): Expression {
  const step = sum([polygamma(0, variable(POWER_VARIABLE)), log(b), neg(log(S))]);
  let factor: Expression = ONE;
  for (let j = 0n; j < k; j++) factor = add(derivative(factor, POWER_VARIABLE), mul(step, factor));
  return mul(powerAlone(power), substitute(factor, add(power, ONE), POWER_VARIABLE));
}

/** J (sign 1) or I (sign −1) of bt or of b√t. */
function bessel(sign: 1 | -1, order: Expression, z: Expression): Pair[] {
  const [b, root] = [multipleOf(z, T), multipleOf(z, sqrt(T))];
  if (!isPositive(add(order, ONE))) return [];
  if (isPositive(root)) {
    const essential = exp(product([number(-sign, 4), raise(root, 2), inv(S)]));
    return [pair(half(order), product([pow(half(root), order), pow(S, neg(add(order, ONE))), essential]))];
  }
  if (!isPositive(b)) return [];
  const square = add(raise(S, 2), mul(number(sign), raise(b, 2)));
  const ratio = mul(pow(b, order), pow(add(S, sqrt(square)), neg(order)));
  const plain = pair(ZERO, div(ratio, sqrt(square)));
  if (!isPositive(order)) return [plain];
  const raised = add(order, HALF);
  const weighted = product([pow(mul(TWO, b), order), gamma(raised), inv(sqrt(PI)), pow(square, neg(raised))]);
  return [pair(order, weighted), plain, pair(neg(ONE), div(ratio, order))];
}

function complementaryError(z: Expression): Pair[] {
  const [b, overT] = [multipleOf(z, sqrt(T)), multipleOf(z, inv(sqrt(T)))];
  if (isPositive(overT)) return [pair(ZERO, div(exp(product([number(-2), overT, sqrt(S)])), S))];
  const root = b && sqrt(add(S, raise(b, 2)));
  return root ? [pair(ZERO, inv(mul(root, add(root, b))))] : [];
}

const calls: Row = ({ power, factors: [{ base, exponent }] }) => {
  if (base.kind !== 'call' || exponent.d !== 1n || exponent.n < 1n) return [];
  const [z, { name }] = [argumentOf(base), base.entry];
  const b = multipleOf(z, T);
  if (name === 'log' && isPositive(b) && isPositive(add(power, ONE)) && exponent.n <= MOST_DERIVATIVES) {
    return [pair(power, logarithm(power, b, exponent.n))];
  }
  if (exponent.n > 1n) return [];
  if (name === 'besselj' || name === 'besseli') return bessel(name === 'besselj' ? 1 : -1, base.args[0], z);
  if (name === 'expint' && isPositive(b)) return [pair(ZERO, div(log(add(ONE, div(S, b))), S))];
  return name === 'erfc' ? complementaryError(z) : [];
};

/** 1/(a + bt), and 1/(1 ± e^(−kt)), to which tanh, sech and their kin come down. */
const reciprocals: Row = ({ factors: [{ base, exponent }] }) => {
  if (base.kind !== 'sum' || base.terms.length !== 2 || base.variables !== 1 || !Q.equals(exponent, Q.MINUS_ONE))
    return [];
  const [a, other] = [...base.terms].sort((x, y) => x.variables - y.variables);
  if (a.variables !== 0) return [];
  const b = multipleOf(other, T);
  if (b)
    return isPositive(div(a, b)) ? [pair(ZERO, div(mul(exp(div(mul(a, S), b)), expint(div(mul(a, S), b))), b))] : [];
  const term = termOf(other);
  const [k, ratio] = [neg(term.rate), div(term.coefficient, a)];
  if (term.factors.length > 0 || !isZero(term.power) || !isZero(term.exponent) || !isPositive(k)) return [];
  const z = div(S, k);
  if (ratio.id === ONE.id)
    return [pair(ZERO, div(sub(polygamma(0, half(add(z, ONE))), polygamma(0, half(z))), product([TWO, k, a])))];
  return isZero(add(ratio, ONE)) ? [pair(ZERO, div(sum([polygamma(0, z), EULER_GAMMA, log(k)]), neg(mul(k, a))))] : [];
};

function rowsFor({ factors, exponent }: Term): readonly Row[] {
  if (factors.length === 0) return [exponentials];
  return factors.length === 1 && isZero(exponent) ? [calls, reciprocals] : [];
}

function transformOf(term: Term): Expression | undefined {
  for (const { power, transform } of rowsFor(term).flatMap((row) => row(term))) {
    const excess = sub(term.power, power);
    if (excess.kind !== 'constant' || excess.value.d !== 1n || excess.value.n < 0n || excess.value.n > MOST_DERIVATIVES)
      continue;
    let result = transform;
    for (let k = 0n; k < excess.value.n; k++) result = neg(derivative(result));
    const shifted = substitute(result, sub(S, term.rate));
    return sum(multiplyOut(shifted, (x) => x === shifted).map((part) => mul(term.coefficient, part)));
  }
  return undefined;
}

/**
 * The transform of f, if rules cover all of it and it has one. Variable 0 is t in f and s in the result. Other
 * variables stand for constants; where f has them, the caller answers for its integral at 0.
 */
export function transformByRule(f: Expression): Expression | undefined {
  const terms = expand(f).map(termOf);
  const parts = terms.map(transformOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  const isRegular = ({ power, factors }: Term): boolean =>
    factors.length === 0 && power.kind === 'constant' && Q.compare(power.value, Q.MINUS_ONE) > 0;
  return f.variables > 1 || terms.every(isRegular) || isIntegrableAtZero(f) ? sum(parts) : undefined;
}
