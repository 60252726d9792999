/**
 * The automatic inverter. It plans from the singularities, carries the plan out, and reads from the
 * outcome what was short: nodes, working bits, or knowledge of which singularities are real.
 */
import type { Part } from '../analysis/part';
import { isIsolatedPole } from '../analysis/singularity';
import { type Survey, isEntire, withInfinity } from '../analysis/survey';
import { InversionError } from '../errors';
import { literalBits } from '../formula/constants';
import { arithmeticFor } from '../numbers/choose';
import { combine, moreBits, tooFewBits, zeroBits } from './combine';
import { type Estimate, type Goal, type Time, ZERO_ESTIMATE } from './estimate';
import { type Outcome, contourCost, execute, expectedLoss, footprintOf, nodesOf } from './execute';
import { withHalos } from './halo';
import { notesOn } from './notes';
import { type Plan, planFor } from './plan';
import { saddlePlan } from './saddle';

/** The first plan aims this many bits past the goal, since f is usually somewhat smaller than the integrand. */
const FIRST_MARGIN = 6;
/** A first attempt that misses by more than this many bits suggests a removable singularity or a saddle. */
const SURPRISE_BITS = 4;
/** Decimal exponents end near 10^15. */
const LARGEST_EXPONENT = 2 ** 50;
const MOST_ATTEMPTS = 30;

/** What the next attempt will use. */
interface Effort {
  /** The accuracy that the plan aims at. */
  bits: number;
  /** Working bits beyond those that the plan is expected to lose. */
  extra: number;
  /** Multiplies the nodes of a contour through a saddle. */
  caution: number;
  seekSaddle: boolean;
}

function report(survey: Survey, plan: Plan, outcome: Outcome, t: number, precision: number): Estimate {
  const [loop] = plan.loops;
  const parameters: Record<string, number> = { bits: precision };
  if (loop) Object.assign(parameters, { N: 2 * nodesOf(loop), shift: loop.centre.re, loops: plan.loops.length });
  if (loop?.method === 'parabola') Object.assign(parameters, { vertex: loop.rules[1].vertex / t, curvature: loop.rules[1].curvature * t });
  if (plan.poles.length > 0) parameters.poles = plan.poles.length;
  const { singularities } = survey;
  const breadth = singularities.length > 0 ? singularities[0].re - singularities[singularities.length - 1].re : 0;
  return {
    value: outcome.value,
    error: outcome.error,
    real: survey.real,
    method: loop?.method ?? 'residues',
    evaluations: outcome.evaluations,
    parameters,
    notes: notesOn(survey),
    faintest: outcome.mass - breadth * t * Math.LOG2E,
    footprint: () => footprintOf(survey, plan, t),
  };
}

function attempt(survey: Survey, time: Time, goal: Goal, effort: Effort, isFirst: boolean): Estimate & { outcome: Outcome; saddle: boolean } {
  const t = time.value;
  const depth = effort.bits * Math.LN2;
  const saddle = effort.seekSaddle ? saddlePlan(survey, t, depth, effort.caution) : undefined;
  const singular = survey.singularities.length > 0 ? survey : withInfinity(survey, 0);
  const plan = saddle ?? planFor(isFirst ? singular : withHalos(singular, t, depth), t, depth);
  const A = arithmeticFor(goal.arithmetic, effort.bits + effort.extra + expectedLoss(plan, t, saddle !== undefined));
  if (isFirst) goal.work.expect(Math.min(contourCost(survey, plan, A), contourCost(survey, plan, { name: A.name, bits: 2 * goal.bits }) * 4));
  const outcome = execute(A, survey, plan, time, Math.ceil(effort.bits + effort.extra), goal);
  return { ...report(survey, plan, outcome, t, A.bits), outcome, saddle: saddle !== undefined };
}

function unresolved(): InversionError {
  return new InversionError('accuracy', 'The contour sums do not settle on a value. Try a named method, or simplify the formula.');
}

/** Raises whichever of the nodes and the working bits fell short. */
function intensify(effort: Effort, { size, error, rounding }: Outcome, saddle: boolean, goal: Goal): void {
  const isRounding = rounding > error - 3;
  if (isRounding && (rounding === Infinity || effort.extra < effort.bits)) {
    effort.extra = Math.min(moreBits(effort.bits, size, error, goal), 4 * effort.bits + 2 * effort.extra) - effort.bits + effort.extra;
    return;
  }
  effort.bits = moreBits(effort.bits, size, error, goal);
  if (saddle) effort.caution *= 1.25;
}

/** Whether f is plainly not zero a little later, so that cancellation at t is a crossing and not a value too small to see. */
function standsOutNearby(survey: Survey, time: Time, goal: Goal, effort: Effort): boolean {
  const later = time.value * 1.0137;
  const { size, error } = attempt(survey, { value: later, in: (A) => A.of(later), literalBits: () => 0 }, goal, effort, false).outcome;
  return error < size - goal.bits;
}

/** A sum can hide a tiny term behind one that adds nothing to f, such as an impulse. Apart, each shows its own size. */
function termByTerm(part: Part, time: Time, goal: Goal, real: boolean): Estimate | undefined {
  try {
    const terms = part.terms();
    if (terms.length === 1) return undefined;
    const summands = terms.map((term) => (finer: Goal) => automatic(term, time, finer));
    return { ...combine(summands, goal, () => literalBits(part.expression) + time.literalBits()), real };
  } catch (error) {
    if (error instanceof InversionError) return undefined;
    throw error;
  }
}

export function automatic(part: Part, time: Time, goal: Goal): Estimate {
  let survey = part.survey(time.value);
  const effort: Effort = { bits: goal.bits + FIRST_MARGIN, extra: 0, caution: 1, seekSaddle: part.exponential && !isEntire(survey) };
  let [evaluations, triedTerms] = [0, false];
  let firstMass: number | undefined;
  for (let count = 0; count < MOST_ATTEMPTS; count++) {
    if (Math.abs(survey.singularities[0]?.re * time.value) > LARGEST_EXPONENT) survey = inRange(part.sharpSurvey(time.value), time);
    if (survey.singularities.length === 0 && !part.exponential) return { ...ZERO_ESTIMATE, method: 'residues', real: survey.real, evaluations };
    const { outcome, saddle, ...estimate } = attempt(survey, time, goal, effort, count === 0);
    const { size, error, mass } = outcome;
    evaluations += outcome.evaluations;
    if (error <= size - goal.bits) return { ...estimate, evaluations };

    if (!survey.sharp || !effort.seekSaddle) {
      if (!(error < size - goal.bits + SURPRISE_BITS)) {
        const before = survey.singularities[0];
        [survey, effort.seekSaddle] = [part.sharpSurvey(time.value), true];
        if (survey.singularities[0]?.re !== before?.re) continue;
      }
    }
    // Residues that are all rounding shrink with each attempt, so they are held against the first.
    const byResidues = estimate.method === 'residues' && survey.singularities.every(isIsolatedPole);
    const scale = byResidues ? (firstMass ??= mass) : mass;
    if (size < error + 2 && error < scale - zeroBits(goal, literalBits(part.expression) + time.literalBits())) {
      const deepEnough = error < Math.min((estimate.faintest ?? mass) + scale - mass - goal.bits, -goal.bits - 4);
      if (deepEnough && (byResidues || standsOutNearby(survey, time, goal, effort))) return { ...estimate, evaluations, vanishes: true };
      const split = triedTerms ? undefined : termByTerm(part, time, goal, survey.real);
      if (split) return split;
      triedTerms = true;
    }
    if (goal.arithmetic === 'double' && outcome.rounding > size - goal.bits) throw tooFewBits();
    intensify(effort, outcome, saddle, goal);
  }
  throw unresolved();
}

function inRange(survey: Survey, time: Time): Survey {
  const exponent = survey.singularities[0]?.re * time.value;
  if (Math.abs(exponent) > LARGEST_EXPONENT) {
    throw new InversionError('limit', `f is about e^(${exponent.toPrecision(3)}), beyond the range of a Decimal. Ask for an earlier time.`);
  }
  return survey;
}
