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
import { automatic } from '../automatic';
import { tooFewBits } from '../combine';
import type { Estimate, Goal, Inverter, Time } from '../estimate';
import { notesOn } from '../notes';
import { type MethodName, NAMED_METHODS } from './index';
import { heightOf, type Plan, type Scene } from './plan';
import {
  costOf,
  errorAgainst,
  GUARD_BITS,
  isAffordable,
  type Run,
  type Sample,
  type Setting,
  sizeOf,
  startRun,
  tooCostly,
} from './run';
import { abscissaOf, pointsOf, sceneOf, showsItsFrequencies, subjectOf, withoutImpulses } from './scene';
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

/** The reference is this many bits more accurate than the goal. */
const REFERENCE_MARGIN = 4;
/** The value's size may be this many bits below the reference's, and must still meet the goal. */
const SIZE_SLACK = 0.1;

function sceneFor({ survey, goal }: Job, setting: Setting, decay: number, ratio = 1): Scene {
  const scene = sceneOf(pointsOf(survey, setting, decay * ratio), decay, ratio);
  const steps = setting.grid && setting.latest / Q.toNumber(setting.grid.step);
  return { ...scene, steps, precision: goal.arithmetic === 'double' ? double.bits : undefined };
}

/** Undefined where the work limit does not allow the run. */
function charged({ survey, goal }: Job, plan: Plan, bits: number, setting: Setting): Run | undefined {
  const subject = subjectOf(survey);
  const needed = bits + plan.loss + GUARD_BITS;
  const precision = { name: goal.arithmetic, bits: needed };
  if (!isAffordable(subject, plan, precision, goal.work)) return undefined;
  goal.work.spend(costOf(subject, plan, precision));
  return startRun(subject, plan, arithmeticFor(goal.arithmetic, needed), setting);
}

function sample(job: Job, run: Run): Sample {
  const found = run(job.time);
  job.evaluations += found.evaluations;
  return found;
}

function sampleOnce(job: Job, plan: Plan, bits: number, setting: Setting): Sample {
  const run = charged(job, plan, bits, setting);
  if (!run) throw tooCostly(job.name, plan);
  return sample(job, run);
}

function report({ name, survey, evaluations }: Job, { value, parameters, footprint }: Sample, error: number): Estimate {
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

/** Runs are given up after this many that gain less than this share of the bits they aimed to gain. */
const STALL = { runs: 3, share: 0.1 };
/** A method slower than this share of its usual rate is still pushed as if it had it. */
const SLOWEST_RATE = 0.3;

/** What the next run aims at, and how the last one did. */
interface Effort {
  readonly bits: number;
  /** Working bits beyond those that the plan expects to lose. */
  readonly extraBits: number;
  readonly stalls: number;
  readonly last?: { readonly bits: number; readonly error: number };
}

/** Aims past the shortfall by as much as the method has proved slow, and adds working bits if rounding is suspect. */
function intensified(effort: Effort, error: number, rounding: number, tolerance: number): Effort {
  const { bits, extraBits, stalls, last } = effort;
  const rate = last && bits > last.bits ? (last.error - error) / (bits - last.bits) : 1;
  const hasStalled = !(rate > STALL.share);
  const shortfall = Math.min(error - tolerance + 2, 3 * bits);
  const stretched = shortfall / (rate > SLOWEST_RATE ? Math.min(rate, 1) : SLOWEST_RATE);
  const roundingExcess = Math.max(0, Math.min(rounding - tolerance, bits + extraBits));
  return {
    bits: bits + Math.min(stretched, Math.max(shortfall, bits)),
    extraBits: extraBits + roundingExcess + (hasStalled ? bits : 0),
    stalls: stalls + Number(hasStalled),
    last: { bits, error },
  };
}

/** Doubles cannot follow a plan that aims past their precision, so each retry in them counts as a stall. */
const inDoubles = (next: Effort, { stalls }: Effort): Effort => ({
  ...next,
  bits: Math.min(next.bits, double.bits + stalls),
  stalls: stalls + 1,
});

/** Refines one time's run against the automatic choice. */
function alone(job: Job): Estimate {
  const { goal } = job;
  const reference = referenceFor(job);
  const { faintest, vanishes } = reference;
  // Only impulses, which the value leaves out: there is nothing to invert.
  if (reference.error === -Infinity && sizeOf(reference.value) === -Infinity) return reference;
  const tolerance = vanishes ? -goal.bits - REFERENCE_MARGIN : sizeOf(reference.value) - goal.bits - SIZE_SLACK;
  const setting = { shift: abscissaOf(job.survey), latest: job.time.value };
  let effort: Effort = { bits: goal.bits + 1, extraBits: 0, stalls: 0 };
  while (effort.stalls < STALL.runs) {
    const decay = effort.bits * Math.LN2;
    const plan = NAMED_METHODS[job.name].plan(sceneFor(job, setting, decay), decay);
    const found = sampleOnce(job, plan, effort.bits + effort.extraBits, setting);
    const error = found.error === Infinity ? Infinity : errorAgainst(found.value, reference);
    if (error <= tolerance) return { ...report(job, found, error), faintest, vanishes };
    const next = intensified(effort, error, found.error, tolerance);
    effort = goal.arithmetic === 'double' ? inDoubles(next, effort) : next;
  }
  throw unsuited(job);
}

/** A window's runs aim at bits that are powers of this, so that times of like difficulty share them. */
const LADDER = 2 ** (1 / 4);
/** f varies over a window, so the first run aims this many bits past the goal. */
const WINDOW_MARGIN = 8;
/** A time that needs more rungs than this is far smaller than its neighbours, and is better done alone. */
const MOST_RUNGS = 6;

function windowRun(job: Job, window: Window, bits: number): Run | undefined {
  const key = `${job.goal.arithmetic} ${bits}`;
  const known = window.runs.get(key);
  if (known) return known;
  const setting = { ...window, shift: abscissaOf(job.survey) };
  const decay = bits * Math.LN2;
  const scene = sceneFor(job, setting, decay, window.earliest > 0 ? window.latest / window.earliest : 1);
  // A singularity that has decayed may still count if its weight is huge. A Laguerre expansion leaves none out.
  const leavesOut = window.earliest > 0 && heightOf({ ...scene, points: scene.everyPoint }) > heightOf(scene);
  window.selfChecking ??= !leavesOut && showsItsFrequencies(job.part, job.survey);
  const run = charged(job, NAMED_METHODS[job.name].plan(scene, decay), bits - WINDOW_MARGIN, setting);
  if (run) window.runs.set(key, run);
  return run;
}

/** Climbs a window's runs, each checked by the next; undefined if none of them gives this time. */
function inWindow(job: Job, window: Window): Estimate | undefined {
  const first = Math.ceil(Math.log(job.goal.bits + WINDOW_MARGIN) / Math.log(LADDER));
  let previous: Sample | undefined;
  for (let rung = first; rung <= first + MOST_RUNGS; rung++) {
    const run = windowRun(job, window, LADDER ** rung);
    if (!run) return undefined;
    const found = sample(job, run);
    const seen = logAdd(found.error, found.truncation ?? -Infinity);
    const error = previous ? errorAgainst(found.value, { value: previous.value, error: seen }) + 1 : Infinity;
    if (error <= sizeOf(found.value) - job.goal.bits) {
      if (window.selfChecking) return report(job, found, error);
      const confirmed = errorAgainst(found.value, referenceFor(job));
      if (confirmed <= sizeOf(found.value) - job.goal.bits) return report(job, found, confirmed);
    }
    previous = found;
  }
  return undefined;
}

/** One run as in the paper, where a shift is made only to bring singularities out of the right half plane. */
function classical(job: Job, nodes: number): Estimate {
  const setting = { shift: Math.max(0, abscissaOf(job.survey)), latest: job.time.value };
  const plan = NAMED_METHODS[job.name].classical(sceneFor(job, setting, job.goal.bits * Math.LN2), nodes);
  const found = sampleOnce(job, plan, job.goal.bits + GUARD_BITS, setting);
  if (found.error === Infinity) throw unsuited(job);
  const error = errorAgainst(found.value, referenceFor(job));
  return { ...report(job, found, error), final: true };
}

/** A named method may take this share of the work limit's multiple of its cost on a plain transform, up to a cap. */
const PLAIN_COST = { share: 1 / 4, cap: 2.5e6 };

function allowFor({ name, survey, goal }: Job): void {
  const plain = NAMED_METHODS[name].plan(sceneOf([], 0, 1), goal.bits * Math.LN2);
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
