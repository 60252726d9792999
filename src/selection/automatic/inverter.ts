/**
 * Inversion by contours and residues. It plans from the singularities, carries the plan out, and reads from the
 * outcome what was short: nodes, working bits, or knowledge of which singularities are real.
 */
import type { Part } from '../../analysis/part';
import { isIsolatedPole } from '../../analysis/singularity';
import { type Survey, isNil } from '../../analysis/survey';
import { InversionError } from '../../errors';
import { literalBits } from '../../formula/constants';
import { moreBits, tooFewBits, zeroBits } from '../combine';
import { type Estimate, type Goal, type Time, ZERO_ESTIMATE, approximateTime } from '../estimate';
import { type Effort, type PlannedJob, estimateOf, firstEffort, jobFor } from './attempt';
import { type Outcome, contourCost, execute } from './execute';
import { recalledEffort, rememberEffort } from './experience';
import { termByTerm } from './term-by-term';

/** An attempt that misses by more than this many bits suggests a removable singularity, a saddle or a halo. */
const SURPRISE_BITS = 8;
/** Decimal exponents end near 10^15. */
const LARGEST_EXPONENT = 2 ** 50;
const MOST_ATTEMPTS = 30;
/**
 * A sum that has not converged after this many retries does so more slowly than planned, and is pushed by this factor.
 */
const [PATIENCE, PUSH] = [2, 1.3];
/** Each retry through a saddle takes this many times the nodes. */
const SADDLE_CAUTION = 1.25;
/** A time this much later is near, and in no simple ratio to t. */
const NEARBY = 1.0137;

/** The state of the work on one value. */
interface Search {
  readonly part: Part;
  readonly time: Time;
  readonly goal: Goal;
  readonly effort: Effort;
  survey: Survey;
  /** The mass of the first sum of residues. Residues that are all rounding shrink with each attempt. */
  firstMass?: number;
}

const isLost = ({ size, error }: Outcome): boolean => size < error + 2;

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

/**
 * Whether f is plainly not zero a little later, so that cancellation at t is a crossing and not a value too small to
 * see.
 */
function standsOutNearby({ survey, time, goal, effort }: Search): boolean {
  const later = NEARBY * time.value;
  const { size, error } = execute(jobFor(survey, later, goal, effort), approximateTime(later), goal);
  return error < size - goal.bits;
}

/** Whether a value has cancelled past all that the input explains, and if so whether that makes it zero. */
function judgeCancellation(
  search: Search,
  job: PlannedJob,
  outcome: Outcome,
  faintest: number,
): 'none' | 'deep' | 'zero' {
  const { part, time, goal, survey } = search;
  const { error, mass } = outcome;
  const byResidues = job.plan.loops.length === 0 && survey.singularities.every(isIsolatedPole);
  const scale = byResidues ? (search.firstMass ??= mass) : mass;
  if (!isLost(outcome) || !(error < scale - zeroBits(goal, literalBits(part.expression) + time.literalBits())))
    return 'none';
  const isBelowAll = error < Math.min(faintest + scale - mass, -4) - goal.bits;
  return isBelowAll && (byResidues || standsOutNearby(search)) ? 'zero' : 'deep';
}

/** Raises whichever of the nodes and the working bits fell short, unless neither can help. */
function intensify({ effort, goal, survey }: Search, job: PlannedJob, { size, error, rounding }: Outcome): void {
  if (goal.arithmetic === 'double' && rounding > size - goal.bits) throw tooFewBits();
  if (rounding === Infinity && effort.extra > 0 && survey.sampler.evaluator(job.arithmetic).overflowed) {
    throw new InversionError(
      'limit',
      'An exponential inside the formula leaves the range of a Decimal at this time. Ask for a less extreme one.',
    );
  }
  const wanted = moreBits(effort.bits, size, error, goal);
  if (rounding > error - 3 && (rounding === Infinity || effort.extra < effort.bits)) {
    effort.extra += Math.min(wanted, 4 * effort.bits + 2 * effort.extra) - effort.bits;
  } else {
    // More nodes need no more working bits, as far as rounding already had room.
    const room = Math.min(0, size - goal.bits - SURPRISE_BITS - rounding);
    if (error < size - 2) effort.extra -= Math.max(0, wanted - effort.bits + room);
    effort.bits = wanted;
    if (job.crossesSaddle) effort.caution *= SADDLE_CAUTION;
  }
}

export function byContours(part: Part, time: Time, goal: Goal): Estimate {
  const t = time.value;
  const survey = surveyInRange(part, t, false);
  const effort = recalledEffort(part, t, goal) ?? firstEffort(survey, part.exponential, goal);
  const search: Search = { part, time, goal, effort, survey };
  for (let count = 0, evaluations = 0, triedTerms = false; count < MOST_ATTEMPTS; count++) {
    const { singularities, real } = search.survey;
    if (singularities.length === 0 && !part.exponential)
      return { ...ZERO_ESTIMATE, method: 'residues', real, evaluations };
    const job = jobFor(search.survey, t, goal, effort);
    if (count === 0) allowFor(job, goal);
    const outcome = execute(job, time, goal);
    const estimate = estimateOf(job, outcome, t, (evaluations += outcome.evaluations));
    const shortfall = outcome.error - outcome.size + goal.bits;
    if (shortfall <= 0) {
      if (count > 0) rememberEffort(part, t, goal, effort);
      return estimate;
    }

    if (!effort.seekHalos && !(shortfall < SURPRISE_BITS)) {
      const notes = ['a term cancels to nothing, and is taken for zero'];
      if (isLost(outcome) && isNil(search.survey, goal.bits)) return { ...ZERO_ESTIMATE, evaluations, notes };
      if (lookCloser(search)) continue;
    }
    const cancellation = judgeCancellation(search, job, outcome, estimate.faintest ?? outcome.mass);
    if (cancellation === 'zero') return { ...estimate, vanishes: true };
    const isStubborn = count >= PATIENCE && part.exponential && !(outcome.error < outcome.mass - goal.bits);
    if ((cancellation === 'deep' || isStubborn) && !triedTerms) {
      triedTerms = true;
      const split = termByTerm(part, time, goal, byContours);
      if (split) return split;
    }
    intensify(search, job, outcome);
    if (isStubborn) effort.bits *= PUSH;
  }
  throw new InversionError(
    'accuracy',
    'The contour sums do not settle on a value. Simplify the formula, or try another time.',
  );
}
