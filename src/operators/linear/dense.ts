/** Square matrices stored by rows: entry (i, j) is at i·n + j. */
import { type ComplexVector, zeros } from './vector';

export interface RealMatrix {
  readonly n: number;
  readonly values: Float64Array;
}

export interface ComplexMatrix extends ComplexVector {
  readonly n: number;
}

export function identity(n: number): RealMatrix {
  const values = new Float64Array(n * n);
  for (let i = 0; i < n; i++) values[i * n + i] = 1;
  return { n, values };
}

export function transpose({ n, values }: RealMatrix): RealMatrix {
  const result = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) result[j * n + i] = values[i * n + j];
  return { n, values: result };
}

/** A·x. */
export function multiplyDense({ n, values }: RealMatrix, { re, im }: ComplexVector): ComplexVector {
  const y = zeros(n);
  for (let i = 0; i < n; i++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = 0, at = i * n; j < n; j++, at++) {
      sumRe += values[at] * re[j];
      sumIm += values[at] * im[j];
    }
    y.re[i] = sumRe;
    y.im[i] = sumIm;
  }
  return y;
}
