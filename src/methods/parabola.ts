/**
 * The parabola z = vertex + iu − curvature·u² (Weideman and Trefethen 2007; shifted as in Wu 2010, chapter 2). Its
 * weights follow from a recurrence, so it is cheap to set up at any precision.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { TURN, hypot } from '../numbers/plane';
import { type OpenCurve, type CurveDemands, type CurveFamily, type CurveGrid, frequencyFor } from './curve';
import { type Path, type Rule, ruleOn } from './rule';
import { cachedRule } from './rule-cache';

export interface Parabola extends OpenCurve {
  readonly curvature: number;
}

export type ParabolaGrid = CurveGrid<Parabola>;

/** curvature·step², by which the second differences of the nodes are constant. */
const bendOf = <T>(A: Arithmetic<T>, { curvature, step }: ParabolaGrid): T =>
  A.mulNumber(A.mulNumber(A.of(curvature), step), step);

function path<T>(A: Arithmetic<T>, grid: ParabolaGrid): Path<T> {
  const [vertex, rise, bend] = [A.of(grid.vertex), A.of(0, grid.step), bendOf(A, grid)];
  const level = A.div(A.of(grid.step / 2), A.pi());
  const tilt = A.mul(level, A.mulNumber(rise, grid.curvature));
  const [nodes, steps]: T[][] = [[], []];
  for (let k = 0; k < grid.nodes; k++) {
    nodes.push(A.sub(A.add(vertex, A.mulNumber(rise, k + 0.5)), A.mulNumber(bend, (k + 0.5) ** 2)));
    steps.push(A.add(level, A.mulNumber(tilt, 2 * k + 1)));
  }
  return { nodes, steps };
}

/** Weideman and Trefethen (2007): z = μ(1 + iu)² with h = √(8Λ + 1)/N and μ = π/4h. */
function optimum(nodes: number, ratio: number): ParabolaGrid {
  const mu = (Math.PI * nodes) / (4 * Math.sqrt(8 * ratio + 1));
  // Our parameter is 2μ times theirs.
  return { vertex: mu, curvature: 1 / (4 * mu), step: Math.PI / 2, nodes };
}

export const PARABOLAS: CurveFamily<Parabola> = {
  clearance({ vertex, curvature }, z) {
    // u = i(1 − √w)/(2·curvature), with w = re + i·im.
    const [re, im] = [1 + 4 * curvature * (z.re - vertex), 4 * curvature * z.im];
    const size = hypot(re, im);
    const rootRe = re >= 0 ? Math.sqrt((size + re) / 2) : Math.abs(im) / Math.sqrt(2 * (size - re));
    return (1 - rootRe) / (2 * curvature);
  },
  sag: ({ curvature }, height) => curvature * height * height,
  lengthFor: ({ vertex, curvature }, decay) => Math.sqrt((decay + vertex) / curvature),
  growthFrequency: ({ vertex, curvature }, decay) => 1 + 2 * Math.sqrt(curvature * (decay + vertex)),
  curveAt: (vertex, [logMu]) => ({ vertex, curvature: Math.exp(-logMu) / 4 }),
  // From a parabola for the real axis to one that is nearly straight up to the highest singularity.
  starts: (height) => [0, 1, 2].map((power) => [power * Math.log(height)]),
  optimum,
  path,
};

/** Derived: the k-th weight comes from about k² rounded products, so this many bits are lost. */
export const weightLoss = ({ nodes }: ParabolaGrid): number => 2 * Math.log2(nodes);

export function parabolaRule<T>(A: Arithmetic<T>, grid: ParabolaGrid): Rule<T> {
  return cachedRule(A, `parabola ${grid.vertex} ${grid.curvature} ${grid.step} ${grid.nodes}`, () => {
    // From node to node e^z changes by a ratio, which itself changes by a constant factor.
    const damping = A.exp(A.mulNumber(bendOf(A, grid), -2));
    let [value, ratio] = [A.zero, A.exp(A.of(0, grid.step))];
    return ruleOn(
      A,
      path(A, grid),
      (z, k) => (value = k === 0 ? A.exp(z) : A.mul(value, (ratio = A.mul(ratio, damping)))),
    );
  });
}

/** The power of 2^(1/steps) at or above x. Rounding parameters so lets nearby times share one cached rule. */
const roundUp = (x: number, steps: number): number => 2 ** (Math.ceil(steps * Math.log2(x)) / steps);

/** Tuned: the values that each parameter may take in an octave. */
const PER_OCTAVE = { frequency: 24, vertex: 8, gap: 2, curvature: 2 };

/** A grid of at least this frequency that reaches u = `length`. */
export function parabolaGrid({ vertex, curvature }: Parabola, frequency: number, length: number): ParabolaGrid {
  const step = TURN / roundUp(frequency, PER_OCTAVE.frequency);
  return { vertex, curvature, step, nodes: Math.ceil(length / step + 0.5) };
}

/** Tuned: the least gap tried between the vertex and the singularities, as a share of the decay. */
const LEAST_GAP = 1 / 32;
/** Tuned: curvatures are tried for this many half octaves, down from `SHARPEST`/gap or the most that encloses all. */
const [CURVATURES, SHARPEST] = [8, 0.6];
/** Tuned: how many times more a sum costs once it needs a slower arithmetic. */
const SLOWER_ARITHMETIC = 4;

/**
 * The cheapest parabola for one time, counting the nodes and the bits that e^vertex cancels; none if none fits. A
 * vertex past `affordable` needs a slower arithmetic.
 *
 * This scans a fixed lattice of parabolas in place of `fitCurve`, for two reasons. Singularities that are not `inside`
 * give the cost several valleys, of which a local search finds only one. And nearby times choose the same parabola
 * from a lattice, so they share its cached rule.
 */
export function cheapestParabola(demands: CurveDemands, affordable = Infinity): Parabola | undefined {
  const { decay } = demands;
  const inside = demands.inside.filter(({ re }) => re > -decay);
  const right = inside.reduce((most, { re }) => Math.max(most, re), 0);
  const widestGap = inside.reduce((most, { im }) => Math.max(most, Math.abs(im)), decay);
  let [best, leastCost]: [Parabola | undefined, number] = [undefined, Infinity];
  // Gaps beyond half the decay seldom win, so those are tried in whole octaves.
  for (
    let gap = roundUp(LEAST_GAP * decay, PER_OCTAVE.gap);
    gap < widestGap;
    gap *= Math.SQRT2 ** (gap < decay / 2 ? 1 : 2)
  ) {
    const vertex = roundUp(right + gap, PER_OCTAVE.vertex);
    const sharpest = inside.reduce((least, { re, im }) => Math.min(least, (vertex - re) / (im * im)), SHARPEST / gap);
    const nodeCost = (decay + vertex) * (vertex > affordable ? SLOWER_ARITHMETIC : 1);
    for (let k = 1; k <= CURVATURES; k++) {
      const curve = { vertex, curvature: roundUp(sharpest * 2 ** (-k / 2), PER_OCTAVE.curvature) };
      const cost = frequencyFor(PARABOLAS, curve, demands) * PARABOLAS.lengthFor(curve, decay) * nodeCost;
      if (cost < leastCost) [best, leastCost] = [curve, cost];
    }
  }
  return best;
}
