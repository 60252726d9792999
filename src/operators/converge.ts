/**
 * Sums contours round an enclosure of the singularities until every output is shown to meet the tolerance.
 * Where the enclosure bounds the error in advance, one contour does. Otherwise each is checked by a finer one,
 * which is evidence because the enclosure leaves no singularity for both to miss.
 */
import { InversionError } from '../errors';
import { type ContourSum, type Output, type Pass, sumContour } from './contour-sum';
import { type Contour, type ContourRequest, designContour, MAX_NODES } from './contour/design';
import { abscissaOf } from './contour/region';
import type { Rule, Shape } from './contour/rule';
import { powerError } from './contour/scalar-error';
import type { Settings } from './input/values';
import { type Complex, EPSILON, realNorm } from './linear/vector';
import type { Work } from './work';

export interface Enclosure {
  readonly points: readonly Complex[];
  /** A bound on a rule's error at time t, as a share of e^(abscissa·t) times the norm of u(0). */
  readonly bound?: (rule: Rule, t: number, abscissa: number) => number;
  /** The relative error seen in the transform's values, beyond any that the solves report. */
  readonly noise?: number;
}

export interface Goal extends Settings {
  readonly outputs: readonly Output[];
  /** The order of the transform's pole at 0, with the outputs' integrals. */
  readonly order: number;
  /** The norm of an output at t = 0, or what stands in for it. The tolerance applies to this or the output's own. */
  readonly scale: (output: Output, contour: Contour, pass: Pass) => number;
  readonly maxNodes?: number;
}

export interface Approximation {
  readonly value: Float64Array;
  readonly error: number;
  readonly contour?: Shape;
}

/** e^700 is near the largest double. */
export const MAX_GROWTH = 700;
const MAX_PASSES = 7;
/** A checking contour has an error this many powers of e smaller, which gives Talbot's two more nodes. */
const CHECK_DECAY = 5.2;
/** The gap between two contours counts this many times over, since errors that the solves leave may partly cancel. */
const GAP_FACTOR = 4;
/** The share of the tolerance that a bounded contour may take; the rest is left for rounding. */
const BOUNDED_SHARE = 0.9;
/** The share for a contour that will be checked. */
const CHECKED_SHARE = 0.05;
/** The bound is consulted at no more times than this while a contour is designed. */
const DESIGN_TIMES = 16;

export function intervalOf(outputs: readonly Output[]): [number, number] {
  return [outputs[0].t, outputs[outputs.length - 1].t];
}

/** The outputs must be in order of time. */
export function* converge(enclosure: Enclosure, goal: Goal): Work<Approximation[]> {
  const { outputs, tolerance, maxNodes = MAX_NODES } = goal;
  let request = firstRequest(enclosure, goal);
  let previous: { contour: Contour; pass: Pass } | undefined;
  let least = Infinity;
  for (let count = 0, setbacks = 0; count < MAX_PASSES && setbacks < 2; count++) {
    const contour = designContour({ ...request, maxNodes });
    const amplification = Math.exp(Math.max(0, (contour.nodes[0].re - contour.abscissa) * request.interval[1] - goal.order));
    const pass = yield* sumContour(contour, outputs, Math.max(2 * EPSILON, tolerance / (100 * amplification)));
    const verdicts = pass.sums.map((sum, i) => {
      const start = goal.scale(outputs[i], contour, pass);
      const scale = Math.max(start, realNorm(sum.value));
      const bounded = boundedError(enclosure, contour, outputs[i].t) * start;
      const checked = previous
        ? GAP_FACTOR * distance(sum, previous.pass.sums[i]) + Math.min(previous.contour.error, tolerance / 4) * scale +
          (contour.error * sum.mass) / amplification + sum.tail
        : Infinity;
      const rounding = sum.rounding + (2 * (enclosure.noise ?? 0) * sum.mass) / Math.sqrt(contour.nodes.length);
      const error = (bounded < checked ? bounded : checked) + rounding;
      const share = (part: number): number => (part === 0 ? 0 : part / (tolerance * scale));
      return { error, excess: share(error), rounding: share(rounding) };
    });
    const excess = largest(verdicts.map((verdict) => verdict.excess));
    if (excess <= 1) return pass.sums.map(({ value }, i) => ({ value, error: verdicts[i].error, contour: contour.shape }));
    if (previous && !(excess < least / 2)) setbacks++;
    least = Math.min(least, excess);
    const rounding = largest(verdicts.map((verdict) => verdict.rounding));
    // Moving the contour left gains at most its amplification.
    if (!(rounding < 100 * amplification) && previous) break;
    request = nextRequest(request, contour, previous ? excess : 1, rounding * (tolerance / amplification), rounding);
    previous = { contour, pass };
  }
  throw new InversionError('accuracy', shortfall(least * tolerance, tolerance));
}

function firstRequest({ points, bound, noise }: Enclosure, { outputs, tolerance, shape, order }: Goal): ContourRequest {
  const interval = intervalOf(outputs);
  const abscissa = abscissaOf(points);
  if (!(abscissa * interval[1] < MAX_GROWTH)) {
    throw new InversionError(
      'limit',
      `The solution may grow like e^(${abscissa.toPrecision(4)}·t), too large for doubles at t = ${interval[1]}. ` +
        'Try a shorter time.',
    );
  }
  const request = { interval, enclose: points, order, shape, rounding: tolerance / 2, noise: noise || undefined };
  if (!bound) {
    // Once integrated, a transform is hardest at 0, and its error on a bare pole elsewhere says nothing.
    const atOrigin = (rule: Rule): number => largest(interval.map((t) => powerError(rule, Math.ceil(order), t, abscissa)));
    const integrated = shape !== 'talbot' && outputs.every(({ integrals }) => integrals >= 1);
    return { ...request, tolerance: CHECKED_SHARE * tolerance, measure: integrated ? atOrigin : undefined };
  }
  // Errors peak at the ends of the interval, so the times consulted crowd there.
  const spread = Array.from({ length: DESIGN_TIMES }, (_, k) => Math.sin((k * Math.PI) / (2 * DESIGN_TIMES - 2)) ** 2);
  const few = outputs.length <= DESIGN_TIMES;
  const consulted = few ? outputs : spread.map((share) => outputs[Math.round(share * (outputs.length - 1))]);
  const measure = (rule: Rule): number => largest(consulted.map(({ t }) => bound(rule, t, abscissa)));
  return { ...request, tolerance: (few ? BOUNDED_SHARE : BOUNDED_SHARE / 2) * tolerance, measure };
}

/** A finer contour, and one farther left if rounding took much of the tolerance. Talbot's can do neither well. */
function nextRequest(request: ContourRequest, last: Contour, excess: number, noise: number, rounding: number): ContourRequest {
  return {
    ...request,
    decay: last.decay + CHECK_DECAY + Math.min(last.decay / 2, Math.max(0, Math.log(excess) - CHECK_DECAY) || 0),
    noise: rounding > 0.2 ? Math.max(noise, 3 * (request.noise ?? EPSILON)) : request.noise,
    shape: request.shape === 'auto' && last.shape === 'talbot' ? 'hyperbola' : request.shape,
  };
}

function boundedError({ bound }: Enclosure, contour: Contour, t: number): number {
  return bound ? bound(contour, t, contour.abscissa) * Math.exp(contour.abscissa * t) : Infinity;
}

function distance(a: ContourSum, b: ContourSum): number {
  return realNorm(a.value.map((entry, i) => entry - b.value[i]));
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

function shortfall(reached: number, tolerance: number): string {
  const cause = 'Rounding errors are amplified by growth, fast oscillation or a matrix far from normal.';
  return reached < 0.01
    ? `The error could be shown to be below ${reached.toExponential(1)} only, not ${tolerance}. ${cause} Try a larger tolerance.`
    : `No contour gave a result within the tolerance ${tolerance}. ${cause} Try a shorter time.`;
}
