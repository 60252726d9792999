/** Weeks' method as modified by Lyness and Giunta (1986): m Laguerre coefficients from m/2 values of a real F. */
import type { Complex } from '../numbers/arithmetic';
import { fft, unitRoots } from '../numbers/fft';
import { logAdd } from '../numbers/log-scale';
import type { LaguerreExpansion } from './laguerre';
import { cheapest } from '../numbers/search';
import type { Transform } from './transform';

/** σ and b in the plane (s − abscissa)·t₁, for times up to t₁, and the coefficients that they take. */
export interface WeeksParameters {
  readonly sigma: number;
  readonly b: number;
  readonly m: number;
}

/** Tuned: bits lost in the roots of unity, the passes of the FFT and the Laguerre recurrence. */
const FFT_ROUNDING = 6;
/** Tuned: the search for b ends at this multiple of the distance to the furthest singularity. */
const WIDEST_B = 4;

/** The logarithm of φ's radius of convergence: the singularity s lies at (s − σ − b/2)/(s − σ + b/2). */
function logRadius(singularities: readonly Complex[], sigma: number, b: number): number {
  const logModulus = ({ re, im }: Complex): number =>
    Math.log1p((2 * b * (sigma - re)) / ((re - sigma + b / 2) ** 2 + im * im)) / 2;
  return singularities.reduce((least, z) => Math.min(least, logModulus(z)), Infinity);
}

/**
 * The σ and b that need the fewest coefficients for an error of e^(−decay) at t₁ (after Giunta, Laccetti and Rizzardi
 * 1988). A larger σ makes the coefficients fall faster, but multiplies their error by e^σ, at most e^`growth`.
 */
export function designWeeks(singularities: readonly Complex[], decay: number, growth = Infinity): WeeksParameters {
  // With one real singularity the best b would make the radius infinite. A point 1/t₁ off the axis keeps it finite.
  const points = [...singularities, { re: 0, im: 1 }];
  const extent = points.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), decay);
  const at = (logSigma: number): WeeksParameters => {
    const sigma = Math.exp(logSigma);
    const slowness = (logB: number): number => -logRadius(points, sigma, Math.exp(logB));
    const logB = cheapest(slowness, logSigma, Math.log(WIDEST_B * (sigma + extent)));
    return { sigma, b: Math.exp(logB), m: (decay + sigma) / -slowness(logB) };
  };
  return at(cheapest((logSigma) => at(logSigma).m, 0, Math.log(Math.min(growth, decay))));
}

/**
 * The first m coefficients, m a power of two, by the midpoint rule on the unit circle, which maps to the line
 * Re s = σ and spares F its value at infinity. For a real F the lower half of the circle mirrors the upper.
 */
export function weeksExpansion<T>(F: Transform<T>, sigma: T, b: T, m: number): LaguerreExpansion<T> {
  const A = F.arithmetic;
  const roots = unitRoots(A, 2 * m, m);
  const halfB = A.shift(b, -1);
  const samples = new Array<T>(m);
  let noise = -Infinity;
  for (const lower of F.real ? [false] : [false, true]) {
    const at = F.path();
    for (let k = m / 2 - 1; k >= 0; k--) {
      const z = lower ? A.conj(roots[2 * k + 1]) : roots[2 * k + 1];
      const factor = A.div(b, A.sub(A.one, z));
      const sample = at(A.add(sigma, A.sub(factor, halfB)));
      const phi = (samples[lower ? m - 1 - k : k] = A.mul(factor, sample.value));
      if (F.real) samples[m - 1 - k] = A.conj(phi);
      noise = logAdd(noise, logAdd(A.log2Abs(factor) + sample.error, A.log2Abs(phi) + FFT_ROUNDING - A.bits));
    }
  }
  const coefficients = fft(A, samples, -1).map((sum, k) => {
    const a = A.divNumber(A.mul(sum, A.conj(roots[k])), m);
    return F.real ? A.re(a) : a;
  });
  return { arithmetic: A, sigma, b, coefficients, noise: noise + 1 - Math.log2(m) };
}
