/** Lists of real vectors: their combinations, and orthonormal bases for them. */
import { type ComplexVector, EPSILON, largestEntry, realNorm } from '../operators/linear/vector';

/** Tuned: a vector depends on a basis if projecting it leaves less than this share, which is rounding. */
const DEPENDENT = 8 * EPSILON;

export const isZero = (values: Float64Array): boolean => largestEntry(values) === 0;

/** The largest entry, in modulus, of any of the vectors. */
export const largestOf = (vectors: readonly Float64Array[]): number =>
  vectors.reduce((size, values) => Math.max(size, largestEntry(values)), 0);

export const largestPart = ({ re, im }: ComplexVector): number => largestOf([re, im]);

/** Σ weights[j]·vectors[j]. */
export function combination(weights: ArrayLike<number>, vectors: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let j = 0; j < vectors.length; j++) {
    const weight = weights[j];
    const vector = vectors[j];
    for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
  }
  return sum;
}

/** Removes from the vector, in place, its parts along orthonormal ones, and returns them. Twice is enough (Kahan). */
export function removeParts(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const parts = new Float64Array(basis.length);
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((direction, k) => {
      let part = 0;
      for (let i = 0; i < vector.length; i++) part += direction[i] * vector[i];
      for (let i = 0; i < vector.length; i++) vector[i] -= part * direction[i];
      parts[k] += part;
    });
  }
  return parts;
}

/** The vector's coordinates in an orthonormal basis, which grows by one if it must. */
export function absorb(basis: Float64Array[], vector: Float64Array): Float64Array {
  const rest = vector.slice();
  const parts = removeParts(rest, basis);
  const length = realNorm(rest);
  if (!(length > DEPENDENT * realNorm(vector)) || basis.length === vector.length) return parts;
  basis.push(rest.map((entry) => entry / length));
  return Float64Array.of(...parts, length);
}
