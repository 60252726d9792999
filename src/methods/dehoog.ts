/** De Hoog, Knight and Stokes (1982): the Fourier series on a Bromwich line, summed as a continued fraction. */
import type { Bounded } from '../numbers/log-scale';
import { fourierSeries, sumFourierSeries } from './fourier-series';
import type { Transform } from './transform';

export interface DeHoogParameters {
  /** The line lies at Re s = centre + γ/2T, where 2T is the period: aliasing is of order e^(−γ). */
  readonly gamma: number;
  /** Terms summed before the fraction starts; with |Im s|·T/π of them it need not model that singularity. */
  readonly direct: number;
  /** The fraction takes 2M + 1 terms. */
  readonly M: number;
  /** T/t, 1 unless given. A longer period takes more terms, which cancel less. */
  readonly l?: number;
}

/** f(t) for F analytic right of the real `centre`. `error` leaves out what the fraction does to rounding errors. */
export function deHoog<T>(
  F: Transform<T>,
  { gamma, direct, M, l = 1 }: DeHoogParameters,
  centre: T,
  t: T,
): Bounded<T> & { readonly evaluations: number } {
  const A = F.arithmetic;
  const c = A.add(centre, A.div(A.of(gamma / (2 * l)), t));
  const series = fourierSeries(F, { c, period: A.mulNumber(t, 2 * l), direct, P: M });
  return { ...sumFourierSeries(series, t), evaluations: series.evaluations };
}
