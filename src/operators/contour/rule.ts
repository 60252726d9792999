/** A quadrature rule for the Bromwich integral of a real original, and the sums made with it. */
import type { Path } from '../../methods/rule';
import { type DoubleDouble, doubleDouble as A } from '../../numbers/double-double';
import { type Complex, type ComplexVector, polar, times } from '../linear/vector';

export type Shape = 'talbot' | 'hyperbola' | 'parabola';

/** u(t) ≈ Re Σ weights[k]·e^(nodes[k]·t)·U(nodes[k]). The nodes lie in the upper half plane, from the axis outward. */
export interface Quadrature {
  readonly shape: Shape;
  readonly nodes: readonly Complex[];
  readonly weights: readonly Complex[];
}

/**
 * The rule on a path in the plane (z − abscissa)·t. The weights are doubled to stand for the lower half too. The path
 * has twice the precision so that each node is rounded only once: that error is magnified by |zt|.
 */
export function quadratureOn(
  shape: Shape,
  { nodes, steps }: Path<DoubleDouble>,
  abscissa: number,
  t: number,
): Quadrature {
  return {
    shape,
    nodes: nodes.map((node) => A.toComplex(A.add(A.of(abscissa), A.divNumber(node, t)))),
    weights: steps.map((step) => A.toComplex(A.divNumber(step, t / 2))),
  };
}

/** weights[k]·e^((nodes[k] − shift)·t), which multiplies the transform's kth value in the sum for e^(−shift·t)·u(t). */
export function coefficient({ nodes, weights }: Quadrature, k: number, t: number, shift = 0): Complex {
  return times(weights[k], polar(Math.exp((nodes[k].re - shift) * t), nodes[k].im * t));
}

export function coefficients(rule: Quadrature, t: number, shift = 0): Complex[] {
  return rule.nodes.map((_, k) => coefficient(rule, k, t, shift));
}

/** sum += Re(coefficient·x), in place. */
export function addRealPart(sum: Float64Array, { re, im }: Complex, x: ComplexVector): void {
  for (let i = 0; i < sum.length; i++) sum[i] += re * x.re[i] - im * x.im[i];
}
