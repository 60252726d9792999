/**
 * The hyperbola and the parabola as conformal maps u ↦ z, each crossing the real axis at z(0) = 0.
 * The trapezoidal rule with step h treats a singularity at depth d = Im u with an error of e^(−2πd/h)
 * (Weideman and Trefethen 2007), so the depth is all that choosing a step needs to know.
 */
import { type Complex, modulus } from '../linear/vector';

export interface Curve {
  point(u: number): Complex;
  tangent(u: number): Complex;
  /** Im u at the point x + iy: positive on the left of the curve. */
  depth(x: number, y: number): number;
  /** How far left of its vertex the curve is at height y. */
  sag(y: number): number;
  /** The u at which the curve is this far left of its vertex. */
  reach(sag: number): number;
  /** The largest step that keeps the error from the growth of e^(zt) on the right below e^(−decay). */
  outerStep(decay: number, t: number): number;
}

/** z = μ(sin α + sin(iu − α)), whose asymptotes lean α to the left of the vertical (Ngounda 2009, section 3.2). */
export function hyperbola(mu: number, alpha: number): Curve {
  const sine = Math.sin(alpha);
  const width = mu * sine;
  const height = mu * Math.cos(alpha);
  return {
    point: (u) => ({ re: -2 * width * Math.sinh(u / 2) ** 2, im: height * Math.sinh(u) }),
    tangent: (u) => ({ re: -width * Math.sinh(u), im: height * Math.cosh(u) }),
    depth(x, y) {
      const re = sine - x / mu;
      const im = y / mu;
      const focalDistances = modulus({ re: re + 1, im }) + modulus({ re: re - 1, im });
      return Math.asin(Math.max(-1, Math.min(1, (2 * re) / focalDistances))) - alpha;
    },
    sag: (y) => width * (Math.sqrt(1 + (y / height) ** 2) - 1),
    reach: (sag) => Math.acosh(1 + sag / width),
    outerStep(decay, t) {
      const d = Math.min(alpha, Math.sqrt((2 * decay) / (width * t)));
      return (2 * Math.PI * d) / (decay + t * (width - mu * Math.sin(alpha - d)));
    },
  };
}

/** z = μ((1 + iu)² − 1), the shifted parabola of Wu (2010, chapter 2). */
export function parabola(mu: number): Curve {
  return {
    point: (u) => ({ re: -mu * u * u, im: 2 * mu * u }),
    tangent: (u) => ({ re: -2 * mu * u, im: 2 * mu }),
    depth(x, y) {
      const re = 1 + x / mu;
      return 1 - Math.sqrt((modulus({ re, im: y / mu }) + re) / 2);
    },
    sag: (y) => (y * y) / (4 * mu),
    reach: (sag) => Math.sqrt(sag / mu),
    outerStep: (decay, t) => Math.PI / (mu * t + Math.sqrt(decay * mu * t)),
  };
}
