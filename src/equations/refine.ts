/**
 * Solves on finer and finer grids until two agree. Their difference is about the coarser one's error, and so covers
 * the finer one's wherever refinement at least halves the error. Where it is slower, the difference is scaled up by
 * the sum of the geometric series that the last three grids suggest.
 */
import { InversionError } from '../errors';
import { double } from '../numbers/double';
import { EPSILON } from '../operators/linear/vector';
import { refine } from '../refinement/driver';
import { type Attempt, type Scheme, effortFor } from '../refinement/scheme';
import { evolution, Overflow } from './evolve';
import type { GridSequence } from './grid-sequence';
import type { Model } from './problem/model';
import { dataOn, overlooked, sharpPointsOf } from './sharp-points';
import type { Grid } from './space/grid';
import { placeName } from './space/sampling';
import type { Inversion } from './time/inversion';
import { largestOf } from './vectors';

export interface GridSolution extends Inversion {
  readonly grid: Grid;
}

interface GridAttempt extends Attempt {
  readonly solution: GridSolution;
  /** The largest difference from the solution on the grid before. */
  readonly difference?: number;
  /** Why the tolerance is not met, if it is not. */
  readonly cause: string;
}

/** Solves on a grid, for a solution that is thought to have this size. */
type SolveOn = (grid: Grid, size: number) => GridSolution;
/** The error allowed in a solution of this size. */
type Tolerance = (size: number) => number;

/** Tuned: the share of the tolerance that the inversion may aim at. Most of its panels do far better than their aim. */
const TIME_SHARE = 1 / 4;
/** Derived: the largest factor on a difference is twice the geometric series of an error that falls by a fifth. */
const SLOWEST = 8;
/** Tuned: differences below this share of the solution are rounding errors, which do not add up from grid to grid. */
const ROUNDING = 500 * EPSILON;
/** Tuned: so are differences within this factor of the error in time. */
const NEAR_TIME_ERROR = 4;
/** Tuned: the rounding of the last sums and of interpolation, as a share of the solution. */
const LAST_ROUNDING = 8 * EPSILON;
/** Tuned: the share of the tolerance below which a feature of the solution or the data need not be resolved. */
const NEGLIGIBLE = 1 / 8;
/** Tuned: a blow-up on a grid with more nodes, or more along one axis, is taken to be the equation's own. */
const [COARSE_NODES, COARSE_RESOLUTION] = [1500, 120];

const ROUNDING_CAUSE = 'Rounding errors in doubles are that large for this problem. Try a larger tolerance.';
const SPACE_CAUSE =
  'The solution is not smooth enough in space for the finest grid: look for a jump or a kink in the data, ' +
  'conditions that disagree at a corner, or a thin layer. Try a larger tolerance or a later first time.';
const RESOLUTION_CAUSE = 'Raise the resolution, or leave it to be chosen.';

function errorFactor(difference: number, previous: number | undefined, size: number): number {
  if (difference <= ROUNDING * size) return 1;
  const ratio = previous === undefined ? 1 : difference / previous;
  return ratio < 1 ? Math.min(SLOWEST, Math.max(1, (2 * ratio) / (1 - ratio))) : SLOWEST;
}

const attemptOf = (solution: GridSolution, error: number, tolerance: number, cause: string): GridAttempt => ({
  solution: { ...solution, error },
  error: Math.log2(error),
  tolerance: Math.log2(tolerance),
  cause,
});

/** The solution on this grid or, since one too coarse for strong advection has modes that blow up, on a finer one. */
function stableSolution(start: Grid, size: number, grids: GridSequence, solveOn: SolveOn): GridSolution {
  for (let grid = start; ;) {
    try {
      return solveOn(grid, size);
    } catch (error) {
      const isCoarse = grid.points.length < COARSE_NODES && Math.max(...grid.resolution) < COARSE_RESOLUTION;
      const finer = error instanceof Overflow && isCoarse && grids.next(grid, [], -Infinity);
      if (!finer) throw error;
      grid = finer;
    }
  }
}

/** An equation without space is solved once to learn the size of its solution, and perhaps again to suit that size. */
function withoutSpace(grid: Grid, solveOn: SolveOn, toleranceFor: Tolerance): Omit<Scheme<GridAttempt>, 'first'> {
  return {
    mostRuns: 2,
    run(_, { last }) {
      const solution = solveOn(grid, last ? largestOf(last.solution.values) : 1);
      const size = largestOf(solution.values);
      return attemptOf(solution, solution.error + LAST_ROUNDING * size, toleranceFor(size), ROUNDING_CAUSE);
    },
  };
}

function onGrids(
  model: Model,
  lastTime: number,
  grids: GridSequence,
  solveOn: SolveOn,
  toleranceFor: Tolerance,
): Omit<Scheme<GridAttempt>, 'first'> {
  const sharpPoints = sharpPointsOf(model, lastTime);
  const run: Scheme<GridAttempt>['run'] = (_, { last }) => {
    if (!last) {
      const first = stableSolution(grids.first(), 1, grids, solveOn);
      const cause = grids.isFixed ? RESOLUTION_CAUSE : SPACE_CAUSE;
      return attemptOf(first, Infinity, toleranceFor(largestOf(first.values)), cause);
    }
    const coarse = last.solution;
    const size = largestOf(coarse.values);
    const tolerance = toleranceFor(size);
    const functions = [...coarse.values, ...dataOn(sharpPoints, coarse.grid)];
    const grid = grids.next(coarse.grid, functions, NEGLIGIBLE * tolerance);
    if (!grid) return undefined;

    const fine = stableSolution(grid, size, grids, solveOn);
    const resampled = coarse.grid.resample(functions, fine.grid);
    const difference = largestOf(
      fine.values.map((values, k) =>
        fine.grid.differentiate([], values).map((value, node) => value - resampled[k][node]),
      ),
    );
    const missed = overlooked(sharpPoints, fine.grid, resampled.slice(fine.values.length), NEGLIGIBLE * tolerance);
    const floor = fine.error + LAST_ROUNDING * size;
    const error = missed ? Infinity : floor + difference * errorFactor(difference, last.difference, size);
    const isRounding = !missed && difference <= Math.max(NEAR_TIME_ERROR * floor, ROUNDING * size);
    const narrow =
      missed &&
      `The data have a feature near ${placeName(model.region.axes, missed)} that is too narrow for the finest grid.`;
    const cause = grids.isFixed ? RESOLUTION_CAUSE : (narrow ?? (isRounding ? ROUNDING_CAUSE : SPACE_CAUSE));
    return {
      ...attemptOf(fine, error, tolerance, cause),
      difference,
      rounding: isRounding ? Math.log2(error) : undefined,
      status: grids.isFixed && !grids.isLast(fine.grid) ? 'unchecked' : undefined,
    };
  };
  // Rounding errors vary from grid to grid, so finer ones are tried for as long as they lower them.
  return { run, bits: 'noisy', mostRuns: Infinity };
}

/** The solution at positive, ascending times. */
export function solveToTolerance(
  model: Model,
  times: readonly number[],
  grids: GridSequence,
  toleranceFor: Tolerance,
): GridSolution {
  const evolve = evolution(model, times);
  const solveOn: SolveOn = (grid, size) => ({
    grid,
    ...evolve(grid, { tolerance: TIME_SHARE * toleranceFor(size), size }),
  });
  const scheme =
    model.region.axes.length === 0
      ? withoutSpace(grids.first(), solveOn, toleranceFor)
      : onGrids(model, times[times.length - 1], grids, solveOn, toleranceFor);
  const { verdict, last, best } = refine({ ...scheme, first: effortFor(double.bits), improvesBy: 'levels' });
  if (verdict === 'accepted') return last.solution;
  const { tolerance, cause } = last as GridAttempt;
  const least = best?.solution.error ?? Infinity;
  const reached = least < Infinity ? `: the least error reached is ${least.toPrecision(2)}` : '';
  throw new InversionError(
    'accuracy',
    `The tolerance ${Number((2 ** tolerance).toPrecision(2))} cannot be met${reached}. ${cause}`,
  );
}
