/**
 * Shares evaluations of F between the times of one call. The times are cut into windows. In each, the finer
 * rule becomes a polynomial in t, which the other rule checks at the ends and between. A time that its
 * window does not give to the goal, as next to a zero of f, is left to be done alone.
 */
import type { Part } from '../../analysis/part';
import type { Survey } from '../../analysis/survey';
import { CHECKPOINTS, exponentialSum, polynomialOf, valuesAtCheckpoints } from '../../methods/taylor-in-time';
import { logAdd } from '../../numbers/log-scale';
import { type Effort, estimateOf, firstEffort, jobFor } from './attempt';
import { type Estimate, type Goal, type Time, approximateTime } from '../estimate';
import {
  type Job,
  type LoopSum,
  SAMPLE_MARGIN,
  centreIn,
  contourCost,
  execute,
  lossInWeights,
  ruleOf,
  transformOf,
} from './execute';
import type { Loop } from './plan';

/** A window reaches this share of its middle time each way. A wider one needs more nodes and longer polynomials. */
const REACH = 7 / 32;
/** Neighbouring windows overlap a little, so that rounding cannot put a time outside its own. */
const LOG_RATIO = 0.999 * Math.log((1 + REACH) / (1 - REACH));
/** A window costs about as much as this many single times. */
const LEAST_TIMES = 4;
/** A rule converges this many times more slowly at a window's ends than at its middle. */
const STRETCH = 1.45;
/** Bits to spare, for the times at which f is smaller than at those tried. */
const MARGIN_BITS = 3;
/** What the polynomials lose to rounding. */
const SERIES_BITS = 6;
const MOST_ATTEMPTS = 3;
/** Past this size of z·reach the polynomials would be longer than the rules. */
const LARGEST_VERTEX = 4;

interface Window {
  readonly job: Job<unknown>;
  readonly middle: number;
  readonly sums: readonly ((t: unknown) => LoopSum<unknown>)[];
  /** Evaluations not yet counted in any result. */
  evaluations: number;
  /** The bits that would have sufficed, which its neighbour starts from. */
  enough?: number;
}

function loopOver<T>(
  { arithmetic: A, survey }: Job<T>,
  loop: Loop,
  middle: number,
  bits: number,
): { sum: (t: T) => LoopSum<T>; evaluations: number } {
  const centre = centreIn(A, loop);
  const [check, finer] = ([0, 1] as const).map((k) =>
    exponentialSum(transformOf(survey, A), ruleOf(A, loop, k), centre, middle, REACH),
  );
  const polynomial = polynomialOf(A, finer, bits);
  const gaps = valuesAtCheckpoints(A, check).map((value, k) =>
    A.log2Abs(A.sub(value, polynomial.at(A.of(CHECKPOINTS[k])))),
  );
  const [{ mass }, { tail }] = [polynomial, finer];
  const truncation = logAdd(Math.max(...gaps), tail + SAMPLE_MARGIN);
  const error = logAdd(polynomial.error, mass + lossInWeights(loop) - A.bits);
  const [origin, slope] = [A.of(middle), A.inv(A.mulNumber(A.of(middle), REACH))];
  const sum = (t: T): LoopSum<T> => {
    const value = polynomial.at(A.mul(A.sub(t, origin), slope));
    if (A.isZero(centre)) return { value, error, truncation, mass, tail, evaluations: 0 };
    const exponent = A.mul(centre, t);
    const factor = A.exp(exponent);
    const size = A.log2Abs(factor);
    const rounding = logAdd(error, mass + Math.max(0, A.log2Abs(exponent)) + 4 - A.bits);
    return {
      value: A.mul(value, factor),
      error: rounding + size,
      truncation: truncation + size,
      mass: mass + size,
      tail: tail + size,
      evaluations: 0,
    };
  };
  return { sum, evaluations: check.terms.length + finer.terms.length };
}

function windowFor(survey: Survey, middle: number, goal: Goal, effort: Effort): Window | undefined {
  const job = jobFor(survey, middle, goal, effort, middle * (1 - REACH));
  const { loops } = job.plan;
  const isVast = (loop: Loop): boolean =>
    loop.method === 'parabola' && loop.rules[1].vertex > LARGEST_VERTEX * goal.bits;
  if (loops.length === 0 || loops.some(isVast) || !goal.work.affords(LEAST_TIMES * contourCost(job, job.arithmetic)))
    return undefined;
  const series = loops.map((loop) => loopOver(job, loop, middle, Math.min(job.bits, job.arithmetic.bits) - 10));
  return {
    job,
    middle,
    sums: series.map(({ sum }) => sum),
    evaluations: series.reduce((total, { evaluations }) => total + evaluations, 0),
  };
}

/**
 * The bits that a window lacks at its ends and its middle, but for the worst of the three, which may be by a zero of
 * f.
 */
function shortfallOf({ job, middle, sums }: Window, goal: Goal): number {
  const outcomes = [-REACH, 0, REACH].map((share) => execute(job, approximateTime(middle * (1 + share)), goal, sums));
  return outcomes.map(({ error, size }) => error - size + goal.bits).sort((a, b) => a - b)[1];
}

/** Undefined where no loop is needed, or none can be shared. */
function windowAt(part: Part, middle: number, goal: Goal, neighbour: Window | undefined): Window | undefined {
  const survey = part.sharpSurvey(middle * (1 + REACH));
  if (survey.singularities.length === 0 || Math.abs(survey.singularities[0].re) * middle > 2 ** 40) return undefined;
  const effort = firstEffort(survey, part.exponential, { ...goal, bits: STRETCH * goal.bits });
  effort.bits = Math.max(effort.bits, neighbour?.enough ?? 0);
  for (let attempt = 1, spent = 0; ; attempt++) {
    // The stretch needs nodes, but no working bits.
    effort.extra = MARGIN_BITS + SERIES_BITS - effort.bits * (1 - 1 / STRETCH);
    const window = windowFor(survey, middle, goal, effort);
    if (!window) return undefined;
    spent = window.evaluations += spent;
    const shortfall = shortfallOf(window, goal) + MARGIN_BITS;
    window.enough = effort.bits + STRETCH * Math.min(0, shortfall + MARGIN_BITS) + MARGIN_BITS;
    if (shortfall <= 0 || attempt === MOST_ATTEMPTS) return window;
    effort.bits += STRETCH * Math.min(shortfall + MARGIN_BITS, effort.bits);
    effort.seekSaddle = effort.seekHalos = true;
  }
}

/** The windows of one call. */
export class Windows {
  private readonly known = new Map<Part, Map<number, Window | undefined>>();

  /** Undefined where the times are too sparse to gain from sharing. */
  static over(count: number, [earliest, latest]: readonly [number, number]): Windows | undefined {
    return count >= LEAST_TIMES * (1 + Math.log(latest / earliest) / LOG_RATIO) ? new Windows() : undefined;
  }

  estimate(part: Part, time: Time, goal: Goal): Estimate | undefined {
    const index = Math.floor(Math.log(time.value) / LOG_RATIO);
    const bitsLevel = Math.ceil(goal.bits / 16);
    // Indices lie within ±2^10, since times lie within the limits.
    const key = bitsLevel * 2 ** 12 + index;
    let windows = this.known.get(part);
    if (!windows) this.known.set(part, (windows = new Map()));
    if (!windows.has(key))
      windows.set(
        key,
        windowAt(
          part,
          Math.exp(index * LOG_RATIO) / (1 - 0.9995 * REACH),
          goal,
          windows.get(key - 1) ?? windows.get(key + 1),
        ),
      );
    const window = windows.get(key);
    if (!window) return undefined;
    const outcome = execute(window.job, time, goal, window.sums);
    if (!(outcome.error <= outcome.size - goal.bits)) return undefined;
    const evaluations = window.evaluations + outcome.evaluations;
    window.evaluations = 0;
    return estimateOf(window.job, outcome, window.middle, evaluations);
  }
}
