/**
 * Solves on finer and finer grids until two agree. Their difference is about the coarser one's error, and so covers
 * the finer one's wherever refinement at least halves the error. Where it is slower, the difference is scaled up by
 * the sum of the geometric series that the last three grids suggest.
 */
import { InversionError } from '../errors';
import { EPSILON } from '../operators/linear/vector';
import { evolution, Overflow } from './evolve';
import type { Ladder } from './ladder';
import type { Model } from './problem/model';
import type { Grid, Position } from './space/grid';
import { placeName } from './space/sampling';
import type { Inversion } from './time/inversion';
import { largestOf } from './vectors';
import { overlooked, testimony, witnessesOf } from './witness';

export interface Refined extends Inversion {
  readonly grid: Grid;
}

export interface Goal {
  /** The error allowed in a solution of this size. */
  readonly tolerance: (size: number) => number;
  /** Whether to go on to the last grid, even if a coarser one would do. */
  readonly toTheEnd: boolean;
}

/** The share of the tolerance that the inversion may aim at. Most of its panels do far better than their aim. */
const TIME_SHARE = 1 / 4;
/** The largest factor on a difference: that for an error which refinement shrinks by a fifth. */
const SLOWEST = 8;
/** Differences below this share of the solution are rounding errors, which do not add up from grid to grid. */
const ROUNDING = 500 * EPSILON;
/** The rounding of the last sums and of interpolation, as a share of the solution. */
const LAST_ROUNDING = 8 * EPSILON;
/** The share of the tolerance below which a feature of the solution or the data need not be resolved. */
const NEGLIGIBLE = 1 / 8;
const MOST_STALLS = 2;
/** A blow-up on a grid with more nodes, or more along one axis, is taken to be the equation's own. */
const [COARSE_NODES, COARSE_RESOLUTION] = [1500, 120];

function errorFactor(difference: number, previous: number | undefined, size: number): number {
  if (difference <= ROUNDING * size) return 1;
  const ratio = previous === undefined ? 1 : difference / previous;
  return ratio < 1 ? Math.min(SLOWEST, Math.max(1, (2 * ratio) / (1 - ratio))) : SLOWEST;
}

function refusal(tolerance: number, error: number, cause: string): InversionError {
  const reached = error < Infinity ? `: the least error reached is ${error.toPrecision(2)}` : '';
  return new InversionError(
    'accuracy',
    `The tolerance ${Number(tolerance.toPrecision(2))} cannot be met${reached}. ${cause}`,
  );
}

const ROUNDING_CAUSE = 'Rounding errors in doubles are that large for this problem. Try a larger tolerance.';
const SPACE_CAUSE =
  'The solution is not smooth enough in space for the finest grid: look for a jump or a kink in the data, ' +
  'conditions that disagree at a corner, or a thin layer. Try a larger tolerance or a later first time.';

/** Why the next grid after these findings would be needed. */
function causeOf({ region }: Model, missed: Position | undefined, isRounding: boolean): string {
  if (missed) {
    return `The data have a feature near ${placeName(region.axes, missed)} that is too narrow for the finest grid.`;
  }
  return isRounding ? ROUNDING_CAUSE : SPACE_CAUSE;
}

/** The solution on this grid or, since one too coarse for strong advection has modes that blow up, on a finer one. */
function stableSolution(start: Grid, ladder: Ladder, solveOn: (grid: Grid) => Refined): Refined {
  for (let grid = start; ;) {
    try {
      return solveOn(grid);
    } catch (error) {
      const isCoarse = grid.points.length < COARSE_NODES && Math.max(...grid.resolution) < COARSE_RESOLUTION;
      const finer = error instanceof Overflow && isCoarse && ladder.next(grid, [], -Infinity);
      if (!finer) throw error;
      grid = finer;
    }
  }
}

/** An equation without space is solved once to learn the size of its solution, and again to suit that size. */
function solveInTime(solveOn: (size: number) => Refined, goal: Goal): Refined {
  const first = solveOn(1);
  const size = largestOf(first.values);
  const best = first.error + LAST_ROUNDING * size <= goal.tolerance(size) ? first : solveOn(size);
  const error = best.error + LAST_ROUNDING * size;
  if (error <= goal.tolerance(size)) return { ...best, error };
  throw refusal(goal.tolerance(size), error, ROUNDING_CAUSE);
}

/** The solution at positive, ascending times. */
export function refine(model: Model, times: readonly number[], ladder: Ladder, goal: Goal): Refined {
  const evolve = evolution(model, times);
  const solveOn = (grid: Grid, size: number): Refined => ({
    grid,
    ...evolve(grid, { tolerance: TIME_SHARE * goal.tolerance(size), size }),
  });
  if (model.region.axes.length === 0) return solveInTime((size) => solveOn(ladder.first(), size), goal);
  const witnesses = witnessesOf(model, times[times.length - 1]);
  let coarse = stableSolution(ladder.first(), ladder, (grid) => solveOn(grid, 1));
  let [least, previous, cause]: [number, number | undefined, string] = [Infinity, undefined, SPACE_CAUSE];
  for (let stalls = 0; ;) {
    const size = largestOf(coarse.values);
    const tolerance = goal.tolerance(size);
    const functions = [...coarse.values, ...testimony(witnesses, coarse.grid)];
    const grid = ladder.next(coarse.grid, functions, NEGLIGIBLE * tolerance);
    if (!grid && goal.toTheEnd && previous !== undefined && coarse.error <= tolerance) return coarse;
    if (!grid) {
      throw refusal(tolerance, least, goal.toTheEnd ? 'Raise the resolution, or leave it to be chosen.' : cause);
    }

    const fine = stableSolution(grid, ladder, (finer) => solveOn(finer, size));
    const resampled = coarse.grid.resample(functions, fine.grid);
    const difference = largestOf(
      fine.values.map((values, k) =>
        fine.grid.differentiate([], values).map((value, node) => value - resampled[k][node]),
      ),
    );
    const missed = overlooked(witnesses, fine.grid, resampled.slice(times.length), NEGLIGIBLE * tolerance);
    const floor = fine.error + LAST_ROUNDING * size;
    const error: number = missed ? Infinity : floor + difference * errorFactor(difference, previous, size);
    if (error <= tolerance && !goal.toTheEnd) return { ...fine, error };

    least = Math.min(least, error);
    const isRounding = !missed && difference <= Math.max(4 * floor, ROUNDING * size);
    cause = causeOf(model, missed, isRounding);
    // Once rounding errors are all that is left, finer grids only add to them.
    if (isRounding && !goal.toTheEnd && ++stalls > MOST_STALLS) throw refusal(tolerance, least, cause);
    [coarse, previous] = [{ ...fine, error }, difference];
  }
}
