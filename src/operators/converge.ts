/**
 * Sums contours round an enclosure of the singularities until every output is shown to meet the tolerance.
 * Where the enclosure bounds the error in advance, one contour does. Otherwise each is checked by a finer one,
 * which is evidence because the enclosure leaves no singularity for both to miss.
 */
import { InversionError } from '../errors';
import { type Output, type Pass, sumContour } from './contour-sum';
import { type Contour, type ContourRequest, designContour, LEAST_ROOM, saddleOffset } from './contour/design';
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
  readonly scale: (output: Output, contour: Contour, norms: readonly number[]) => number;
  readonly maxNodes?: number;
}

export interface Approximation {
  readonly value: Float64Array;
  readonly error: number;
  readonly contour?: Shape;
}

interface Attempt extends Pass {
  readonly contour: Contour;
  /** How many times larger than the solution can be the contour makes its terms. */
  readonly amplification: number;
}

interface Verdict {
  readonly error: number;
  /** The part of the error that more nodes cannot lower. */
  readonly rounding: number;
  /** The part of that which better solves cannot lower either. */
  readonly roundoff: number;
  readonly allowed: number;
}

/** e^700 is near the largest double. */
const MAX_GROWTH = 700;
const MAX_PASSES = 7;
/** Passes that may fail to halve the error. */
const MAX_SETBACKS = 2;
/** Rounding that would still be this many tolerances on the best contour ends the search at once. */
const HOPELESS = 2;
/** The share of the tolerance that the solves aim at. */
const SOLVE_SHARE = 0.01;
/** If rounding takes more of the tolerance than this, the next contour lies farther left. */
const ROUNDING_SHARE = 0.2;
/** An enclosure may overstate the growth, which inflates its bound. A node or two covers this much of that. */
const OVERSTATED_GROWTH = 3;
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
  const { outputs, tolerance, order } = goal;
  let request = firstRequest(enclosure, goal);
  let previous: Attempt | undefined;
  let least = Infinity;
  for (let count = 0, setbacks = 0; count < MAX_PASSES && setbacks < MAX_SETBACKS; count++) {
    const contour = designContour(request);
    const [, last] = request.interval;
    const vertex = (contour.nodes[0].re - contour.abscissa) * last;
    const amplification = Math.exp(Math.max(0, vertex - saddleOffset(order, contour.abscissa, last)));
    const accuracy = request.noise ? 0 : (SOLVE_SHARE * tolerance) / amplification;
    const attempt = {
      contour,
      amplification,
      ...(yield* sumContour(contour, outputs, Math.max(2 * EPSILON, accuracy))),
    };
    const verdicts = outputs.map((_, i) => judge(enclosure, goal, attempt, previous, i));
    const worst = (part: 'error' | 'rounding' | 'roundoff'): number =>
      largest(verdicts.map((verdict) => (verdict[part] === 0 ? 0 : verdict[part] / verdict.allowed)));
    const excess = worst('error');
    if (excess <= 1) {
      return attempt.sums.map(({ value }, i) => ({ value, error: verdicts[i].error, contour: contour.shape }));
    }
    // Moving the contour left is the only cure for rounding.
    const unavoidable = worst('roundoff') * Math.min(1, Math.exp(LEAST_ROOM) / amplification);
    if (!(unavoidable < HOPELESS)) throw shortfall(unavoidable * tolerance, tolerance);
    if (previous && !(excess < least / 2)) setbacks++;
    least = Math.min(least, excess);
    request = finer(request, contour, previous ? excess : 1);
    if (worst('rounding') > ROUNDING_SHARE) {
      const noise = Math.max((worst('rounding') * tolerance) / amplification, 3 * (request.noise ?? EPSILON));
      request = { ...request, noise };
    }
    previous = attempt;
  }
  throw shortfall(least * tolerance, tolerance);
}

/** The error of output i, by the enclosure's bound or by the gap to the previous attempt, whichever is less. */
function judge(enclosure: Enclosure, goal: Goal, attempt: Attempt, previous: Attempt | undefined, i: number): Verdict {
  const { contour, amplification } = attempt;
  const { value, solveError, roundoff, mass, tail } = attempt.sums[i];
  const { t } = goal.outputs[i];
  const start = goal.scale(goal.outputs[i], contour, attempt.norms);
  const scale = Math.max(start, realNorm(value));
  let error = Infinity;
  if (enclosure.bound) error = enclosure.bound(contour, t, contour.abscissa) * Math.exp(contour.abscissa * t) * start;
  if (previous) {
    const gap = realNorm(previous.sums[i].value.map((entry, k) => entry - value[k]));
    // The two modelled errors guard against a gap that is small by chance.
    const modelled =
      Math.min(previous.contour.error, goal.tolerance / 4) * scale +
      contour.error * Math.max(scale, mass / amplification);
    if (!(error < GAP_FACTOR * gap + modelled + tail)) error = GAP_FACTOR * gap + modelled + tail;
  }
  const rounding = solveError + roundoff + (2 * (enclosure.noise ?? 0) * mass) / Math.sqrt(contour.nodes.length);
  return { error: error + rounding, rounding, roundoff, allowed: goal.tolerance * scale };
}

function firstRequest(
  { points, bound, noise }: Enclosure,
  { outputs, tolerance, shape, order, maxNodes }: Goal,
): ContourRequest {
  const interval = intervalOf(outputs);
  const abscissa = abscissaOf(points);
  if (!(abscissa * interval[1] < MAX_GROWTH)) {
    throw new InversionError(
      'limit',
      `The solution may grow like e^(${abscissa.toPrecision(4)}·t), too large for doubles at t = ${interval[1]}. ` +
        'Try a shorter time.',
    );
  }
  const request = {
    interval,
    enclose: points,
    order,
    shape,
    maxNodes,
    rounding: tolerance / 2,
    noise: noise || undefined,
  };
  if (!bound) {
    // Once integrated, a transform is hardest at 0, and its error on a bare pole elsewhere says nothing.
    // An error may vanish by chance at one order, but not at two.
    const errors = (rule: Rule, t: number): number[] =>
      [0, 1].map((more) => powerError(rule, Math.ceil(order) + more, t, abscissa));
    const atOrigin = (rule: Rule): number => largest(interval.flatMap((t) => errors(rule, t)));
    const integrated = shape !== 'talbot' && outputs.every(({ integrals }) => integrals >= 1);
    return { ...request, tolerance: CHECKED_SHARE * tolerance, measure: integrated ? atOrigin : undefined };
  }
  // Errors peak at the ends of the interval, so the times consulted crowd there.
  const spread = Array.from({ length: DESIGN_TIMES }, (_, k) => Math.sin((k * Math.PI) / (2 * DESIGN_TIMES - 2)) ** 2);
  const few = outputs.length <= DESIGN_TIMES;
  const [first, last] = interval;
  const consulted = few ? outputs.map(({ t }) => t) : spread.map((share) => first * (last / first) ** share);
  const measure = (rule: Rule): number => largest(consulted.map((t) => bound(rule, t, abscissa)));
  const overstated = Math.exp(Math.min(OVERSTATED_GROWTH, Math.max(0, abscissa * interval[1])));
  const share = few ? BOUNDED_SHARE : BOUNDED_SHARE / 2;
  return { ...request, tolerance: (share * tolerance) / overstated, rounding: request.rounding / overstated, measure };
}

/**
 * The request for a contour that is surely better. Talbot's is checked by a hyperbola, which unlike it can also move
 * left. The error model leaves out poles of high order, so for those the measured error must fall too.
 */
function finer(request: ContourRequest, { decay, shape, error }: Contour, excess: number): ContourRequest {
  const { tolerance, order = 0 } = request;
  return {
    ...request,
    decay: decay + Math.max(CHECK_DECAY, Math.min(CHECK_DECAY + decay / 2, Math.log(excess) || 0)),
    tolerance: order > 1 ? Math.max(EPSILON, Math.min(tolerance, error) * Math.exp(-CHECK_DECAY)) : tolerance,
    shape: request.shape === 'auto' && shape === 'talbot' ? 'hyperbola' : request.shape,
  };
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

function shortfall(reached: number, tolerance: number): InversionError {
  const cause = 'Growth, fast oscillation, inexact solves or a matrix far from normal amplify the errors of doubles.';
  const [finding, advice] =
    reached < 0.01
      ? [`The error stays near ${reached.toExponential(0)}, above`, 'a larger tolerance']
      : ['No contour comes near', 'a shorter time'];
  return new InversionError('accuracy', `${finding} the tolerance ${tolerance}. ${cause} Try ${advice}.`);
}
