/** Inverts a delay-free formula that holds an opaque function, on a Bromwich line right of all its singularities. */
import { type Branches, regionOf } from '../../analysis/region/convergence';
import { S } from '../../formula/algebra';
import { derivative, rewrite } from '../../formula/calculus';
import { type Expression, variable } from '../../formula/expression';
import { type TimeFunction, type Samples, horizonOf, opaqueCalls } from '../../formula/opaque';
import { compile } from '../../formula/program';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { arithmeticFor } from '../../numbers/choose';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import { type Estimate, type Goal, bitsIn } from '../estimate';
import { SUM_ROUNDING, type WeightedAxis, limitAxis, taperedAxis } from '../line/axis';
import { follower } from '../line/follow';
import { growthOf, noiseIn, staircase, transformAt } from './sampled';
import {
  type LinePlanner,
  type LineValues,
  estimateOf,
  operationCost,
  periodsFor,
  settle,
  valueOf,
  workForLinesAlone,
  workingBits,
} from '../line/pairs';

/** A formula ready for the line. Variable k + 1 of `expression` is the transform of original k. */
interface Problem {
  readonly expression: Expression;
  readonly originals: readonly TimeFunction[];
  readonly abscissa: number;
  readonly frequency: number;
  readonly horizon: number;
  readonly real: boolean;
  readonly notes: readonly string[];
  branchesAt(s: number): Branches;
}

/** Tuned: an original is cut off at this many times t, and for the finer sum of a pair at that many. */
const [CUTOFF, CHECK_CUTOFF] = [2, 2.1];
/** Tuned: bits to which an original is sampled where only its outline matters. */
const OUTLINE_BITS = 24;
/** Derived: this period keeps a double's noise from being magnified more than about threefold. */
const NOISY_PERIODS = 5;
/** Tuned: what one node costs, in operations: a fixed point's Newton steps, or a pass over an original's samples per bit. */
const [NODE_COST, SAMPLES_PER_BIT] = [400, 30];

function problemOf(F: Expression, t: number, accuracy: number): Problem {
  const A = binary(accuracy + 32);
  const calls = opaqueCalls(F).filter(({ entry }) => entry.opaque?.original);
  const originals = calls.map(({ entry }) => entry.opaque?.original as TimeFunction);
  const sampled = (bits: number): Samples<Binary>[] =>
    originals.map((f) => f.sample(A, 'binary', CUTOFF * t || 1, { re: 0, im: 0 }, bits));
  const replacing =
    (values: readonly Expression[]) =>
    (x: Expression): Expression =>
      rewrite(x, (y) => values[calls.findIndex(({ id }) => id === y.id)]);
  const roughly = replacing(sampled(OUTLINE_BITS).map((samples, k) => staircase(A, samples, calls[k].entry.name, S)));
  const exactly = replacing(calls.map((_, k) => variable(k + 1)));
  const region = regionOf(roughly(F), [t], accuracy);
  const own = t === 0 ? [] : sampled(accuracy);
  return {
    expression: exactly(F),
    originals,
    abscissa: Math.max(region.abscissas[0], ...own.map((samples) => growthOf(A, samples, CUTOFF * t))),
    frequency: Math.max(region.frequencies[0], ...own.map((samples) => samples.frequencyAt(t))),
    horizon: horizonOf(F),
    real: region.real,
    notes: region.impulsive.map(() => 'an impulse at the start, left out of the value'),
    branchesAt(s) {
      const branches = region.branchesAt([s]);
      return new Map(compile(F).radicands.map((x) => [exactly(x).id, branches.get(roughly(x).id) ?? 0]));
    },
  };
}

/** One half of the line. Outputs past the first are F's derivatives by the transforms, which carry their noise over. */
function sumHalf<T>(
  A: Arithmetic<T>,
  problem: Problem,
  samples: readonly Samples<T>[],
  nodes: readonly T[],
  weights: readonly T[],
  branches: Branches,
): Bounded<T> & { mass: number } {
  const { expression, real } = problem;
  const { evaluator, start, step } = follower(
    A,
    [expression, ...samples.map((_, j) => derivative(expression, j + 1))],
    branches,
  );
  const transforms = samples.map((list) => transformAt(A, list, nodes));
  const shares = samples.map((): T[] => []);
  const angles = [...start];
  let [value, error, mass] = [A.zero, -Infinity, -Infinity];
  nodes.forEach((s, k) => {
    const sample = step([s, ...transforms.map((values) => values[k])], angles);
    const term = A.mul(weights[k], sample.value);
    [value, mass] = [A.add(value, term), logAdd(mass, A.log2Abs(term))];
    error = logAdd(error, sample.error + A.log2Abs(weights[k]));
    shares.forEach((list, j) => list.push(A.mul(weights[k], evaluator.output(j + 1).value)));
  });
  error = logAdd(error, mass + SUM_ROUNDING - A.bits);
  return {
    value,
    mass,
    error: samples.reduce((sum, list, j) => logAdd(sum, noiseIn(A, list, nodes, shares[j], real)), error),
  };
}

function sumLine<T>(
  A: Arithmetic<T>,
  problem: Problem,
  samples: readonly Samples<T>[],
  axis: WeightedAxis<T>,
  branches: Branches,
): Bounded<Binary> & { mass: number } {
  const {
    nodes,
    weights: [weights],
  } = axis;
  const upper = sumHalf(A, problem, samples, nodes, weights, branches);
  const lower = problem.real
    ? { ...upper, value: A.conj(upper.value) }
    : sumHalf(A, problem, samples, nodes.map(A.conj), weights.map(A.conj), branches);
  const value = A.add(upper.value, lower.value);
  return {
    value: A.toBinary(problem.real ? A.re(value) : value),
    error: logAdd(upper.error, lower.error),
    mass: upper.mass,
  };
}

export function invertOnLine(F: Expression, t: Rational, goal: Goal): Estimate {
  const { arithmetic: name, bits } = goal;
  const accuracy = Math.min(bits, ...opaqueCalls(F).map(({ entry }) => entry.opaque?.original?.bits ?? Infinity));
  const time = Q.toNumber(t);
  const problem = problemOf(F, time, accuracy);
  const { originals, abscissa, frequency, horizon, real, notes } = problem;
  const isNoisy = originals.some((f) => f.bits < Infinity);
  const planner: LinePlanner = (effort) => {
    const periods = isNoisy ? NOISY_PERIODS : periodsFor(name, effort, 1);
    const plan =
      time === 0 ? limitAxis([t], horizon, effort) : taperedAxis({ times: [t], abscissa, frequency, periods }, effort);
    const A = arithmeticFor(name, workingBits(effort, plan.magnification) + Math.log2(plan.count));
    const perNode = NODE_COST + originals.length * (SAMPLES_PER_BIT * A.bits + 10 * plan.count);
    const topOf = ({ nodes }: WeightedAxis<unknown>): Complex => A.toComplex(nodes[plan.count - 1]);
    // At time 0 the line is one node, which may lie beyond the range of doubles.
    const end = time === 0 ? A.bits / topOf(plan.build(A)).re : time * (effort.check ? CHECK_CUTOFF : CUTOFF);
    if (originals.length > 0 && end === 0) return undefined;
    const sum = (): LineValues => {
      const axis = plan.build(A);
      const samples = originals.map((f) => f.sample(A, name, end, topOf(axis), effort.precision + plan.magnification));
      const { mass, ...value } = sumLine(A, problem, samples, axis, problem.branchesAt(plan.real));
      const evaluations = plan.count * (real ? 1 : 2);
      return {
        values: [value],
        real,
        notes,
        mass: mass - plan.magnification,
        evaluations,
        parameters: plan.parameters,
      };
    };
    return { cost: plan.count * perNode * operationCost(A), sum };
  };
  const aim = { accuracy, isLimit: time === 0, bits: bitsIn(goal) ?? (isNoisy ? ('noisy' as const) : undefined) };
  const found = settle(planner, { ...aim, ...workForLinesAlone(goal.work) });
  // What a callback's doubles allow is the last word, however far it is from the goal.
  if (isNoisy && found && found.values[0].error < Infinity) return { ...valueOf(found, 0, 'line'), final: true };
  return estimateOf(found, 0, 'line', accuracy);
}
