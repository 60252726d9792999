/** The methods whose contour bends left round the singularities. Each plan encloses all that can reach the digits. */
import {
  designHyperbola,
  type Hyperbola,
  hyperbolaRule,
  hyperbolaVertex,
  optimalHyperbola,
} from '../../methods/hyperbola';
import { clearance, heightFor, type ParabolaGrid, parabolaRule, weightLoss } from '../../methods/parabola';
import { cheapest, lastWhere } from '../../numbers/search';
import { type TalbotContour, talbotRule } from '../../methods/talbot';
import {
  controlledTalbotShape,
  FASTEST_SHAPE,
  optimizedTalbotRule,
  talbotConstants,
  type TalbotShape,
  talbotVertex,
} from '../../methods/talbot-optimized';
import { talbotStrategy } from '../../methods/talbot-strategy';
import type { Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { BITS_PER_DIGIT } from '../../numbers/log-scale';
import { TURN } from '../../numbers/plane';
import { growthAllowed, heightOf, type NamedMethod, type Plan, type Scene, tapered, truncated } from './plan';

const WEAKNESS = 'a transform that grows in the left half plane or has singularities far from the real axis';

/** Bits lost to a contour whose vertex is at Re z = `vertex` and whose exponents are as large as `extent`. */
const lossOn = (vertex: number, extent: number): number => vertex * Math.LOG2E + Math.log2(2 + extent);

function talbotPlan(contour: TalbotContour): Plan {
  const { tau, offset, nu, n } = contour;
  return {
    nodes: n,
    loss: lossOn(tau + offset, tau * nu),
    parameters: (shift, t) => ({ lambda: tau / t, sigma: shift + offset / t, nu, n }),
    start: tapered((A) => talbotRule(A, contour)),
  };
}

/** Talbot's fits hold for D up to three quarters of the working digits c. */
const TALBOT_SHARE = 0.75;

function talbotContour({ points, precision = Infinity }: Scene, D: number): TalbotContour {
  return talbotStrategy(points, D, Math.min(D / TALBOT_SHARE, precision / BITS_PER_DIGIT));
}

export const talbot: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  plan: (scene, decay) => talbotPlan(talbotContour(scene, decay / Math.LN10)),
  classical: (scene, n) =>
    talbotPlan({
      ...talbotContour(
        scene,
        lastWhere((D) => talbotContour(scene, D).n <= n, 1, n),
      ),
      n,
    }),
};

function optimizedPlan(scene: Scene, nodes: number): Plan {
  const N = 2 * Math.ceil(nodes / 2);
  const controlled = scene.precision !== undefined && heightOf(scene) === 0;
  const shape: TalbotShape = controlled ? controlledTalbotShape(N, scene.precision) : FASTEST_SHAPE;
  const { sigma, mu, nu } = talbotConstants(double, shape);
  return {
    nodes: N / 2,
    loss: lossOn(N * talbotVertex(shape), N),
    parameters: (shift) => ({ N, sigma: sigma.re, mu: mu.re, nu: nu.re, ...shape, shift }),
    start: truncated((A) => optimizedTalbotRule(A, N, shape)),
  };
}

/** The N at which the optimised contour passes through z. */
function enclosingNodes({ re, im }: Complex): number {
  if (im === 0) return 0;
  const { sigma, mu, nu } = talbotConstants(double, FASTEST_SHAPE);
  const slope = re / Math.abs(im);
  const theta = lastWhere(
    (x) => (mu.re * x) / Math.tan(FASTEST_SHAPE.alpha * x) - sigma.re > slope * nu.re * x,
    0,
    Math.PI,
  );
  return Math.abs(im) / (nu.re * theta);
}

/** From Dingfelder and Weideman's Table II: a complex singularity costs half as many nodes again as enclose it. */
const ENCLOSING_FACTOR = 1.5;

export const talbotOptimized: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  plan(scene, decay) {
    const enclosing = scene.points.reduce((most, z) => Math.max(most, enclosingNodes(z)), 0);
    return optimizedPlan(scene, decay / FASTEST_SHAPE.c + ENCLOSING_FACTOR * enclosing);
  },
  classical: optimizedPlan,
};

function hyperbolaPlan(contour: Hyperbola, ratio: number): Plan {
  const { mu, alpha, h } = contour;
  const M = Math.ceil(contour.M);
  return {
    nodes: M,
    loss: lossOn(hyperbolaVertex(contour), mu * Math.cosh(h * M)),
    parameters: (shift, t) => ({ mu: mu / t, alpha, h, M, Lambda: ratio, shift }),
    start: truncated((A) => hyperbolaRule(A, contour), ratio),
  };
}

export const hyperbola: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  // The nodes grow only like the logarithm of the ratio.
  widestRatio: 1e4,
  plan(scene, decay) {
    const growth = Math.min(growthAllowed(scene, decay), 2 * decay + heightOf(scene) / 2);
    return hyperbolaPlan(designHyperbola(scene.points, decay, scene.ratio, growth), scene.ratio);
  },
  classical: ({ ratio }, M) => hyperbolaPlan(optimalHyperbola(M, ratio), ratio),
};

function parabolaPlan(grid: ParabolaGrid, ratio: number): Plan {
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

/** The grid on one parabola: the latest time sets its step and the earliest its length. `nodes` is not yet whole. */
function parabolaGrid({ points, ratio }: Scene, decay: number, vertex: number, curvature: number): ParabolaGrid {
  const shape = { vertex, curvature };
  const frequency = [...points, { re: 0, im: 0 }].reduce(
    (most, z) => Math.max(most, Math.max(decay + z.re / ratio, decay / 4) / clearance(shape, z)),
    1 + 2 * curvature * heightFor(shape, decay),
  );
  return { ...shape, step: TURN / frequency, nodes: (heightFor(shape, decay * ratio) * frequency) / TURN };
}

/** The parabola with the fewest nodes that has every singularity inside. */
function designParabola(scene: Scene, decay: number): ParabolaGrid {
  const through = (logVertex: number): ParabolaGrid => {
    const vertex = Math.exp(logVertex);
    const sharpest = Math.log(
      scene.points.reduce((least, { re, im }) => Math.min(least, (vertex - re) / (im * im)), 1 / vertex),
    );
    const at = (logCurvature: number): ParabolaGrid => parabolaGrid(scene, decay, vertex, Math.exp(logCurvature));
    return at(cheapest((logCurvature) => at(logCurvature).nodes, sharpest - 4, sharpest));
  };
  const furthest = Math.min(growthAllowed(scene, decay), decay + heightOf(scene) / 2);
  const grid = through(cheapest((logVertex) => through(logVertex).nodes, Math.log(decay / 1000), Math.log(furthest)));
  return { ...grid, nodes: Math.ceil(grid.nodes + 0.5) };
}

export const parabola: NamedMethod = {
  domain: 'plane',
  weakness: WEAKNESS,
  // The nodes grow like the square root of the ratio.
  widestRatio: 32,
  plan: (scene, decay) => parabolaPlan(designParabola(scene, decay), scene.ratio),
  classical({ ratio }, nodes) {
    // Weideman and Trefethen (2007): h = √(8Λ + 1)/N and μt₁ = π/4h.
    const h = Math.sqrt(8 * ratio + 1) / nodes;
    const mu = Math.PI / (4 * h);
    return parabolaPlan({ vertex: mu, curvature: 1 / (4 * mu), step: 2 * mu * h, nodes }, ratio);
  },
};
