/**
 * Least-squares solutions of a system within a growing subspace, at a cost independent of the number of nodes.
 *
 * The shapes of the forcing, and the image of each basis vector under each space operator, are kept as coordinates
 * in one orthonormal basis. At any s the system is then a small matrix whose columns lengthen from left to right.
 */
import { QR } from '../../operators/linear/qr';
import { type Complex, type ComplexVector, entryOf, norm, part, zeros } from '../../operators/linear/vector';
import { applyEach, type System } from '../system';
import { absorb, combination } from '../vectors';

/** The coordinates of the best solution in a subspace, and the norm of its residual. */
export interface SubspaceFit {
  readonly coordinates: ComplexVector;
  readonly residual: number;
}

export interface Subspace {
  readonly dimension: () => number;
  /** Adds a direction, unless it is there already. */
  extend(vector: Float64Array): void;
  solve(symbols: readonly Complex[], amplitudes: ComplexVector): SubspaceFit;
  /** The values at the nodes that coordinates stand for. */
  expand(coordinates: ComplexVector): ComplexVector;
}

/** It overwrites its arguments. */
function leastSquares(columns: readonly ComplexVector[], b: ComplexVector): SubspaceFit {
  const qr = new QR();
  for (const column of columns) qr.append(column);
  qr.reflect(b);
  return { residual: norm(part(b, columns.length)), coordinates: qr.solve(b) };
}

/** Σ weights[k]·vectors[k], for real vectors of any lengths up to `length`. */
function weighted(weights: (k: number) => Complex, vectors: readonly Float64Array[], length: number): ComplexVector {
  const sum = zeros(length);
  vectors.forEach((vector, k) => {
    const { re, im } = weights(k);
    for (let i = 0; i < vector.length; i++) {
      sum.re[i] += re * vector[i];
      sum.im[i] += im * vector[i];
    }
  });
  return sum;
}

/** An empty subspace. Residuals are measured with each row multiplied by its scale. */
export function subspace(system: System, shapes: readonly Float64Array[], scales: Float64Array): Subspace {
  const [basis, range]: Float64Array[][] = [[], []];
  const inRange = (vector: Float64Array): Float64Array =>
    absorb(
      range,
      vector.map((entry, i) => entry * scales[i]),
    );
  const loads = shapes.map(inRange);
  const images: Float64Array[][] = [];
  const expandPart = (weights: Float64Array): Float64Array =>
    basis.length > 0 ? combination(weights, basis) : new Float64Array(scales.length);
  return {
    dimension: () => basis.length,
    extend: (vector) => {
      absorb(basis, vector);
      if (basis.length > images.length) images.push(applyEach(system, basis[images.length]).map(inRange));
    },
    solve: (symbols, amplitudes) =>
      leastSquares(
        images.map((parts, k) => weighted((g) => symbols[g], parts, Math.max(k + 1, parts[parts.length - 1].length))),
        weighted((r) => entryOf(amplitudes, r), loads, Math.max(range.length, basis.length)),
      ),
    expand: ({ re, im }) => ({ re: expandPart(re), im: expandPart(im) }),
  };
}
