/**
 * Sums contours round a region that holds the singularities until every output is shown to meet the tolerance.
 * Where the region bounds the error in advance, one contour does. Otherwise each is checked by a finer one,
 * which is evidence because the region leaves no singularity for both to miss.
 */
import { InversionError } from '../errors';
import { Refinement } from '../refinement/driver';
import { GAP_MARGIN } from '../refinement/margins';
import { type Attempt, effortFor } from '../refinement/scheme';
import { spanOf, type TimeSpan } from '../refinement/windows';
import { type OutputPoint, type ContourSums, sumContour } from './contour-sum';
import { type Contour, type ContourRequest, designContour, LEAST_VERTEX_ROOM, saddleOffset } from './contour/design';
import { abscissaOf } from './contour/region';
import type { Quadrature, Shape } from './contour/rule';
import { powerError } from './contour/scalar-error';
import type { Settings } from './input/values';
import { type Complex, EPSILON, LARGEST_EXPONENT, realNorm } from './linear/vector';
import type { Task } from './task';

export interface SingularRegion {
  /** Every singularity is at one of these points, or further left and no higher. */
  readonly points: readonly Complex[];
  /** A bound on a rule's error at time t, as a share of e^(abscissa·t) times the norm of u(0). */
  readonly bound?: (rule: Quadrature, t: number, abscissa: number) => number;
  /** The relative error seen in the transform's values, beyond any that the solves report. */
  readonly noise?: number;
}

export interface Targets extends Settings {
  readonly outputs: readonly OutputPoint[];
  /** The order of the transform's pole at 0, with the outputs' integrals. */
  readonly order: number;
  /** The norm of an output at t = 0, or what stands in for it. The tolerance applies to this or the output's own. */
  readonly scale: (output: OutputPoint, contour: Contour, norms: readonly number[]) => number;
  readonly maxNodes?: number;
}

export interface Approximation {
  readonly value: Float64Array;
  readonly error: number;
  readonly contour?: Shape;
}

/** The sums on one contour. */
interface Summed extends ContourSums {
  readonly contour: Contour;
  /** How many times larger than the solution can be the contour makes its terms. */
  readonly amplification: number;
}

/** The errors of one output. */
interface Errors {
  /** Infinite for a first contour without a bound. */
  readonly error: number;
  /** The part of the error that more nodes cannot lower. */
  readonly rounding: number;
  /** The part of that which better solves cannot lower either. */
  readonly roundoff: number;
  readonly allowed: number;
}

/** The driver is told of the worst output, with errors in units of what is allowed. */
interface ContourAttempt extends Attempt, Summed {
  readonly request: ContourRequest;
  readonly errors: readonly Errors[];
}

/** Tuned: the contours that are tried, and how many in a row may fail to halve the error. */
const [MOST_RUNS, MOST_STALLS] = [7, 2];
/** Tuned: the forecast of the rounding on the leftmost contour may be this many times too high. */
const ROUNDING_DOUBT = 2;
/** Tuned: the share of the tolerance that the solves aim at, and that the rounding of a contour may take. */
const [SOLVE_SHARE, ROUNDING_SHARE] = [0.01, 0.5];
/** Tuned: if rounding takes more of the tolerance than this, the next contour allows for this many times the noise. */
const [NOISY_SHARE, NOISE_GROWTH] = [0.2, 3];
/** Tuned: a region may overstate the growth, which inflates its bound. A node or two covers this exponent of that. */
const OVERSTATED_GROWTH = 3;
/** Derived: a checking contour's error is this many powers of e smaller, so that even Talbot's has two more nodes. */
const CHECK_DECAY = 5.2;
/** Tuned: a contour that fell short adds what was missing, up to this share of its decay more. */
const LARGEST_STEP = 1 / 2;
/** Tuned: the share of the tolerance for a contour whose error is bounded, and for one that will be checked. */
const [BOUNDED_SHARE, CHECKED_SHARE] = [0.9, 0.05];
/** Tuned: the modelled error of a contour that has been checked counts for at most this share of the tolerance. */
const MODELLED_SHARE = 1 / 4;
/** Tuned: the bound is consulted at no more times than this while a contour is designed. */
const DESIGN_TIMES = 16;
/** Tuned: a refusal quotes the error reached only if it is below this. */
const WORTH_QUOTING = 0.01;

export const intervalOf = (outputs: readonly OutputPoint[]): TimeSpan => spanOf(outputs.map(({ t }) => t));

export function* converge(region: SingularRegion, targets: Targets): Task<Approximation[]> {
  const { tolerance } = targets;
  const refinement = new Refinement<ContourAttempt>({
    first: effortFor(-Math.log2(tolerance)),
    // A gap shows the error of the contour before, so the driver could not learn a rate of convergence from it.
    improvesBy: 'levels',
    bits: 'fixed',
    mostRuns: MOST_RUNS,
    mostStalls: MOST_STALLS,
  });
  for (;;) {
    const { last } = refinement;
    const request = last ? nextRequest(last, refinement.runs === 1, tolerance) : firstRequest(region, targets);
    const attempt = yield* run(region, targets, request, last);
    const ending = refinement.report(attempt);
    if (ending?.verdict === 'accepted') {
      return attempt.sums.map(({ value }, i) => ({
        value,
        error: attempt.errors[i].error,
        contour: attempt.contour.shape,
      }));
    }
    const closest = ending?.verdict === 'noise' ? attempt : (ending?.best ?? attempt);
    if (ending) throw shortfall(tolerance * 2 ** closest.error, tolerance);
  }
}

function* run(
  region: SingularRegion,
  targets: Targets,
  request: ContourRequest,
  previous?: Summed,
): Task<ContourAttempt> {
  const { outputs, tolerance, order } = targets;
  const contour = designContour(request);
  const [, last] = request.interval;
  const vertex = (contour.nodes[0].re - contour.abscissa) * last;
  const saddle = saddleOffset(order, contour.abscissa, last);
  const amplification = Math.exp(Math.max(0, vertex - saddle));
  const accuracy = request.noise ? 0 : (SOLVE_SHARE * tolerance) / amplification;
  const summed = { contour, amplification, ...(yield* sumContour(contour, outputs, Math.max(2 * EPSILON, accuracy))) };
  const errors = outputs.map((_, i) => errorsOf(region, targets, summed, previous, i));
  // Moving the contour left is the only cure for rounding, so this much of it will stay.
  const leastAmplification = Math.exp(Math.max(0, LEAST_VERTEX_ROOM - saddle));
  const unavoidable = worst(errors, 'roundoff') * Math.min(1, leastAmplification / amplification);
  const isChecked = region.bound !== undefined || previous !== undefined;
  return {
    ...summed,
    request,
    errors,
    // Where rounding alone is too much, or nothing else is known, that is the error to report.
    error: Math.log2(isChecked && unavoidable <= ROUNDING_DOUBT ? worst(errors, 'error') : unavoidable),
    rounding: Math.log2(unavoidable / ROUNDING_DOUBT),
    tolerance: 0,
    status: isChecked ? undefined : 'unchecked',
  };
}

/** The largest share of what is allowed that a part of the errors takes in any output; infinite in place of NaN. */
function worst(errors: readonly Errors[], part: 'error' | 'rounding' | 'roundoff'): number {
  const share = largest(errors.map((each) => (each[part] === 0 ? 0 : each[part] / each.allowed)));
  return share >= 0 ? share : Infinity;
}

/** The error of output i, by the region's bound or by the gap to the previous contour, whichever is less. */
function errorsOf(
  region: SingularRegion,
  targets: Targets,
  summed: Summed,
  previous: Summed | undefined,
  i: number,
): Errors {
  const { contour, amplification } = summed;
  const { value, solveError, roundoff, mass, tail } = summed.sums[i];
  const { t } = targets.outputs[i];
  const start = targets.scale(targets.outputs[i], contour, summed.norms);
  const scale = Math.max(start, realNorm(value));
  let error = Infinity;
  if (region.bound) error = region.bound(contour, t, contour.abscissa) * Math.exp(contour.abscissa * t) * start;
  if (previous) {
    const gap = realNorm(previous.sums[i].value.map((entry, k) => entry - value[k]));
    // The two modelled errors guard against a gap that is small by chance.
    const modelled =
      Math.min(previous.contour.error, MODELLED_SHARE * targets.tolerance) * scale +
      contour.error * Math.max(scale, mass / amplification);
    const checked = 2 ** GAP_MARGIN.unlike * gap + modelled + tail;
    if (!(error < checked)) error = checked;
  }
  // Noise is independent from node to node, so it adds in squares.
  const rounding = solveError + roundoff + (2 * (region.noise ?? 0) * mass) / Math.sqrt(contour.nodes.length);
  return { error: error + rounding, rounding, roundoff, allowed: targets.tolerance * scale };
}

function firstRequest(
  { points, bound, noise }: SingularRegion,
  { outputs, tolerance, shape, order, maxNodes }: Targets,
): ContourRequest {
  const interval = intervalOf(outputs);
  const abscissa = abscissaOf(points);
  if (!(abscissa * interval[1] < LARGEST_EXPONENT)) {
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
    rounding: ROUNDING_SHARE * tolerance,
    noise: noise || undefined,
  };
  if (!bound) {
    // A transform with a factor 1/z is hardest at 0, so the contour is tried on powers of z in place of simple poles.
    // The error on one power may vanish by chance, so two are tried.
    const errors = (rule: Quadrature, t: number): number[] =>
      [0, 1].map((more) => powerError(rule, Math.ceil(order) + more, t, abscissa));
    const atOrigin = (rule: Quadrature): number => largest(interval.flatMap((t) => errors(rule, t)));
    const integrated = shape !== 'talbot' && outputs.every(({ integrals }) => integrals >= 1);
    return { ...request, tolerance: CHECKED_SHARE * tolerance, measure: integrated ? atOrigin : undefined };
  }
  // Errors peak at the ends of the interval, so the times consulted crowd there.
  const spread = Array.from({ length: DESIGN_TIMES }, (_, k) => Math.sin((k * Math.PI) / (2 * DESIGN_TIMES - 2)) ** 2);
  const few = outputs.length <= DESIGN_TIMES;
  const [first, last] = interval;
  const consulted = few ? outputs.map(({ t }) => t) : spread.map((share) => first * (last / first) ** share);
  const measure = (rule: Quadrature): number => largest(consulted.map((t) => bound(rule, t, abscissa)));
  const overstated = Math.exp(Math.min(OVERSTATED_GROWTH, Math.max(0, abscissa * interval[1])));
  // Times that are not consulted need a margin.
  const share = few ? BOUNDED_SHARE : BOUNDED_SHARE / 2;
  return { ...request, tolerance: (share * tolerance) / overstated, rounding: request.rounding / overstated, measure };
}

/**
 * The request for a contour that is surely better. Talbot's is checked by a hyperbola, which unlike it can also move
 * left. The error model leaves out poles of high order, so for those the measured error must fall too.
 */
function nextRequest(
  { request, contour, amplification, errors }: ContourAttempt,
  isFirstCheck: boolean,
  allowed: number,
): ContourRequest {
  const { tolerance, order = 0, noise } = request;
  const rounding = worst(errors, 'rounding');
  const missing = isFirstCheck ? 0 : Math.log(worst(errors, 'error'));
  return {
    ...request,
    decay: contour.decay + Math.max(CHECK_DECAY, Math.min(missing, CHECK_DECAY + LARGEST_STEP * contour.decay)),
    tolerance: order > 1 ? Math.max(EPSILON, Math.min(tolerance, contour.error) * Math.exp(-CHECK_DECAY)) : tolerance,
    shape: request.shape === 'auto' && contour.shape === 'talbot' ? 'hyperbola' : request.shape,
    noise:
      rounding > NOISY_SHARE
        ? Math.max((rounding * allowed) / amplification, NOISE_GROWTH * (noise ?? EPSILON))
        : noise,
  };
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

function shortfall(reached: number, tolerance: number): InversionError {
  const cause = 'Growth, fast oscillation, inexact solves or a matrix far from normal amplify the errors of doubles.';
  const [finding, advice] =
    reached < WORTH_QUOTING
      ? [`The error stays near ${reached.toExponential(0)}, above`, 'a larger tolerance']
      : ['No contour comes near', 'a shorter time'];
  return new InversionError('accuracy', `${finding} the tolerance ${tolerance}. ${cause} Try ${advice}.`);
}
