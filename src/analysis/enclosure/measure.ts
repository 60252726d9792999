/**
 * Encloses a sum whose terms cancel, as those of s − √(s² + 1) do far out. Discs cannot see that cancellation at any
 * affordable size of cell. They have shown, though, that every term is analytic and nearly constant over the cell, so
 * that nothing can hide between a few points on its edge, where an analytic function has its extremes. This step is
 * evidence and not proof.
 */
import { div, mul, neg } from '../../formula/algebra';
import type { Expression } from '../../formula/expression';
import { exp } from '../../formula/functions/elementary';
import { type Probe, type Reading, isClear, probeOf } from '../../formula/probe';
import { compile } from '../../formula/program';
import { TURN, distance, plus, polar, scaled } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { compareSizes, expressionOf, multiplyScales, powerScale, raiseScale } from '../infinity/scale';
import { NoExpansion } from '../infinity/series';
import { HORIZON } from './cell';
import { type Enclosure, ONE_ENCLOSED, UNKNOWN, ZERO_ENCLOSED, enclosure, timesDisc } from './enclosure';
import type { Evaluation } from './evaluation';
import type { Graph, Node } from './graph';

const POINTS = 8;
/** Between eight points on a circle, a polynomial of degree up to 3 is less than this much larger than at them. */
const MARGIN = 1.5;
/** From this log|s| on, a leading term that outgrows the next by |s|^(1/8) is taken to be within `FAR_ERROR`. */
const FAR = Math.log(1e100);
const LEAST_GAP = raiseScale(powerScale(1), Q.ratio(1n, 8n));
const FAR_ERROR = 2 ** -6;

/** Per node, and by the identity of the quotient that is measured. */
const probes = new WeakMap<Node, Map<number, { probe: Probe; radicands: readonly Node[] }>>();
const leads = new WeakMap<Node, Node | undefined>();

/** The leading term at infinity, if the others fall behind it by a power of s. */
function findLead(graph: Graph, { expression }: Node): Node | undefined {
  try {
    const { terms, rest } = graph.asymptotics.expand(expression, (series) => series.terms.length > 0);
    const [lead, next = rest] = terms;
    const standsOut = lead && (!next || compareSizes(lead, multiplyScales(next, LEAST_GAP)) >= 0);
    // Which of two exponentials leads depends on the direction, and the expansion is along the real axis.
    return standsOut && lead.growth.length === 0 ? graph.node(expressionOf(lead)) : undefined;
  } catch (error) {
    if (error instanceof NoExpansion) return undefined;
    throw error;
  }
}

/** `x` at the points log s = re + i·im, each on the branches that the cell has; undefined if one is lost in rounding. */
function readingsOf(
  evaluation: Evaluation,
  node: Node,
  x: Expression,
  points: readonly { re: number; im: number }[],
): Reading[] | undefined {
  const known = probes.get(node) ?? new Map<number, { probe: Probe; radicands: readonly Node[] }>();
  if (!known.has(x.id)) {
    const program = compile(x);
    known.set(x.id, { probe: probeOf(program), radicands: program.radicands.map(evaluation.graph.node) });
  }
  probes.set(node, known);
  const { probe, radicands } = known.get(x.id)!;
  const branches = radicands.map((radicand) => evaluation.withoutExponent(evaluation.radicand(radicand)));
  if (branches.some(({ mayVanish }) => mayVanish)) return undefined;
  const readings: Reading[] = [];
  for (const { re, im } of points) {
    const angles = branches.map(({ power, angle }) => angle + power * im);
    const [reading] = probe(polar(Math.exp(re), im), angles);
    if (!isClear(reading)) return undefined;
    readings.push(reading);
  }
  return readings;
}

/** `scale` times a disc that holds the readings with a margin, after each is divided by s^power at its point. */
function around(scale: Enclosure, logs: readonly { re: number; im: number }[], noise: number): Enclosure {
  const size = Math.max(...logs.map(({ re }) => re));
  if (size === -Infinity) return ZERO_ENCLOSED;
  const values = logs.map(({ re, im }) => polar(Math.exp(re - size), im));
  const centre = scaled(values.reduce(plus), 1 / values.length);
  const radius = MARGIN * Math.max(...values.map((value) => distance(value, centre))) + 2 ** (noise + 1);
  return timesDisc({ ...scale, log: size }, { re: centre.re, im: centre.im, radius, rough: 0 });
}

const noiseOf = (readings: readonly Reading[]): number => Math.max(-48, ...readings.map(({ noise }) => noise));

/** Over a cell that reaches the horizon, the sum over its leading term is measured on the inner edge, and tends to 1. */
function toHorizon(evaluation: Evaluation, node: Node, lead: Node): Enclosure | undefined {
  const { inner, angle, width } = evaluation.cell;
  const limit = evaluation.of(lead);
  if (inner > FAR) return evaluation.times(limit, enclosure(undefined, 0, 0, 0, FAR_ERROR, false, 0));
  const points = [-1, -1 / 3, 1 / 3, 1].map((share) => ({ re: inner, im: angle + share * width }));
  const readings = readingsOf(evaluation, node, div(node.expression, lead.expression), points);
  if (!readings) return undefined;
  const departure = Math.max(...readings.map(({ log, angle }) => distance(polar(Math.exp(log), angle), polar(1, 0))));
  const radius = MARGIN * departure + 2 ** (noiseOf(readings) + 1);
  return evaluation.times(limit, timesDisc(ONE_ENCLOSED, { re: 1, im: 0, radius, rough: 0 }));
}

/** Over any other cell, the sum is measured on an ellipse in log s, and a power of s is fitted to its two ends. */
function withinHorizon(evaluation: Evaluation, node: Node, exponent: Node | undefined): Enclosure | undefined {
  const { inner, outer, angle, width } = evaluation.cell;
  const span = Math.hypot((outer - inner) / 2, width) + 2 ** -46 * (1 + Math.abs(outer));
  const across = Math.min(span, Math.max(Math.SQRT2 * width, 0.3));
  const points = Array.from({ length: POINTS }, (_, k) => {
    const { re, im } = polar(1, (TURN * k) / POINTS);
    return { re: (inner + outer) / 2 + span * re, im: angle + across * im };
  });
  const x = exponent ? mul(node.expression, exp(neg(exponent.expression))) : node.expression;
  const readings = readingsOf(evaluation, node, x, points);
  if (!readings) return undefined;
  const power = span > 0.1 ? (readings[0].log - readings[POINTS / 2].log) / (2 * span) || 0 : 0;
  const logs = readings.map(({ log, angle }, k) => ({
    re: log - power * points[k].re,
    im: angle - power * points[k].im,
  }));
  return around(enclosure(exponent, power, 0, 0, 0, false, 0), logs, noiseOf(readings));
}

/** The node over the evaluation's cell, where its terms share the factor e^exponent; undefined if it cannot be told. */
export function measured(evaluation: Evaluation, node: Node, exponent: Node | undefined): Enclosure | undefined {
  const isFar = evaluation.cell.outer > Math.log(HORIZON / 4) || evaluation.cell.inner > FAR;
  if (isFar && !exponent && !leads.has(node)) leads.set(node, findLead(evaluation.graph, node));
  const lead = isFar && !exponent ? leads.get(node) : undefined;
  const value = lead ? toHorizon(evaluation, node, lead) : withinHorizon(evaluation, node, exponent);
  return value === UNKNOWN ? undefined : value;
}
