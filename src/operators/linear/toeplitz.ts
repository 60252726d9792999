/**
 * A Toeplitz matrix is the leading block of a circulant of twice its size, which the FFT diagonalises. fft.js works in
 * flat arrays, where numbers/fft.ts, which serves any precision, would allocate every number.
 */
import FFT from 'fft.js';
import { memoize } from '../../numbers/memoize';
import { type Complex, type ComplexVector, divide, type LinearMap, ONE, zeros } from './vector';

export interface Toeplitz {
  readonly n: number;
  readonly column: Float64Array;
  readonly row: Float64Array;
}

/** The eigenvalues of a circulant, with real and imaginary parts interleaved as fft.js keeps them. */
export type Circulant = Float64Array;

/** A transform of each length in use, with the two arrays that it works in. */
const planFor = memoize(2, (length: number) => ({
  fft: new FFT(length),
  signal: new Float64Array(2 * length),
  spectrum: new Float64Array(2 * length),
}));

export function embed({ n, column, row }: Toeplitz): Circulant {
  const length = 2 ** Math.ceil(Math.log2(2 * n));
  const { fft, signal } = planFor(length);
  signal.fill(0);
  for (let k = 0; k < n; k++) signal[2 * k] = column[k];
  for (let k = 1; k < n; k++) signal[2 * (length - k)] = row[k];
  const eigenvalues = new Float64Array(2 * length);
  fft.transform(eigenvalues, signal);
  return eigenvalues;
}

/** The eigenvalues in the upper half of the list; a real circulant's others are their conjugates. */
export function circulantEigenvalues(circulant: Circulant): Complex[] {
  return Array.from({ length: circulant.length / 4 + 1 }, (_, k) => ({
    re: circulant[2 * k],
    im: circulant[2 * k + 1],
  }));
}

/** The circulant (zI − C)⁻¹. */
export function circulantResolvent(circulant: Circulant, z: Complex): Circulant {
  const inverse = new Float64Array(circulant.length);
  for (let at = 0; at < circulant.length; at += 2) {
    const { re, im } = divide(ONE, { re: z.re - circulant[at], im: z.im - circulant[at + 1] });
    inverse[at] = re;
    inverse[at + 1] = im;
  }
  return inverse;
}

/** The product with a leading block of a circulant, as large as the vector given. */
export function leadingBlock(circulant: Circulant): LinearMap {
  const { fft, signal, spectrum } = planFor(circulant.length / 2);
  return (x: ComplexVector) => {
    const n = x.re.length;
    for (let i = 0; i < n; i++) {
      signal[2 * i] = x.re[i];
      signal[2 * i + 1] = x.im[i];
    }
    fft.transform(spectrum, signal.fill(0, 2 * n));
    for (let at = 0; at < spectrum.length; at += 2) {
      const re = spectrum[at];
      spectrum[at] = re * circulant[at] - spectrum[at + 1] * circulant[at + 1];
      spectrum[at + 1] = re * circulant[at + 1] + spectrum[at + 1] * circulant[at];
    }
    fft.inverseTransform(signal, spectrum);
    const y = zeros(n);
    for (let i = 0; i < n; i++) {
      y.re[i] = signal[2 * i];
      y.im[i] = signal[2 * i + 1];
    }
    return y;
  };
}
