/** One run by contours: from an effort to a job, and from the job's sum to an estimate. */
import { type Part } from '../../analysis/part';
import type { Singularity } from '../../analysis/singularity';
import { type Survey, isEntire, withInfinity } from '../../analysis/survey';
import { arithmeticFor } from '../../numbers/choose';
import { doubleDouble } from '../../numbers/double-double';
import { GAP_MARGIN } from '../../refinement/margins';
import { type Effort, effortFor } from '../../refinement/scheme';
import type { Estimate, Goal } from '../estimate';
import { type Job, type PlanSum, expectedLoss, footprintOf } from './execute';
import { withEssentialDiscs } from './essential-discs';
import { notesOn } from '../notes';
import { MANY_POLES, planFor } from './plan';
import { closesFrom, remainderOf } from './remainder';
import { saddlePlan } from './saddle';

/** Tuned: the first plan aims this many bits past the goal, since f is usually somewhat smaller than the integrand. */
const FIRST_MARGIN = 9;
/** Tuned: double-doubles are so fast that they are tried even when this many bits short. The rounding bound decides. */
const GAMBLE_BITS = 12;

/** A plan's error model is for weak singularities. Beside a strong one both rules may be far worse than planned. */
const isStrong = ({ essential, order }: Singularity): boolean => essential || (order > 3 && order < Infinity);

/** What a plan samples F for, beyond its list of singularities: a saddle point, or also the reach of essential ones. */
export type Measuring = 'nothing' | 'saddle' | 'all';

export const firstMeasuring = (survey: Survey, { exponential }: Part): Measuring =>
  (exponential || survey.singularities.length > MANY_POLES) && !isEntire(survey) ? 'saddle' : 'nothing';

/** Doubles have no bits to spare for the cancellation that a margin brings. */
export const firstEffort = ({ bits, arithmetic }: Goal): Effort =>
  effortFor(bits + (arithmetic === 'double' ? 1 : FIRST_MARGIN));

export interface PlannedJob extends Job<unknown> {
  /** The working bits that the plan is expected to need. */
  readonly bits: number;
}

/** The job for time t, which may also serve the times from `earliest` on. */
export function jobFor(
  survey: Survey,
  t: number,
  goal: Goal,
  { accuracy, precision, stretch }: Effort,
  measuring: Measuring,
  earliest = t,
): PlannedJob {
  const depthWith = (margin: number): number => (accuracy + (goal.arithmetic === 'double' ? 0 : margin)) * Math.LN2;
  const saddle = measuring === 'nothing' ? undefined : saddlePlan(survey, t, depthWith(GAP_MARGIN.alike), stretch);
  const gapMargin = saddle || survey.singularities.some(isStrong) ? GAP_MARGIN.alike : GAP_MARGIN.modelled;
  const depth = depthWith(gapMargin);
  const singular = survey.singularities.length > 0 ? survey : withInfinity(survey, 0);
  const plan =
    saddle ??
    planFor(measuring === 'all' ? withEssentialDiscs(singular, t, depth) : singular, t, depth, () =>
      closesFrom(survey, earliest),
    );
  const crossesSaddle = saddle !== undefined;
  const bits = precision + expectedLoss(plan, t);
  const nearlyFits = goal.arithmetic === 'auto' && precision <= accuracy && bits < doubleDouble.bits + GAMBLE_BITS;
  const arithmetic = nearlyFits ? doubleDouble : arithmeticFor(goal.arithmetic, bits);
  return {
    arithmetic,
    survey,
    plan,
    remainder: remainderOf(survey, plan, t, earliest),
    gapMargin,
    residueBits: Math.ceil(precision),
    bits,
    crossesSaddle,
  };
}

function parametersOf(
  { plan: { loops, poles }, arithmetic: { bits } }: Job<unknown>,
  t: number,
): Estimate['parameters'] {
  const [loop] = loops;
  if (!loop) return { bits, poles: poles.length };
  return {
    N: 2 * loop.nodes,
    shift: loop.centre.re,
    loops: loops.length,
    poles: poles.length,
    bits,
    ...loop.parameters(t),
  };
}

/** `t` is the time that the job was planned for. */
export function estimateOf(job: Job<unknown>, { value, error }: PlanSum, t: number, evaluations: number): Estimate {
  const { survey, plan } = job;
  return {
    value,
    error,
    real: survey.real,
    method: plan.loops[0]?.method ?? 'residues',
    evaluations,
    parameters: parametersOf(job, t),
    notes: notesOn(survey),
    footprint: () => footprintOf(survey, plan, t),
  };
}
