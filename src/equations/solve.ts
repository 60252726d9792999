import { InversionError } from '../errors';
import { whole } from '../formula/syntax/nodes';
import { memoize } from '../numbers/memoize';
import { SAME_TIME } from './evolve';
import { gridsFor } from './grid-sequence';
import { readOptions, readReal, readTime } from './options';
import { isRecord, type Model, readModel } from './problem/model';
import { compile } from './problem/real';
import { contains } from './problem/region';
import { withSidesChecked } from './problem/sides';
import { atTime, mapForms } from './problem/switches';
import { type GridSolution, solveToTolerance } from './refine';
import type { Position } from './space/grid';
import { placeName } from './space/sampling';
import type { Point, Problem, Solution, SolveOptions } from './types';

/** u at one time. */
type Snapshot = (position: Position) => number;

/** The default tolerances, for a solution no larger than 1. */
const [BOX_TOLERANCE, REGION_TOLERANCE] = [1e-8, 1e-4];
/** Tuned: times between those asked for, whose solutions are kept. */
const REMEMBERED_TIMES = 64;

/** What an equation without derivatives in time says at t = 0, where its convolutions are still zero. */
function startingModel(model: Model): Model {
  return mapForms(model, ({ terms, data }) => {
    const instant = terms.filter(({ time }) => time.kernels.length === 0);
    if (instant.length > 0) return { terms: instant, data: atTime(data, whole(0)) };
    throw new InversionError(
      'singular',
      'An integral equation of the first kind does not give u at t = 0. Ask for a later time.',
    );
  });
}

function positionOf(point: Point, { region }: Model): Position {
  const names = [...region.axes, 't'];
  if (!isRecord(point) || names.some((name) => point[name] === undefined)) {
    throw new InversionError('argument', `A point is an object with a number for each of ${names.join(', ')}.`);
  }
  const stray = Object.keys(point).find((name) => !names.includes(name) && point[name] !== undefined);
  if (stray) throw new InversionError('argument', `The problem has no variable ${stray}.`);
  const position = region.axes.map((name) => readReal(name, point[name]));
  if (contains(region, position)) return position;
  throw new InversionError('argument', `The point ${placeName(region.axes, position)} lies outside the domain.`);
}

/**
 * Solves a linear evolution equation by transforming it in time and inverting the solution.
 * It meets the tolerance everywhere in the domain, or throws an `InversionError` that says why not.
 *
 * @example
 * const heat = solve(
 *   { equation: 'u_t = u_xx', domain: { x: [0, 1] }, initial: ['sin(pi*x)'], boundary: 'u = 0' },
 *   { times: [0.1, 1], tolerance: 1e-10 },
 * );
 * heat.at({ x: 0.5, t: 0.1 }); // 0.37270783885…
 */
export function solve(problem: Problem, options: SolveOptions): Solution {
  const { times, tolerance, parameters, overrides } = readOptions(options);
  const model = withSidesChecked(readModel(problem, parameters));
  const { axes, level } = model.region;
  const grids = gridsFor(model, overrides);
  const toleranceFor = (size: number): number =>
    tolerance ?? (level ? REGION_TOLERANCE : BOX_TOLERANCE) * Math.max(1, size);

  let main: GridSolution | undefined;
  let error = 0;
  const snapshotsAt = (posed: Model, instants: readonly number[]): Snapshot[] => {
    const solved = solveToTolerance(posed, instants, grids, toleranceFor);
    main ??= solved;
    error = Math.max(error, solved.error);
    return solved.values.map((values) => (position) => solved.grid.valueAt(values, position));
  };
  const later = times.filter((t) => t > 0);
  const snapshots = new Map((later.length > 0 ? snapshotsAt(model, later) : []).map((u, k) => [later[k], u]));
  if (times[0] === 0) {
    snapshots.set(
      0,
      model.initial.length > 0 ? compile(model.initial[0], axes) : snapshotsAt(startingModel(model), [1])[0],
    );
  }
  const between = memoize(REMEMBERED_TIMES, (t: number) => snapshotsAt(model, [t])[0]);

  const at = (point: Point): number => {
    const position = positionOf(point, model);
    const given = readTime(point.t);
    const t = snapshots.has(given)
      ? given
      : (times.find((time) => Math.abs(time - given) <= SAME_TIME * time) ?? given);
    if (t < times[0] || t > times[times.length - 1]) {
      throw new InversionError('argument', `t = ${t} lies outside the times solved for. Add it to options.times.`);
    }
    const value = (snapshots.get(t) ?? between(t))(position);
    if (Number.isFinite(value)) return value;
    throw new InversionError('singular', 'The initial value has no finite real value there.');
  };
  return {
    at,
    get error(): number {
      return error;
    },
    times,
    method: level ? 'radial-basis' : axes.length > 0 ? 'chebyshev' : 'none',
    resolution: main?.grid.resolution ?? [],
    unknowns: main?.grid.points.length ?? 0,
    evaluations: main?.evaluations ?? 0,
    notes: model.notes,
  };
}
