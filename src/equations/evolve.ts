/** The solution on one grid: chooses the solver, places the line right of every pole, and inverts. */
import { InversionError } from '../errors';
import { largestEntry } from '../operators/linear/vector';
import { forcingOf } from './forcing';
import type { Model } from './problem/model';
import { stagesOf } from './problem/switches';
import { modalSolver } from './solvers/modal';
import { reducedSolver } from './solvers/reduced';
import { separation } from './solvers/separation';
import type { Solver } from './solvers/solver';
import type { BoxGrid } from './space/box';
import type { Grid } from './space/grid';
import { assemble, type System } from './system';
import { type Inversion, invertOnLine } from './time/inversion';
import { type Mode, rightOfPoles, survey, type Symbols } from './time/poles';
import { symbolsOf, type Transformer, transformer } from './time/transforms';

/** A problem with smooth data, and the times on its own clock. */
interface Run {
  readonly model: Model;
  readonly times: readonly number[];
  readonly transforms: Transformer;
}

/** What solving on one grid may cost in error, and how large the solution is thought to be. */
export interface Allowance {
  readonly tolerance: number;
  readonly size: number;
}

/** Rates of growth in units of 1/(last time): the least looked for, and the most that a double can hold. */
const [SLOWEST_GROWTH, FASTEST_GROWTH] = [1 / 4, 700];
/** Shares of the last time at which, before the start, the inverse must vanish. */
const CAUSALITY_PROBES = [1 / 2, 1 / 8, 1 / 32];
const MOST_MOVES = 8;

const overflow = (): InversionError => new InversionError('accuracy',
  'The solution grows past any number, or the problem is ill-posed, as u_t = -u_xx is. Check the signs of its terms.');

/**
 * The distance from the poles to the line, in units of 1/(last time). Rounding errors grow with its exponential, and
 * the nodes that an undamped oscillation needs fall in proportion to it.
 */
const clearanceFor = ({ tolerance, size }: Allowance): number =>
  Math.min(4, Math.max(1, Math.floor(Math.log10(tolerance / (size * 1e-14)))));

/** The growth rate of the fastest mode, and the height of the highest pole near the line. */
function locatePoles(solver: Solver, symbolsAt: (abscissa: number) => Symbols, last: number): { abscissa: number; height: number } {
  const surveyOf = (modes: readonly Mode[]) => (abscissa: number) => survey(modes, abscissa, symbolsAt(abscissa));
  const locate = (modes: readonly Mode[], ceiling: number): ReturnType<typeof rightOfPoles> =>
    rightOfPoles(surveyOf(modes), SLOWEST_GROWTH / last, SLOWEST_GROWTH / last, ceiling / last);
  const bound = locate(solver.modes, solver.nearestMode ? FASTEST_GROWTH ** 2 : FASTEST_GROWTH);
  if (!solver.nearestMode || bound.abscissa * last <= 1) return bound;
  const start = Math.min(bound.abscissa, FASTEST_GROWTH ** 2 / last);
  const nearest = locate([solver.nearestMode(symbolsAt(start), symbolsAt(1.01 * start))], FASTEST_GROWTH);
  return { abscissa: Math.min(nearest.abscissa, bound.abscissa), height: Math.max(nearest.height, bound.height) };
}

function invertRun({ model, times, transforms }: Run, system: System, solver: Solver, allowance: Allowance): Inversion {
  const { last } = transforms;
  const symbolsAt = (abscissa: number): Symbols => symbolsOf(system.operators, transforms, abscissa);
  const poles = locatePoles(solver, symbolsAt, last);
  // Where the poles are only estimated, one left on the wrong side of the line shows as a solution before t = 0.
  const probes = solver.nearestMode ? CAUSALITY_PROBES.map((share) => -share * last) : [];
  let abscissa = poles.abscissa + clearanceFor(allowance) / last;
  for (let move = 0; move < MOST_MOVES && abscissa * last < FASTEST_GROWTH; move++, abscissa *= 1.6) {
    const [symbols, forcing] = [symbolsAt(abscissa), forcingOf(model, system, transforms, abscissa)];
    if (forcing.shapes.length === 0) return { values: [], error: 0, evaluations: 0 };
    const height = Math.max(poles.height, symbols.height, forcing.height);
    const request = { abscissa, height, times: [...times, ...probes], tolerance: allowance.tolerance };
    const result = invertOnLine(solver.response(forcing, symbols), request);
    const before = result.values.splice(times.length);
    if (before.every((values) => largestEntry(values) <= Math.max(result.error, allowance.tolerance / 8))) return result;
  }
  throw overflow();
}

function solverFor(system: System, isBox: boolean): Solver {
  const separated = isBox ? separation(system) : undefined;
  return separated ? modalSolver(system.grid as BoxGrid, separated) : reducedSolver(system);
}

/** Prepares to solve at positive, ascending times, and returns the function that does so on any grid. */
export function evolution(model: Model, times: readonly number[]): (grid: Grid, allowance: Allowance) => Inversion {
  const last = times[times.length - 1];
  const runs = stagesOf(model, last).flatMap(({ delay, model: stage }): Run[] => {
    // At the very time of a switch the solution is still that from before it.
    const later = times.filter((t) => t - delay > 4 * Number.EPSILON * t).map((t) => t - delay);
    return later.length > 0 ? [{ model: stage, times: later, transforms: transformer(later[0], last - delay) }] : [];
  });
  return (grid, { tolerance, size }) => {
    const system = assemble(model, grid);
    const solver = solverFor(system, !model.region.level);
    const total = { values: times.map(() => new Float64Array(grid.points.length)), error: 0, evaluations: 0 };
    for (const run of runs) {
      const { values, error, evaluations } = invertRun(run, system, solver, { tolerance: tolerance / runs.length, size });
      values.forEach((part, k) => {
        const sum = total.values[times.length - values.length + k];
        part.forEach((value, node) => (sum[node] += value));
      });
      total.error += error;
      total.evaluations += evaluations;
    }
    if (!total.values.every((values) => largestEntry(values) < Infinity)) throw overflow();
    return total;
  };
}
