/**
 * From a tolerance, an interval of t and the singularities of a transform to the nodes and weights of a contour.
 *
 * Each shape is laid out by its error model in methods/, and then tried on scalar transforms that are singular at the
 * given points. It is tightened until that measured error meets the tolerance, and the shape with fewest nodes wins.
 */
import { InversionError } from '../../errors';
import { type OpenCurve, type CurveFamily, fitCurve } from '../../methods/curve';
import { HYPERBOLAS } from '../../methods/hyperbola';
import { PARABOLAS } from '../../methods/parabola';
import { talbotPath } from '../../methods/talbot';
import { weidemanGrid } from '../../methods/talbot-optimized';
import { doubleDouble } from '../../numbers/double-double';
import { type Complex, EPSILON, ZERO } from '../linear/vector';
import { abscissaOf, DEAD_RATE, outermost, staircase } from './region';
import { type Quadrature, quadratureOn, type Shape } from './rule';
import { poleErrors, powerError } from './scalar-error';

export interface ContourRequest {
  /** The first and the last time, both positive. They may be equal. */
  readonly interval: readonly [number, number];
  readonly tolerance: number;
  /**
   * The singularities; conjugates and the real axis to their left are implied. For a region, give its `outline`.
   * A point so far left that e^(pt) is below the tolerance may stay outside. The default is the origin.
   */
  readonly enclose?: readonly Complex[];
  /** The transform may have a pole of up to this order at 0, as when the original grows like t^(order−1). */
  readonly order?: number;
  readonly shape?: Shape | 'auto';
  /** The relative error of the transform's values, if above rounding. It limits how far right the contour goes. */
  readonly noise?: number;
  /** The error that rounding may cause, if that is more than the tolerance. */
  readonly rounding?: number;
  /** The least decay of the modelled error, e^(−decay). A check on another contour asks for more than that one's. */
  readonly decay?: number;
  readonly maxNodes?: number;
  /** The error of a rule on the caller's own scalar models, in place of simple poles at the points. */
  readonly measure?: (rule: Quadrature) => number;
}

export interface Contour extends Quadrature {
  /**
   * The largest error on a simple pole with residue 1, as a share of e^(abscissa·t). For (zI − A)⁻¹v with A normal
   * it bounds the relative error; other transforms need a second contour as a check. It exceeds a tolerance that
   * doubles cannot reach.
   */
  readonly error: number;
  readonly abscissa: number;
  /** It was laid out for an error of e^(−decay). */
  readonly decay: number;
}

type Measured = Omit<Contour, 'abscissa'>;

/** Tuned: nodes on one contour. Undamped oscillation takes two or three per radian. */
export const MAX_NODES = 100_000;
/** Tuned: the vertex may always lie this far right of the abscissa, in units of 1/t. Closer needs far more nodes. */
export const LEAST_VERTEX_ROOM = 2.5;
/** Tuned: a pole of high order needs the most tightening, and this much has always been enough for it. */
const MAX_TIGHTENINGS = 30;
/** Tuned: Talbot's contour is tuned for one time. Past this ratio of times the hyperbola needs fewer nodes. */
const TALBOT_RATIO = 1.5;
/** Tuned: the error models say little about an error above e^(−3). */
const LEAST_DECAY = 3;
/** Tuned: one tightening adds the missing decay, within these limits. */
const [LEAST_STEP, LARGEST_STEP] = [0.7, 6];
/** Tuned: tightening ends when so many steps have failed to lower the measured error by the factor `LEAST_GAIN`. */
const [MOST_STALLS, LEAST_GAIN] = [3, 1.2];
/** Tuned: the noise in the transform's values counts this many times over. */
const NOISE_MARGIN = 10;
/** Tuned: the vertex is at least this share of the way to the saddle point, left of which the terms dwarf their sum. */
const LEAST_SADDLE_SHARE = 0.7;
/** Tuned: errors are measured this far in log t from each end of an interval. */
const END_OFFSETS = [0, 0.03, 0.07, 0.15];
/** Tuned: they are measured on real poles from this many times 1/t left of the abscissa, in this ratio. */
const [NEAREST_POLE, POLE_RATIO] = [0.05, 1.4];

export function designContour(request: ContourRequest): Contour {
  const { interval, tolerance, order = 0, shape = 'auto', enclose = [], maxNodes = MAX_NODES } = request;
  const decay = Math.max(LEAST_DECAY, -Math.log(tolerance), request.decay ?? 0);
  const points = outermost(order > 0 || enclose.length === 0 ? [...enclose, ZERO] : enclose);
  const abscissa = abscissaOf(points);
  const corners = staircase(points.map((p) => ({ re: (p.re - abscissa) * interval[1], im: p.im * interval[1] })));
  const measure = request.measure ?? defaultMeasure(corners, interval, abscissa, order);
  let best: Contour | undefined;
  for (const candidate of shape === 'auto' ? promisingShapes(corners, request) : [shape]) {
    const limit = best && best.error <= tolerance ? best.nodes.length - 1 : maxNodes;
    const layOut = (asked: number): Quadrature | undefined =>
      ruleFor(candidate, asked, corners, abscissa, request, limit);
    const found = tighten(layOut, measure, tolerance, decay);
    if (found && (!best || found.error <= tolerance || found.error < best.error)) best = { ...found, abscissa };
  }
  if (best) return best;
  throw new InversionError(
    'limit',
    `The solution oscillates too fast for t = ${interval[1]}: a contour round its singularities would need more than ` +
      `${maxNodes} solves. Try a shorter time.`,
  );
}

/** e^(zt)/z^order has its saddle point at order/t. This is how far right of the abscissa, in units of 1/t. */
export function saddleOffset(order: number, abscissa: number, t: number): number {
  return Math.max(0, order - Math.max(0, abscissa * t));
}

function promisingShapes(corners: readonly Complex[], { interval, tolerance, decay }: ContourRequest): Shape[] {
  // For the same decay Talbot's contour can be the less accurate, so it never serves as a check.
  const narrow = interval[1] <= TALBOT_RATIO * interval[0] && decay === undefined;
  const nearAxis = corners.every((p) => p.im < 1 || p.re < 2 * Math.log(tolerance));
  if (nearAxis) return narrow ? ['talbot', 'hyperbola'] : ['hyperbola'];
  return ['parabola', 'hyperbola'];
}

/** Asks the error model for more until the measured error meets the tolerance or stops falling. It costs no solves. */
function tighten(
  layOut: (decay: number) => Quadrature | undefined,
  measure: (rule: Quadrature) => number,
  tolerance: number,
  decay: number,
): Measured | undefined {
  let best: Measured | undefined;
  for (let count = 0, stalls = 0; count < MAX_TIGHTENINGS && stalls < MOST_STALLS; count++) {
    const rule = layOut(decay);
    if (!rule) break;
    const error = measure(rule);
    if (best && !(error < best.error / LEAST_GAIN)) stalls++;
    if (error < (best?.error ?? Infinity)) best = { ...rule, error, decay };
    if (error <= tolerance) break;
    decay += Math.min(LARGEST_STEP, Math.max(LEAST_STEP, Math.log(error / tolerance)));
  }
  return best;
}

/** The rule whose modelled error is e^(−decay), unless it has more than `limit` nodes. */
function ruleFor(
  shape: Shape,
  decay: number,
  points: readonly Complex[],
  abscissa: number,
  request: ContourRequest,
  limit: number,
): Quadrature | undefined {
  const {
    interval: [first, last],
    tolerance,
    rounding = tolerance,
    noise = EPSILON,
    order = 0,
  } = request;
  if (shape === 'talbot') {
    const grid = weidemanGrid(decay);
    return grid.nodes <= limit ? quadratureOn(shape, talbotPath(doubleDouble, grid), abscissa, last) : undefined;
  }
  const saddle = saddleOffset(order, abscissa, last);
  // Errors in the terms grow like e^vertex. They are the noise, and the rounding of the phase at the highest node.
  const height = Math.max(1, ...points.filter((p) => p.re > -decay).map((p) => p.im));
  const pastSaddle = Math.log(rounding / (NOISE_MARGIN * noise + EPSILON * height));
  const room = Math.max(LEAST_VERTEX_ROOM, saddle + Math.max(0, pastSaddle));
  const leastVertex = order > 1 ? LEAST_SADDLE_SHARE * (order - 1) - abscissa * last : 0;
  const family: CurveFamily<OpenCurve> = shape === 'parabola' ? PARABOLAS : HYPERBOLAS;
  const grid = fitCurve(family, { inside: points, decay, ratio: last / first }, room, leastVertex);
  const nodes = Math.round(grid.nodes);
  if (!(nodes <= limit)) return undefined;
  return quadratureOn(shape, family.path(doubleDouble, { ...grid, nodes: Math.max(2, nodes) }), abscissa, last);
}

/** Times that cover an interval. The errors peak at its ends and oscillate there, so the ends get more. */
function sampleTimes([first, last]: readonly [number, number]): number[] {
  if (first === last) return [first];
  const span = Math.log(last / first);
  const near = END_OFFSETS.map((offset) => offset * Math.min(1, span));
  return [...near, span / 2, ...near.map((offset) => span - offset)].map((offset) => first * Math.exp(offset));
}

function defaultMeasure(
  corners: readonly Complex[],
  interval: readonly [number, number],
  abscissa: number,
  order: number,
): (rule: Quadrature) => number {
  const [first, last] = interval;
  const poles = corners.map((p) => ({ re: abscissa + p.re / last, im: p.im / last }));
  poles.push({ re: abscissa, im: 0 });
  for (let distance = NEAREST_POLE / last; distance < DEAD_RATE / first; distance *= POLE_RATIO)
    poles.push({ re: abscissa - distance, im: 0 });
  const errorAt = (rule: Quadrature, t: number): number =>
    Math.max(...poleErrors(rule, poles, t, abscissa), order > 1 ? powerError(rule, Math.ceil(order), t, abscissa) : 0);
  return (rule) => Math.max(...sampleTimes(interval).map((t) => errorAt(rule, t)));
}
