/**
 * Interpolation on a few scattered nodes by radial functions and polynomials (Flyer et al. 2016).
 * The polynomials set the order of accuracy. The radial functions take up the spare nodes, which keeps one-sided
 * stencils stable. With polyharmonic splines there is no shape parameter, and no error at which refinement stalls.
 */
import type { Derivative } from '../problem/linear-form';
import { product } from '../product';
import type { Position } from './grid';
import { squaredDistance } from './neighbours';
import { factorReal } from './real-lu';

export interface Basis {
  /** The exponents of each monomial. */
  readonly monomials: readonly (readonly number[])[];
  /** The parameter of multiquadrics; without it the radial function is r⁵. */
  readonly shape?: number;
}

/** The weights on a stencil's nodes that give a derivative of the interpolant at a point. */
export type Stencil = (derivative: Derivative, point: Position) => Float64Array;

export function monomialsUpTo(degree: number, dimension: number): number[][] {
  const exponents = [...Array(degree + 1).keys()];
  return product(Array.from({ length: dimension }, () => exponents)).filter(
    (powers) => powers.reduce((a, b) => a + b) <= degree,
  );
}

/** The radial function as one of q = r², or its first or second derivative by q. */
function radial(q: number, order: number, shape: number | undefined): number {
  if (shape === undefined) return Math.sqrt(q) * (order === 0 ? q * q : order === 1 ? 2.5 * q : 3.75);
  const root = Math.sqrt(1 + shape ** 2 * q);
  return order === 0 ? root : order === 1 ? shape ** 2 / (2 * root) : -(shape ** 4) / (4 * root ** 3);
}

function radialDerivative([a, b]: Derivative, point: Position, node: Position, shape: number | undefined): number {
  const q = squaredDistance(point, node);
  if (a === undefined) return radial(q, 0, shape);
  if (b === undefined) return 2 * (point[a] - node[a]) * radial(q, 1, shape);
  return (
    4 * (point[a] - node[a]) * (point[b] - node[b]) * radial(q, 2, shape) + (a === b ? 2 * radial(q, 1, shape) : 0)
  );
}

function monomialDerivative(derivative: Derivative, point: Position, powers: readonly number[]): number {
  let value = 1;
  for (let axis = 0; axis < powers.length; axis++) {
    let power = powers[axis];
    for (const other of derivative) if (other === axis) value *= power--;
    for (; power > 0; power--) value *= point[axis];
  }
  return value;
}

/** The stencil on these nodes, of which the first is its centre and the last the farthest from it. */
export function stencil(points: readonly Position[], { monomials, shape }: Basis): Stencil {
  const [count, size] = [points.length, points.length + monomials.length];
  const radius = Math.sqrt(squaredDistance(points[0], points[count - 1]));
  const local = (point: Position): Position => point.map((x, axis) => (x - points[0][axis]) / radius);
  const [nodes, localShape] = [points.map(local), shape && shape * radius];
  const basisAt = (derivative: Derivative, point: Position): Float64Array => {
    const values = new Float64Array(size);
    for (let j = 0; j < count; j++) values[j] = radialDerivative(derivative, point, nodes[j], localShape);
    for (let j = count; j < size; j++) values[j] = monomialDerivative(derivative, point, monomials[j - count]);
    return values;
  };
  const rows = nodes.map((node) => basisAt([], node));
  for (let j = count; j < size; j++) rows.push(new Float64Array(size).map((_, i) => (i < count ? rows[i][j] : 0)));
  const solve = factorReal(rows);
  return (derivative, point) =>
    solve(basisAt(derivative, local(point)))
      .slice(0, count)
      .map((weight) => weight / radius ** derivative.length);
}
