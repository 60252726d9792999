/**
 * Inversion on a Bromwich line, for what no contour can be justified for. It uses no list of singularities: enclosures
 * show that F is analytic right of the line, and up to which height its series must be summed in full.
 */
import type { Exterior } from '../../analysis/enclosure/exterior';
import {
  type Cutoff,
  type LineProblem,
  abscissaFrom,
  boundedCutoff,
  levelAt,
  lowestAbscissa,
} from '../../analysis/enclosure/line-region';
import { steadyCutoff } from '../../analysis/enclosure/steady';
import { TURN } from '../../numbers/plane';
import { TooMuchWork } from '../../work';
import { type Estimate, type Goal, type Time, bitsIn } from '../estimate';
import { type LineEffort, type LinePlanner, type LineValues, estimateOf, settle } from './pairs';
import { CONTINUED, type LineRule, TAPERED } from './rules';

/** Tuned: no line has more nodes than this on each side. */
export const MOST_NODES = 400_000;

/** Tuned: a line with fewer nodes than this for each bit is a plain inversion, by which the work limit grows with the digits. */
const PLAIN_NODES_PER_BIT = 4;

/** Derived: a comb of kinks has lobes every 2π/spacing. With this factor, the nodes above the cutoff span two of them. */
const COMB_STRETCH = 12;

export interface LineOptions {
  readonly rule?: LineRule;
  readonly mostNodes?: number;
  /** All that is singular right of this is known to be removable. */
  abscissa?(): number | undefined;
  /** What lies above the cutoff must have a bound. */
  readonly isStrict?: boolean;
  /** It gives up early, as there are other ways to the value. */
  readonly isTrial?: boolean;
  /** The first line that is valid will do, though another may have less cancellation. */
  readonly takesAnyLine?: boolean;
}

/** Tuned: a removable singularity is stepped over once it would cost this many nepers of cancellation. */
const COSTLY_SHIFT = 30;

function abscissaFor(setting: LineProblem, { abscissa, takesAnyLine }: LineOptions): number | undefined {
  const valid = abscissaFrom(setting, 0);
  if (valid === undefined || takesAnyLine) return valid;
  const claimed = ((valid * setting.t > COSTLY_SHIFT ? abscissa?.() : undefined) ?? Infinity) + 1 / setting.t;
  return (valid - claimed) * setting.t > COSTLY_SHIFT ? claimed : lowestAbscissa(setting, valid);
}

/** The best that a line gives within the work limit; undefined if none can be justified. */
export function runOnLine(exterior: Exterior, time: Time, goal: Goal, options: LineOptions): LineValues | undefined {
  const { rule = TAPERED, mostNodes = MOST_NODES, isTrial } = options;
  const t = time.value;
  const setting = { exterior, sides: exterior.sides, t };
  const found = abscissaFor(setting, options);
  if (found === undefined) return undefined;
  const abscissa = found;
  const level = levelAt(setting, abscissa);
  if (!Number.isFinite(level)) return undefined;
  let cutoff: Cutoff | undefined;

  function cutoffFor({ accuracy, stretch }: LineEffort, period: number): Cutoff | undefined {
    const [depth, most] = [accuracy * Math.LN2, (mostNodes * TURN) / period];
    const isFree = options.isStrict || (rule === TAPERED && setting.sides.every((side) => exterior.bendAt(t, side)));
    const steady = isFree ? undefined : steadyCutoff(setting, abscissa + depth / period, depth, t / stretch / 4, most);
    if (rule === CONTINUED) return steady;
    return (
      boundedCutoff(
        setting,
        abscissa,
        level,
        depth,
        steady ? Math.min(most, 4 * steady.frequency + depth / t) : most,
      ) ?? steady
    );
  }

  const plan: LinePlanner = (effort) => {
    const period = rule.periods(goal, effort) * t;
    // The finer sum is planned first, so its cutoff serves both.
    if (effort.check) cutoff = cutoffFor(effort, period);
    if (!cutoff) return undefined;
    const finer = Math.max(1, (COMB_STRETCH * t) / (effort.accuracy * (cutoff.spacing ?? Infinity)));
    const job = { setting, abscissa, time, goal };
    const planned = rule.plan(job, { ...effort, stretch: finer * effort.stretch }, period, cutoff);
    const { nodes, cost } = planned;
    if (effort.stretch === 1 && nodes < PLAIN_NODES_PER_BIT * goal.bits) goal.work.expect(cost);
    if (nodes > 2 * mostNodes) return undefined;
    const evaluations = nodes * setting.sides.length;
    return { cost, sum: () => ({ ...planned.sum(), real: exterior.isReal, notes: [], evaluations }) };
  };
  return settle(plan, {
    accuracy: goal.bits,
    work: goal.work,
    bits: bitsIn(goal),
    isTrial,
    improvesBy: rule.improvesBy,
  });
}

export function onLine(exterior: Exterior, time: Time, goal: Goal, options: LineOptions = {}): Estimate {
  const run = runOnLine(exterior, time, goal, options);
  if (run) return estimateOf(run, 0, (options.rule ?? TAPERED).method, goal.bits);
  throw new TooMuchWork(
    'No contour can be justified for this formula, and at this time f holds too many frequencies for a Bromwich line.',
  );
}
