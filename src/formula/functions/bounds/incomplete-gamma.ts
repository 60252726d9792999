/** Bounds on erfc and E₁. Each has an elementary derivative, and one term of an asymptotic series far out. */
import type { Complex } from '../../../numbers/arithmetic';
import { double } from '../../../numbers/double';
import { TURN, minus, modulus, reciprocal, scaled, times, unwrap } from '../../../numbers/plane';
import * as special from '../../../numbers/special';
import { neg, raise } from '../../algebra';
import type { Expression } from '../../expression';
import { type FormTerm, type FunctionBounds, type Neighbourhood, type Sector, realLog } from './types';

/**
 * e^(−z²)/(z√π), and 2 more in the left half plane (DLMF 7.12.1). The error is twice the next term, and the constant
 * that the Stokes line on the imaginary axis switches on.
 */
function largeErfc(z: Sector): FormTerm[] | undefined {
  const size = Math.exp(z.inner);
  if (!(size >= 2.5 && z.width <= Math.PI / 8)) return undefined;
  const error = 1 / size / size + Math.exp(z.inner + 1.7 - 0.7 * size * size);
  const tail = { log: realLog(1 / Math.sqrt(Math.PI)), error, multiple: 1, power: -1 };
  return Math.abs(unwrap(z.angle, 0)) <= Math.PI / 2 ? [tail] : [tail, { log: realLog(2), error: 0 }];
}

/** Past this modulus, doubles lose a scaled function to the rounding of its exponent. */
const LARGEST_SCALED = 100;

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
  return { value, radius: slope * radius + (curvature * radius * radius) / 2 + 2 ** -36 * (1 + modulus(value)) };
}

export const erfcBounds = (z: Expression): FunctionBounds => ({
  forms: [{ argument: z, exponent: neg(raise(z, 2)), terms: largeErfc }],
  scaled: { exponent: neg(raise(z, 2)), around: scaledErfc },
  variation({ centre, radius }) {
    const [x, y] = [Math.max(0, Math.abs(centre.re) - radius), Math.abs(centre.im) + radius];
    return Math.log((2 / Math.sqrt(Math.PI)) * radius) + (y - x) * (y + x);
  },
});

/** e^−z/z (DLMF 6.12.1), less 2πi for each turn round 0. The error is made up as for erfc. */
function largeExpint(z: Sector): FormTerm[] | undefined {
  const size = Math.exp(z.inner);
  if (!(size >= 8 && z.width <= Math.PI / 4)) return undefined;
  const error = 2 / size + Math.exp(z.inner + 2 - 0.7 * size);
  const tail = { log: realLog(1), error, multiple: 1, power: -1 };
  const turns = Math.round(z.angle / TURN);
  const jump = { re: Math.log(TURN * Math.abs(turns)), im: (-Math.sign(turns) * Math.PI) / 2 };
  return turns === 0 ? [tail] : [tail, { log: jump, error: 0 }];
}

/** w = e^z·E₁(z) away from 0, where w′ = w − 1/z and so w″ = w′ + 1/z². */
function scaledExpint({ centre, radius, sector }: Neighbourhood): { value: Complex; radius: number } | undefined {
  const nearest = modulus(centre) - radius;
  const z = double.of(centre.re, centre.im);
  const isPrincipal = Math.abs(sector.angle - double.arg(z)) < 1;
  if (!(nearest > 0.5 && nearest < LARGEST_SCALED && radius < 2 && isPrincipal)) return undefined;
  const value = double.toComplex(double.mul(special.expint(double, z), double.exp(z)));
  const slope = modulus(minus(value, reciprocal(centre)));
  const curvature = (slope + (1 + radius) / nearest ** 2) * Math.exp(radius);
  return { value, radius: slope * radius + (curvature * radius * radius) / 2 + 2 ** -36 };
}

export const expintBounds = (z: Expression): FunctionBounds => ({
  forms: [{ argument: z, exponent: neg(z), terms: largeExpint }],
  scaled: { exponent: neg(z), around: scaledExpint },
  // The derivative by log z is −e^−z.
  variation: ({ centre, radius, logRadius, sector }) =>
    Math.log(logRadius) + Math.min(radius - centre.re, modulus(centre) + radius, Math.exp(sector.outer)),
});
