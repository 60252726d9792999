/** Arrays over a product of axes, the last varying fastest, and matrices that act along one axis. */
import { type ComplexVector, zeros } from '../../operators/linear/vector';
import { isZero } from '../vectors';

export const sizeOf = (lengths: readonly number[]): number => lengths.reduce((size, length) => size * length, 1);

/** The distance in the array between neighbours along the axis. */
export const strideOf = (lengths: readonly number[], axis: number): number => sizeOf(lengths.slice(axis + 1));

function addAlong(
  sum: Float64Array,
  sign: number,
  matrix: Float64Array,
  values: Float64Array,
  length: number,
  stride: number,
): void {
  const rows = matrix.length / length;
  for (let from = 0, to = 0; from < values.length; from += length * stride) {
    for (let i = 0; i < rows; i++, to += stride) {
      if (stride === 1) {
        let entry = 0;
        for (let j = 0; j < length; j++) entry += matrix[i * length + j] * values[from + j];
        sum[to] += sign * entry;
        continue;
      }
      for (let j = 0; j < length; j++) {
        const weight = sign * matrix[i * length + j];
        const start = from + j * stride;
        if (weight !== 0) for (let k = 0; k < stride; k++) sum[to + k] += weight * values[start + k];
      }
    }
  }
}

/** Applies a matrix, stored by rows and with `lengths[axis]` columns, to every line along the axis. */
export function along(
  matrix: Float64Array,
  values: Float64Array,
  lengths: readonly number[],
  axis: number,
): Float64Array {
  const result = new Float64Array((values.length * matrix.length) / lengths[axis] ** 2);
  addAlong(result, 1, matrix, values, lengths[axis], strideOf(lengths, axis));
  return result;
}

/** `along` for complex numbers. */
export function alongComplex(
  matrix: ComplexVector,
  values: ComplexVector,
  lengths: readonly number[],
  axis: number,
): ComplexVector {
  const [length, stride] = [lengths[axis], strideOf(lengths, axis)];
  const result = zeros((values.re.length * matrix.re.length) / length ** 2);
  const products = [
    [result.re, 1, matrix.re, values.re],
    [result.re, -1, matrix.im, values.im],
    [result.im, 1, matrix.re, values.im],
    [result.im, 1, matrix.im, values.re],
  ] as const;
  for (const [sum, sign, a, b] of products) if (!isZero(a) && !isZero(b)) addAlong(sum, sign, a, b, length, stride);
  return result;
}

/** Applies one matrix along each axis. */
export function alongEach(
  matrices: readonly Float64Array[],
  values: Float64Array,
  lengths: readonly number[],
): Float64Array {
  // The axes already done no longer matter to the stride.
  return matrices.reduce((result, matrix, axis) => along(matrix, result, lengths, axis), values);
}

/** `alongEach` for complex numbers. */
export function alongEachComplex(
  matrices: readonly ComplexVector[],
  values: ComplexVector,
  lengths: readonly number[],
): ComplexVector {
  return matrices.reduce((result, matrix, axis) => alongComplex(matrix, result, lengths, axis), values);
}
