/**
 * The routes that sample F on two Bromwich lines. A grid is cut into blocks of times that one pair of lines can serve,
 * and a block is computed when the first of its points is asked for.
 */
import { regionOf } from '../analysis/region/convergence';
import type { Expression } from '../formula/expression';
import { horizonOf } from '../formula/opaque';
import { arithmeticFor } from '../numbers/choose';
import { doubleDouble } from '../numbers/double-double';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { inWindows } from '../refinement/windows';
import { type Estimate, type Goal, bitsIn } from '../selection/estimate';
import { type AxisPlan, type Span, earliestOf, latestOf, limitAxis, taperedAxis } from '../selection/line/axis';
import { fractionNear } from '../selection/opaque/original';
import {
  type Aim,
  type LineEffort,
  type LinePlanner,
  type LineValues,
  workForLinesAlone,
  estimateOf,
  isSettled,
  operationCost,
  periodsFor,
  settle,
  workingBits,
} from '../selection/line/pairs';
import { fourierAxis } from './fourier-axis';
import { laguerreAxis } from './laguerre-axis';
import { type Route, impulseAlong } from './route';
import { type Hoisted, hoist, sumTensor } from './tensor';

export interface LineMethod {
  readonly name: string;
  axis(span: Span, effort: LineEffort): AxisPlan;
  /** The most by which the times of one block differ, as a factor. */
  readonly spread: number;
  readonly improvesBy?: Aim['improvesBy'];
  /** Set for a quick try at a whole grid: the most samples a run may take for each of its points. */
  readonly samplesPerPoint?: number;
  /** Points of a block that are done alone first, as they may be the few that another route missed. */
  readonly singles?: number;
}

export const NESTED: LineMethod = { name: 'nested', axis: taperedAxis, spread: 4 };
export const FFT: LineMethod = { name: 'fft', axis: fourierAxis, spread: 8 };
export const LAGUERRE: LineMethod = { name: 'laguerre', axis: laguerreAxis, spread: Infinity, improvesBy: 'nodes' };
export const QUICK_LAGUERRE: LineMethod = { ...LAGUERRE, samplesPerPoint: 16 };

export const LAST_RESORT: LineMethod = { ...NESTED, singles: 2 };

/** Tuned: a block is refined until this share of its points is good. The rest, near a zero or a kink, are done one by one. */
const GOOD_SHARE = 0.9;
/** Tuned: on one line. It binds where the other time is 0, and its line a single node. */
const MOST_NODES = 4096;
/** Tuned: operations of bookkeeping for each sample. */
const OVERHEAD = 6;

function runBlock(
  F: Expression,
  hoisted: Hoisted,
  method: LineMethod,
  times: readonly (readonly Rational[])[],
  goal: Goal,
): LineValues | undefined {
  const latest = times.map(latestOf);
  const spread = Math.max(...times.map((list, k) => latest[k] / earliestOf(list) || 1));
  const region = regionOf(F, latest, goal.bits, spread);
  const [points, horizon] = [times[0].length * times[1].length, horizonOf(F)];
  const notes = region.impulsive.map(impulseAlong);
  const planner: LinePlanner = (effort) => {
    // Unequal periods keep the lines apart, where s1 − s2 may be a removable zero.
    const periods = periodsFor(goal.arithmetic, effort, 2);
    const plans = times.map((list, k) =>
      latest[k] === 0
        ? limitAxis(list, horizon * (1 + 15 * k), effort)
        : method.axis(
            {
              times: list,
              abscissa: region.abscissas[k] + k / (8 * latest[k]),
              frequency: region.frequencies[k],
              periods,
            },
            effort,
          ),
    );
    const magnification = plans[0].magnification + plans[1].magnification;
    const A = arithmeticFor(goal.arithmetic, workingBits(effort, magnification));
    const samples = (region.real ? 2 : 4) * plans[0].count * plans[1].count;
    const cost =
      samples *
      (hoisted.cost + OVERHEAD + times[1].length * (A.bits > doubleDouble.bits ? 1 : 0.2) + plans[1].cost) *
      operationCost(A);
    if (plans.some(({ count }) => count > MOST_NODES) || samples > points * (method.samplesPerPoint ?? Infinity))
      return undefined;
    const sum = (): LineValues => {
      const [axes, branches] = [plans.map((plan) => plan.build(A)), region.branchesAt(plans.map(({ real }) => real))];
      const tensor = sumTensor(A, hoisted, axes, branches, region.real);
      const parameters = plans.flatMap((plan, k) =>
        Object.entries(plan.parameters).map(([name, value]) => [`${name}${k + 1}`, value]),
      );
      const mass = tensor.mass - magnification;
      return { ...tensor, real: region.real, notes, mass, parameters: Object.fromEntries(parameters) };
    };
    return { cost, sum };
  };
  return settle(planner, {
    ...workForLinesAlone(goal.work),
    bits: bitsIn(goal),
    accuracy: goal.bits,
    isLimit: latest.includes(0),
    improvesBy: method.improvesBy,
    isTrial: method.samplesPerPoint !== undefined,
    share: GOOD_SHARE,
  });
}

/** One variable's times, from the latest down, in blocks. Time 0 has a block of its own. */
function blocksOf(
  times: readonly Expression[],
  spread: number,
  bits: number,
): Map<number, { block: Rational[]; place: number }> {
  const distinct = [...new Map(times.map((t) => [t.id, fractionNear(t, bits)]))].filter(([, exact]) => exact.n >= 0n);
  const places = new Map<number, { block: Rational[]; place: number }>();
  for (const window of inWindows(distinct, ([, exact]) => Q.toNumber(exact), spread)) {
    const block = window.reverse().map(([, exact]) => exact);
    window.forEach(([id], place) => places.set(id, { block, place }));
  }
  return places;
}

/** `grid` holds all the times of each variable that will be asked for. `zero` may prove a zero, which sums cannot. */
export function lineRoute(
  F: Expression,
  method: LineMethod,
  grid: readonly (readonly Expression[])[],
  zero?: Route,
): Route {
  const hoisted = hoist(F);
  let shared: { bits: number; places: ReturnType<typeof blocksOf>[] } | undefined;
  const runs = new Map<string, LineValues | undefined>();
  const asked = new Map<string, number>();

  function fromBlock(times: readonly Expression[], goal: Goal): Estimate | undefined {
    shared ??= { bits: goal.bits, places: grid.map((list) => blocksOf(list, method.spread, goal.bits)) };
    const [row, column] = shared.places.map((places, k) => places.get(times[k].id));
    if (!row || !column || goal.bits > shared.bits || row.block.length * column.block.length === 1) return undefined;
    const key = `${Q.toNumber(row.block[0])} ${Q.toNumber(column.block[0])}`;
    asked.set(key, (asked.get(key) ?? 0) + 1);
    if ((asked.get(key) as number) <= (method.singles ?? 0)) return undefined;
    // A refusal leaves the block marked as tried.
    if (!runs.has(key))
      runs.set(key, undefined).set(key, runBlock(F, hoisted, method, [row.block, column.block], goal));
    const [run, index] = [runs.get(key), row.place * column.block.length + column.place];
    return run && isSettled(run, index, goal.bits) ? estimateOf(run, index, method.name, goal.bits) : undefined;
  }

  return (times, goal) => {
    const found = fromBlock(times, goal) ?? zero?.(times, goal);
    if (found || method.samplesPerPoint) return found;
    return estimateOf(
      runBlock(
        F,
        hoisted,
        method,
        times.map((t) => [fractionNear(t, goal.bits)]),
        goal,
      ),
      0,
      method.name,
      goal.bits,
    );
  };
}
