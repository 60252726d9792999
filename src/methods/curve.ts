/**
 * The error model of the midpoint rule on a curve z(u) that opens to the left (Weideman and Trefethen 2007), and the
 * search for the curve with the fewest nodes. parabola.ts and hyperbola.ts supply the geometry.
 *
 * Lengths are in the plane z = (s − centre)·t₁, where t₁ is the latest time served. With a step h the rule's frequency
 * is 2π/h, and it has three errors, each of which must stay below e^(−decay):
 * - A singularity at z adds e^(Re z − frequency·|Im u|), where u is the parameter that the curve's formula maps to z.
 * - The growth of e^z right of the curve adds an error that also falls with the frequency. It is worst at t₁.
 * - Stopping after the last node leaves out about e^(Re z) there. Like the first, it is worst at the earliest time.
 */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { TURN } from '../numbers/plane';
import type { Path } from './rule';
import { minimise } from './simplex';

export interface OpenCurve {
  /** Where it crosses the real axis. The terms of the sum, and so its rounding errors, are of order e^vertex. */
  readonly vertex: number;
}

/** A curve with `nodes` nodes on its upper half, at u = (k + ½)·step. */
export type CurveGrid<C extends OpenCurve> = C & { readonly step: number; readonly nodes: number };

export interface CurveFamily<C extends OpenCurve> {
  /** Im u at the point z: positive left of the curve. */
  clearance(curve: C, z: Complex): number;
  /** How far left of its vertex the curve is at this height. */
  sag(curve: C, height: number): number;
  /** The u at which e^z has fallen to e^(−decay). */
  lengthFor(curve: C, decay: number): number;
  /** The frequency that keeps the error from the growth of e^z below e^(−decay). */
  growthFrequency(curve: C, decay: number): number;
  /** The curve that a search's coordinates stand for. Any real coordinates are valid. */
  curveAt(vertex: number, coordinates: readonly number[]): C;
  /** Coordinates to start a search from, for singularities up to this height. */
  starts(height: number): number[][];
  /** The papers' best grid for singularities on the negative real axis, and times within a factor `ratio` (Λ). */
  optimum(nodes: number, ratio: number): CurveGrid<C>;
  path<T>(A: Arithmetic<T>, grid: CurveGrid<C>): Path<T>;
}

/** The singularities, by the side of the curve on which each must lie. */
export interface Surroundings {
  readonly inside: readonly Complex[];
  readonly outside?: readonly Complex[];
  /** Poles, which may lie on either side: those outside are added as residues. */
  readonly either?: readonly Complex[];
}

export interface CurveDemands extends Surroundings {
  readonly decay: number;
  /** t₁ over the earliest time; 1 unless given. */
  readonly ratio?: number;
  /** The rule damps every singularity by e^(−this) at least. Without it, one that has died out is ignored. */
  readonly leastDamping?: number;
}

/** The exponent by which the rule must damp a singularity at z, which e^(zt) has damped already. */
const dampingOf = (z: Complex, { decay, ratio = 1, leastDamping = 0 }: CurveDemands): number =>
  Math.max(decay + z.re / ratio, leastDamping);

/**
 * The frequency that the singularities ask for; infinite if one is on the wrong side. Those more than `horizon`
 * outside the curve do not count.
 */
export function singularityFrequency<C extends OpenCurve>(
  family: CurveFamily<C>,
  curve: C,
  demands: CurveDemands,
  horizon = Infinity,
): number {
  let frequency = 0;
  const weigh = (points: readonly Complex[] | undefined, side: number): void => {
    for (const z of points ?? []) {
      const damping = dampingOf(z, demands);
      if (damping === 0) continue;
      const clearance = family.clearance(curve, z);
      if (clearance * side < 0) frequency = Infinity;
      else if (clearance > -horizon) frequency = Math.max(frequency, damping / Math.abs(clearance));
    }
  };
  weigh(demands.inside, 1);
  weigh(demands.outside, -1);
  weigh(demands.either, 0);
  return frequency;
}

/**
 * The frequency that meets the demands, where |F| varies slowly. The error from growth is an integral along a curve
 * that lies no further outside than the rule is long, so it never crosses a singularity beyond that.
 */
export function frequencyFor<C extends OpenCurve>(family: CurveFamily<C>, curve: C, demands: CurveDemands): number {
  const horizon = family.lengthFor(curve, demands.decay);
  return Math.max(family.growthFrequency(curve, demands.decay), singularityFrequency(family, curve, demands, horizon));
}

const ORIGIN: Complex = { re: 0, im: 0 };

/** The exponent that each node of the papers' optimum adds to the decay. */
export function optimalRate<C extends OpenCurve>(family: CurveFamily<C>, ratio: number): number {
  const grid = family.optimum(1, ratio);
  return (TURN / grid.step) * family.clearance(grid, ORIGIN);
}

/** Tuned: a vertex that lies x too far right costs as much as (1 + x) to this power times the nodes. */
const VERTEX_PENALTY = 2;

/**
 * The grid with the fewest nodes round the singularities `inside`, which have Re z ≤ 0, and round the origin. Its
 * `nodes` is not yet a whole number. The vertex is at least `leastVertex`, and hardly more than `mostVertex`.
 */
export function fitCurve<C extends OpenCurve>(
  family: CurveFamily<C>,
  wanted: Omit<CurveDemands, 'outside' | 'either'>,
  mostVertex: number,
  leastVertex = 0,
): CurveGrid<C> {
  const inside = [ORIGIN, ...wanted.inside.filter((z) => dampingOf(z, wanted) > 0)];
  const demands = { ...wanted, inside };
  // The first coordinate is the gap to the nearest singularity, so every curve tried has them all inside.
  const curveAt = (point: number[]): C => {
    const coordinates = point.slice(1);
    const atOrigin = family.curveAt(0, coordinates);
    const touching = inside.reduce((most, z) => Math.max(most, z.re + family.sag(atOrigin, z.im)), 0);
    return family.curveAt(Math.max(touching + Math.exp(point[0]), leastVertex), coordinates);
  };
  const stepOn = (curve: C): number => TURN / frequencyFor(family, curve, demands);
  const nodesOn = (curve: C): number => family.lengthFor(curve, wanted.decay * (wanted.ratio ?? 1)) / stepOn(curve);
  const cost = (point: number[]): number => {
    const curve = curveAt(point);
    const [nodes, excess] = [nodesOn(curve), Math.max(0, curve.vertex - mostVertex)];
    return nodes > 0 ? Math.log(nodes) + VERTEX_PENALTY * Math.log1p(excess) : Infinity;
  };
  const start = family
    .starts(inside.reduce((most, { im }) => Math.max(most, Math.abs(im)), 1))
    .map((coordinates) => [Math.log(mostVertex / 2), ...coordinates])
    .reduce((best, next) => (cost(next) < cost(best) ? next : best));
  // A simplex that has collapsed on a kink of the cost moves on when it is started afresh.
  const curve = curveAt(minimise(cost, minimise(cost, start)));
  return { ...curve, step: stepOn(curve), nodes: nodesOn(curve) };
}
