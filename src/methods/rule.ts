import type { Arithmetic } from '../numbers/arithmetic';
import { type Bounded, logAdd } from '../numbers/log-scale';
import type { Transform } from './transform';

/**
 * Nodes on the upper half of a contour in the plane z = (s − centre)·t, from the real axis outwards. The lower half is
 * its mirror image. A step is h·z′/(2πi), halved for a node on the axis.
 */
export interface Path<T> {
  readonly nodes: readonly T[];
  readonly steps: readonly T[];
}

/** A quadrature rule for one time: a path whose steps are multiplied by e^z. */
export interface Rule<T> {
  readonly nodes: readonly T[];
  readonly weights: readonly T[];
}

/** `exp` is asked for e^z at each node in turn, so it may use a recurrence. */
export function ruleOn<T>(
  A: Arithmetic<T>,
  { nodes, steps }: Path<T>,
  exp = (z: T, _k: number): T => A.exp(z),
): Rule<T> {
  return { nodes, weights: steps.map((step, k) => A.mul(step, exp(nodes[k], k))) };
}

/** A rule's sum. `error` bounds its rounding alone; sizes are base-2 logarithms. */
export interface RuleSum<T> extends Bounded<T> {
  /** The sum of the terms' moduli. Its excess over |value| is the cancellation. */
  readonly mass: number;
  /** The outermost terms, which show what truncating the contour left out. */
  readonly tail: number;
  readonly evaluations: number;
}

export interface ContourSum<T> extends RuleSum<T> {
  /** By how much the largest |F| at a node exceeds the smallest. */
  readonly variation: number;
}

/** Derived: an `Arithmetic` rounds each operation by at most this many bits above one unit. */
export const OPERATION_ROUNDING = 2;
/** Tuned: the rounding of a weight, a node, their product and the running sum, in the same measure. */
export const TERM_ROUNDING = 3;
/** Tuned: the same for an exponential factor on a sum, besides the error that the size of its exponent brings. */
export const FACTOR_ROUNDING = 4;
/** Tuned: a small term needs fewer bits. Its size is forecast from the last two values of F, to within this many. */
const SLACK_MARGIN = 12;

function sumHalf<T>(F: Transform<T>, rule: Rule<T>, centre: T, inverseTime: T, lower: boolean): ContourSum<T> {
  const A = F.arithmetic;
  const at = F.path();
  let value = A.zero;
  let [error, mass, tail] = [-Infinity, -Infinity, -Infinity];
  let [largest, smallest] = [-Infinity, Infinity];
  let lastSize = 0;
  let sizeBefore = 0;
  for (let k = 0; k < rule.nodes.length; k++) {
    const node = lower ? A.conj(rule.nodes[k]) : rule.nodes[k];
    const weight = lower ? A.conj(rule.weights[k]) : rule.weights[k];
    const weightSize = A.log2Abs(weight);
    const slack = k < 2 ? 0 : mass - weightSize - Math.max(lastSize, sizeBefore) - SLACK_MARGIN;
    const sample = at(A.add(centre, A.mul(node, inverseTime)), slack);
    const term = A.mul(weight, sample.value);
    value = A.add(value, term);
    tail = A.log2Abs(term);
    sizeBefore = lastSize;
    lastSize = tail - weightSize;
    largest = Math.max(largest, lastSize);
    smallest = Math.min(smallest, lastSize);
    mass = logAdd(mass, tail);
    error = logAdd(error, weightSize + sample.error);
  }
  const rounding = mass + TERM_ROUNDING + Math.log2(rule.nodes.length) - A.bits;
  const variation = largest - smallest;
  return { value, error: logAdd(error, rounding), mass, tail, variation, evaluations: rule.nodes.length };
}

function withMirror<T>(A: Arithmetic<T>, upper: ContourSum<T>): ContourSum<T> {
  return { ...upper, value: A.conj(upper.value), evaluations: 0 };
}

/** (1/2πi) ∫ e^(st) F(s) ds along the rule's contour about `centre`. */
export function sumRule<T>(F: Transform<T>, rule: Rule<T>, centre: T, t: T): ContourSum<T> {
  const A = F.arithmetic;
  const inverseTime = A.inv(t);
  const upper = sumHalf(F, rule, centre, inverseTime, false);
  const lower = F.real && A.isReal(centre) ? withMirror(A, upper) : sumHalf(F, rule, centre, inverseTime, true);
  const exponent = A.mul(centre, t);
  const factor = A.isZero(centre) ? inverseTime : A.mul(A.exp(exponent), inverseTime);
  const size = A.log2Abs(factor);
  const value = A.mul(A.add(upper.value, lower.value), factor);
  const factorError = A.log2Abs(value) + Math.max(0, A.log2Abs(exponent)) + TERM_ROUNDING - A.bits;
  return {
    value,
    error: logAdd(logAdd(upper.error, lower.error) + size, factorError),
    mass: logAdd(upper.mass, lower.mass) + size,
    tail: logAdd(upper.tail, lower.tail) + size,
    variation: Math.max(upper.variation, lower.variation),
    evaluations: upper.evaluations + lower.evaluations,
  };
}
