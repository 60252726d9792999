/** What a named method is to the driver: from the singularities and an effort, a plan that can be run. */
import { sumRuleOver } from '../../methods/interval-rule';
import { type Rule, sumRule } from '../../methods/rule';
import type { TalbotSingularity } from '../../methods/talbot-strategy';
import type { Transform } from '../../methods/transform';
import type { Arithmetic } from '../../numbers/arithmetic';
import type { Bounded } from '../../numbers/log-scale';

/** A problem in the plane z = (s − shift)·t₁, where t₁ is the latest time served and the shift puts Re z ≤ 0. */
export interface ScaledProblem {
  /** The singularities that can reach the digits. A method must account for each of them. */
  readonly points: readonly TalbotSingularity[];
  /** Those and the rest. */
  readonly everyPoint: readonly TalbotSingularity[];
  /** t₁ over the earliest time served. */
  readonly ratio: number;
  /** If the times are equally spaced, t₁ over their step. */
  readonly steps?: number;
  /** The bits that F is known to, if more cannot be had. */
  readonly precision?: number;
  /** A factor on the accelerated terms of a line, where F may hide a delay; 1 unless given. */
  readonly stretch?: number;
}

/** F at one precision, with its Taylor coefficients at a real point if it is a formula. */
export interface Source<T> extends Transform<T> {
  readonly taylor?: (point: T, count: number) => T[];
}

/** The problem's origin and unit, and, if the times are equally spaced, one of them and their step. */
export interface Frame<T> {
  readonly shift: T;
  readonly latest: T;
  readonly grid?: { readonly start: T; readonly step: T };
}

/** A value whose `error` is from rounding. */
export interface MethodValue<T> extends Bounded<T> {
  /** log₂ of an error that the run itself can see, such as the terms at the end of a contour. */
  readonly truncation?: number;
  /** Parameters that are known only after the run. */
  readonly found?: Readonly<Record<string, number>>;
}

export interface MethodPlan {
  /** Values of a real F. */
  readonly nodes: number;
  /** Arithmetic operations, where they outweigh the nodes. */
  readonly operations?: number;
  /** Bits lost to cancellation. */
  readonly loss: number;
  /** What was chosen, in the plane of s and under the paper's names. */
  parameters(shift: number, latest: number): Record<string, number>;
  /** Returns f as a function of the time. */
  start<T>(F: Source<T>, frame: Frame<T>): (t: T) => MethodValue<T>;
}

export interface NamedMethod {
  /** Where F is evaluated: also left of its singularities, only right of them, or there on the real axis alone. */
  readonly domain: 'plane' | 'half-plane' | 'axis' | 'derivatives';
  /** What the method cannot cope with, to end the sentence "… does not suit". */
  readonly weakness: string;
  /** F must tend to 0 at infinity, so impulses are taken out first. The other methods sum them to nothing. */
  readonly needsDecay?: boolean;
  /** The widest ratio of times that one set of evaluations serves; 1 unless given. */
  readonly widestRatio?: number;
  /** A plan for an error of about e^(−decay), relative to the size of F/t. */
  plan(problem: ScaledProblem, decay: number): MethodPlan;
  /** The paper's own plan with this many nodes. */
  classical(problem: ScaledProblem, nodes: number): MethodPlan;
}

/** The greatest |Im z|: the highest frequency in f, times t₁. */
export const heightOf = ({ points }: ScaledProblem): number =>
  points.reduce((top, { im }) => Math.max(top, Math.abs(im)), 0);

/** Tuned: cancellation of less than e^this is never worth more nodes. */
const HARMLESS_GROWTH = 3;

/** The natural logarithm of the cancellation that the precision leaves room for. */
export function growthAllowed({ precision = Infinity }: ScaledProblem, decay: number): number {
  return Math.max(HARMLESS_GROWTH, precision * Math.LN2 - decay - HARMLESS_GROWTH);
}

export type RuleMaker = <T>(A: Arithmetic<T>) => Rule<T>;

/** Runs a rule whose weights taper to nothing. */
export function tapered(rule: RuleMaker): MethodPlan['start'] {
  return (F, { shift }) =>
    (t) =>
      sumRule(F, rule(F.arithmetic), shift, t);
}

/** Runs a rule on a contour that is cut off, for one time or, with a `ratio` above 1, for many. */
export function truncated(rule: RuleMaker, ratio = 1): MethodPlan['start'] {
  return (F, { shift, latest }) => {
    const made = rule(F.arithmetic);
    const shared = ratio > 1 ? sumRuleOver(F, made, shift, latest) : undefined;
    return (t) => {
      const sum = shared ? shared(t) : sumRule(F, made, shift, t);
      return { ...sum, truncation: sum.tail };
    };
  };
}
