/**
 * The scheme of every rule on a Bromwich line. A run is a pair of sums that differ in every parameter, and its error is
 * the gap between them. One pair may give many values, as for a block of times.
 */
import { InversionError } from '../../errors';
import type { Arithmetic, ArithmeticName, Binary } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { doubleDouble } from '../../numbers/double-double';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { refine } from '../../refinement/driver';
import { GAP_MARGIN } from '../../refinement/margins';
import { type Attempt, type Effort, type Progress, type Traits, effortFor } from '../../refinement/scheme';
import { digitsIn, distanceOf, shortfall, sizeOf } from '../../refinement/sizes';
import { TooMuchWork, type Work, productCost } from '../../work';
import type { Estimate } from '../estimate';

/** `check` marks the finer sum of a pair. */
export interface LineEffort extends Effort {
  readonly check: boolean;
}

/** The values of one sum, with their rounding errors; or of a pair, with their whole errors. */
export interface LineValues {
  readonly values: readonly Bounded<Binary>[];
  /** log₂ of the size of the terms summed, less the magnification. */
  readonly mass: number;
  readonly real: boolean;
  /** log₂ of a bound on what the sum leaves out that no second sum would show. */
  readonly neglected?: number;
  /** The values tend to 0 as a variable goes to infinity. */
  readonly vanishes?: boolean;
  readonly notes: readonly string[];
  readonly evaluations: number;
  readonly parameters: Readonly<Record<string, number>>;
}

/** Plans a sum, which is carried out once it has been paid for. Undefined where there is none for that effort. */
export type LinePlanner = (effort: LineEffort) => { readonly cost: number; sum(): LineValues } | undefined;

export interface Aim extends Pick<Traits<Attempt>, 'improvesBy' | 'bits'> {
  /** Relative bits wanted of each value. */
  readonly accuracy: number;
  readonly work: Work;
  /** The allowance for sums with stretched nodes, if that is another. */
  readonly stretchedWork?: Work;
  /** Whether a variable goes to infinity, so that the values may tend to 0 or to infinity with it. */
  readonly isLimit?: boolean;
  /** Give up on values that are far off, as there are other ways to them. */
  readonly isTrial?: boolean;
  /** Stop once this share of the values is good. */
  readonly share?: number;
}

/** Tuned: a run aims this far past the goal, for the margin on its gap and for a value somewhat below its neighbours. */
const HEADROOM = 14;
/** Tuned: the finer sum aims this many bits past the coarser. */
const CHECK_BITS = 6;
/** Tuned: a mass that changes by this many bits as s moves out goes to 0 or to infinity. */
const DRIFT = 12;
const MOST_RUNS = 12;
/** Tuned: the bits lost to rounding in the sums, and to the conditioning of an ordinary formula. */
const ROUNDING_LOSS = 10;
/** Tuned: lines that no contour can replace get this many times the usual work, and that much for stretched sums, which may be in vain. */
const [ONLY_ROUTE_SCALE, STRETCHED_WORK] = [10, 12e6];
/** Tuned: a period of this many times t keeps the cancellation within what doubles can spare. */
const PERIODS_IN_DOUBLES = 12;
/** Tuned: past this period, the extra nodes cost more than double-doubles save. */
const LONGEST_PERIODS = 5;

export const workingBits = ({ precision }: Effort, magnification: number): number =>
  precision + magnification + ROUNDING_LOSS;

/** The shortest period of a Fourier series, in latest times, that keeps `lines` of them within a hardware format. */
export function periodsFor(name: ArithmeticName, effort: Effort, lines: number): number {
  if (name === 'double') return PERIODS_IN_DOUBLES;
  const needed = (lines * effort.accuracy) / (doubleDouble.bits - 1 - workingBits(effort, 0));
  return name === 'auto' && needed > 2 && needed < LONGEST_PERIODS ? needed : 2;
}

/** Measured: one step of a formula, with its error bound, costs about two products. */
export const operationCost = (A: Arithmetic<unknown>): number => 2 * productCost(A);

/** The allowances for a transform that only lines can invert. */
export function workForLinesAlone(request: Work): Pick<Aim, 'work' | 'stretchedWork'> {
  const work = request.aside(ONLY_ROUTE_SCALE);
  return { work, stretchedWork: work.part(STRETCHED_WORK) };
}

function compare(
  coarse: Bounded<Binary>,
  fine: Bounded<Binary>,
  margin: number,
  neglected = -Infinity,
): Bounded<Binary> {
  const gap = distanceOf(coarse.value, fine.value);
  const isRounding = gap <= logAdd(coarse.error, fine.error);
  const error = logAdd(logAdd(fine.error, neglected), gap + (isRounding ? 0 : margin));
  return { value: fine.value, error: coarse.error === Infinity ? Infinity : error };
}

function limitOf(coarse: LineValues, fine: LineValues, accuracy: number): LineValues | undefined {
  if (fine.mass > coarse.mass + DRIFT && fine.values.every((x) => shortfall(x, DRIFT) < 0)) {
    throw new InversionError(
      'singular',
      'The original is unbounded, or has an impulse, at time 0. Ask for a later time.',
    );
  }
  if (!(fine.mass <= coarse.mass - DRIFT) || coarse.mass === Infinity) return undefined;
  const error = Math.min(Math.max(fine.mass, -4 * accuracy), -accuracy - 8);
  return { ...fine, vanishes: true, values: fine.values.map(() => ({ value: binary(0).zero, error })) };
}

/** It reports the worst of the values that are still open, and `found` holds the best so far of each. */
interface PairAttempt extends Attempt {
  readonly found: LineValues;
  readonly isHopeless?: boolean;
}

/** The best values that the work allows, with their whole errors; undefined if it allows no pair at all. */
export function settle(plan: LinePlanner, aim: Aim): LineValues | undefined {
  const { accuracy, isLimit, isTrial, share = 1, bits, improvesBy = 'accuracy or nodes' } = aim;

  function run(effort: Effort, { last }: Progress<PairAttempt>): PairAttempt | undefined {
    if (last?.isHopeless) return undefined;
    const [finer, moreBits] = [effort.accuracy + CHECK_BITS, effort.precision + CHECK_BITS];
    const finePlan = plan({ ...effort, accuracy: finer, precision: moreBits, check: true });
    const coarsePlan = finePlan && plan({ ...effort, check: false });
    const work = (effort.stretch > 1 && aim.stretchedWork) || aim.work;
    if (!finePlan || !coarsePlan || !work.affords(finePlan.cost + coarsePlan.cost)) return undefined;
    work.spend(finePlan.cost + coarsePlan.cost);
    const [fine, coarse] = [finePlan.sum(), coarsePlan.sum()];
    const evaluations = (last?.found.evaluations ?? 0) + coarse.evaluations + fine.evaluations;
    const ending = (found: LineValues): PairAttempt => ({ found, error: 0, tolerance: 0, status: 'final' });
    const limit = isLimit && limitOf(coarse, fine, accuracy);
    if (limit) return ending({ ...limit, evaluations });

    const margin = effort.stretch === 1 ? GAP_MARGIN.alike : GAP_MARGIN.slow;
    const compared = fine.values.map((x, k) => compare(coarse.values[k], x, margin, fine.neglected));
    const values = compared.map((x, k) => (last && last.found.values[k].error < x.error ? last.found.values[k] : x));
    const found = { ...fine, values, evaluations };
    const open = values.flatMap((x, k) => (shortfall(x, accuracy) <= 0 ? [] : [k]));
    if (open.length <= (1 - share) * values.length) return ending(found);
    // Doubling the nodes doubles the bits of a series that converges geometrically, so a third of them is too few.
    const farOff = last ? open : open.filter((k) => shortfall(values[k], accuracy / 3) > 0);
    const worst = open.reduce((a, b) => (shortfall(compared[b], accuracy) > shortfall(compared[a], accuracy) ? b : a));
    const [{ error }, size] = [compared[worst], sizeOf(compared[worst].value)];
    return {
      found,
      error,
      size,
      tolerance: size - accuracy,
      mass: fine.mass,
      // An infinite error comes from a step too long to follow a branch, which more nodes mend.
      rounding: error < Infinity ? Math.max(coarse.values[worst].error, fine.values[worst].error) : -Infinity,
      isHopeless: isTrial && farOff.length > values.length / 2,
    };
  }
  const first = effortFor(accuracy + HEADROOM);
  return refine({ first, improvesBy, bits, spareBits: HEADROOM, mostRuns: MOST_RUNS, run }).last?.found;
}

export const isSettled = (found: LineValues, index: number, accuracy: number): boolean =>
  found.vanishes || shortfall(found.values[index], accuracy) <= 0;

/** Value `index` as it stands, with its share of the evaluations. */
export function valueOf(found: LineValues, index: number, method: string): Estimate {
  const { values, real, vanishes, parameters, notes } = found;
  const evaluations = Math.ceil(found.evaluations / values.length);
  return { ...values[index], real, vanishes, method, evaluations, parameters, notes };
}

/** The same if it meets the accuracy, and otherwise a refusal that says how far the sums got. */
export function estimateOf(found: LineValues | undefined, index: number, method: string, accuracy: number): Estimate {
  if (!found) throw new TooMuchWork('This value needs more work than the limit allows.', 'Ask for an earlier time.');
  if (isSettled(found, index, accuracy)) return valueOf(found, index, method);
  const digits = digitsIn(found.values[index]);
  throw new InversionError(
    'accuracy',
    digits > 0
      ? `Only about ${digits} digits could be confirmed: f may have a kink or a jump close to this time. Ask for fewer digits.`
      : 'The value could not be told from zero, or f has a jump close to this time. Try another time.',
  );
}
