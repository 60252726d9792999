/**
 * Inversion on a Bromwich line, for what no contour can be justified for. It uses no list of singularities: enclosures
 * show that F is analytic right of the line, and up to which height its series must be summed in full.
 */
import type { Exterior } from '../../analysis/enclosure/exterior';
import {
  type Cutoff,
  type Setting,
  abscissaFrom,
  boundedCutoff,
  levelAt,
  lowestAbscissa,
  steadyCutoff,
} from '../../analysis/enclosure/line-region';
import { InversionError } from '../../errors';
import { evaluationCost } from '../../formula/cost';
import { compile } from '../../formula/program';
import { type Line, bandFactors, nodeCount, planLine } from '../../methods/tapered-line';
import type { Arithmetic } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { logAdd } from '../../numbers/log-scale';
import { TURN } from '../../numbers/plane';
import { productCost } from '../../work';
import type { Estimate, Goal, Time } from '../estimate';
import { type Effort, SUM_ROUNDING } from '../on-line/axis';
import { type Run, estimateOf, periodsFor, settle, workingBits } from '../on-line/settle';
import { termsOnLine } from './terms';

/** No line has more nodes than this on each side. */
export const MOST_NODES = 400_000;
/** Products for a node's weight and term, and for a tapered node's factor. */
const [WEIGHT_PRODUCTS, TAPER_PRODUCTS] = [12, 30];

/** Tuned: what lies above the band may be this many bits larger than the band. */
const BAND_MARGIN = 4;

function sumOf<T>(
  A: Arithmetic<T>,
  setting: Setting,
  line: Line,
  time: Time,
  { rest }: Cutoff,
): Pick<Run, 'values' | 'mass' | 'neglected'> {
  const halves = termsOnLine(A, setting, line, time.in(A));
  let [total, error, mass] = [A.zero, -Infinity, -Infinity];
  for (const term of halves.flat()) {
    total = A.add(total, term.value);
    error = logAdd(error, term.error);
    mass = logAdd(mass, A.log2Abs(term.value));
  }
  const bandSize = (): number => {
    const factors = bandFactors(A, line);
    const bands = halves.map((terms) =>
      terms.reduce((sum, { value }, k) => A.add(sum, A.mul(value, factors[k])), A.zero),
    );
    return Math.max(...bands.map((band) => A.log2Abs(band)));
  };
  // Each weight is the one before times a rounded factor, and the first has the rounding of its exponent.
  const drift = Math.log2(nodeCount(line) + Math.abs(line.real) * time.value);
  const value = A.toBinary(halves.length === 1 ? A.shift(A.re(total), 1) : total);
  return {
    values: [{ value, error: logAdd(error, mass + drift + SUM_ROUNDING - A.bits) + 1 }],
    mass: mass - line.magnification,
    neglected: rest === undefined ? bandSize() + BAND_MARGIN : rest * Math.LOG2E,
  };
}

/** The best that a line of at most `mostNodes` gives within the work limit; undefined if none can be justified. */
export function runOnLine(exterior: Exterior, time: Time, goal: Goal, mostNodes = MOST_NODES): Run | undefined {
  const t = time.value;
  const setting = { exterior, sides: exterior.sides, t };
  const valid = abscissaFrom(setting, 0);
  if (valid === undefined) return undefined;
  const abscissa = lowestAbscissa(setting, valid);
  const level = levelAt(setting, abscissa);
  const program = compile(exterior.expression);
  let cutoff: Cutoff | undefined;

  function cutoffFor({ accuracy, stretch }: Effort, period: number): Cutoff | undefined {
    const [depth, most] = [accuracy * Math.LN2, (mostNodes * TURN) / period];
    const isFree = setting.sides.every((side) => exterior.bendAt(t, side));
    const steady = isFree ? undefined : steadyCutoff(setting, abscissa + depth / period, depth, t / stretch / 4, most);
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

  function run(effort: Effort): Run | undefined {
    const period = periodsFor(goal.arithmetic, effort, 1) * t * (effort.check ? 1.07 : 1);
    // The checking run comes first and is the finer, so its cutoff serves both.
    if (effort.check) cutoff = cutoffFor(effort, period);
    if (!cutoff) return undefined;
    const reach = (t / effort.stretch) * (effort.check ? 0.9 : 1);
    const line = planLine({
      abscissa,
      frequency: cutoff.frequency,
      period,
      latest: t,
      reach,
      accuracy: effort.accuracy,
    });
    const count = nodeCount(line);
    const A = arithmeticFor(
      goal.arithmetic,
      workingBits(effort, line.magnification) + Math.log2(count + Math.abs(abscissa) * t),
    );
    const evaluations = count * setting.sides.length;
    const cost =
      evaluations * (evaluationCost(program, A) + WEIGHT_PRODUCTS * productCost(A)) +
      line.tapered * TAPER_PRODUCTS * productCost(A);
    if (effort.stretch === 1 && evaluations < 100 * goal.bits) goal.work.expect(cost / 4);
    if (count > 2 * mostNodes || !goal.work.affords(effort.check ? 2 * cost : cost)) return undefined;
    goal.work.spend(cost);
    return {
      ...sumOf(A, setting, line, time, cutoff),
      real: exterior.isReal,
      notes: [],
      evaluations,
      parameters: { line: line.real, period, nodes: count, bits: A.bits },
    };
  }
  return settle(run, { accuracy: goal.bits });
}

export function onLine(exterior: Exterior, time: Time, goal: Goal, mostNodes?: number): Estimate {
  const run = runOnLine(exterior, time, goal, mostNodes);
  if (run) return estimateOf(run, 0, 'line', goal.bits);
  throw new InversionError(
    'accuracy',
    'No contour can be justified for this formula, and f holds too many frequencies at this time for a Bromwich line. ' +
      'Ask for an earlier time, or add damping.',
  );
}
