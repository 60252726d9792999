/** Bounds the real part of an exponent over a cell, which is all that the size of an exponential depends on. */
import { I, S, mul, neg, power, sub, sum, termsOf } from '../../formula/algebra';
import { approximate, signOf } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import type { Sector } from '../../formula/functions/bounds';
import { Slot } from '../../numbers/memoize';
import { modulus, unwrap } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { unlessThrown } from '../../numbers/unless-thrown';
import { NoExpansion } from '../infinity/series';
import type { Cell } from './cell';
import { ROUNDING, UNKNOWN } from './enclosure';
import type { Evaluation } from './evaluation';
import type { Graph, Node } from './graph';

export interface Range {
  readonly low: number;
  readonly high: number;
}

const EVERYTHING: Range = { low: -Infinity, high: Infinity };

function sectorRange({ inner, outer, angle, width }: Sector): Range {
  const offAxis = width < Math.PI ? Math.abs(unwrap(angle, 0)) : 0;
  const [most, least] = [Math.cos(Math.max(0, offAxis - width)), Math.cos(Math.min(Math.PI, offAxis + width))];
  return {
    low: least * Math.exp(least > 0 ? inner : outer),
    high: most * Math.exp(most > 0 ? outer : inner),
  };
}

/**
 * An exponent c·s^power + rest, whose first term is imaginary all along one half of the imaginary axis, as a delay is.
 * Beside that half its real part is `weight`·r^power·sin(power·δ), where δ is the angle from the axis.
 */
interface Oscillation {
  readonly power: number;
  /** For the upper half and the lower; NaN where the term is not imaginary there. */
  readonly weights: readonly [number, number];
  readonly rest: Node | undefined;
}

const oscillations = new Slot<Node, Oscillation | undefined>();

/** Tuned: doubles show a real part that is this share of the modulus, and spare the exact test. */
const PLAINLY_REAL = 1e-6;

function findOscillation(graph: Graph, { expression }: Node): Oscillation | undefined {
  const { terms, rest: remainder } = graph.asymptotics.expand(expression, (series) => series.terms.length > 0);
  const [lead] = terms;
  if (!lead || lead.growth.length > 0 || lead.logs.length > 0 || lead.power.n <= 0n) return undefined;
  const rough = approximate(lead.coefficient);
  const weightAt = (direction: Expression): number => {
    const angle = Math.atan2(rough.im, rough.re) + ((direction === I ? 1 : -1) * Q.toNumber(lead.power) * Math.PI) / 2;
    if (Math.abs(Math.cos(angle)) > PLAINLY_REAL) return NaN;
    const onAxis = mul(lead.coefficient, power(direction, lead.power));
    if (signOf(onAxis) !== 0) return NaN;
    const value = approximate(onAxis);
    return Math.sign(value.im) * (direction === I ? 1 : -1) * modulus(value);
  };
  const weights = [weightAt(I), weightAt(neg(I))] as const;
  if (weights.every(Number.isNaN)) return undefined;
  const first = sum(termsOf(lead.coefficient).map((term) => mul(term, power(S, lead.power))));
  const isWhole = terms.length === 1 && !remainder;
  const rest = isWhole ? undefined : graph.exponent(sub(expression, first));
  return { power: Q.toNumber(lead.power), weights, rest };
}

const oscillationOf = (graph: Graph, node: Node): Oscillation | undefined =>
  oscillations.of(node, () => unlessThrown(NoExpansion, () => findOscillation(graph, node)));

/** Tuned: the formula below is used up to about a right angle from the imaginary axis. */
const WIDEST_ANGLE = 1.6;

const between = (...values: number[]): Range => ({ low: Math.min(...values), high: Math.max(...values) });

/** The real part of an oscillation's first term plus rate·s, from Re s itself: no angle is known well enough. */
function oscillationRange({ power, weights }: Oscillation, cell: Cell, rate: number): Range {
  const { left, right, inner, outer, angle, width } = cell;
  const weight = weights[angle > 0 ? 0 : 1];
  if (power === 1) {
    const slopes = [-1, 1].map((side) => weight * (1 + side * ROUNDING) + rate);
    return between(...slopes.flatMap((slope) => [slope * left, slope * right]));
  }
  const widest = Math.abs(Math.abs(angle) - Math.PI / 2) + width + ROUNDING;
  if (Number.isNaN(weight) || !(Math.max(1, power) * widest < WIDEST_ANGLE)) return EVERYTHING;
  // sin(power·δ) over power·sin δ is monotonic, and sin δ = Re s/r.
  const factors = [1, Math.sin(power * widest) / (power * Math.sin(widest))].flatMap((share) =>
    [inner, outer].map((log) => share * weight * power * Math.exp((power - 1) * log)),
  );
  return between(...factors.flatMap((factor) => [(factor + rate) * left || 0, (factor + rate) * right || 0]));
}

/** Tuned: a range narrower than this is not worth a second way of finding it. */
const NARROW = 1;

function plainRange(evaluation: Evaluation, node: Node): Range {
  const v = evaluation.of(node);
  if (v === UNKNOWN) return EVERYTHING;
  const { re, radius } = evaluation.discOf(v);
  if (2 * radius < NARROW) return { low: re - radius, high: re + radius };
  return intersection(sectorRange(evaluation.sectorOf(v)), { low: re - radius, high: re + radius });
}

/** An overflow can make a bound NaN, which then says nothing. */
const intersection = (a: Range, b: Range): Range => ({
  low: Math.max(Number.isNaN(a.low) ? -Infinity : a.low, Number.isNaN(b.low) ? -Infinity : b.low),
  high: Math.min(Number.isNaN(a.high) ? Infinity : a.high, Number.isNaN(b.high) ? Infinity : b.high),
});

function findRange(evaluation: Evaluation, node: Node, rate: number): Range {
  const { left, right } = evaluation.cell;
  const { low, high } = rate === 0 ? plainRange(evaluation, node) : realRange(evaluation, node);
  const plain = intersection({ low: low + rate * left, high: high + rate * right }, EVERYTHING);
  const oscillation = high - low < NARROW ? undefined : oscillationOf(evaluation.graph, node);
  if (!oscillation) return plain;
  const first = oscillationRange(oscillation, evaluation.cell, rate);
  const rest = oscillation.rest && first !== EVERYTHING ? realRange(evaluation, oscillation.rest) : { low: 0, high: 0 };
  return intersection(plain, { low: first.low + rest.low, high: first.high + rest.high });
}

/** The range of Re(X + rate·s), for a rate that is not negative. */
export function realRange(evaluation: Evaluation, node: Node, rate = 0): Range {
  if (rate !== 0) return findRange(evaluation, node, rate);
  return (evaluation.ranges[node.index] ??= findRange(evaluation, node, 0));
}
