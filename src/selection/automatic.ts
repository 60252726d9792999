/**
 * The automatic inverter. It plans from the singularities, carries the plan out, and reads from the
 * outcome what was short: nodes, working bits, or knowledge of which singularities are real.
 */
import type { Part } from '../analysis/part';
import { isIsolatedPole } from '../analysis/singularity';
import { type Survey, isNil } from '../analysis/survey';
import { InversionError } from '../errors';
import { literalBits } from '../formula/constants';
import { type Effort, estimateOf, firstEffort, jobFor } from './attempt';
import { moreBits, tooFewBits, zeroBits } from './combine';
import { type Estimate, type Goal, type Time, ZERO_ESTIMATE, approximateTime } from './estimate';
import { recalledEffort, rememberEffort } from './experience';
import { termByTerm } from './term-by-term';
import { type Outcome, contourCost, execute } from './execute';

/** An attempt that misses by more than this many bits suggests a removable singularity or a saddle. */
const SURPRISE_BITS = 8;
/** Decimal exponents end near 10^15. */
const LARGEST_EXPONENT = 2 ** 50;
const MOST_ATTEMPTS = 30;
/** A sum that has not converged after this many retries does so more slowly than planned. */
const PATIENCE = 2;
/** A time this much later is near, and in no simple ratio to t. */
const NEARBY = 1.0137;

function surveyInRange(part: Part, t: number): Survey {
  const exponentOf = ({ singularities }: Survey): number => (singularities[0]?.re ?? 0) * t;
  const survey = Math.abs(exponentOf(part.survey(t))) > LARGEST_EXPONENT ? part.sharpSurvey(t) : part.survey(t);
  if (Math.abs(exponentOf(survey)) <= LARGEST_EXPONENT) return survey;
  throw new InversionError('limit', `f is about e^(${exponentOf(survey).toPrecision(3)}), beyond the range of a Decimal. Ask for an earlier time.`);
}

/** Raises whichever of the nodes and the working bits fell short. */
function intensify(effort: Effort, { size, error, rounding }: Outcome, crossesSaddle: boolean, goal: Goal): void {
  const wanted = moreBits(effort.bits, size, error, goal);
  if (rounding > error - 3 && (rounding === Infinity || effort.extra < effort.bits)) {
    effort.extra += Math.min(wanted, 4 * effort.bits + 2 * effort.extra) - effort.bits;
  } else {
    effort.bits = wanted;
    if (crossesSaddle) effort.caution *= 1.25;
  }
}

/** Whether f is plainly not zero a little later, so that cancellation at t is a crossing and not a value too small to see. */
function standsOutNearby(survey: Survey, t: number, goal: Goal, effort: Effort): boolean {
  const later = NEARBY * t;
  const { size, error } = execute(jobFor(survey, later, goal, effort), approximateTime(later), goal);
  return error < size - goal.bits;
}

export function automatic(part: Part, time: Time, goal: Goal): Estimate {
  const t = time.value;
  let survey = surveyInRange(part, t);
  const effort = recalledEffort(part, t, goal) ?? firstEffort(survey, part.exponential, goal);
  let evaluations = 0;
  let triedTerms = false;
  let firstMass: number | undefined;
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    if (survey.singularities.length === 0 && !part.exponential) return { ...ZERO_ESTIMATE, method: 'residues', real: survey.real, evaluations };
    const job = jobFor(survey, t, goal, effort);
    if (count === 0) goal.work.expect(Math.min(contourCost(job, job.arithmetic), 4 * contourCost(job, { name: job.arithmetic.name, bits: 2 * goal.bits })));
    const outcome = execute(job, time, goal);
    const { size, error, mass } = outcome;
    const estimate = estimateOf(job, outcome, t, (evaluations += outcome.evaluations));
    if (error <= size - goal.bits) {
      if (count > 0) rememberEffort(part, t, goal, effort);
      return estimate;
    }

    if (outcome.rounding === Infinity && survey.sampler.evaluator(job.arithmetic).overflowed && effort.seekHalos) {
      throw new InversionError('limit', 'An exponential inside the formula leaves the range of a Decimal at this time. Ask for a less extreme one.');
    }
    if (!effort.seekHalos && !(error < size - goal.bits + SURPRISE_BITS)) {
      if (size < error + 2 && isNil(survey, goal.bits)) return { ...ZERO_ESTIMATE, evaluations, notes: ['a term cancels to nothing, and is taken for zero'] };
      const abscissa = survey.singularities[0]?.re;
      part.sharpSurvey(t);
      survey = surveyInRange(part, t);
      effort.seekSaddle = effort.seekHalos = true;
      if (survey.singularities[0]?.re !== abscissa || survey.singularities.some(({ essential }) => essential)) continue;
    }
    // Residues that are all rounding shrink with each attempt, so they are held against the first.
    const byResidues = survey.singularities.every(isIsolatedPole) && job.plan.loops.length === 0;
    const scale = byResidues ? (firstMass ??= mass) : mass;
    const cancels = size < error + 2 && error < scale - zeroBits(goal, literalBits(part.expression) + time.literalBits());
    const isBelowAll = error < Math.min((estimate.faintest ?? mass) + scale - mass - goal.bits, -goal.bits - 4);
    if (cancels && isBelowAll && (byResidues || standsOutNearby(survey, t, goal, effort))) return { ...estimate, vanishes: true };
    const isStubborn = count >= PATIENCE && part.exponential && !(error < mass - goal.bits);
    if ((cancels || isStubborn) && !triedTerms) {
      triedTerms = true;
      const split = termByTerm(part, time, goal, automatic);
      if (split) return split;
    }
    if (goal.arithmetic === 'double' && outcome.rounding > size - goal.bits) throw tooFewBits();
    intensify(effort, outcome, job.crossesSaddle, goal);
    if (isStubborn) effort.bits *= 1.3;
  }
  throw new InversionError('accuracy', 'The contour sums do not settle on a value. Simplify the formula, or try another time.');
}
