/** The error functions. A formula holds them all as erfc. */
import type { Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { minus, modulus, scaled, times, unwrap } from '../../numbers/plane';
import * as special from '../../numbers/special';
import { ONE, div, mul, neg, number, raise, sqrt, sub } from '../algebra';
import { type Expression, call } from '../expression';
import * as tree from '../syntax/nodes';
import {
  type FormTerm,
  type FunctionBounds,
  LARGEST_SCALED,
  type Neighbourhood,
  SCALED_ROUNDING,
  type Sector,
  realLog,
} from './bounds';
import { defineFunction, inRealDoubles } from './definition';
import { PI, exp } from './elementary';
import type { FunctionEntry } from './entry';
import { ratioSeries } from './expansion';

/** Tuned: the limiting form is used from this modulus on, in sectors up to this half-width. */
const [FORM_RADIUS, FORM_WIDTH] = [2.5, Math.PI / 8];
/** Tuned: the constant 2 as a share of the leading term, up to π/8 from the imaginary axis, where Re z² ≤ −0.7·|z|². */
const stokesConstant = (size: number): number => size * Math.exp(1.7 - 0.7 * size * size);

/**
 * e^(−z²)/(z√π), and 2 more in the left half plane (DLMF 7.12.1). The error is twice the next term, and the constant
 * that the Stokes line on the imaginary axis switches on.
 */
function largeErfc(z: Sector): FormTerm[] | undefined {
  const size = Math.exp(z.inner);
  if (!(size >= FORM_RADIUS && z.width <= FORM_WIDTH)) return undefined;
  const error = 1 / size / size + stokesConstant(size);
  const tail = { log: realLog(1 / Math.sqrt(Math.PI)), error, multiple: 1, power: -1 };
  return Math.abs(unwrap(z.angle, 0)) <= Math.PI / 2 ? [tail] : [tail, { log: realLog(2), error: 0 }];
}

/**
 * w = e^(z²)·erfc z where erfc z is not near 2. From w′ = 2zw − 2/√π follows w″ = 2w + 2zw′, and Gronwall's inequality
 * bounds that over the disc.
 */
function scaledErfc({ centre, radius }: Neighbourhood): { value: Complex; radius: number } | undefined {
  const size = modulus(centre) + radius;
  const phase = (2 * size + 2) * radius;
  if (!(size < LARGEST_SCALED && phase < 2 && centre.re > -Math.abs(centre.im))) return undefined;
  const z = double.of(centre.re, centre.im);
  const value = double.toComplex(double.mul(special.erfc(double, z), double.exp(double.square(z))));
  const slope = modulus(minus(scaled(times(centre, value), 2), { re: 2 / Math.sqrt(Math.PI), im: 0 }));
  const curvature = 2 * (modulus(value) + (size + radius) * slope) * Math.exp(phase);
  return { value, radius: slope * radius + (curvature * radius * radius) / 2 + SCALED_ROUNDING * (1 + modulus(value)) };
}

const bounds = (z: Expression): FunctionBounds => ({
  forms: [{ argument: z, exponent: neg(raise(z, 2)), terms: largeErfc }],
  scaled: { exponent: neg(raise(z, 2)), around: scaledErfc },
  variation({ centre, radius }) {
    const [x, y] = [Math.max(0, Math.abs(centre.re) - radius), Math.abs(centre.im) + radius];
    return Math.log((2 / Math.sqrt(Math.PI)) * radius) + (y - x) * (y + x);
  },
});

const gaussian = (z: Expression): Expression => div(exp(neg(raise(z, 2))), sqrt(PI));

const ENTRY: FunctionEntry = {
  name: 'erfc',
  value: (A, [z]) => special.erfc(A, z),
  slope: ([z]) => 1 + (z.im - z.re) * (z.im + z.re) * Math.LOG2E,
  derivative: ([z]) => mul(number(-2), gaussian(z)),
  exponent: ([z]) => neg(raise(z, 2)),
  reflected: ([z]) => sub(number(2), erfc(neg(z))),
  absent: ['branched', 'denominator', 'twoSided', 'complex'],
  taylor: (A, _, z, count, value) => special.erfcSeries(A, z, count, value()),
  bounds: ([z]) => bounds(z),
  nearInfinity([z], terms) {
    const series = ratioSeries(raise(z, -2), terms, (k) => number(1 - 2 * k, 2));
    return mul(div(gaussian(z), z), series);
  },
  continued: (_, at) => sub(number(2), at('erfc')), // DLMF 7.4.2
};

export const erfc = (z: Expression): Expression => call(ENTRY, z);

const finiteErf = inRealDoubles((A, [x]) => special.erf(A, x));
const finiteErfc = inRealDoubles((A, [x]) => special.erfc(A, x));

export const ERFC = defineFunction({
  name: 'erfc',
  arity: 1,
  rewrites: { 'erfcx/1': ([x]) => tree.times(tree.call('exp', tree.square(x)), tree.call('erfc', x)) },
  entry: ENTRY,
  // Data such as erfc(x/√t) are asked for their value at t = 0.
  real: (x) => (Number.isFinite(x) ? finiteErfc(x) : 1 - Math.sign(x)),
});

export const ERF = defineFunction({
  name: 'erf',
  arity: 1,
  rewrites: { 'erfi/1': ([x]) => tree.over(tree.call('erf', tree.times(tree.IMAGINARY, x)), tree.IMAGINARY) },
  lower: (z) => sub(ONE, erfc(z)),
  real: (x) => (Number.isFinite(x) ? finiteErf(x) : Math.sign(x)),
});
