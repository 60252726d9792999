/**
 * Two grids that both miss a narrow peak in the data agree with each other. So each function of space is scanned on
 * a fine lattice for its sharpest point, and the grids are trusted only if their difference accounts for their
 * error at that point.
 */
import type { Formula } from '../formula/tree';
import type { Model } from './problem/model';
import { compile, hasSpace, hasTime } from './problem/real';
import { evenlySpaced } from './problem/region';
import { separate } from './problem/separate';
import { product } from './product';
import type { Grid, Position } from './space/grid';
import { strideOf } from './space/tensor';

/** A function in the problem, and where it is sharpest. */
export interface SharpPoint {
  readonly f: (point: Position) => number;
  readonly point: Position;
}

/** Tuned: intervals of the lattice along each axis, by dimension. Primes keep in step with no periodic data. */
const LATTICE = [0, 4093, 157, 29];
/** Tuned: data that do not separate are scanned at these shares of the last time. */
const MOMENTS = [0.13, 0.51, 0.97];
/** Tuned: the finer grid's error at a sharp point may be this many times the difference between the grids. */
const SLACK = 4;
/** Tuned: the rounding of a formula and of its interpolation, as a share of its value. */
const ROUNDING = 64 * Number.EPSILON;

/** The functions of space in the problem, each with the sides of the box that it is confined to, if any. */
function functionsOf({ equation, conditions, initial, region }: Model, last: number): ((point: Position) => number)[] {
  const onSide =
    (part: number) =>
    (point: Position): Position =>
      region.level || part < 0 ? point : point.with(part >> 1, region.box[part >> 1][part & 1]);
  const inSpace = (formula: Formula, part: number): ((point: Position) => number)[] => {
    const [f, project] = [compile(formula, [...region.axes, 't']), onSide(part)];
    return (hasTime(formula) ? MOMENTS : [0]).map((share) => (point) => f([...project(point), share * last]));
  };
  const forms = [equation, ...conditions].flatMap((form, k) => {
    if (!form) return [];
    const data = separate(form.data).flatMap(({ space, time }) => [space, time]);
    return [...data, ...form.terms.map(({ coefficient }) => coefficient)]
      .filter(hasSpace)
      .flatMap((formula) => inSpace(formula, k - 1));
  });
  return [...forms, ...initial.filter(hasSpace).flatMap((formula) => inSpace(formula, -1))];
}

/** The point with the largest fourth difference along an axis. */
function sharpestPoint(values: Float64Array, lengths: readonly number[]): number {
  let [sharpest, largest] = [-1, 0];
  lengths.forEach((length, axis) => {
    const step = strideOf(lengths, axis);
    for (let at = 0; at < values.length; at++) {
      const place = Math.floor(at / step) % length;
      if (place < 2 || place >= length - 2) continue;
      const [near, far] = [values[at - step] + values[at + step], values[at - 2 * step] + values[at + 2 * step]];
      const difference = Math.abs(far - 4 * near + 6 * values[at]);
      if (difference > largest && difference < Infinity) [sharpest, largest] = [at, difference];
    }
  });
  return sharpest;
}

export function sharpPointsOf(model: Model, last: number): SharpPoint[] {
  const { box, level } = model.region;
  const functions = functionsOf(model, last);
  if (functions.length === 0) return [];
  const lines = box.map((interval) => evenlySpaced(interval, LATTICE[box.length]));
  const [points, lengths] = [product(lines), lines.map(({ length }) => length)];
  const inside = points.map((point) => !level || level(point) < 0);
  return functions.flatMap((f) => {
    const values = new Float64Array(points.length).map((_, at) => (inside[at] ? f(points[at]) : NaN));
    const point = points[sharpestPoint(values, lengths)];
    return point ? [{ f, point }] : [];
  });
}

/** The values of those functions at a grid's nodes. The solver never uses one that is not finite. */
export const dataOn = (sharpPoints: readonly SharpPoint[], { sites }: Grid): Float64Array[] =>
  sharpPoints.map(({ f }) => Float64Array.from(sites, f));

/**
 * A point at which the fine grid's error in the data is not negligible, and is larger than its difference from the
 * coarse grid suggests. `resampled` holds the coarse grid's data at the fine grid's points.
 */
export function overlooked(
  sharpPoints: readonly SharpPoint[],
  fine: Grid,
  resampled: readonly Float64Array[],
  negligible: number,
): Position | undefined {
  return dataOn(sharpPoints, fine)
    .map((values, k) => {
      const { f, point } = sharpPoints[k];
      const miss = Math.abs(fine.valueAt(values, point) - f(point));
      const noticed = fine
        .differentiate([], values)
        .reduce((gap, value, node) => Math.max(gap, Math.abs(value - resampled[k][node])), 0);
      return miss > SLACK * noticed + negligible + ROUNDING * Math.abs(f(point)) ? point : undefined;
    })
    .find(Boolean);
}
