/** Γ. A formula holds it as the reciprocal of the entire function 1/Γ, so that its poles are a denominator's zeros. */
import type { Complex } from '../../numbers/arithmetic';
import { doubleDouble } from '../../numbers/double-double';
import { modulus, plus, scaled, times } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import * as special from '../../numbers/special';
import { ONE, add, coefficientOf, div, inv, mul, neg, number, product, sqrt, sub, sum, termsOf } from '../algebra';
import { approximate } from '../constants';
import { type Expression, call, constant } from '../expression';
import * as tree from '../syntax/nodes';
import type { Formula } from '../tree';
import type { FunctionBounds, LimitingForm, Neighbourhood } from './bounds';
import { defineFunction, inRealDoubles } from './definition';
import { PI, exp, log } from './elementary';
import type { FunctionEntry } from './entry';
import { polygamma } from './polygamma';
import { HALF_LOG_TWO_PI, digammaSize, stirlingExponent, stirlingRest, stirlingTail } from './stirling';
import { sin } from './trigonometric';

/** Tuned: Γ(n) is written out up to here, which keeps table pairs such as gamma(5)/s^5 exact. */
const LARGEST_EXACT_FACTORIAL = 1000n;
/** Tuned: Γ(z + b) is bounded in terms of z alone once |b| is below this share of |z|. */
const LARGEST_RELATIVE_SHIFT = 0.25;

/** z − z·log z, with a positive factor of z taken out of the logarithm so that Γ(2s) and Γ(s)² cancel. */
function reciprocalExponent(z: Expression): Expression {
  const factor = coefficientOf(z).n > 0n ? constant(coefficientOf(z)) : ONE;
  return sum([z, ...[factor, div(z, factor)].map((part) => neg(mul(z, log(part))))]);
}

/** 1/Γ(z + b) with an exponent that does not hold b (DLMF 5.11.8), so that it cancels exactly in a ratio of gammas. */
function shiftedForm(z: Expression, b: Complex): LimitingForm {
  const shift = modulus(b);
  return {
    argument: z,
    exponent: reciprocalExponent(z),
    terms(sector) {
      const ratio = shift * Math.exp(-sector.inner);
      if (!(ratio <= LARGEST_RELATIVE_SHIFT)) return undefined;
      const shifted = { ...sector, inner: sector.inner + Math.log1p(-ratio), width: sector.width + Math.asin(ratio) };
      const error = stirlingRest(shifted) + (ratio * ratio * (shift + 1.5)) / 4;
      // z^(−i·Im b) is bounded, and winds too slowly to be worth an exponent of its own.
      const winding = Math.abs(b.im) * Math.hypot(sector.width, (sector.outer - sector.inner) / 2);
      const phase = { re: b.im * sector.angle, im: (-b.im * (sector.inner + sector.outer)) / 2 };
      const correction = scaled(times(b, plus(b, { re: -1, im: 0 })), -0.5);
      const weight = plus(phase, { re: -HALF_LOG_TWO_PI, im: 0 });
      return [{ log: weight, error: error + winding, multiple: 1, power: 0.5 - b.re, correction }];
    },
  };
}

/** Tuned: covers the angle of z, which is up to π/2, and the lesser terms of ψ. */
const DIGAMMA_OFFSET = 2.3;

/** |ψ| in the right half plane, from ψ(z) = log z − 1/2z + a rest below 1/(6|z|²), or from ψ(z+1) − 1/z. */
const digammaBound = ({ centre, radius }: Neighbourhood): number =>
  centre.re > radius ? Math.log1p(modulus(centre) + radius) + DIGAMMA_OFFSET + 1 / (centre.re - radius) : Infinity;

/** Euler's reflection formula for 1/Γ(z). */
const reflected = (z: Expression): Expression => div(mul(gamma(sub(ONE, z)), sin(mul(PI, z))), PI);

function bounds(z: Expression): FunctionBounds {
  const offset = sum(termsOf(z).filter(({ variables }) => variables === 0));
  const forms = [shiftedForm(sum([sub(z, offset)]), approximate(offset))];
  if (z.kind === 'sum') forms.push(shiftedForm(z, { re: 0, im: 0 }));
  return {
    forms,
    reflected: () => reflected(z),
    variation(neighbourhood, sizes) {
      const growth = neighbourhood.radius * digammaBound(neighbourhood);
      return growth < 1 ? sizes.value() + Math.log(Math.expm1(growth)) : Infinity;
    },
  };
}

function stirling(z: Expression, terms: number): Expression {
  const tail = stirlingTail(z, terms);
  return product([sqrt(mul(number(2), PI)), inv(sqrt(z)), exp(stirlingExponent(z)), exp(tail)]);
}

export const RECIPROCAL_GAMMA: FunctionEntry = {
  name: 'rgamma',
  value: (A, [z]) => special.reciprocalGamma(A, z),
  slope: ([z], size) => size + digammaSize(z),
  derivative: ([z]) => neg(mul(reciprocalGamma(z), polygamma(0, z))),
  exponent: ([z]) => neg(stirlingExponent(z)),
  reflected: ([z]) => reflected(z),
  absent: ['branched', 'denominator', 'twoSided', 'complex'],
  taylor: (A, _, z, count, value) => special.reciprocalGammaSeries(A, z, count, value()),
  bounds: ([z]) => bounds(z),
  nearInfinity: ([z], terms) => inv(stirling(z, terms)),
  nearZero: ([z]) => mul(z, reciprocalGamma(add(z, ONE))),
  zeroAtNonpositiveIntegers: true,
};

export function reciprocalGamma(z: Expression): Expression {
  if (z.kind !== 'constant' || z.value.d !== 1n || z.value.n > LARGEST_EXACT_FACTORIAL)
    return call(RECIPROCAL_GAMMA, z);
  return constant(z.value.n > 0n ? Q.inv(Q.factorial(Number(z.value.n) - 1)) : Q.ZERO);
}

export const gamma = (z: Expression): Expression => inv(reciprocalGamma(z));

const factorialOf = (x: Formula): Formula => tree.call('gamma', tree.plus(x, tree.whole(1)));

export const GAMMA = defineFunction({
  name: 'gamma',
  arity: 1,
  spellings: ['tgamma'],
  coefficients: ['beta', 'β'],
  rewrites: {
    'factorial/1': ([x]) => factorialOf(x),
    'binomial/2': ([n, k]) => tree.over(factorialOf(n), tree.times(factorialOf(k), factorialOf(tree.minus(n, k)))),
    'beta/2': ([x, y]) =>
      tree.over(tree.times(tree.call('gamma', x), tree.call('gamma', y)), tree.call('gamma', tree.plus(x, y))),
  },
  tex: '\\Gamma(#0)',
  entry: RECIPROCAL_GAMMA,
  lower: gamma,
  // To the last bit: Γ scales whole terms of an equation, so its error would not average out.
  real: inRealDoubles((A, [x]) => special.gamma(A, x), doubleDouble),
});
