/** Bounds on erfc and E₁. Each has an elementary derivative, and one term of an asymptotic series far out. */
import { TURN, modulus, unwrap } from '../../../numbers/plane';
import { neg, raise } from '../../algebra';
import type { Expression } from '../../expression';
import { type FormTerm, type FunctionBounds, type Sector, realLog } from './types';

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

export const erfcBounds = (z: Expression): FunctionBounds => ({
  forms: [{ argument: z, exponent: neg(raise(z, 2)), terms: largeErfc }],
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

export const expintBounds = (z: Expression): FunctionBounds => ({
  forms: [{ argument: z, exponent: neg(z), terms: largeExpint }],
  // The derivative by log z is −e^−z.
  variation: ({ centre, radius, logRadius, sector }) =>
    Math.log(logRadius) + Math.min(radius - centre.re, modulus(centre) + radius, Math.exp(sector.outer)),
});
