/**
 * Regions that hold the spectrum of a matrix, found without its eigenvalues.
 *
 * The numerical range {xᴴAx : ‖x‖ = 1} reaches as far in direction θ as the largest eigenvalue of the Hermitian
 * matrix cos θ·S − i sin θ·K, where S and K are the symmetric and skew parts of A. Unlike the spectrum, it bounds
 * every function of A: ‖f(A)‖ ≤ (1 + √2)·max |f| on it (Crouzeix and Palencia 2017).
 */
import { isPositiveDefinite } from '../linear/lu';
import { narrowOrdering } from '../linear/ordering';
import { entriesOf, type SparseMatrix, sparseMatrix, transposeSparse } from '../linear/sparse';
import { bandFor, toBand } from '../linear/sparse-lu';
import { type Circulant, circulantEigenvalues } from '../linear/toeplitz';
import { type Complex, EPSILON, largestEntry, modulus } from '../linear/vector';
import { DIRECTIONS, intersect, type HalfPlanes, limitsOfPoints } from './polygon';

export interface NumericalRange {
  readonly limits: HalfPlanes;
  /** The matrix is symmetric, or skew-symmetric apart from a multiple of I, so the constant above is 1. */
  readonly normal: boolean;
}

/** S and K, on one pattern. */
export interface MatrixParts {
  readonly symmetric: SparseMatrix;
  readonly skew: SparseMatrix;
}

/** Tuned: the directions in which a limit is worth sharpening: θ = 0, and slopes from 1/64 to 4. */
const SHARPENED = [0, 5, 7, 9, 11, 13];
/** Tuned: the abscissa is sharpened to within this share of itself, and the other limits to within the second. */
const [ABSCISSA_SHARE, LIMIT_SHARE] = [1e-3, 0.2];
/** Tuned: halfPlanes are raised by this share of the largest entry, to cover their rounding. */
const ROUNDING = 8 * EPSILON;

export function partsOf(matrix: SparseMatrix): MatrixParts {
  const part = (sign: number): SparseMatrix =>
    sparseMatrix(matrix.n, (add) =>
      entriesOf(matrix)((row, column, value) => {
        add(row, column, value / 2);
        add(column, row, (sign * value) / 2);
      }),
    );
  return { symmetric: part(1), skew: part(-1) };
}

/** By Gershgorin's theorem, which is sharp for the usual differences with constant coefficients. */
export function gershgorinRange({ symmetric, skew }: MatrixParts): NumericalRange {
  const { n, rowStart, columns, values } = symmetric;
  const limitIn = (d: Complex): number => {
    let limit = -Infinity;
    for (let i = 0; i < n; i++) {
      let centre = 0;
      let radius = 0;
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        if (columns[at] === i) centre = d.re * values[at];
        else radius += modulus({ re: d.re * values[at], im: d.im * skew.values[at] });
      }
      limit = Math.max(limit, centre + radius * (1 + ROUNDING / 2));
    }
    return limit;
  };
  const isSymmetric = largestEntry(skew.values) === 0;
  let isSkew = true;
  entriesOf(symmetric)((row, column, value) => (isSkew &&= value === (row === column ? values[0] : 0)));
  return {
    limits: DIRECTIONS.map((d) => (isSymmetric && d.re * d.im > 0 ? Infinity : limitIn(d))),
    normal: isSymmetric || isSkew,
  };
}

/** A Toeplitz matrix is part of a circulant, which is normal: its numerical range is the hull of its eigenvalues. */
export function circulantRange(circulant: Circulant): NumericalRange {
  const rounding = ROUNDING * largestEntry(circulant);
  return { limits: limitsOfPoints(circulantEigenvalues(circulant)).map((limit) => limit + rounding), normal: false };
}

/** The hull of Gershgorin's discs by rows and by columns. It holds the spectrum, but not the numerical range. */
export function gershgorinDiscs(matrix: SparseMatrix): HalfPlanes {
  const hull = (rows: SparseMatrix): HalfPlanes => {
    const centres = new Float64Array(rows.n);
    const radii = new Float64Array(rows.n);
    entriesOf(rows)((row, column, value) =>
      row === column ? (centres[row] = value) : (radii[row] += Math.abs(value)),
    );
    return DIRECTIONS.map((d) =>
      centres.reduce((most, centre, i) => Math.max(most, d.re * centre + radii[i]), -Infinity),
    );
  };
  return intersect(hull(matrix), hull(transposeSparse(matrix)));
}

/**
 * Lowers limits that exceed `resolution`, by bisection: c is a limit exactly when c·I minus the Hermitian matrix is
 * positive definite, which a factorisation decides.
 */
export function sharpen(range: NumericalRange, parts: MatrixParts, resolution: number): NumericalRange {
  const ordering = narrowOrdering(parts.symmetric);
  const band = bandFor(ordering);
  const isLimit = (d: Complex, limit: number): boolean => {
    const re = parts.symmetric.values.map((entry) => -d.re * entry);
    const im = parts.skew.values.map((entry) => d.im * entry);
    return isPositiveDefinite(toBand({ ...parts.symmetric, re, im }, ordering, band), limit);
  };
  const rounding = ROUNDING * largestEntry(parts.symmetric.values);
  const limits = range.limits.map((limit, k) => {
    if (!SHARPENED.includes(k) || limit === Infinity || limit <= resolution) return limit;
    if (isLimit(DIRECTIONS[k], resolution)) return resolution + rounding;
    let [low, high] = [resolution, limit];
    while (high - low > Math.max(resolution, (k === 0 ? ABSCISSA_SHARE : LIMIT_SHARE) * low)) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      if (isLimit(DIRECTIONS[k], middle)) high = middle;
      else low = middle;
    }
    return high + rounding;
  });
  return { ...range, limits };
}
