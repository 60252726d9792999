/**
 * Solves on finer and finer grids until two agree. Their difference is about the coarser one's error, and so covers
 * the finer one's wherever refinement at least halves the error. Where it is slower, the difference is scaled up by
 * the sum of the geometric series that the last three grids suggest.
 */
import { InversionError } from '../errors';
import { EPSILON } from '../operators/linear/vector';
import { evolution } from './evolve';
import type { Ladder } from './ladder';
import type { Model } from './problem/model';
import type { Grid } from './space/grid';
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

/** The share of the tolerance that the inversion may use. It enters the error three times: twice in the difference. */
const TIME_SHARE = 1 / 8;
/** The largest factor on a difference: that for an error which refinement shrinks by a fifth. */
const SLOWEST = 8;
/** Differences below this share of the solution are rounding errors, which do not add up from grid to grid. */
const ROUNDING = 500 * EPSILON;

function errorFactor(difference: number, previous: number | undefined, size: number): number {
  if (difference <= ROUNDING * size) return 1;
  const ratio = previous === undefined ? 1 : difference / previous;
  return ratio < 1 ? Math.min(SLOWEST, Math.max(1, (2 * ratio) / (1 - ratio))) : SLOWEST;
}

function refusal(tolerance: number, error: number, cause: string): InversionError {
  const reached = error < Infinity ? `: the least error reached is ${error.toPrecision(2)}` : '';
  return new InversionError('accuracy', `The tolerance ${Number(tolerance.toPrecision(2))} cannot be met${reached}. ${cause}`);
}

const ROUNDING_CAUSE = 'Rounding errors in doubles are that large for this problem. Try a larger tolerance.';
const SPACE_CAUSE = 'The solution is not smooth enough in space for the finest grid: look for a jump or a kink in the data, ' +
  'conditions that disagree at a corner, or a thin layer. Try a larger tolerance or a later first time.';

/** The solution at positive, ascending times. */
export function refine(model: Model, times: readonly number[], ladder: Ladder, goal: Goal): Refined {
  const evolve = evolution(model, times);
  const solveOn = (grid: Grid, size: number): Refined =>
    ({ grid, ...evolve(grid, { tolerance: TIME_SHARE * goal.tolerance(size), size }) });
  const witnesses = witnessesOf(model, times[times.length - 1]);
  let coarse = solveOn(ladder.first(), 1);
  let [least, previous, cause]: [number, number | undefined, string] = [Infinity, undefined, SPACE_CAUSE];
  for (let stalls = 0; ; ) {
    const size = largestOf(coarse.values);
    const tolerance = goal.tolerance(size);
    const isPoint = model.region.axes.length === 0;
    const grid = isPoint ? coarse.grid : ladder.next(coarse.grid, coarse.values, TIME_SHARE * tolerance);
    if (!grid) {
      if (goal.toTheEnd && coarse.error <= tolerance) return coarse;
      throw refusal(tolerance, least, goal.toTheEnd ? 'Raise the resolution, or leave it to be chosen.' : cause);
    }
    const fine = solveOn(grid, size);
    const resampled = coarse.grid.resample([...coarse.values, ...testimony(witnesses, coarse.grid)], grid);
    const difference = largestOf(fine.values.map((values, k) => values.map((value, node) => value - resampled[k][node])));
    const missed = overlooked(witnesses, grid, resampled.slice(times.length), TIME_SHARE * tolerance);
    const floor = fine.error + 4 * EPSILON * size;
    const error: number = missed ? Infinity : floor + difference * (isPoint ? 1 : errorFactor(difference, previous, size));
    if (error <= tolerance && !goal.toTheEnd) return { ...fine, error };
    least = Math.min(least, error);
    // Once rounding errors are all that is left, finer grids only add to them.
    const isRounding = !missed && (isPoint || difference <= Math.max(4 * floor, ROUNDING * size));
    if (isRounding && !goal.toTheEnd && (isPoint || ++stalls > 2)) throw refusal(tolerance, least, ROUNDING_CAUSE);
    cause = missed ? `The data have a feature near ${placeName(model.region.axes, missed)} that is too narrow for the finest grid.`
      : isRounding ? ROUNDING_CAUSE : SPACE_CAUSE;
    [coarse, previous] = [{ ...fine, error }, difference];
  }
}
