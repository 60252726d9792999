/**
 * Brančík's inversion of a whole uniform grid: one FFT sums the first terms of the Fourier series at every point,
 * and the quotient-difference algorithm sums the rest.
 */
import { powInt } from '../numbers/elementary';
import { fft } from '../numbers/fft';
import type { Bounded } from '../numbers/log-scale';
import { type FourierSeries, fromHalfSums, phaseAt } from './fourier-series';
import { evaluateFraction } from './quotient-difference';

/** f at `start` + k·τ/N as a function of the integer k > −N. N is a power of two. */
export function fourierGrid<T>(series: FourierSeries<T>, start: T, N: number): (k: number) => Bounded<T> {
  const A = series.arithmetic;
  const offset = phaseAt(series, start);
  const heads = series.halves.map(({ head }) => {
    // Terms whose indices agree modulo N have the same phase at every point of the grid.
    const folded = new Array<T>(N).fill(A.zero);
    let phase = A.one;
    head.forEach((term, n) => {
      folded[n % N] = A.add(folded[n % N], A.mul(term, phase));
      phase = A.mul(phase, offset);
    });
    return fft(A, folded, 1);
  });
  return (k: number): Bounded<T> => {
    const t = A.add(start, A.mulNumber(series.period, k / N));
    const z = phaseAt(series, t);
    const lead = powInt(A, z, series.direct);
    const tails = series.halves.map(({ fraction }) => A.mul(lead, evaluateFraction(A, fraction, z)));
    const sums = tails.map((tail, i) => A.add(heads[i][(k + N) % N], tail));
    return fromHalfSums(series, t, sums);
  };
}
