/**
 * Inversion by contours and residues. It plans from the singularities, carries the plan out, and reads from the
 * outcome what was short: nodes, working bits, or knowledge of which singularities are real.
 */
import type { Part } from '../../analysis/part';
import type { Survey } from '../../analysis/survey';
import { InversionError } from '../../errors';
import { isLost } from '../../numbers/log-scale';
import { TooMuchWork } from '../../work';
import { moreBits, tooFewBits } from '../combine';
import { withoutCancellation } from '../common-denominator';
import { type Estimate, type Goal, type Inverter, type Time, ZERO_ESTIMATE } from '../estimate';
import { withFaintest } from '../faintest';
import { refusalAfter } from '../zero';
import { type Effort, type PlannedJob, estimateOf, firstEffort, jobFor } from './attempt';
import { cancellationJudge, cancelsToNothing } from './cancellation';
import { type Outcome, contourCost, execute } from './execute';
import { recalledEffort, rememberEffort } from './experience';
import { termByTerm } from './term-by-term';

/** An attempt that misses by more than this many bits suggests a removable singularity, a saddle or a halo. */
const SURPRISE_BITS = 8;
/** Decimal exponents end near 10^15. */
const LARGEST_EXPONENT = 2 ** 50;
const MOST_ATTEMPTS = 30;
/** Tuned: the first plan's margins have room for a remainder that is this many bits above the usual. */
const TOLERATED_EXCESS = 8;
/** Tuned: contours are given up after this many longer ones that left out no less, by that many bits. */
const [MOST_SETBACKS, LEAST_PROGRESS] = [1, 1];
/**
 * A sum that has not converged after this many retries does so more slowly than planned, and is pushed by this factor.
 */
const [PATIENCE, PUSH] = [2, 1.3];
/** Each retry through a saddle takes this many times the nodes. */
const SADDLE_CAUTION = 1.25;

/** The state of the work on one value. */
interface Search {
  readonly part: Part;
  readonly time: Time;
  readonly goal: Goal;
  readonly effort: Effort;
  survey: Survey;
  /** The bound on what the last plan left out, and how often a longer contour has failed to lower it. */
  neglected: number;
  setbacks: number;
  /** The latest sum that converged. */
  last?: Outcome;
}

function surveyInRange(part: Part, t: number, sharp: boolean): Survey {
  const survey = sharp ? part.sharpSurvey(t) : part.survey(t);
  const exponent = (survey.singularities[0]?.re ?? 0) * t;
  if (Math.abs(exponent) <= LARGEST_EXPONENT) return survey;
  if (!sharp) return surveyInRange(part, t, true);
  throw new InversionError(
    'limit',
    `f is about e^(${exponent.toPrecision(3)}), beyond the range of a Decimal. Ask for an earlier time.`,
  );
}

/** Sets the work limit from the first job, or from what it would cost without great cancellation. */
function allowFor(job: PlannedJob, { work, bits }: Goal): void {
  work.expect(
    Math.min(contourCost(job, job.arithmetic), 4 * contourCost(job, { name: job.arithmetic.name, bits: 2 * bits })),
  );
}

/** Clears removable singularities and turns the measuring of F on. Says whether that alone changes the plan. */
function lookCloser(search: Search): boolean {
  const abscissa = search.survey.singularities[0]?.re;
  const { singularities } = (search.survey = surveyInRange(search.part, search.time.value, true));
  search.effort.seekSaddle = search.effort.seekHalos = true;
  return singularities[0]?.re !== abscissa || singularities.some(({ essential }) => essential);
}

/** The values of F are themselves lost in rounding, so that more nodes cannot help. */
const isDrowned = ({ rounding, error, mass }: Outcome, { bits }: Goal): boolean =>
  rounding > error - 3 && rounding > mass - bits;

/** Raises whichever of the nodes and the working bits fell short, unless neither can help. */
function intensify({ effort, goal, survey }: Search, job: PlannedJob, outcome: Outcome): void {
  const { size, error, rounding } = outcome;
  if (goal.arithmetic === 'double' && rounding > size - goal.bits) throw tooFewBits();
  if (rounding === Infinity && effort.extra > 0 && survey.sampler.evaluator(job.arithmetic).overflowed) {
    throw new InversionError(
      'limit',
      'An exponential inside the formula leaves the range of a Decimal at this time. Ask for a less extreme one.',
    );
  }
  const wanted = moreBits(effort.bits, size, error, goal);
  if (job.crossesSaddle && rounding < Infinity && isDrowned(outcome, goal) && isLost(outcome)) {
    effort.extra += effort.bits + effort.extra;
  } else if (rounding > error - 3 && (rounding === Infinity || effort.extra < effort.bits)) {
    effort.extra += Math.min(wanted, 4 * effort.bits + 2 * effort.extra) - effort.bits;
  } else {
    // More nodes need no more working bits, as far as rounding already had room.
    const room = Math.min(0, size - goal.bits - SURPRISE_BITS - rounding);
    if (error < size - 2) effort.extra -= Math.max(0, wanted - effort.bits + room);
    effort.bits = wanted;
    if (job.crossesSaddle) effort.caution *= SADDLE_CAUTION;
  }
}

const unbounded = (): InversionError =>
  new TooMuchWork('F has peaks beyond every contour that the limit on work allows, too high to be left out.');

function refine(search: Search, isRecalled: boolean): Estimate {
  const { part, time, goal, effort } = search;
  const t = time.value;
  const judgeCancellation = cancellationJudge(part, time, goal);
  for (let count = 0, evaluations = 0, triedTerms = false; count < MOST_ATTEMPTS; count++) {
    const { singularities, real } = search.survey;
    if (singularities.length === 0 && !part.exponential)
      return { ...ZERO_ESTIMATE, method: 'residues', real, evaluations };
    const job = jobFor(search.survey, t, goal, effort);
    if (count === 0) allowFor(job, goal);
    if (job.remainder.log === Infinity) {
      if (effort.seekHalos && ++search.setbacks > MOST_SETBACKS) throw unbounded();
      if (!effort.seekHalos) lookCloser(search);
      else effort.bits *= PUSH;
      continue;
    }
    const excess = job.remainder.excess * Math.LOG2E - TOLERATED_EXCESS;
    if (count === 0 && !isRecalled && excess > 0 && excess < effort.bits) {
      // A longer contour needs more nodes, but no more working bits.
      [effort.bits, effort.extra] = [effort.bits + excess, effort.extra - excess];
      continue;
    }
    const outcome = execute(job, time, goal);
    const estimate = estimateOf(job, outcome, t, (evaluations += outcome.evaluations));
    const shortfall = outcome.error - outcome.size + goal.bits;
    if (shortfall <= 0) {
      if (count > 0) rememberEffort(part, t, goal, effort);
      return estimate;
    }

    if (outcome.error < outcome.mass - goal.bits) search.last = outcome;
    if (!effort.seekHalos && !(shortfall < SURPRISE_BITS)) {
      const better = part.exponential ? withoutCancellation(part, search.survey, t) : undefined;
      if (better) return { ...byContours(better, time, goal), real };
      const notes = ['a term cancels to nothing, and is taken for zero'];
      if (isLost(outcome) && cancelsToNothing(part, search.survey, goal))
        return { ...ZERO_ESTIMATE, evaluations, notes };
      if (lookCloser(search)) continue;
    }
    if (outcome.neglected > outcome.error - 1) {
      if (!(outcome.neglected < search.neglected - LEAST_PROGRESS) && ++search.setbacks > MOST_SETBACKS)
        throw unbounded();
      search.neglected = outcome.neglected;
    }
    const cancellation = judgeCancellation(job, outcome);
    if (cancellation === 'zero') return { ...estimate, vanishes: true };
    const isSlow = !(outcome.error < outcome.mass - goal.bits) && !(job.crossesSaddle && isDrowned(outcome, goal));
    const isStubborn = count >= PATIENCE && part.exponential && isSlow;
    if ((cancellation === 'deep' || isStubborn) && !triedTerms) {
      triedTerms = true;
      const split = termByTerm(part, time, goal, byContours);
      if (split) return split;
    }
    if (cancellation === 'deep' && goal.isTerm) return { ...estimate, vanishes: true };
    intensify(search, job, outcome);
    if (isStubborn) effort.bits *= PUSH;
  }
  throw new InversionError(
    'accuracy',
    'The contour sums do not settle on a value. Simplify the formula, or try another time.',
  );
}

export const byContours: Inverter = withFaintest((part, time, goal) => {
  const survey = surveyInRange(part, time.value, false);
  const recalled = recalledEffort(part, time.value, goal);
  const effort = recalled ?? firstEffort(survey, part.exponential, goal);
  const search: Search = { part, time, goal, effort, survey, neglected: Infinity, setbacks: 0 };
  try {
    return refine(search, recalled !== undefined);
  } catch (refusal) {
    throw refusalAfter(search.last, refusal);
  }
});
