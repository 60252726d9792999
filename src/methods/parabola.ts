/**
 * The midpoint rule on the parabola z = vertex + iy − curvature·y² (Weideman and Trefethen 2007). Its error
 * from a singularity has a closed form, so it can be fitted round any set of them, and its weights follow
 * from a recurrence, so it is cheap to set up at any precision.
 */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { TURN, hypot } from '../numbers/plane';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

export interface Parabola {
  readonly vertex: number;
  readonly curvature: number;
}

/** `nodes` midpoints of length `step` on the upper half. */
export interface ParabolaGrid extends Parabola {
  readonly step: number;
  readonly nodes: number;
}

/** Singularities in the plane z = (s − centre)·t, by what the contour must do about them. */
export interface Surroundings {
  readonly inside: readonly Complex[];
  readonly outside: readonly Complex[];
  /** Poles, which may fall on either side: those outside are added as residues. */
  readonly either: readonly Complex[];
}

/** The recurrence for the weights loses about this many bits. */
export const weightLoss = ({ nodes }: ParabolaGrid): number => 2 * Math.log2(nodes);

export function parabolaRule<T>(A: Arithmetic<T>, { vertex, curvature, step, nodes: count }: ParabolaGrid): Rule<T> {
  return cachedRule(A, `parabola ${vertex} ${curvature} ${step} ${count}`, () => {
    const bend = A.mulNumber(A.mulNumber(A.of(curvature), step), step);
    const rise = A.of(0, step);
    const node = (k: number): T =>
      A.sub(A.add(A.of(vertex), A.mulNumber(rise, k + 0.5)), A.mulNumber(bend, (k + 0.5) ** 2));
    const tilt = A.mulNumber(rise, curvature);
    const damping = A.exp(A.mulNumber(bend, -2));
    let weight = A.div(A.mulNumber(A.exp(node(0)), step / 2), A.pi());
    let ratio = A.mul(A.exp(rise), damping);
    const [nodes, weights]: T[][] = [[], []];
    for (let k = 0; k < count; k++) {
      nodes.push(node(k));
      weights.push(A.mul(weight, A.add(A.one, A.mulNumber(tilt, 2 * k + 1))));
      weight = A.mul(weight, ratio);
      ratio = A.mul(ratio, damping);
    }
    return { nodes, weights };
  });
}

/**
 * How far z lies from the real y-axis once mapped back: positive inside the parabola. A singularity there
 * adds an error of about e^(Re z − frequency·|clearance|), where frequency = 2π/step.
 */
export function clearance({ vertex, curvature }: Parabola, z: Complex): number {
  const [re, im] = [1 + 4 * curvature * (z.re - vertex), 4 * curvature * z.im];
  const size = hypot(re, im);
  const rootRe = re >= 0 ? Math.sqrt((size + re) / 2) : Math.abs(im) / Math.sqrt(2 * (size - re));
  return (1 - rootRe) / (2 * curvature);
}

/**
 * The frequency that keeps each singularity's error below e^−depth; infinite if one is on the wrong side.
 * Those further outside than `halfHeight` do not count, since the error's path of integration stops short of them.
 */
export function frequencyFor(
  shape: Parabola,
  { inside, outside, either }: Surroundings,
  depth: number,
  halfHeight: number,
): number {
  let frequency = 0;
  const weigh = (points: readonly Complex[], side: number): void => {
    for (const z of points) {
      if (z.re < -depth) continue;
      const room = clearance(shape, z);
      if (room * side < 0) frequency = Infinity;
      else if (room > -halfHeight) frequency = Math.max(frequency, (depth + z.re) / Math.abs(room));
    }
  };
  weigh(inside, 1);
  weigh(outside, -1);
  weigh(either, 0);
  return frequency;
}

/** The power of 2^(1/steps) at or above x. Rounding parameters so lets nearby times share one cached rule. */
const roundUp = (x: number, steps: number): number => 2 ** (Math.ceil(steps * Math.log2(x)) / steps);

export function gridOf(shape: Parabola, frequency: number, halfHeight: number): ParabolaGrid {
  const step = TURN / roundUp(frequency, 24);
  return { vertex: shape.vertex, curvature: shape.curvature, step, nodes: Math.ceil(halfHeight / step + 0.5) };
}

/** The height at which e^z has fallen to e^−depth. */
export const heightFor = ({ vertex, curvature }: Parabola, depth: number): number =>
  Math.sqrt((depth + vertex) / curvature);

/** The grid on a given parabola whose error is about e^−depth, where |F| varies slowly. */
export function gridFor(shape: Parabola, surroundings: Surroundings, depth: number): ParabolaGrid {
  const halfHeight = heightFor(shape, depth);
  return gridOf(shape, neededFrequency(shape, surroundings, depth), halfHeight);
}

/** Besides the singularities, the growth of e^z outside the parabola asks for 1 + 2·curvature·halfHeight. */
function neededFrequency(shape: Parabola, surroundings: Surroundings, depth: number): number {
  const halfHeight = heightFor(shape, depth);
  return Math.max(1 + 2 * shape.curvature * halfHeight, frequencyFor(shape, surroundings, depth, halfHeight));
}

/**
 * The cheapest parabola for an error of e^−depth, counting nodes and the bits that e^vertex cancels; none if none fits.
 * A vertex past `affordable` needs a slower arithmetic.
 */
export function bestParabola(surroundings: Surroundings, depth: number, affordable = Infinity): Parabola | undefined {
  const inside = surroundings.inside.filter(({ re }) => re > -depth);
  const right = inside.reduce((most, { re }) => Math.max(most, re), 0);
  const size = inside.reduce((most, { im }) => Math.max(most, Math.abs(im)), depth);
  let [best, leastCost]: [Parabola | undefined, number] = [undefined, Infinity];
  for (let offset = roundUp(depth / 32, 2); offset < size; offset *= Math.SQRT2 ** (offset < depth / 2 ? 1 : 2)) {
    const vertex = roundUp(right + offset, 8);
    const sharpest = inside.reduce((least, { re, im }) => Math.min(least, (vertex - re) / (im * im)), 0.6 / offset);
    for (let k = 1; k <= 8; k++) {
      const shape = { vertex, curvature: roundUp(sharpest * 2 ** (-k / 2), 2) };
      const cost =
        neededFrequency(shape, surroundings, depth) *
        heightFor(shape, depth) *
        (depth + vertex) *
        (vertex > affordable ? 4 : 1);
      if (cost < leastCost) [best, leastCost] = [shape, cost];
    }
  }
  return best;
}
