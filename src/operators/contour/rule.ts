/** A quadrature rule for the Bromwich integral of a real original, and the sums made with it. */
import { type Complex, type ComplexVector, polar, times } from '../linear/vector';

export type Shape = 'talbot' | 'hyperbola' | 'parabola';

/** u(t) ≈ Re Σ weights[k]·e^(nodes[k]·t)·U(nodes[k]). The nodes lie in the upper half plane, from the axis outward. */
export interface Rule {
  readonly shape: Shape;
  readonly nodes: readonly Complex[];
  readonly weights: readonly Complex[];
}

/** The midpoint rule with `count` steps along a path; the weight is h·z′/(πi). */
export function midpointRule(
  shape: Shape,
  count: number,
  step: number,
  point: (u: number) => Complex,
  tangent: (u: number) => Complex,
): Rule {
  const parameters = Array.from({ length: count }, (_, k) => (k + 0.5) * step);
  const weights = parameters.map((u) => times(tangent(u), { re: 0, im: -step / Math.PI }));
  return { shape, nodes: parameters.map(point), weights };
}

/** weights[k]·e^((nodes[k] − shift)·t), which multiplies the transform's kth value in the sum for e^(−shift·t)·u(t). */
export function coefficient({ nodes, weights }: Rule, k: number, t: number, shift = 0): Complex {
  return times(weights[k], polar(Math.exp((nodes[k].re - shift) * t), nodes[k].im * t));
}

export function coefficients(rule: Rule, t: number, shift = 0): Complex[] {
  return rule.nodes.map((_, k) => coefficient(rule, k, t, shift));
}

/** sum += Re(coefficient·x), in place. */
export function addRealPart(sum: Float64Array, { re, im }: Complex, x: ComplexVector): void {
  for (let i = 0; i < sum.length; i++) sum[i] += re * x.re[i] - im * x.im[i];
}
