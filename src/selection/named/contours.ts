/** The methods whose contour bends left round the singularities. Each plan encloses all that can reach the digits. */
import { type OpenCurve, type CurveFamily, type CurveGrid, fitCurve, optimalRate } from '../../methods/curve';
import { HYPERBOLAS, type HyperbolaGrid, focusOf, hyperbolaRule } from '../../methods/hyperbola';
import { PARABOLAS, type ParabolaGrid, parabolaRule, weightLoss } from '../../methods/parabola';
import {
  controlledTalbotShape,
  FASTEST_SHAPE,
  nodesForPoint,
  optimizedTalbotRule,
  talbotConstants,
  talbotVertex,
} from '../../methods/talbot-optimized';
import { type TalbotContour, talbotRule, talbotStrategy } from '../../methods/talbot-strategy';
import { BITS_PER_DIGIT } from '../../numbers/log-scale';
import { lastWhere } from '../../numbers/search';
import {
  growthAllowed,
  heightOf,
  type NamedMethod,
  type MethodPlan,
  type ScaledProblem,
  tapered,
  truncated,
} from './plan';

const WEAKNESS = 'a transform that grows in the left half plane or has singularities far from the real axis';

/** Bits lost to a contour whose vertex is at Re z = `vertex` and whose exponents are as large as `extent`. */
const lossOn = (vertex: number, extent: number): number => vertex * Math.LOG2E + Math.log2(2 + extent);

function talbotPlan(contour: TalbotContour): MethodPlan {
  const { tau, offset, nu, n } = contour;
  return {
    nodes: n,
    loss: lossOn(tau + offset, tau * nu),
    parameters: (shift, t) => ({ lambda: tau / t, sigma: shift + offset / t, nu, n }),
    start: tapered((A) => talbotRule(A, contour)),
  };
}

/** Derived: Talbot's fits hold for D up to three quarters of the working digits c. */
const TALBOT_SHARE = 0.75;

function talbotContour({ points, precision = Infinity }: ScaledProblem, D: number): TalbotContour {
  return talbotStrategy(points, D, Math.min(D / TALBOT_SHARE, precision / BITS_PER_DIGIT));
}

export const talbot: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  plan: (problem, decay) => talbotPlan(talbotContour(problem, decay / Math.LN10)),
  classical: (problem, n) =>
    talbotPlan({
      ...talbotContour(
        problem,
        lastWhere((D) => talbotContour(problem, D).n <= n, 1, n),
      ),
      n,
    }),
};

function optimizedPlan(problem: ScaledProblem, nodes: number): MethodPlan {
  const N = 2 * Math.ceil(nodes / 2);
  const controlled = problem.precision !== undefined && heightOf(problem) === 0;
  const shape = controlled ? controlledTalbotShape(N, problem.precision) : FASTEST_SHAPE;
  return {
    nodes: N / 2,
    loss: lossOn(N * talbotVertex(shape), N),
    parameters: (shift) => ({ N, ...talbotConstants(shape), ...shape, shift }),
    start: truncated((A) => optimizedTalbotRule(A, N, shape)),
  };
}

export const talbotOptimized: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  plan: (problem, decay) =>
    optimizedPlan(
      problem,
      problem.points.reduce((most, z) => Math.max(most, nodesForPoint(z, decay)), decay / FASTEST_SHAPE.c),
    ),
  classical: optimizedPlan,
};

/** Tuned: a singularity that has nearly died out is still enclosed, and damped by this share of the decay. */
const LEAST_DAMPING = 1 / 4;

/** The papers' optimum if it will do, and otherwise a curve fitted round the singularities. */
function fitted<C extends OpenCurve>(family: CurveFamily<C>, problem: ScaledProblem, decay: number): CurveGrid<C> {
  const { points, ratio } = problem;
  // A vertex further right than this would cost more in bits than it saves in nodes.
  const mostVertex = Math.min(growthAllowed(problem, decay), decay + heightOf(problem) / 2);
  // The terms must be small at the last node, which is half a step short of the end.
  const whole = (nodes: number): number => Math.ceil(nodes + 0.5);
  const optimum = heightOf(problem) === 0 && family.optimum(whole(decay / optimalRate(family, ratio)), ratio);
  if (optimum && optimum.vertex <= mostVertex) return optimum;
  const grid = fitCurve(family, { inside: points, decay, ratio, leastDamping: LEAST_DAMPING * decay }, mostVertex);
  return { ...grid, nodes: whole(grid.nodes) };
}

function hyperbolaPlan(grid: HyperbolaGrid, ratio: number): MethodPlan {
  const { vertex, mu, alpha, step: h, nodes: M } = grid;
  return {
    nodes: M,
    loss: lossOn(vertex, mu * Math.cosh(h * M)),
    // In the papers' form s = shift + μ(1 + sin(iu − α)).
    parameters: (shift, t) => ({ mu: mu / t, alpha, h, M, Lambda: ratio, shift: shift + focusOf(grid) / t }),
    start: truncated((A) => hyperbolaRule(A, grid), ratio),
  };
}

export const hyperbola: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  // Tuned: the nodes grow only like the logarithm of the ratio.
  widestRatio: 1e4,
  plan: (problem, decay) => hyperbolaPlan(fitted(HYPERBOLAS, problem, decay), problem.ratio),
  classical: ({ ratio }, nodes) => hyperbolaPlan(HYPERBOLAS.optimum(nodes, ratio), ratio),
};

function parabolaPlan(grid: ParabolaGrid, ratio: number): MethodPlan {
  const { vertex, curvature, step, nodes } = grid;
  // In the papers' form s = σ + μ(1 + iu)², with u in steps of h.
  const mu = 1 / (4 * curvature);
  return {
    nodes,
    loss: lossOn(vertex, step * nodes) + weightLoss(grid),
    parameters: (shift, t) => ({
      mu: mu / t,
      sigma: shift + (vertex - mu) / t,
      h: step / (2 * mu),
      N: nodes,
      Lambda: ratio,
    }),
    start: truncated((A) => parabolaRule(A, grid), ratio),
  };
}

export const parabola: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  // Tuned: the nodes grow like the square root of the ratio.
  widestRatio: 32,
  plan: (problem, decay) => parabolaPlan(fitted(PARABOLAS, problem, decay), problem.ratio),
  classical: ({ ratio }, nodes) => parabolaPlan(PARABOLAS.optimum(nodes, ratio), ratio),
};
