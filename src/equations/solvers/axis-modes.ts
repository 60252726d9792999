/**
 * An operator along one axis in the basis that makes it diagonal, or triangular where advection leaves its
 * eigenvectors nearly parallel. The boundary unknowns are eliminated.
 *
 * What is decomposed is the inverse of the shifted operator. The operator's own entries grow like n⁴, and its Schur
 * form would put rounding errors of that size on the slow modes, which make up the solution.
 */
import type { ComplexMatrix } from '../../operators/linear/dense';
import { hessenberg } from '../../operators/linear/hessenberg';
import { factorDense } from '../../operators/linear/lu';
import { eigenvector, schur } from '../../operators/linear/schur';
import {
  type Complex,
  type ComplexVector,
  conjugate,
  entryOf,
  fromReal,
  largestEntry,
  setEntry,
  ZERO,
  zeros,
} from '../../operators/linear/vector';
import type { ChebyshevAxis } from '../space/chebyshev';
import { alongComplex } from '../space/tensor';
import type { AxisOperator } from './separation';

export interface AxisModes {
  /** The operator in the basis of modes: upper triangular, and perhaps diagonal. */
  readonly operator: ComplexMatrix;
  readonly isDiagonal: boolean;
  /** Modes by nodes. From a right-hand side to the modes of its rows of the equation. */
  readonly fromInterior: ComplexVector;
  /** Modes by nodes. From a right-hand side to the modes of the source that its boundary values amount to. */
  readonly fromBoundary: ComplexVector;
  /** Nodes by modes. From modes to values, which are left zero at an end with a condition. */
  readonly toValues: ComplexVector;
  /** The rows of the boundary conditions, with the node of each. */
  readonly conditions: readonly { readonly node: number; readonly row: Float64Array }[];
}

/** Tuned: eigenvectors are used if they multiply rounding errors by no more than about this. */
const WORST_CONDITION = 20;

/** Tuned: irrational, so that the shift falls on no eigenvalue of a problem with round coefficients. */
const SHIFT_FACTOR = Math.SQRT2;

function matrixOf(rows: number, columns: number, entry: (i: number, j: number) => Complex): ComplexVector {
  const matrix = zeros(rows * columns);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) setEntry(matrix, i * columns + j, entry(i, j));
  return matrix;
}

const multiply = (a: ComplexVector, b: ComplexVector, inner: number): ComplexVector =>
  alongComplex(a, b, [inner, b.re.length / inner], 0);

function inverse({ n, re, im }: ComplexMatrix): ComplexMatrix {
  const solve = factorDense({ n, re: re.slice(), im: im.slice() });
  const columns = Array.from({ length: n }, (_, j) => solve(fromReal(new Float64Array(n).fill(1, j, j + 1))));
  return { n, ...matrixOf(n, n, (i, j) => entryOf(columns[j], i)) };
}

/** The eigenvectors of an upper triangular matrix, as the columns of another with ones on its diagonal. */
function eigenvectors(t: ComplexMatrix): ComplexMatrix {
  const columns = Array.from({ length: t.n }, (_, j) => eigenvector(t, j));
  return { n: t.n, ...matrixOf(t.n, t.n, (i, j) => (i <= j ? entryOf(columns[j], i) : ZERO)) };
}

/** matrix = basis·form·dual, with dual the inverse of basis. */
function decompose(
  n: number,
  values: Float64Array,
): { form: ComplexMatrix; basis: ComplexVector; dual: ComplexVector; isDiagonal: boolean } {
  const { t, u } = schur(hessenberg({ n, values }));
  const adjoint = matrixOf(n, n, (i, j) => conjugate(entryOf(u, j * n + i)));
  const vectors = eigenvectors(t);
  const isSmall = ({ re, im }: ComplexVector): boolean => largestEntry(re) + largestEntry(im) <= WORST_CONDITION;
  const duals = isSmall(vectors) ? inverse(vectors) : undefined;
  if (!duals || !isSmall(duals)) return { form: t, basis: u, dual: adjoint, isDiagonal: false };
  const form = { n, ...matrixOf(n, n, (i, j) => (i === j ? entryOf(t, i * n + i) : ZERO)) };
  return { form, basis: multiply(u, vectors, n), dual: multiply(duals, adjoint, n), isDiagonal: true };
}

/** A number beside the spectrum, about as far from it as its first eigenvalues are from each other. */
function shiftFor({ weights: [reaction, drift, diffusion] }: AxisOperator, length: number): number {
  const side = Math.sign(diffusion.reduce((sum, weight) => sum + weight)) || -1;
  const gap = largestEntry(diffusion) / length ** 2 + largestEntry(drift) / length || largestEntry(reaction) || 1;
  return side * (Math.max(...reaction.map((weight) => side * weight)) + SHIFT_FACTOR * gap);
}

export function axisModes({ nodes, derivatives }: ChebyshevAxis, axis: AxisOperator): AxisModes {
  const size = nodes.length;
  const shift = shiftFor(axis, nodes[size - 1] - nodes[0]);
  const conditionAt = (i: number): readonly number[] | undefined => axis.ends[[0, size - 1].indexOf(i)];
  const rows = nodes.map((_, i) => {
    const weights = conditionAt(i) ?? axis.weights.map((weight, order) => weight[i] - (order === 0 ? shift : 0));
    return new Float64Array(size).map((_, j) =>
      weights.reduce((sum, weight, order) => sum + weight * derivatives[order][i * size + j], 0),
    );
  });
  // Rows of equal size let the pivoting treat the boundary rows fairly.
  const scales = rows.map((row) => 2 ** -Math.round(Math.log2(largestEntry(row))));
  const green = inverse({ n: size, ...matrixOf(size, size, (i, j) => ({ re: scales[i] * rows[i][j], im: 0 })) }).re.map(
    (entry, at) => entry * scales[at % size],
  );

  const kept = [...nodes.keys()].filter((i) => !conditionAt(i));
  const n = kept.length;
  const { form, basis, dual, isDiagonal } = decompose(
    n,
    Float64Array.from(kept.flatMap((i) => kept.map((j) => green[i * size + j]))),
  );
  const shifted = inverse(form);
  const lifts = matrixOf(n, size, (i, j) => ({ re: conditionAt(j) ? green[kept[i] * size + j] : 0, im: 0 }));
  return {
    operator: { ...shifted, re: shifted.re.map((entry, at) => (at % (n + 1) === 0 ? entry + shift : entry)) },
    isDiagonal,
    fromInterior: matrixOf(n, size, (i, j) => (conditionAt(j) ? ZERO : entryOf(dual, i * n + j - kept[0]))),
    fromBoundary: multiply(shifted, multiply(dual, lifts, n), n),
    toValues: matrixOf(size, n, (i, j) => (conditionAt(i) ? ZERO : entryOf(basis, (i - kept[0]) * n + j))),
    conditions: [0, size - 1].filter(conditionAt).map((node) => ({ node, row: rows[node] })),
  };
}
