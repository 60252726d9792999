/**
 * Iterative refinement of a solve with zI − A. Forming zI − A already rounds z to the precision of A's diagonal,
 * which costs a stiff matrix many digits. A residual summed in twice the precision brings them back, and the size
 * of each correction measures the error that was left.
 */
import { productError, sumError } from '../../numbers/double-double/algebra';
import type { SparseMatrix } from './sparse';
import { addScaled, type Complex, type ComplexVector, type LinearMap, norm, ONE } from './vector';

/** A solution, and an estimate of the norm of its error. */
export interface Solved {
  readonly x: ComplexVector;
  readonly error: number;
}

/** Tuned: each step must at least halve the error, and most gain several digits. */
const MAX_STEPS = 30;

/** Corrects x, in place, until its relative error is below `accuracy` or stops falling. */
export function refine(x: ComplexVector, correction: LinearMap, accuracy: number): Solved {
  let error = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const change = correction(x);
    const before = error;
    error = norm(change);
    addScaled(x, ONE, change);
    if (!(error < before / 2)) return { x, error: error + before };
    if (error <= accuracy * norm(x)) break;
  }
  return { x, error };
}

/** b − (zI − A)x, as if computed in twice the precision (the dot product of Ogita, Rump and Oishi 2005). */
export function residual(matrix: SparseMatrix, z: Complex, x: ComplexVector, b: ComplexVector): ComplexVector {
  return {
    re: residualPart(matrix, b.re, x.re, -z.re, x.im, z.im),
    im: residualPart(matrix, b.im, x.im, -z.re, x.re, -z.im),
  };
}

/** b + A·x + p·x + q·y. */
function residualPart(
  { n, rowStart, columns, values }: SparseMatrix,
  b: Float64Array,
  x: Float64Array,
  p: number,
  y: Float64Array,
  q: number,
): Float64Array {
  const result = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const first = p * x[i];
    const second = q * y[i];
    const shift = first + second;
    let sum = shift + b[i];
    let lost = productError(p, x[i], first) + productError(q, y[i], second);
    lost += sumError(first, second, shift) + sumError(shift, b[i], sum);
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
      const entry = values[at];
      const unknown = x[columns[at]];
      const product = entry * unknown;
      const next = sum + product;
      lost += productError(entry, unknown, product) + sumError(sum, product, next);
      sum = next;
    }
    result[i] = sum + lost;
  }
  return result;
}
