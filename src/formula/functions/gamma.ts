/** Entries for the gamma function and its relatives: log Γ, the polygammas, erfc and the exponential integral. */
import type { Complex } from '../../numbers/arithmetic';
import { modulus } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import * as special from '../../numbers/special';
import { ONE, add, div, half, inv, mul, neg, number, product, raise, scale, sqrt, sub, sum } from '../algebra';
import { logGammaBounds, polygammaBounds, reciprocalGammaBounds } from './bounds/gamma';
import { erfcBounds, expintBounds } from './bounds/incomplete-gamma';
import { EULER_GAMMA, PI, bigO, exp, log, sin } from './elementary';
import { ratioSeries } from './expansion';
import { type Expression, call, constant } from '../expression';
import type { FunctionEntry } from './entry';

/** Γ(n) is written out up to here, which keeps table pairs such as gamma(5)/s^5 exact. */
const LARGEST_EXACT_FACTORIAL = 1000n;

const poleDistance = (z: Complex): number => Math.hypot(z.re - Math.min(0, Math.round(z.re)), z.im);
const digammaBound = (z: Complex): number => Math.log2(4 + Math.log1p(modulus(z)) + 1 / poleDistance(z));
const orderOf = (n: Expression): number => (n.kind === 'constant' ? Number(n.value.n) : 0);

export function factorial(n: number): Q.Rational {
  let result = 1n;
  for (let k = 2n; k <= n; k++) result *= k;
  return Q.ratio(result);
}

/** B_2, B_4, … B_2n, from Σ_(k≤m) B_k/(k!·(m+1−k)!) = 0. */
function evenBernoulli(n: number): Q.Rational[] {
  const scaled = [Q.ONE];
  for (let m = 1; m <= 2 * n; m++) {
    scaled.push(scaled.reduce((total, b, k) => Q.sub(total, Q.div(b, factorial(m + 1 - k))), Q.ZERO));
  }
  return scaled.map((b, k) => Q.mul(b, factorial(k))).filter((_, k) => k > 0 && k % 2 === 0);
}

/** Σ B_2k·weight(2k)/z^2k with its remainder: the tail of Stirling's series and of its derivatives. */
function bernoulliTail(z: Expression, terms: number, weight: (m: number) => Q.Rational): Expression {
  const parts = evenBernoulli(terms).map((b, k) => scale(raise(z, -2 * k - 2), Q.mul(b, weight(2 * k + 2))));
  return sum([...parts, bigO(raise(z, -2 * terms - 2))]);
}

const stirlingExponent = (z: Expression): Expression => sub(mul(z, log(z)), z);

function stirlingTail(z: Expression, terms: number): Expression {
  return mul(
    z,
    bernoulliTail(z, terms, (m) => Q.ratio(1n, BigInt(m * (m - 1)))),
  );
}

function stirling(z: Expression, terms: number): Expression {
  const tail = stirlingTail(z, terms);
  return product([sqrt(mul(number(2), PI)), inv(sqrt(z)), exp(stirlingExponent(z)), exp(tail)]);
}

/** 1/Γ, which is entire: a formula's Γ is its reciprocal, so that Γ's poles are a denominator's zeros. */
const RECIPROCAL_GAMMA: FunctionEntry = {
  name: 'rgamma',
  value: (A, [z]) => special.reciprocalGamma(A, z),
  slope: ([z], size) => size + Math.min(digammaBound(z), 1100),
  derivative: ([z]) => neg(mul(reciprocalGamma(z), polygamma(0, z))),
  taylor: (A, _, z, count, value) => special.reciprocalGammaSeries(A, z, count, value()),
  bounds: (args) => reciprocalGammaBounds(args[0], () => RECIPROCAL_GAMMA.reflected!(args)!),
  zeroAtNonpositiveIntegers: true,
  exponent: ([z]) => neg(stirlingExponent(z)),
  reflected: ([z]) => div(mul(gamma(sub(ONE, z)), sin(mul(PI, z))), PI),
  nearInfinity: ([z], terms) => inv(stirling(z, terms)),
  nearZero: ([z]) => mul(z, reciprocalGamma(add(z, ONE))),
};

export function reciprocalGamma(z: Expression): Expression {
  if (z.kind !== 'constant' || z.value.d !== 1n || z.value.n > LARGEST_EXACT_FACTORIAL)
    return call(RECIPROCAL_GAMMA, z);
  return constant(z.value.n > 0n ? Q.inv(factorial(Number(z.value.n) - 1)) : Q.ZERO);
}

export const gamma = (z: Expression): Expression => inv(reciprocalGamma(z));

/**
 * Its branch points are z = 0, −1, −2, …, and the one cut from z = 0 stands for them all. A turn is taken straight
 * across that cut, and so passes round each branch point to the right of z.
 */
export const LOG_GAMMA: FunctionEntry = {
  name: 'loggamma',
  value(A, [z], turns) {
    const principal = special.logGamma(A, z);
    if (turns === 0) return principal;
    const passed = Math.max(1, Math.ceil(-A.toComplex(z).re));
    return A.sub(principal, A.mulI(A.mulNumber(A.pi(), 2 * turns * passed)));
  },
  slope: ([z]) => Math.min(digammaBound(z), 1100),
  derivative: ([z]) => polygamma(0, z),
  taylor: (A, _, z, count, value) => special.logGammaSeries(A, z, count, value()),
  branched: () => true,
  singularAlongCut: true,
  bounds: ([z]) => logGammaBounds(z),
  nearInfinity: ([z], terms) =>
    sum([stirlingExponent(z), half(sub(log(mul(number(2), PI)), log(z))), stirlingTail(z, terms)]),
  nearZero: ([z]) => sub(call(LOG_GAMMA, add(z, ONE)), log(z)),
};

function polygammaNearInfinity(n: number, z: Expression, terms: number): Expression {
  const tail = bernoulliTail(z, terms, (m) => Q.div(factorial(m + n - 1), factorial(m)));
  const rest = mul(raise(z, -n), add(half(scale(inv(z), factorial(n))), tail));
  if (n === 0) return sub(log(z), rest);
  return mul(number(n % 2 === 1 ? 1 : -1), add(scale(raise(z, -n), factorial(n - 1)), rest));
}

const POLYGAMMA: FunctionEntry = {
  name: 'polygamma',
  value: (A, [n, z]) => special.polygamma(A, Number(A.round(n)), z),
  slope: ([n, z], size) =>
    Math.max(size, 0) + Math.log2((4 * (n.re + 2)) / Math.min(poleDistance(z), Math.max(1, z.re))),
  derivative: ([n, z]) => polygamma(orderOf(n) + 1, z),
  taylor: (A, [n], z, count) => special.polygammaSeries(A, Number(A.round(n)), z, count),
  bounds: ([n, z]) => polygammaBounds(orderOf(n), z),
  denominator: ([, z]) => reciprocalGamma(z),
  nearInfinity: ([n, z], terms) => polygammaNearInfinity(orderOf(n), z, terms),
  nearZero: ([n, z]) =>
    sub(polygamma(orderOf(n), add(z, ONE)), scale(neg(raise(neg(z), -orderOf(n) - 1)), factorial(orderOf(n)))),
};

export const polygamma = (n: number, z: Expression): Expression => call(POLYGAMMA, number(n), z);

const gaussian = (z: Expression): Expression => div(exp(neg(raise(z, 2))), sqrt(PI));

const ERFC: FunctionEntry = {
  name: 'erfc',
  value: (A, [z]) => special.erfc(A, z),
  slope: ([z]) => 1 + (z.im - z.re) * (z.im + z.re) * Math.LOG2E,
  derivative: ([z]) => mul(number(-2), gaussian(z)),
  taylor: (A, _, z, count, value) => special.erfcSeries(A, z, count, value()),
  bounds: ([z]) => erfcBounds(z),
  exponent: ([z]) => neg(raise(z, 2)),
  reflected: ([z]) => sub(number(2), erfc(neg(z))),
  nearInfinity: ([z], terms) =>
    mul(
      div(gaussian(z), z),
      ratioSeries(raise(z, -2), terms, (k) => number(1 - 2 * k, 2)),
    ),
};

export const erfc = (z: Expression): Expression => call(ERFC, z);

const EXPINT: FunctionEntry = {
  name: 'expint',
  value: (A, [z], turns) => A.sub(special.expint(A, z), A.mulI(A.mulNumber(A.pi(), 2 * turns))),
  slope: ([z]) => -z.re * Math.LOG2E - Math.log2(modulus(z)),
  derivative: ([z]) => neg(div(exp(neg(z)), z)),
  taylor: (A, _, z, count, value) => special.expintSeries(A, z, count, value()),
  branched: () => true,
  bounds: ([z]) => expintBounds(z),
  exponent: ([z]) => neg(z),
  nearInfinity: ([z], terms) =>
    mul(
      div(exp(neg(z)), z),
      ratioSeries(inv(z), terms, (k) => number(-k)),
    ),
  nearZero: ([z], terms) =>
    sub(
      mul(
        z,
        ratioSeries(z, terms, (k) => number(-k, (k + 1) ** 2)),
      ),
      add(EULER_GAMMA, log(z)),
    ),
};

export const expint = (z: Expression): Expression => call(EXPINT, z);
