/**
 * Encloses a sum whose terms cancel, as those of s − √(s² + 1) do far out. Discs cannot see that cancellation at any
 * affordable size of cell. They have shown, though, that every term is analytic and nearly constant over the cell, so
 * that nothing can hide between a few points on its edge, where an analytic function has its extremes. This step is
 * evidence and not proof.
 */
import { mul, neg } from '../../formula/algebra';
import { type Expression, exponentsIn } from '../../formula/expression';
import { horizonOf } from '../../formula/opaque';
import { exp } from '../../formula/functions/elementary';
import { type Probe, probeOf } from '../../formula/probe';
import { compile } from '../../formula/program';
import type { Complex } from '../../numbers/arithmetic';
import { Cache, Slot } from '../../numbers/memoize';
import { TURN, distance, minus, plus, polar, scaled } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { unlessThrown } from '../../numbers/unless-thrown';
import { type Scale, type ScaledTerm, expressionOf } from '../infinity/scale';
import { NoExpansion } from '../infinity/series';
import { isLong } from './cell';
import { type Enclosure, ONE_ENCLOSED, UNKNOWN, ZERO_ENCLOSED, enclosure, enclosureOf, timesDisc } from './enclosure';
import type { Evaluation } from './evaluation';
import type { Graph, Node } from './graph';

/** Tuned: a sum is measured at this many points round a cell. */
const POINTS = 8;
/** Tuned: a sum that no precision has shown this often may be zero everywhere, and each try is slow. */
const MOST_FAILURES = 8;
/** Tuned: the relative error of a measured value. */
const NOISE = 2 ** -20;
/**
 * Tuned: between eight points on a circle, a polynomial of degree up to 3 is less than this much larger than at them.
 */
const BETWEEN_POINTS_MARGIN = 1.5;
/**
 * Tuned: a leading term is taken to be within `FAR_ERROR` of the whole once the next terms are below e^−`LEAD_MARGIN`
 * of it, and |s| is as far past every number in the formula. They must fall behind it by |s|^(1/8) at least.
 */
const [FAR_ERROR, LEAD_MARGIN, LEAST_GAP] = [2 ** -6, 12, 1 / 8];
/** Tuned: an exponential of more than e^this cannot be evaluated. */
const LARGEST_EXPONENT = 34;
/** Tuned: in log s, the ellipse has this much room for rounding, and is no thinner than that unless it is a circle. */
const [ELLIPSE_ROUNDING, LEAST_HALF_WIDTH] = [2 ** -46, 0.3];
/** Tuned: no power of s is fitted over a shorter span of log s. */
const LEAST_FITTED_SPAN = 0.1;

/** A sum's leading term at infinity, and the log|s| from which it stands for the sum. */
interface Lead {
  readonly node: Node;
  readonly from: number;
}

function findLead(graph: Graph, expression: Expression): Lead | undefined {
  const { terms, rest } = graph.asymptotics.expand(expression, (series) => series.terms.length > 2);
  const [lead, ...others] = terms;
  // Which of two exponentials leads depends on the direction, and the expansion is along the real axis.
  const later = [...others, ...(rest ? [rest] : [])];
  if (!lead || [lead, ...later].some(({ growth }) => growth.length > 0)) return undefined;
  const gapTo = ({ power }: Scale): number => Q.toNumber(Q.sub(lead.power, power));
  if (later.some((scale) => gapTo(scale) < LEAST_GAP)) return undefined;
  const sizeOf = ({ coefficient }: ScaledTerm): number => graph.node(coefficient).weight.log;
  const behind = others.map((term) => (sizeOf(term) - sizeOf(lead) + LEAD_MARGIN) / gapTo(term));
  return {
    node: graph.node(expressionOf(lead)),
    from: Math.max(Math.log(horizonOf(expression)) + LEAD_MARGIN, ...behind),
  };
}

/** A point of the sheet, by its log s. */
type LogPoint = Complex;

/** A sum without its exponential factor, ready to be measured. */
class SumSampler {
  private readonly probe: Probe;
  private readonly radicands: readonly Node[];
  private readonly exponents: readonly Node[];
  private failures = 0;
  private found: { lead: Lead | undefined } | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly expression: Expression,
  ) {
    const program = compile(expression);
    this.probe = probeOf(program);
    this.radicands = program.radicands.map(graph.node);
    this.exponents = exponentsIn(expression).map(graph.node);
  }

  lead(): Lead | undefined {
    return (this.found ??= { lead: unlessThrown(NoExpansion, () => findLead(this.graph, this.expression)) }).lead;
  }

  /** The logarithms of its values, on the branches that the cell has; undefined if one is lost in rounding. */
  read(evaluation: Evaluation, points: readonly LogPoint[]): Complex[] | undefined {
    const isOutOfRange = (exponent: Node): boolean => {
      const { log, power } = evaluation.of(exponent);
      return !points.every(({ re }) => log + power * re < LARGEST_EXPONENT);
    };
    const branches = this.radicands.map((radicand) => evaluation.withoutExponent(evaluation.radicand(radicand)));
    if (
      this.failures > MOST_FAILURES ||
      points.some(({ re }) => Math.exp(re) === Infinity) ||
      this.exponents.some(isOutOfRange) ||
      branches.some(({ mayVanish }) => mayVanish)
    )
      return undefined;
    const logs: Complex[] = [];
    for (const { re, im } of points) {
      const angles = branches.map(({ power, angle }) => angle + power * im);
      const [reading] = this.probe(polar(Math.exp(re), im), angles, ([{ noise }]) => noise < Math.log2(NOISE));
      if (!(reading.noise < Math.log2(NOISE))) return void this.failures++;
      logs.push({ re: reading.log, im: reading.angle });
    }
    return logs;
  }
}

const samplers = new Slot<Node, Cache<Node | undefined, SumSampler>>();

/** Over a cell that reaches far out, the sum over its leading term is measured on the inner edge, and tends to 1. */
function byLeadingTerm(evaluation: Evaluation, sampler: SumSampler, { node, from }: Lead): Enclosure | undefined {
  const { inner, angle, width } = evaluation.cell;
  const limit = evaluation.of(node);
  if (inner > from) return evaluation.times(limit, enclosureOf(0, 0, FAR_ERROR));
  const points = [-1, -1 / 3, 1 / 3, 1].map((share) => ({ re: inner, im: angle + share * width }));
  const logs = limit.mayVanish ? undefined : sampler.read(evaluation, points);
  if (!logs) return undefined;
  const quotients = logs.map(({ re, im }, k) =>
    polar(Math.exp(re - limit.log - limit.power * inner), im - limit.angle - limit.power * points[k].im),
  );
  const departure = Math.max(...quotients.map((quotient) => distance(quotient, { re: 1, im: 0 })));
  return evaluation.times(
    limit,
    timesDisc(ONE_ENCLOSED, { re: 1, im: 0, radius: BETWEEN_POINTS_MARGIN * (departure + NOISE), rough: 0 }),
  );
}

/** Over any other cell, the sum is measured on an ellipse in log s, and a power of s is fitted to its two ends. */
function byEdge(evaluation: Evaluation, sampler: SumSampler): Enclosure | undefined {
  const { inner, outer, angle, width } = evaluation.cell;
  const span = Math.hypot((outer - inner) / 2, width) + ELLIPSE_ROUNDING * (1 + Math.abs(outer));
  const across = Math.min(span, Math.max(Math.SQRT2 * width, LEAST_HALF_WIDTH));
  const points = Array.from({ length: POINTS }, (_, k) => {
    const { re, im } = polar(1, (TURN * k) / POINTS);
    return { re: (inner + outer) / 2 + span * re, im: angle + across * im };
  });
  const logs = sampler.read(evaluation, points);
  if (!logs) return undefined;
  const power = span > LEAST_FITTED_SPAN ? (logs[0].re - logs[POINTS / 2].re) / (2 * span) || 0 : 0;
  const levelled = logs.map((log, k) => minus(log, scaled(points[k], power)));
  const size = Math.max(...levelled.map(({ re }) => re));
  if (size === -Infinity) return ZERO_ENCLOSED;
  const values = levelled.map(({ re, im }) => polar(Math.exp(re - size), im));
  const { re, im } = scaled(values.reduce(plus), 1 / POINTS);
  const radius = BETWEEN_POINTS_MARGIN * (Math.max(...values.map((value) => distance(value, { re, im }))) + NOISE);
  return timesDisc(enclosure(undefined, power, size, 0, 0, false, 0), { re, im, radius, rough: 0 });
}

/** The node over the evaluation's cell, where its terms share the factor e^exponent; undefined if it cannot be told. */
export function measured(evaluation: Evaluation, node: Node, exponent: Node | undefined): Enclosure | undefined {
  const { graph, cell } = evaluation;
  const reduced = (): Expression => (exponent ? mul(node.expression, exp(neg(exponent.expression))) : node.expression);
  const sampler = samplers.of(node, () => new Cache()).of(exponent, () => new SumSampler(graph, reduced()));
  const lead = cell.outer > 2 * LEAD_MARGIN ? sampler.lead() : undefined;
  const isFar = lead && cell.outer > lead.from && (cell.inner > lead.from || isLong(cell));
  const value = isFar ? byLeadingTerm(evaluation, sampler, lead) : byEdge(evaluation, sampler);
  return value && value !== UNKNOWN ? evaluation.times(enclosure(exponent, 0, 0, 0, 0, false, 0), value) : undefined;
}
