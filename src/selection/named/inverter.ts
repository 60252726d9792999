/**
 * Makes a named method keep the promise. The value is always the method's own, from a plan that accounts for every
 * singularity; it is refined until it agrees with a reference, or refused.
 *
 * At one time the reference is the automatic choice, which shares no node and no rule with it. Where many times share
 * their evaluations it is a second, longer run, so that no time needs evaluations of its own.
 */
import type { Part } from '../../analysis/part';
import type { Survey } from '../../analysis/survey';
import { InversionError } from '../../errors';
import { arithmeticFor } from '../../numbers/choose';
import { double } from '../../numbers/double';
import { logAdd } from '../../numbers/log-scale';
import * as Q from '../../numbers/rational';
import { accepted } from '../../refinement/driver';
import { GAP_MARGIN } from '../../refinement/margins';
import { type Attempt, effortFor } from '../../refinement/scheme';
import { distanceOf, errorAgainst, sizeOf } from '../../refinement/sizes';
import { automatic } from '../automatic';
import { type Estimate, type Goal, type Inverter, type Time, ZERO_ESTIMATE, tooFewBits } from '../estimate';
import { notesOn } from '../notes';
import { type MethodName, NAMED_METHODS } from './index';
import { heightOf, type MethodPlan, type ScaledProblem } from './plan';
import {
  costOf,
  SUM_ROUNDING_BITS,
  isAffordable,
  type PreparedSum,
  type MethodSum,
  type Scaling,
  prepareSum,
  tooCostly,
} from './run';
import {
  abscissaOf,
  asPoints,
  pointsOf,
  scaledProblem,
  showsItsFrequencies,
  subjectOf,
  withoutImpulses,
} from './problem';
import { type Window, windowFinder } from './windows';

/** One value of one part, by one method. */
interface Job {
  readonly name: MethodName;
  readonly part: Part;
  readonly survey: Survey;
  readonly time: Time;
  readonly goal: Goal;
  evaluations: number;
}

/** Tuned: the reference is this many bits more accurate than the goal. */
const REFERENCE_MARGIN = 4;
/** Derived: the value's size may be this many bits below the reference's, and must still meet the goal. */
const SIZE_SLACK = 0.1;

function problemFor({ survey, goal }: Job, scaling: Scaling, decay: number, ratio = 1): ScaledProblem {
  const problem = scaledProblem(pointsOf(survey, scaling, decay * ratio), decay, ratio);
  const steps = scaling.grid && scaling.latest / Q.toNumber(scaling.grid.step);
  return { ...problem, steps, precision: goal.arithmetic === 'double' ? double.bits : undefined };
}

/** Undefined where the work limit does not allow the run. */
function charged({ survey, goal }: Job, plan: MethodPlan, bits: number, scaling: Scaling): PreparedSum | undefined {
  const subject = subjectOf(survey);
  const needed = bits + plan.loss + SUM_ROUNDING_BITS;
  const precision = { name: goal.arithmetic, bits: needed };
  if (!isAffordable(subject, plan, precision, goal.work)) return undefined;
  goal.work.spend(costOf(subject, plan, precision));
  return prepareSum(subject, plan, arithmeticFor(goal.arithmetic, needed), scaling);
}

function sampleOf(job: Job, run: PreparedSum): MethodSum {
  const found = run(job.time);
  job.evaluations += found.evaluations;
  return found;
}

function sampleOnce(job: Job, plan: MethodPlan, bits: number, scaling: Scaling): MethodSum {
  const run = charged(job, plan, bits, scaling);
  if (!run) throw tooCostly(job.name, plan);
  return sampleOf(job, run);
}

function report(
  { name, survey, evaluations }: Job,
  { value, parameters, footprint }: MethodSum,
  error: number,
): Estimate {
  return { value, error, real: survey.real, method: name, evaluations, parameters, notes: notesOn(survey), footprint };
}

function referenceFor(job: Job): Estimate {
  const { part, time, goal } = job;
  const arithmetic = goal.arithmetic === 'double' ? 'auto' : goal.arithmetic;
  const reference = automatic(part, time, { bits: goal.bits + REFERENCE_MARGIN, arithmetic, work: goal.work });
  job.evaluations += reference.evaluations;
  return reference;
}

function unsuited({ name, goal }: Job): InversionError {
  if (goal.arithmetic === 'double') return tooFewBits();
  const why = `It does not suit ${NAMED_METHODS[name].weakness}`;
  return new InversionError(
    'accuracy',
    `The method "${name}" does not converge here. ${why}. Leave the method to "auto".`,
  );
}

/** Tuned: a method is given up after this many runs that gain next to nothing, or that many runs in doubles. */
const [MOST_STALLS, RUNS_IN_DOUBLES] = [3, 3];

/** Refines one time's run against the automatic choice. */
function alone(job: Job): Estimate {
  const { goal } = job;
  const reference = referenceFor(job);
  const { faintest, vanishes } = reference;
  // Only impulses, which the value leaves out: there is nothing to invert.
  if (reference.error === -Infinity && sizeOf(reference.value) === -Infinity) {
    return { ...reference, method: ZERO_ESTIMATE.method };
  }
  const tolerance = vanishes ? -goal.bits - REFERENCE_MARGIN : sizeOf(reference.value) - goal.bits - SIZE_SLACK;
  const scaling = { shift: abscissaOf(job.survey), latest: job.time.value };
  const isDouble = goal.arithmetic === 'double';
  const found = accepted<Attempt & { sample: MethodSum }>({
    first: effortFor(goal.bits + 1),
    spareBits: 2,
    mostStalls: MOST_STALLS,
    mostRuns: isDouble ? RUNS_IN_DOUBLES : undefined,
    run({ accuracy, precision }, { runs }) {
      // Doubles cannot follow a plan that aims far past their precision.
      const decay = (isDouble && runs > 0 ? Math.min(accuracy, double.bits + runs - 1) : accuracy) * Math.LN2;
      const plan = NAMED_METHODS[job.name].plan(problemFor(job, scaling, decay), decay);
      const sample = sampleOnce(job, plan, precision, scaling);
      if (sample.error === Infinity) return { sample, error: Infinity, tolerance };
      // The true error is known here, and in doubles it may pass where the bound on rounding would not.
      return {
        sample,
        error: errorAgainst(sample.value, reference),
        rounding: isDouble ? -Infinity : sample.error,
        tolerance,
      };
    },
  });
  if (!found) throw unsuited(job);
  return { ...report(job, found.sample, found.error), faintest, vanishes };
}

/** Tuned: a window's runs aim at bits that are powers of this, so that times of like difficulty share them. */
const LEVEL_RATIO = 2 ** (1 / 4);
/** Tuned: f varies over a window, so the first run aims this many bits past the goal. */
const WINDOW_MARGIN = 8;
/** Tuned: a time that needs more runs than this is far smaller than its neighbours, and is better done alone. */
const MOST_LEVELS = 7;

function windowSum(job: Job, window: Window, bits: number): PreparedSum | undefined {
  const key = `${job.goal.arithmetic} ${bits}`;
  const known = window.runs.get(key);
  if (known) return known;
  const scaling = { ...window, shift: abscissaOf(job.survey) };
  const decay = bits * Math.LN2;
  const problem = problemFor(job, scaling, decay, window.earliest > 0 ? window.latest / window.earliest : 1);
  // A singularity that has decayed may still count if its weight is huge. A Laguerre expansion leaves none out.
  const leavesOut = window.earliest > 0 && heightOf({ ...problem, points: problem.everyPoint }) > heightOf(problem);
  window.selfChecking ??= !leavesOut && showsItsFrequencies(job.part, job.survey);
  const run = charged(job, NAMED_METHODS[job.name].plan(problem, decay), bits - WINDOW_MARGIN, scaling);
  if (run) window.runs.set(key, run);
  return run;
}

/** Takes a window's runs in turn, each checked by the one before; undefined if none of them gives this time. */
function inWindow(job: Job, window: Window): Estimate | undefined {
  const { bits } = job.goal;
  const first = Math.ceil(Math.log(bits + WINDOW_MARGIN) / Math.log(LEVEL_RATIO));
  const found = accepted<Attempt & { sample: MethodSum }>({
    first: effortFor(bits),
    improvesBy: 'levels',
    mostRuns: MOST_LEVELS,
    run(_, { runs, last }) {
      const run = windowSum(job, window, LEVEL_RATIO ** (first + runs));
      if (!run) return undefined;
      const sample = sampleOf(job, run);
      const gap = last ? distanceOf(sample.value, last.sample.value) + GAP_MARGIN.unlike : Infinity;
      const [seen, tolerance] = [logAdd(sample.error, sample.truncation ?? -Infinity) + 1, sizeOf(sample.value) - bits];
      const error = logAdd(gap, seen);
      const needsReference = error <= tolerance && !window.selfChecking;
      return { sample, tolerance, error: needsReference ? errorAgainst(sample.value, referenceFor(job)) : error };
    },
  });
  return found && report(job, found.sample, found.error);
}

/** One run as in the paper, where a shift is made only to bring singularities out of the right half plane. */
function classical(job: Job, nodes: number): Estimate {
  const [method, located] = [NAMED_METHODS[job.name], asPoints(job.survey)];
  const scaling = { shift: Math.max(0, abscissaOf(located)), latest: job.time.value };
  // Weeks' σ and b are ours to choose, and are better for knowing of every singularity that there may be.
  const survey = method.needsDecay ? job.survey : located;
  const plan = method.classical(problemFor({ ...job, survey }, scaling, job.goal.bits * Math.LN2), nodes);
  const found = sampleOnce(job, plan, job.goal.bits + SUM_ROUNDING_BITS, scaling);
  if (found.error === Infinity) throw unsuited(job);
  const error = errorAgainst(found.value, referenceFor(job));
  return { ...report(job, found, error), final: true };
}

/** Tuned: a named method may take this share of the work limit's multiple of its cost on a plain transform, up to a cap. */
const PLAIN_COST = { share: 1 / 4, cap: 2.5e6 };

function allowFor({ name, survey, goal }: Job): void {
  const plain = NAMED_METHODS[name].plan(scaledProblem([], 0, 1), goal.bits * Math.LN2);
  const cost = costOf(subjectOf(survey), plain, { name: goal.arithmetic, bits: goal.bits + plain.loss });
  goal.work.expect(Math.min(PLAIN_COST.share * cost, PLAIN_COST.cap));
}

/** The inverter for a method's name. It keeps the evaluations that later times can share. */
export function namedInverter(name: MethodName, nodes?: number): Inverter {
  const windowOf = windowFinder(NAMED_METHODS[name].widestRatio ?? 1);
  return (part, time, goal) => {
    const window = nodes === undefined ? windowOf(part, time, goal) : undefined;
    const sampled = NAMED_METHODS[name].needsDecay ? withoutImpulses(part) : part;
    const survey = sampled.sharpSurvey(window?.latest ?? time.value);
    const job: Job = { name, part, survey, time, goal, evaluations: 0 };
    allowFor(job);
    if (nodes !== undefined) return classical(job, nodes);
    return (window && inWindow(job, window)) ?? alone(job);
  };
}
