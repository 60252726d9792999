/** One attempt of the automatic choice: from an effort to a job, and from its outcome to an estimate. */
import type { Singularity } from '../../analysis/singularity';
import { type Survey, isEntire, withInfinity } from '../../analysis/survey';
import { arithmeticFor } from '../../numbers/choose';
import { doubleDouble } from '../../numbers/double-double';
import type { Estimate, Goal } from '../estimate';
import { type Job, type Outcome, expectedLoss, footprintOf, nodesOf } from './execute';
import { withHalos } from './halo';
import { notesOn } from '../notes';
import { planFor } from './plan';
import { closesFrom, remainderOf } from './remainder';
import { saddlePlan } from './saddle';

/** The first plan aims this many bits past the goal, since f is usually somewhat smaller than the integrand. */
const FIRST_MARGIN = 9;
/**
 * Double-doubles are so much faster that they are tried even when this many bits short; the rounding bound has the
 * last word.
 */
const GAMBLE_BITS = 12;

/**
 * Tuned: a plan's error model is for weak singularities. Beside a strong one both rules may be far worse than planned,
 * and agree by chance, so their difference counts this many bits larger.
 */
const CHANCE_MARGIN = 5;

const isStrong = ({ essential, order }: Singularity): boolean => essential || (order > 3 && order < Infinity);

/** What an attempt uses. */
export interface Effort {
  /** The accuracy that the plan aims at. */
  bits: number;
  /** Working bits beyond those that the plan is expected to lose. */
  extra: number;
  /** Multiplies the nodes of a contour through a saddle. */
  caution: number;
  /** Whether to measure F for a saddle point, and round its essential singularities. */
  seekSaddle: boolean;
  seekHalos: boolean;
}

export function firstEffort(survey: Survey, exponential: boolean, { bits, arithmetic }: Goal): Effort {
  // Doubles have no bits to spare for the cancellation that a margin brings.
  const margin = arithmetic === 'double' ? 1 : FIRST_MARGIN;
  return { bits: bits + margin, extra: 0, caution: 1, seekSaddle: exponential && !isEntire(survey), seekHalos: false };
}

export interface PlannedJob extends Job<unknown> {
  /** The working bits that the plan is expected to need. */
  readonly bits: number;
  readonly crossesSaddle: boolean;
}

/** The job for time t, which may also serve the times from `earliest` on. */
export function jobFor(survey: Survey, t: number, goal: Goal, effort: Effort, earliest = t): PlannedJob {
  const depthWith = (margin: number): number => (effort.bits + (goal.arithmetic === 'double' ? 0 : margin)) * Math.LN2;
  const saddle = effort.seekSaddle ? saddlePlan(survey, t, depthWith(CHANCE_MARGIN), effort.caution) : undefined;
  const gapMargin = saddle || survey.singularities.some(isStrong) ? CHANCE_MARGIN : 0;
  const depth = depthWith(gapMargin);
  const singular = survey.singularities.length > 0 ? survey : withInfinity(survey, 0);
  const plan =
    saddle ??
    planFor(effort.seekHalos ? withHalos(singular, t, depth) : singular, t, depth, () => closesFrom(survey, earliest));
  const crossesSaddle = saddle !== undefined;
  const bits = effort.bits + effort.extra + expectedLoss(plan, t, crossesSaddle);
  const nearlyFits = goal.arithmetic === 'auto' && effort.extra <= 0 && bits < doubleDouble.bits + GAMBLE_BITS;
  const arithmetic = nearlyFits ? doubleDouble : arithmeticFor(goal.arithmetic, bits);
  return {
    arithmetic,
    survey,
    plan,
    remainder: remainderOf(survey, plan, t, earliest),
    gapMargin,
    residueBits: Math.ceil(effort.bits + effort.extra),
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
  const parameters: Record<string, number> = {
    N: 2 * nodesOf(loop),
    shift: loop.centre.re,
    loops: loops.length,
    poles: poles.length,
    bits,
  };
  if (loop.method === 'parabola') {
    parameters.vertex = loop.rules[1].vertex / t;
    parameters.curvature = loop.rules[1].curvature * t;
  }
  return parameters;
}

/** `t` is the time that the job was planned for. */
export function estimateOf(job: Job<unknown>, { value, error }: Outcome, t: number, evaluations: number): Estimate {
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
