/**
 * Talbot's curve as optimised for singularities on the negative real axis, and summed by the midpoint rule.
 *
 * Dingfelder and Weideman (2015) take z = N·ζ(θ) for −π ≤ θ ≤ π, with ζ(θ) = −σ + μθ·cot(αθ) + iνθ. The error is of
 * order e^(−cN), and c is at best 1.358. Equation numbers are theirs, except in the last function.
 */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { TURN, hypot } from '../numbers/plane';
import { lastWhere } from '../numbers/search';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';
import { type TalbotGrid, buildTalbotRule } from './talbot';

/** The two numbers that fix a contour: the cotangent's α, and the rate c that the contour aims at. */
export interface TalbotShape {
  readonly alpha: number;
  readonly c: number;
}

/** σ, μ and ν by (12). They give ζ a double zero at ic, and Re ζ(π) = −c. */
export function talbotConstants({ alpha, c }: TalbotShape): { sigma: number; mu: number; nu: number } {
  const twiceAlphaC = 2 * alpha * c;
  const [sigma, mu, nu] = [twiceAlphaC * c, 2 * Math.sinh(alpha * c) ** 2, Math.sinh(twiceAlphaC) - twiceAlphaC];
  const B = c / (sigma - (mu * Math.PI) / Math.tan(alpha * Math.PI));
  return { sigma: sigma * B, mu: mu * B, nu: nu * B };
}

/**
 * The α that gives the largest c: the solution of the saddle-point equations (13), which the paper prints as 0.6407
 * and 1.3580. Solving them takes longer than a whole inversion, so `npm run papers` and a test do that instead.
 */
export const FASTEST_SHAPE: TalbotShape = { alpha: 0.6406598345, c: 1.357971404702452 };

/** ζ(0): the terms of the sum are e^(N·ζ(0)) times larger than its value. */
export function talbotVertex(shape: TalbotShape): number {
  const { sigma, mu } = talbotConstants(shape);
  return mu / shape.alpha - sigma;
}

/**
 * Roundoff control (18) for an arithmetic of fixed precision. Past the N at which rounding takes over, c is
 * lowered until truncation and rounding are equal. The contour narrows, so this is for real singularities only.
 */
export function controlledTalbotShape(nodes: number, bits: number): TalbotShape {
  const { alpha } = FASTEST_SHAPE;
  const fits = (c: number): boolean => c + talbotVertex({ alpha, c }) <= (bits * Math.LN2) / nodes;
  return fits(FASTEST_SHAPE.c) ? FASTEST_SHAPE : { alpha, c: lastWhere(fits, 0, FASTEST_SHAPE.c) };
}

/** The midpoint rule (4) with an even number N of nodes, of which the N/2 above the axis are listed. */
export function optimizedTalbotRule<T>(A: Arithmetic<T>, N: number, shape: TalbotShape = FASTEST_SHAPE): Rule<T> {
  return cachedRule(A, `talbot-optimized ${N} ${shape.c}`, () => {
    const { sigma, mu, nu } = talbotConstants(shape);
    const curve = { offset: -N * sigma, mu: N * mu, alpha: shape.alpha, nu: N * nu };
    return buildTalbotRule(A, { ...curve, step: TURN / N, first: 0.5, nodes: N / 2 });
  });
}

/** Derived: 1/√a, where ζ ≈ −a·(θ − ic)² beside its double zero. */
const SENSITIVITY = 2.77;

/**
 * The N for an error of e^(−decay) from a singularity at z near the real axis, where |z| is small beside N. There
 * the rate c falls by a multiple of Re √(z/N), because ζ has a double zero.
 */
export function nodesForNearPoint({ re, im }: Complex, decay: number): number {
  const { c } = FASTEST_SHAPE;
  const fall = SENSITIVITY * Math.sqrt((hypot(re, im) + re) / 2);
  return ((fall + Math.sqrt(fall * fall + 4 * c * Math.max(0, decay + re))) / (2 * c)) ** 2;
}

/** Tuned to Table II: a complex singularity costs half as many nodes again as it takes to enclose it. */
const ENCLOSING_FACTOR = 1.5;

/** The same for a singularity at any height. */
export function nodesForPoint({ re, im }: Complex, decay: number): number {
  const { alpha, c } = FASTEST_SHAPE;
  if (im === 0) return decay / c;
  const { sigma, mu, nu } = talbotConstants(FASTEST_SHAPE);
  const isRightOfRay = (theta: number): boolean =>
    (mu * theta) / Math.tan(alpha * theta) - sigma > (re / Math.abs(im)) * nu * theta;
  const enclosing = Math.abs(im) / (nu * lastWhere(isRightOfRay, 0, Math.PI));
  return decay / c + ENCLOSING_FACTOR * enclosing;
}

/**
 * Weideman (2006), (4.5): z = N(−s + m(θ·cot θ + inθ)) with step π/N has an error of e^(−rate·N). Only the share
 * `visible` of its nodes adds more than that.
 */
const WEIDEMAN = { s: 0.48137507, m: 0.6442951, n: 0.56528993, rate: 1.89746098, visible: 0.7409 };

/**
 * Weideman's grid for an error of e^(−decay). It takes 6% more nodes than the contour above, but its vertex is a third
 * further left, so it rounds less in doubles.
 */
export function weidemanGrid(decay: number): TalbotGrid {
  const { s, m, n, rate, visible } = WEIDEMAN;
  const nodes = Math.ceil((visible * decay) / rate);
  const N = nodes / visible;
  return { offset: -N * s, mu: N * m, alpha: 1, nu: N * m * n, step: Math.PI / N, first: 0.5, nodes };
}
