/**
 * Fits a hyperbola or a parabola round given singularities with as few nodes as possible.
 *
 * Three errors must each stay below e^(−decay): that from every singularity, worst at the first time; that from
 * the growth of e^(zt) on the right, worst at the last; and truncation, worst at the first. Weideman and
 * Trefethen (2007) balance them in closed form for the negative axis. A search does so here for any set of points.
 * Everything is scaled so that the abscissa is 0 and the last time is 1.
 */
import type { Complex } from '../linear/vector';
import { type Curve, hyperbola, parabola } from './curves';
import { minimise } from './minimise';

export interface Goal {
  readonly points: readonly Complex[];
  readonly firstTime: number;
  readonly decay: number;
  /** How far right the vertex may lie. The terms of the sum, and so its rounding errors, grow like e^vertex. */
  readonly room: number;
  /** How far right the vertex must lie. */
  readonly clearance: number;
}

export interface Fit {
  readonly curve: Curve;
  readonly vertex: number;
  readonly step: number;
  /** Not yet rounded to a whole number. */
  readonly count: number;
}

/** What a unit of vertex beyond the room costs, in the logarithm of the node count. */
const PENALTY = 2;

export function fitCurve(shape: 'hyperbola' | 'parabola', goal: Goal): Fit {
  const points = goal.points.filter((p) => goal.decay + p.re * goal.firstTime > 0);
  const relevant = { ...goal, points };
  const fitAt = ([logGap, logMu, lean]: number[]): Fit => {
    const mu = Math.exp(logMu);
    const curve = shape === 'parabola' ? parabola(mu) : hyperbola(mu, Math.PI / 2 / (1 + Math.exp(-lean)));
    return place(curve, Math.exp(logGap), relevant);
  };
  const cost = (parameters: number[]): number => {
    const { count, vertex } = fitAt(parameters);
    return count > 0 ? Math.log(count) + PENALTY * Math.log1p(Math.max(0, vertex - goal.room)) : Infinity;
  };
  const start = startingPoints(shape, relevant).reduce((best, next) => (cost(next) < cost(best) ? next : best));
  // A simplex that has collapsed on a kink moves on when started afresh.
  return fitAt(minimise(cost, minimise(cost, start)));
}

/** Curves that sag by about 1 at the highest point, and curves for the real axis. */
function startingPoints(shape: 'hyperbola' | 'parabola', { points, room }: Goal): number[][] {
  const height = Math.max(1, ...points.map((p) => p.im));
  const logGap = Math.log(room / 2);
  if (shape === 'parabola') return [1, height, height * height].map((mu) => [logGap, Math.log(mu)]);
  return [[logGap, 2.5, 0.5], ...[-1, -2, -Math.log(height)].map((lean) => [logGap, Math.log(height), lean])];
}

/** Puts the curve `gap` to the right of where it would touch a point, and finds its step and length. */
function place(curve: Curve, gap: number, { points, firstTime, decay, clearance }: Goal): Fit {
  let vertex = Math.max(gap, clearance);
  for (const p of points) vertex = Math.max(vertex, p.re + curve.sag(p.im) + gap);
  let step = Math.min(curve.outerStep(decay + vertex, 1), (2 * Math.PI * curve.depth(-vertex, 0)) / decay);
  for (const p of points) {
    step = Math.min(step, (2 * Math.PI * curve.depth(p.re - vertex, p.im)) / (decay + p.re * firstTime));
  }
  return { curve, vertex, step, count: curve.reach(vertex + decay / firstTime) / step };
}
