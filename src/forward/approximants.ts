/**
 * Runs the two rational approximations with ever more terms. Neither has an error estimate of its own, so each is held
 * against the quadrature's value, or against the other where the integral diverges and f is a callback.
 */
import { approximate, constantIn } from '../formula/constants';
import type { Expression } from '../formula/expression';
import { type ArithmeticName, type Binary, OutOfRange } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { arithmeticFor } from '../numbers/choose';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { refine } from '../refinement/driver';
import { GAP_MARGIN } from '../refinement/margins';
import { type Attempt, effortFor } from '../refinement/scheme';
import { distanceOf, sizeOf } from '../refinement/sizes';
import { growthOf } from '../selection/opaque/sampled';
import { exponentialSum } from './exponential-sum';
import { type Source, timeFunctionOf } from './source';
import { weeksApproximant } from './weeks-pade';

export type ApproximantName = 'weeks' | 'exponential-sum';

/** A value of the transform, and how it was come by. */
export interface TransformValue extends Bounded<Binary> {
  readonly method: string;
  readonly evaluations: number;
  readonly parameters: Readonly<Record<string, number>>;
  readonly notes: readonly string[];
  readonly vanishes?: boolean;
}

export interface Request {
  readonly source: Source;
  readonly s: Expression;
  readonly name: ArithmeticName;
  readonly accuracy: number;
}

/**
 * Tuned: counts of Laguerre coefficients; an exponential sum takes as many samples. Past these, one try takes many seconds.
 */
const COUNTS = [9, 15, 23, 35, 51, 77, 115, 171];
/** Tuned: growth is judged over this stretch of time. */
const GROWTH_SPAN = 16;
/** Tuned: the tries end after this many in a row that fail to halve the error. */
const MOST_STALLS = 3;

/** One try, without an error. */
export function approximation(
  method: ApproximantName,
  { source, s, name, accuracy }: Request,
  count: number,
): TransformValue | undefined {
  const growth = growthOf(
    binary(64),
    timeFunctionOf(source).sample(binary(64), 'binary', GROWTH_SPAN, { re: 0, im: 0 }, 16),
    GROWTH_SPAN,
  );
  const { re, im } = approximate(s);
  const distance = Math.max(2, Math.hypot(re - growth, im));
  // Padé's denominators lose about two bits a term, and de Prony's Hankel matrix five.
  const bits = accuracy + (method === 'weeks' ? 2 : 5) * count;
  const A = arithmeticFor(name === 'auto' ? 'binary' : name, bits + 32);
  const setting = { A, name, accuracy: Math.min(bits, A.bits - 8, source.bits + 8) };
  const finding = (value: unknown, evaluations: number, parameters: TransformValue['parameters']): TransformValue => ({
    value: A.toBinary(value),
    error: Infinity,
    method,
    evaluations,
    parameters,
    notes: [],
  });
  try {
    if (method === 'weeks') {
      const series = { sigma: growth + distance / 2, b: distance / 2, terms: count };
      const approximant = weeksApproximant(setting, source, series);
      return approximant && finding(approximant.at(constantIn(A, s)), approximant.evaluations, series);
    }
    const window = (0.6 * count) / distance;
    const { at, evaluations, terms } = exponentialSum(setting, source, (count + 1) >> 1, window);
    return finding(at(constantIn(A, s)), evaluations, { terms, window });
  } catch (error) {
    if (error instanceof OutOfRange) return undefined;
    throw error;
  }
}

/** The first try that meets the accuracy, or else the best. `errorOf` judges a try. */
function bestOf(
  method: ApproximantName,
  request: Request,
  counts: readonly number[],
  errorOf: (tried: TransformValue, count: number) => number,
): TransformValue | undefined {
  return refine<Attempt & { found?: TransformValue }>({
    first: effortFor(request.accuracy),
    improvesBy: 'levels',
    mostRuns: counts.length,
    mostStalls: MOST_STALLS,
    run(_, { runs }) {
      const tried = approximation(method, request, counts[runs]);
      const error = tried ? errorOf(tried, counts[runs]) : Infinity;
      if (!tried || error === Infinity) return { error, tolerance: 0 };
      return { error, tolerance: sizeOf(tried.value) - request.accuracy, found: { ...tried, error } };
    },
  }).best?.found;
}

export const againstReference = (
  method: ApproximantName,
  request: Request,
  reference: Bounded<Binary>,
  counts = COUNTS,
): TransformValue | undefined =>
  bestOf(method, request, counts, ({ value }) => logAdd(distanceOf(value, reference.value) + 0.01, reference.error));

export function againstEachOther(
  method: ApproximantName,
  request: Request,
  counts = COUNTS,
): TransformValue | undefined {
  const found = bestOf(method, request, counts, ({ value }, count) => {
    const other = approximation(method === 'weeks' ? 'exponential-sum' : 'weeks', request, count);
    return other && sizeOf(value) > -Infinity ? distanceOf(value, other.value) + GAP_MARGIN.alike : Infinity;
  });
  const note = 'The integral diverges at this s. The value is that of two rational approximations, which agree there.';
  return found && { ...found, notes: [note] };
}
