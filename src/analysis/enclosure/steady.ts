/**
 * A cutoff for a Bromwich line on which F does not fall off. What lies above it has no bound, so this is evidence and
 * not proof. Sizes are natural logarithms.
 */
import { S, div, mul, sub } from '../../formula/algebra';
import { derivative } from '../../formula/calculus';
import { approximate } from '../../formula/constants';
import {
  type Expression,
  type Factor,
  argumentOf,
  exponentsIn,
  memoized,
  operandsOf,
  subexpressions,
} from '../../formula/expression';
import { EXP } from '../../formula/functions/elementary';
import { modulus } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { UNIT, compareScales, compareSizes, powerScale } from '../infinity/scale';
import { HORIZON } from './cell';
import { failureIn } from './cover';
import type { Evaluation } from './evaluation';
import type { Graph, Node } from './graph';
import { type Cutoff, type LineProblem, heightOfSingularities } from './line-region';
import { realRange } from './real-part';

const LINEAR = powerScale(1);
/** No bound weighs the singularities left of this many depths over t, so the strip is made wide. */
const WIDE_STRIP = 3;
/** A function follows its power law where |s·g′/g| is below this many times its degree, and as much again. */
const POWER_LAW_SLACK = 4;

/** Tuned: a pole of order n does not ring once it is this many times √n further left than up. */
const RINGING_SLOPE = 2;

type Condition = (evaluation: Evaluation) => boolean;

/** The exponential is negligible, or near 1, or a delay to within `blur`. */
function isSteadyExponent(graph: Graph, exponent: Expression, depth: number, blur: number): Condition {
  const { terms } = graph.asymptotics.expand(exponent, ({ rest = UNIT }) => compareSizes(rest, LINEAR) < 0);
  const delay = terms.find((term) => compareScales(term, LINEAR) === 0);
  const rest = delay ? sub(exponent, mul(delay.coefficient, S)) : exponent;
  const [whole, drift, slope] = [exponent, rest, derivative(rest)].map(graph.node);
  return (evaluation) => {
    const sizeOf = (node: Node): number => evaluation.highest(evaluation.of(node));
    if (sizeOf(slope) < Math.log(blur) || sizeOf(drift) < 0) return true;
    const { low, high } = realRange(evaluation, whole);
    return low > depth || high < -depth;
  };
}

/** A bound on the order of any pole, or of several close ones together. */
function orderOf(expression: Expression): number {
  const of = memoized((x): number => {
    if (x.kind !== 'product') return Math.max(x.variables === 0 ? 0 : 1, ...operandsOf(x).map(of));
    return x.factors.reduce((total, { base, exponent }) => total + Math.abs(Q.toNumber(exponent)) * of(base), 0);
  });
  return of(expression);
}

/** Tuned: a function with two delays, as I₀ has, brings too few kinks for a comb unless it occurs more often than this. */
const FEW_KINKS = 6;

/** The least distance between the teeth of a comb of kinks; infinite where F has no comb, and 0 where they are dense. */
function spacingOfKinks({ asymptotics }: Graph, expression: Expression): number {
  const calls = subexpressions(expression).flatMap((x) => (x.kind === 'call' && x.variables !== 0 ? [x] : []));
  const rates = calls.flatMap((call) => {
    const lead = call.entry.twoSided ? asymptotics.lead(argumentOf(call)) : undefined;
    return lead && compareScales(lead, LINEAR) === 0 ? [lead.coefficient] : [];
  });
  const count = memoized((x): number => {
    if (x.kind === 'call')
      return operandsOf(x).some((y) => count(y) > 0) ? Infinity : Number(x.variables !== 0 && !!x.entry.twoSided);
    if (x.kind !== 'product') return Math.max(0, ...operandsOf(x).map(count));
    const repeats = ({ base, exponent: { n, d } }: Factor): number =>
      count(base) && count(base) * (n > 0n && d === 1n ? Number(n) : Infinity);
    return x.factors.reduce((total, factor) => total + repeats(factor), 0);
  });
  if (rates.length === 0 || count(expression) <= FEW_KINKS) return Infinity;
  const shares = rates.map((rate) => div(rate, rates[0]));
  const common = shares.reduce(
    (multiple, x) => (x.kind === 'constant' ? (multiple / Q.gcd(multiple, x.value.d)) * x.value.d : multiple),
    1n,
  );
  return shares.every(({ kind }) => kind === 'constant') ? (2 * modulus(approximate(rates[0]))) / Number(common) : 0;
}

/**
 * A denominator, radicand or argument has no resonance or carrier frequency here. A high power of it would delay a wave
 * by `order` times its logarithmic derivative, which must stay within `blur`.
 */
function followsPowerLaw(graph: Graph, g: Expression, order: number, blur: number): Condition {
  const degree = Math.abs(Q.toNumber(graph.asymptotics.lead(g)?.power ?? Q.ZERO));
  const [value, slope] = [g, derivative(g)].map(graph.node);
  return (evaluation) => {
    const [v, dv] = [evaluation.of(value), evaluation.of(slope)];
    if (v.mayVanish) return false;
    const rateTimes = (power: number): number => evaluation.highest(dv, 0, power - v.power) - v.log + v.radius;
    return rateTimes(1) < Math.log(POWER_LAW_SLACK * (degree + 1)) && rateTimes(0) < Math.log(blur / order);
  };
}

/** What stands in a denominator, under a root or in a special function, and holds no exponential itself. */
function plainOperandsOf(expression: Expression): Expression[] {
  const operands = subexpressions(expression).flatMap((x) => {
    if (x.kind === 'call') return x.entry === EXP || x.variables === 0 ? [] : [argumentOf(x)];
    return x.kind === 'product'
      ? x.factors.filter(({ exponent: { n, d } }) => n < 0n || d > 1n).map(({ base }) => base)
      : [];
  });
  return operands.filter((g) => g.variables !== 0 && g.kind !== 'variable' && exponentsIn(g).length === 0);
}

/**
 * For an F that no path can leave, as e^(−s)·I₀(s) before t = 2. Above the cutoff, F is analytic in a wide strip, and
 * on the line Re s = `line` it is made of delays and power laws. Then f holds no higher frequency but for kinks at
 * fixed times, which a tapered sum passes over, or shows in its band.
 */
export function steadyCutoff(
  problem: LineProblem,
  line: number,
  depth: number,
  blur: number,
  most: number,
): Cutoff | undefined {
  const {
    exterior: { encloser, expression },
    sides,
    t,
  } = problem;
  const order = orderOf(expression);
  const operands = plainOperandsOf(expression);
  const conditions = [
    ...exponentsIn(expression).map((exponent) => isSteadyExponent(encloser.graph, exponent, depth, blur)),
    ...operands.map((g) => followsPowerLaw(encloser.graph, g, order, blur)),
  ];
  const edge = line - (WIDE_STRIP * depth) / t;
  // A strip that holds singularities without end shows that soonest from far up.
  let height = heightOfSingularities(problem, edge, most, most) < Infinity ? 2 / t : Infinity;
  const raiseUntil = (holds: Condition, cornersAt: (height: number) => number[][]): void => {
    const claim = { holds, finest: 0, finestShare: 2 ** -16, rank: modulus, mostCells: 1000 };
    for (const side of sides) {
      while (height <= most) {
        const region = cornersAt(height).map(([re, y]) => ({ re, im: side * y }));
        const point = failureIn(encloser, side > 0 || region.length === 2 ? region : region.reverse(), claim);
        if (!point) break;
        height = 1.2 * Math.max(height, Math.abs(point.im));
      }
    }
  };
  // A resonance rings anew after each kink, however fast it dies, so the cutoff lies above all that ring at all.
  const slope = RINGING_SLOPE * Math.sqrt(order);
  for (const g of operands) {
    raiseUntil(
      (evaluation) => !evaluation.of(encloser.graph.node(g)).mayVanish,
      (y) => [
        [0, y],
        [0, HORIZON / slope],
        [-HORIZON, HORIZON / slope],
        [-slope * y, y],
      ],
    );
  }
  for (const holds of conditions)
    raiseUntil(holds, (y) => [
      [line, y],
      [line, HORIZON],
    ]);
  height = heightOfSingularities(problem, edge, height, most);
  return height <= most ? { frequency: height, spacing: spacingOfKinks(encloser.graph, expression) } : undefined;
}
