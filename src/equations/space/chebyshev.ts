/** Chebyshev collocation on an interval (Trefethen 2000, chapter 6), with barycentric interpolation. */
import { identity } from '../../operators/linear/dense';
import type { Interval } from '../problem/region';

export interface ChebyshevAxis {
  /** Ascending, with both ends. */
  readonly nodes: readonly number[];
  /** The matrices, stored by rows, of the derivatives of order 0, 1 and 2. */
  readonly derivatives: readonly Float64Array[];
}

const barycentricWeight = (j: number, n: number): number => (j & 1 ? -1 : 1) * (j === 0 || j === n ? 0.5 : 1);

/** The next derivative's matrix by Welfert's recursion. Each diagonal entry makes its row vanish on constants. */
function nextDerivative(lower: Float64Array, order: number, n: number, half: number): Float64Array {
  const size = n + 1;
  const matrix = new Float64Array(size * size);
  // An angle past π/2 is reflected, so that its sine keeps its relative accuracy.
  const sine = (k: number): number => Math.sin((Math.PI * Math.min(k, 2 * n - k)) / (2 * n));
  for (let i = 0; i < size; i++) {
    const row = matrix.subarray(i * size, (i + 1) * size);
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      const gap = 2 * half * sine(i + j) * sine(i - j);
      const ratio = barycentricWeight(j, n) / barycentricWeight(i, n);
      row[j] = (order * (ratio * lower[i * size + i] - lower[i * size + j])) / gap;
    }
    let sum = 0;
    for (let far = n; far > 0; far--) sum += (row[i - far] ?? 0) + (row[i + far] ?? 0);
    row[i] = -sum;
  }
  return matrix;
}

/** The n + 1 extreme points of T_n on the interval. */
export function chebyshevAxis(n: number, [low, high]: Interval): ChebyshevAxis {
  const [centre, half] = [(low + high) / 2, (high - low) / 2];
  const nodes = Array.from({ length: n + 1 }, (_, j) => centre + half * Math.sin((Math.PI * (2 * j - n)) / (2 * n)));
  [nodes[0], nodes[n]] = [low, high];
  const zeroth = identity(n + 1).values;
  const first = nextDerivative(zeroth, 1, n, half);
  return { nodes, derivatives: [zeroth, first, nextDerivative(first, 2, n, half)] };
}

/** The matrix that takes values at the nodes to values at the targets. */
export function interpolation(nodes: readonly number[], targets: readonly number[]): Float64Array {
  const matrix = new Float64Array(targets.length * nodes.length);
  targets.forEach((x, i) => {
    let row = nodes.map((node, j) => barycentricWeight(j, nodes.length - 1) / (x - node));
    if (!row.every(Number.isFinite)) row = row.map((entry) => (Number.isFinite(entry) ? 0 : 1));
    const sum = row.reduce((a, b) => a + b);
    matrix.set(
      row.map((entry) => entry / sum),
      i * nodes.length,
    );
  });
  return matrix;
}

/** The matrix that takes values at n + 1 nodes to their last three Chebyshev coefficients, but for sign. */
export function lastCoefficients(n: number): Float64Array {
  return new Float64Array(3 * (n + 1)).map((_, at) => {
    const [below, j] = [Math.floor(at / (n + 1)), at % (n + 1)];
    return (2 / n) * barycentricWeight(j, n) * Math.cos((Math.PI * below * j) / n);
  });
}
