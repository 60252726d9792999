/**
 * The complex Schur form of a real matrix, by Francis's double-shift QR iteration on its
 * Hessenberg form (Golub and Van Loan, Matrix Computations, section 7.5).
 */
import { InversionError } from '../../errors';
import { type ComplexMatrix, type RealMatrix, transpose } from './dense';
import type { Hessenberg } from './hessenberg';
import {
  type Complex,
  type ComplexVector,
  divide,
  entryOf,
  EPSILON,
  fromReal,
  largestEntry,
  minus,
  modulus,
  setEntry,
  zeros,
} from './vector';

/** A = U·T·Uᴴ, with U unitary and T upper triangular. */
export interface Schur {
  readonly t: ComplexMatrix;
  readonly u: ComplexMatrix;
}

/** Tuned: an eigenvalue takes two or three sweeps as a rule, and a defective one some dozens. */
const MAX_SWEEPS = 300;
/** Tuned: every so many sweeps an arbitrary shift breaks the cycles that permutation matrices cause. */
const CYCLE_LENGTH = 10;
/** Tuned: that shift, in units of the last two subdiagonal entries. */
const ARBITRARY = { shift: 0.75, product: -0.4 };

export function schur({ h, qTransposed }: Hessenberg): Schur {
  const { n } = h;
  const basis = qTransposed.values.slice();
  const values = quasiTriangular(h, basis);
  const t = { n, ...fromReal(values) };
  const u = { n, ...fromReal(transpose({ n, values: basis }).values) };
  for (let k = 0; k + 1 < n; k++) {
    const below = values[(k + 1) * n + k];
    if (below === 0) continue;
    // The block's eigenvector (λ − d, c) becomes the first of its two axes.
    const [lambda] = blockEigenvalues(values, n, k);
    const first = { re: lambda.re - values[(k + 1) * n + k + 1], im: lambda.im };
    const length = Math.hypot(modulus(first), below);
    const cosine = { re: first.re / length, im: first.im / length };
    const sine = below / length;
    for (let i = 0; i < n; i++) rotate(t, k * n + i, (k + 1) * n + i, { re: cosine.re, im: -cosine.im }, sine);
    for (let i = 0; i < n; i++) for (const matrix of [t, u]) rotate(matrix, i * n + k, i * n + k + 1, cosine, sine);
    t.re[(k + 1) * n + k] = t.im[(k + 1) * n + k] = 0;
  }
  return { t, u };
}

export const eigenvaluesOf = (t: ComplexMatrix): Complex[] =>
  Array.from({ length: t.n }, (_, k) => entryOf(t, k * t.n + k));

/** A triangular T's kth eigenvector, up to its entry k, which is 1. Equal eigenvalues are held `floor` apart. */
export function eigenvector(t: ComplexMatrix, k: number, floor = 0): ComplexVector {
  const { n, re, im } = t;
  const x = zeros(k + 1);
  x.re[k] = 1;
  for (let i = k - 1; i >= 0; i--) {
    let sumRe = 0;
    let sumIm = 0;
    for (let j = i + 1, at = i * n + j; j <= k; j++, at++) {
      sumRe += re[at] * x.re[j] - im[at] * x.im[j];
      sumIm += re[at] * x.im[j] + im[at] * x.re[j];
    }
    if (sumRe === 0 && sumIm === 0) continue;
    const gap = minus(entryOf(t, k * n + k), entryOf(t, i * n + i));
    setEntry(x, i, divide({ re: sumRe, im: sumIm }, modulus(gap) > floor ? gap : { re: floor, im: 0 }));
  }
  return x;
}

/** (x, y) ← (c·x + s·y, conj(c)·y − s·x) for the entries at a and b. */
function rotate({ re, im }: ComplexMatrix, a: number, b: number, c: Complex, s: number): void {
  const [xRe, xIm, yRe, yIm] = [re[a], im[a], re[b], im[b]];
  re[a] = c.re * xRe - c.im * xIm + s * yRe;
  im[a] = c.re * xIm + c.im * xRe + s * yIm;
  re[b] = c.re * yRe + c.im * yIm - s * xRe;
  im[b] = c.re * yIm - c.im * yRe - s * xIm;
}

/** The eigenvalues of the 2 × 2 block at (k, k), the one farther from its last diagonal entry first. */
function blockEigenvalues(values: Float64Array, n: number, k: number): Complex[] {
  const at = k * n + k;
  const block = Float64Array.of(values[at], values[at + 1], values[at + n], values[at + n + 1]);
  const scale = largestEntry(block);
  const [a, b, c, d] = block.map((entry) => entry / scale);
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [root, -root].map((im) => ({ re: (d + half) * scale, im: im * scale }));
  const far = half + (half < 0 ? -root : root);
  return [d + far, far === 0 ? d : d - (b * c) / far].map((re) => ({ re: re * scale, im: 0 }));
}

/** Iterates until only 1 × 1 and 2 × 2 diagonal blocks remain. The basis is updated in place. */
function quasiTriangular(h: RealMatrix, basisRows: Float64Array): Float64Array {
  const { n } = h;
  const scale = 2 ** Math.floor(Math.log2(largestEntry(h.values) || 1));
  const values = h.values.map((entry) => entry / scale);
  for (let high = n - 1, sweeps = 0; high > 0;) {
    const low = deflate(values, n, high, sweeps > CYCLE_LENGTH);
    if (high - low < 2) {
      high = low - 1;
      sweeps = 0;
    } else if (++sweeps > MAX_SWEEPS) {
      throw new InversionError('accuracy', 'The eigenvalues of the matrix did not converge. Try rescaling it.');
    } else {
      sweep(values, n, low, high, firstColumn(values, n, low, high, sweeps % CYCLE_LENGTH === 0), basisRows);
    }
  }
  return values.map((entry) => entry * scale);
}

/** The first row of the unreduced block ending at `high`. A stalled block is judged against the whole matrix. */
function deflate(h: Float64Array, n: number, high: number, stalled: boolean): number {
  for (let k = high; k > 0; k--) {
    const at = k * n + k;
    const neighbours = Math.abs(h[at]) + Math.abs(h[at - n - 1]);
    if (Math.abs(h[at - 1]) <= EPSILON * (stalled ? neighbours + 1 : neighbours)) {
      h[at - 1] = 0;
      return k;
    }
  }
  return 0;
}

/** The first column of (H − σ₁)(H − σ₂), the shifts being the eigenvalues of the block's last 2 × 2 corner. */
function firstColumn(h: Float64Array, n: number, low: number, high: number, arbitrary: boolean): number[] {
  const top = low * n + low;
  const end = high * n + high;
  const kick = Math.abs(h[end - 1]) + Math.abs(h[end - n - 2]);
  const a = (arbitrary ? h[end] + ARBITRARY.shift * kick : h[end - n - 1]) - h[top];
  const d = (arbitrary ? h[end] + ARBITRARY.shift * kick : h[end]) - h[top];
  const bc = arbitrary ? ARBITRARY.product * kick * kick : h[end - 1] * h[end - n];
  return [(a * d - bc) / h[top + n] + h[top + 1], h[top + n + 1] - h[top] - a - d, h[top + 2 * n + 1]];
}

/** Chases the bulge that `start` makes down the block, one reflection of three rows at a time. */
function sweep(h: Float64Array, n: number, low: number, high: number, start: number[], basisRows: Float64Array): void {
  const w = Float64Array.from(start);
  for (let k = low; k < high; k++) {
    const size = Math.min(3, high - k + 1);
    if (k > low) for (let i = 0; i < 3; i++) w[i] = i < size ? h[(k + i) * n + k - 1] : 0;
    const length = Math.hypot(w[0], w[1], w[2]) * (w[0] < 0 ? -1 : 1);
    if (length === 0) continue;
    if (k > low) for (let i = 0; i < size; i++) h[(k + i) * n + k - 1] = i === 0 ? -length : 0;
    const head = w[0] + length;
    w[0] = head / length;
    w[1] /= head;
    w[2] /= head;
    reflect(h, w, size, k * n + k, n, 1, n - k);
    reflect(h, w, size, k, 1, n, Math.min(high, k + 3) + 1);
    reflect(basisRows, w, size, k * n, n, 1, n);
  }
}

/** Applies I − w₀·vvᵀ, v = (1, w₁, w₂), to `count` groups `step` apart, each of `size` entries `gap` apart. */
function reflect(
  a: Float64Array,
  w: Float64Array,
  size: number,
  at: number,
  gap: number,
  step: number,
  count: number,
): void {
  const weight = w[0];
  const second = w[1];
  const third = w[2];
  for (let i = 0; i < count; i++, at += step) {
    const sum = weight * (a[at] + second * a[at + gap] + (size === 3 ? third * a[at + 2 * gap] : 0));
    a[at] -= sum;
    a[at + gap] -= sum * second;
    if (size === 3) a[at + 2 * gap] -= sum * third;
  }
}
