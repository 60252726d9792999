/** The solution on one grid: chooses the solver, places the line right of every pole, and inverts. */
import { InversionError } from '../errors';
import { LARGEST_EXPONENT } from '../operators/linear/vector';
import { forcingOf } from './forcing';
import type { Model } from './problem/model';
import { stagesOf } from './problem/switches';
import { modalSolver } from './solvers/modal';
import { reducedSolver } from './solvers/reduced';
import { separation } from './solvers/separation';
import type { GridSolver } from './solvers/solver';
import type { BoxGrid } from './space/box';
import type { Grid } from './space/grid';
import { assemble, type System } from './system';
import { type Inversion, invertOnLine } from './time/inversion';
import { type Mode, type Poles, rightOfPoles, survey, type Symbols } from './time/poles';
import { symbolsOf, type Transformer, transformer } from './time/transforms';
import { largestOf } from './vectors';

/** The part of the problem that starts at one switch of the data, with the times counted from that switch. */
interface Stage {
  readonly model: Model;
  readonly transforms: Transformer;
}

/** What solving on one grid may cost in error, and how large the solution is thought to be. */
export interface Allowance {
  readonly tolerance: number;
  readonly size: number;
}

/** Tuned: rates of growth in units of 1/(last time): the least looked for, and the most that a double can hold. */
const [SLOWEST_GROWTH, FASTEST_GROWTH] = [1 / 4, LARGEST_EXPONENT];
/** Tuned: a line right of all poles gives 0 for t < 0. That is tested at these shares of minus the last time. */
const CAUSALITY_PROBES = [1 / 2, 1 / 8, 1 / 32];
/** Tuned: a line that fails that test moves right by this factor, at most so many times. */
const [MOVE, MOST_MOVES] = [1.6, 8];
/** Tuned: what the test may leave: as a share of the tolerance, and of the solution where the grid is to blame. */
const [NEGLIGIBLE, FAINT] = [1 / 8, 1e-3];
/** Tuned: the rounding of an inversion as a share of the solution, before the line magnifies it. */
const ROUNDING = 1e-14;
/** Tuned: the symbols' slopes are taken over this ratio of abscissas. */
const SLOPE_STEP = 1.01;
/** Tuned: a time within this share of another is that time, computed another way. */
export const SAME_TIME = 4 * Number.EPSILON;
/** Tuned: times multiplied by nodes: each such value takes some fifty bytes while it is summed. */
const MOST_VALUES = 2e7;

/** The refusal of a system with a pole too far right, which on a coarse grid may be the grid's own. */
export class Overflow extends InversionError {
  constructor() {
    super(
      'accuracy',
      'The solution grows past any number, or the problem is ill-posed, as u_t = -u_xx is. ' +
        'Check the signs of its terms.',
    );
  }
}

/**
 * The distance from the poles to the line, in units of 1/(last time). Rounding errors grow with its exponential, and
 * the nodes that an undamped oscillation needs fall in proportion to it.
 */
const clearanceFor = ({ tolerance, size }: Allowance): number =>
  Math.max(1, Math.floor(Math.log10(tolerance / (size * ROUNDING))));

/** The growth rate of the fastest mode, a bound on it, and the height of the highest pole near the line. */
function locatePoles(
  solver: GridSolver,
  symbolsAt: (abscissa: number) => Symbols,
  last: number,
): Poles & { bound: number } {
  const locate = (modes: readonly Mode[], ceiling: number): Poles =>
    rightOfPoles((abscissa) => survey(modes, symbolsAt(abscissa)), SLOWEST_GROWTH / last, ceiling / last);
  const outer = locate(solver.modes, solver.nearestMode ? FASTEST_GROWTH ** 2 : FASTEST_GROWTH);
  const bound = outer.abscissa;
  if (!solver.nearestMode || bound * last <= 1) return { ...outer, bound };
  const start = Math.min(bound, FASTEST_GROWTH ** 2 / last);
  const nearest = locate([solver.nearestMode(symbolsAt(start), symbolsAt(SLOPE_STEP * start))], FASTEST_GROWTH);
  return { abscissa: Math.min(nearest.abscissa, bound), height: Math.max(nearest.height, outer.height), bound };
}

function invertStage(
  { model, transforms }: Stage,
  system: System,
  solver: GridSolver,
  allowance: Allowance,
): Inversion {
  const { times, last } = transforms;
  const { tolerance } = allowance;
  const symbolsAt = (abscissa: number): Symbols => symbolsOf(system.operators, transforms, abscissa);
  const poles = locatePoles(solver, symbolsAt, last);
  // Where the poles are only estimated, one left on the wrong side of the line shows as a solution before t = 0.
  const probes = solver.nearestMode ? CAUSALITY_PROBES.map((share) => -share * last) : [];
  let abscissa = poles.abscissa + Math.min(clearanceFor(allowance), solver.widestClearance) / last;
  for (let move = 0; move < MOST_MOVES && abscissa * last < FASTEST_GROWTH; move++, abscissa *= MOVE) {
    const [symbols, forcing] = [symbolsAt(abscissa), forcingOf(model, system, transforms, abscissa)];
    if (forcing.shapes.length === 0) return { values: [], error: 0, evaluations: 0 };
    const height = Math.max(poles.height, symbols.height, forcing.height);
    const result = invertOnLine(solver.response(forcing, symbols), {
      abscissa,
      height,
      times: [...times, ...probes],
      tolerance,
    });
    const leak = largestOf(result.values.splice(times.length));
    if (leak <= Math.max(result.error, NEGLIGIBLE * tolerance)) return result;
    // Faint poles beyond the bound belong to the grid and not to the equation, and are better left out.
    if (abscissa > poles.bound && leak <= FAINT * largestOf(result.values)) {
      return { ...result, error: result.error + leak };
    }
  }
  throw new Overflow();
}

function solverFor(system: System, isBox: boolean): GridSolver {
  const separated = isBox ? separation(system) : undefined;
  return separated ? modalSolver(system.grid as BoxGrid, separated) : reducedSolver(system);
}

/** Prepares to solve at positive, ascending times, and returns the function that does so on any grid. */
export function evolution(model: Model, times: readonly number[]): (grid: Grid, allowance: Allowance) => Inversion {
  const last = times[times.length - 1];
  const stages = stagesOf(model, last).flatMap(({ delay, model: part }): Stage[] => {
    // At the very time of a switch the solution is still that from before it.
    const later = times.filter((t) => t - delay > SAME_TIME * t).map((t) => t - delay);
    return later.length > 0 ? [{ model: part, transforms: transformer(later) }] : [];
  });
  return (grid, { tolerance, size }) => {
    if (times.length * grid.points.length > MOST_VALUES) {
      throw new InversionError(
        'limit',
        `${times.length} times on ${grid.points.length} nodes is too many. Ask for fewer at once.`,
      );
    }
    const system = assemble(model, grid);
    const solver = solverFor(system, !model.region.level);
    const total = { values: times.map(() => new Float64Array(grid.points.length)), error: 0, evaluations: 0 };
    for (const stage of stages) {
      const { values, error, evaluations } = invertStage(stage, system, solver, {
        tolerance: tolerance / stages.length,
        size,
      });
      values.forEach((part, k) => {
        const sum = total.values[times.length - values.length + k];
        part.forEach((value, node) => (sum[node] += value));
      });
      total.error += error;
      total.evaluations += evaluations;
    }
    if (!(largestOf(total.values) < Infinity)) throw new Overflow();
    return total;
  };
}
