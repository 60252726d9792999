/**
 * A = Q·H·Qᵀ with H zero below its subdiagonal, by Householder reflections. The reduction costs O(n³) once;
 * after it a solve with zI − A costs O(n²) for every z (Ngounda 2009, appendix A).
 */
import { identity, multiplyDense, type RealMatrix, transpose } from './dense';
import { bandIndex, bandMatrix, factorBand } from './lu';
import { type Complex, type LinearMap, realNorm } from './vector';

export interface Hessenberg {
  readonly h: RealMatrix;
  readonly q: RealMatrix;
  readonly qTransposed: RealMatrix;
}

export function hessenberg(matrix: RealMatrix): Hessenberg {
  const { n } = matrix;
  const h = { n, values: matrix.values.slice() };
  const q = identity(n);
  const direction = new Float64Array(n);
  for (let k = 1; k < n - 1; k++) {
    for (let i = k; i < n; i++) direction[i] = h.values[i * n + k - 1];
    if (!makeReflector(direction.subarray(k))) continue;
    reflectRows(h, direction, k);
    for (let i = k + 1; i < n; i++) h.values[i * n + k - 1] = 0;
    reflectColumns(h, direction, k);
    reflectColumns(q, direction, k);
  }
  return { h, q, qTransposed: transpose(q) };
}

/** Turns x into the w for which (I − wwᵀ)x is a multiple of the first axis. False if x is one already. */
function makeReflector(x: Float64Array): boolean {
  const tail = realNorm(x.subarray(1));
  if (tail === 0) return false;
  const length = Math.hypot(x[0], tail);
  const scale = Math.sqrt(length) * Math.sqrt(length + Math.abs(x[0]));
  x[0] += x[0] < 0 ? -length : length;
  for (let i = 0; i < x.length; i++) x[i] /= scale;
  return true;
}

/** A ← (I − wwᵀ)A, where w starts at index `from` and those rows are zero left of column from − 1. */
function reflectRows({ n, values }: RealMatrix, w: Float64Array, from: number): void {
  const sums = new Float64Array(n);
  for (let i = from; i < n; i++) {
    const weight = w[i];
    for (let j = from - 1, at = i * n + j; j < n; j++, at++) sums[j] += weight * values[at];
  }
  for (let i = from; i < n; i++) {
    const weight = w[i];
    for (let j = from - 1, at = i * n + j; j < n; j++, at++) values[at] -= weight * sums[j];
  }
}

/** A ← A(I − wwᵀ). */
function reflectColumns({ n, values }: RealMatrix, w: Float64Array, from: number): void {
  for (let row = 0; row < n * n; row += n) {
    let sum = 0;
    for (let j = from; j < n; j++) sum += values[row + j] * w[j];
    for (let j = from; j < n; j++) values[row + j] -= sum * w[j];
  }
}

/** b ↦ (zI − H)⁻¹b for a Hessenberg matrix H. */
function factorShiftedHessenberg({ n, values }: RealMatrix, z: Complex): LinearMap {
  const band = bandMatrix(n, 1, n - 1);
  for (let i = 0; i < n; i++) {
    const row = bandIndex(band, i, 0);
    for (let j = Math.max(0, i - 1); j < n; j++) band.re[row + j] = -values[i * n + j];
    band.re[row + i] += z.re;
    band.im[row + i] = z.im;
  }
  return factorBand(band);
}

/** b ↦ (zI − A)⁻¹b. Its error is about ε‖A‖·‖(zI − A)⁻¹‖; a step of iterative refinement removes most of that. */
export function hessenbergResolvent({ h, q, qTransposed }: Hessenberg, z: Complex): LinearMap {
  const solve = factorShiftedHessenberg(h, z);
  return (b) => multiplyDense(q, solve(multiplyDense(qTransposed, b)));
}
