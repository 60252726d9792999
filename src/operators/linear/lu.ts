/**
 * Complex Gaussian elimination with partial pivoting. One routine serves dense, Hessenberg and banded matrices,
 * since it visits only the rows within the lower bandwidth and each row only up to its last entry.
 * A singular matrix gives a solution that is not finite, so callers check what they sum.
 */
import type { ComplexMatrix } from './dense';
import { type ComplexVector, copy, divide, type LinearMap, ONE, zeros } from './vector';

/** A matrix whose entry (i, j) is at i·stride + j + offset, and is zero unless −lower ≤ j − i ≤ upper. */
export interface BandMatrix extends ComplexMatrix {
  readonly lower: number;
  readonly upper: number;
  readonly stride: number;
  readonly offset: number;
}

/** A zero band matrix, with room for the `lower` further superdiagonals that pivoting fills. */
export function bandMatrix(n: number, lower: number, upper: number): BandMatrix {
  const width = 2 * lower + upper + 1;
  if (width >= n) return { n, lower, upper, stride: n, offset: 0, ...zeros(n * n) };
  return { n, lower, upper, stride: width - 1, offset: lower, ...zeros(n * width) };
}

export function bandIndex(band: BandMatrix, row: number, column: number): number {
  return row * band.stride + column + band.offset;
}

/** Factors a dense matrix, which it overwrites, and returns b ↦ A⁻¹b. */
export function factorDense({ n, re, im }: ComplexMatrix): LinearMap {
  return factorBand({ n, re, im, lower: n - 1, upper: n - 1, stride: n, offset: 0 });
}

/** Factors a band matrix, which it overwrites, and returns b ↦ A⁻¹b. The diagonal keeps the pivots' reciprocals. */
export function factorBand(band: BandMatrix): LinearMap {
  const pivots = new Int32Array(band.n);
  const ends = rowEnds(band);
  for (let k = 0; k < band.n; k++) {
    pivots[k] = pivotRow(band, k);
    if (pivots[k] !== k) swapRows(band, ends, k, pivots[k]);
    eliminate(band, ends, k);
  }
  return (b) => substituteBack(band, ends, substituteForward(band, pivots, copy(b)));
}

/** Whether H + shift·I is positive definite, which for a Hermitian H means positive pivots. It overwrites H. */
export function isPositiveDefinite(band: BandMatrix, shift: number): boolean {
  const ends = rowEnds(band);
  for (let k = 0; k < band.n; k++) {
    if (!((band.re[bandIndex(band, k, k)] += shift) > 0)) return false;
    eliminate(band, ends, k);
  }
  return true;
}

/** Clears column k below the diagonal, and keeps the multipliers there. */
function eliminate({ n, re, im, lower, stride, offset }: BandMatrix, ends: Int32Array, k: number): void {
  const lastRow = Math.min(n - 1, k + lower);
  const top = k * stride + offset;
  const end = ends[k];
  const inverse = divide(ONE, { re: re[top + k], im: im[top + k] });
  re[top + k] = inverse.re;
  im[top + k] = inverse.im;
  for (let i = k + 1; i <= lastRow; i++) {
    const row = i * stride + offset;
    if (re[row + k] === 0 && im[row + k] === 0) continue;
    const factorRe = re[row + k] * inverse.re - im[row + k] * inverse.im;
    const factorIm = re[row + k] * inverse.im + im[row + k] * inverse.re;
    re[row + k] = factorRe;
    im[row + k] = factorIm;
    for (let j = k + 1; j <= end; j++) {
      const aboveRe = re[top + j];
      const aboveIm = im[top + j];
      re[row + j] -= factorRe * aboveRe - factorIm * aboveIm;
      im[row + j] -= factorRe * aboveIm + factorIm * aboveRe;
    }
    if (end > ends[i]) ends[i] = end;
  }
}

/** The column of each row's last entry that is not zero. */
function rowEnds({ n, re, im, upper, stride, offset }: BandMatrix): Int32Array {
  const ends = new Int32Array(n);
  for (let i = 0; i < n; i++) {
    const row = i * stride + offset;
    let j = Math.min(n - 1, i + upper);
    while (j > i && re[row + j] === 0 && im[row + j] === 0) j--;
    ends[i] = j;
  }
  return ends;
}

function pivotRow({ n, re, im, lower, stride, offset }: BandMatrix, k: number): number {
  const lastRow = Math.min(n - 1, k + lower);
  let best = k;
  let largest = 0;
  for (let i = k, at = k * stride + offset + k; i <= lastRow; i++, at += stride) {
    const size = Math.abs(re[at]) + Math.abs(im[at]);
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** Swaps row k with a later one, from column k on. */
function swapRows(band: BandMatrix, ends: Int32Array, k: number, other: number): void {
  const end = Math.max(ends[k], ends[other]);
  for (let j = k; j <= end; j++) swap(band, bandIndex(band, k, j), bandIndex(band, other, j));
  ends[k] = ends[other] = end;
}

function swap({ re, im }: ComplexVector, a: number, b: number): void {
  const keptRe = re[a];
  const keptIm = im[a];
  re[a] = re[b];
  im[a] = im[b];
  re[b] = keptRe;
  im[b] = keptIm;
}

function substituteForward(band: BandMatrix, pivots: Int32Array, x: ComplexVector): ComplexVector {
  const { n, re, im, lower, stride, offset } = band;
  for (let k = 0; k < n; k++) {
    if (pivots[k] !== k) swap(x, k, pivots[k]);
    const knownRe = x.re[k];
    const knownIm = x.im[k];
    const lastRow = Math.min(n - 1, k + lower);
    for (let i = k + 1, at = i * stride + offset + k; i <= lastRow; i++, at += stride) {
      x.re[i] -= re[at] * knownRe - im[at] * knownIm;
      x.im[i] -= re[at] * knownIm + im[at] * knownRe;
    }
  }
  return x;
}

function substituteBack({ n, re, im, stride, offset }: BandMatrix, ends: Int32Array, x: ComplexVector): ComplexVector {
  const { re: xRe, im: xIm } = x;
  for (let i = n - 1; i >= 0; i--) {
    const row = i * stride + offset;
    let sumRe = xRe[i];
    let sumIm = xIm[i];
    for (let j = i + 1, end = ends[i]; j <= end; j++) {
      sumRe -= re[row + j] * xRe[j] - im[row + j] * xIm[j];
      sumIm -= re[row + j] * xIm[j] + im[row + j] * xRe[j];
    }
    xRe[i] = sumRe * re[row + i] - sumIm * im[row + i];
    xIm[i] = sumRe * im[row + i] + sumIm * re[row + i];
  }
  return x;
}
