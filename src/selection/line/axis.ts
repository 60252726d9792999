/** One variable's share of an inversion on Bromwich lines: where to sample, and how to turn samples into values. */
import { AT_INFINITY } from '../../analysis/region/convergence';
import { lineNodes, lineWeights, nodeCount, planLine } from '../../methods/tapered-line';
import type { Arithmetic } from '../../numbers/arithmetic';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import { realMatrix } from '../../numbers/real-matrix';
import { type LineEffort } from './pairs';

/** The times of one variable, all positive or all zero, and its region of convergence. */
export interface Span {
  readonly times: readonly Rational[];
  readonly abscissa: number;
  readonly frequency: number;
  /** The period of a Fourier series, as a multiple of the latest time. */
  readonly periods: number;
}

export interface AxisPlan {
  /** Nodes on and above the real axis. */
  readonly count: number;
  /** Their real part. */
  readonly real: number;
  /** Bits lost to cancellation. */
  readonly magnification: number;
  /** Operations for each sample, beyond a weighted sum's. */
  readonly cost: number;
  readonly parameters: Readonly<Record<string, number>>;
  build<T>(A: Arithmetic<T>): Axis<T>;
}

export interface Axis<T> {
  /** From the real axis upwards. Their mirror images are sampled too. */
  readonly nodes: readonly T[];
  /** An error of 2^e in sample k moves the value at time j by at most 2^(e + scales[k] + gains[j]). */
  readonly scales: readonly number[];
  readonly gains: readonly number[];
  /** The values at the times, or what `finish` makes them from. */
  reduce(upper: readonly T[], lower: readonly T[]): T[];
  finish?(reduced: readonly T[]): T[];
}

export interface WeightedAxis<T> extends Axis<T> {
  readonly weights: readonly (readonly T[])[];
}

export interface WeightedPlan extends AxisPlan {
  build<T>(A: Arithmetic<T>): WeightedAxis<T>;
}

/** Tuned: bits lost in the weights and the sums. */
export const SUM_ROUNDING = 5;

export const latestOf = (times: readonly Rational[]): number =>
  times.reduce((most, t) => Math.max(most, Q.toNumber(t)), 0);
export const earliestOf = (times: readonly Rational[]): number =>
  times.reduce((least, t) => Math.min(least, Q.toNumber(t)), Infinity);

function weighted<T>(A: Arithmetic<T>, nodes: readonly T[], weights: readonly (readonly T[])[]): WeightedAxis<T> {
  const gains = weights.map(([first]) => A.log2Abs(first));
  // w·u + w̄·l = Re w·(u + l) + Im w·i(u − l)
  const multiply = realMatrix(
    A,
    weights.map((row) => [...row.map(A.re), ...row.map(A.im)]),
  );
  const reduce = (upper: readonly T[], lower: readonly T[]): T[] =>
    multiply([...upper.map((u, k) => A.add(u, lower[k])), ...upper.map((u, k) => A.mulI(A.sub(u, lower[k])))]);
  return { nodes, weights, gains, scales: weights[0].map((w) => A.log2Abs(w) - gains[0]), reduce };
}

/** Tuned: the finer sum of a pair has a period this many times as long, and takes f to be smooth over that share of the reach. */
export const [CHECK_PERIOD, CHECK_REACH] = [1.07, 0.9];

export function taperedAxis(
  { times, abscissa, frequency, periods }: Span,
  { accuracy, stretch, check }: LineEffort,
): WeightedPlan {
  const latest = latestOf(times);
  const reach = (earliestOf(times) / stretch) * (check ? CHECK_REACH : 1);
  const period = periods * latest * (check ? CHECK_PERIOD : 1);
  const line = planLine({ abscissa, frequency, period, latest, reach, accuracy });
  return {
    count: nodeCount(line),
    real: line.real,
    magnification: line.magnification,
    cost: 0,
    parameters: { line: line.real, period: line.period, nodes: nodeCount(line) },
    build: (A) => weighted(A, lineNodes(A, line), times.map((t) => A.fromRatio(t.n, t.d)).map(lineWeights(A, line))),
  };
}

/** Derived: stretching stops where s would leave the doubles, in which a fixed point is tracked. */
const FURTHEST = 300;

/** f(0) is the limit of s·F(s). The s taken is far enough out for an f that starts like a constant plus √t. */
export function limitAxis(
  times: readonly Rational[],
  horizon: number,
  { accuracy, stretch, check }: LineEffort,
): WeightedPlan {
  const exponent = Math.round(
    Math.log2(horizon) + (check ? 3 : 2) * Math.max(accuracy, Math.min(accuracy * stretch, FURTHEST)),
  );
  return {
    count: 1,
    real: Math.min(AT_INFINITY, 2 ** exponent),
    magnification: 0,
    cost: 0,
    parameters: {},
    build: (A) =>
      weighted(
        A,
        [A.shift(A.one, exponent)],
        times.map(() => [A.shift(A.one, exponent - 1)]),
      ),
  };
}
