/** Newton's method. Its caller supplies each step, and so may deflate it, take a secant or keep to a region. */
import type { Arithmetic, Complex } from './arithmetic';
import type { Bounded } from './log-scale';
import { minus, modulus } from './plane';

/** Tuned: a derivative with fewer good bits than this gives no usable step. */
const LEAST_SLOPE_BITS = 4;

/** g/g′, with the error that those of g and g′ leave in it. That is infinite where g′ may be zero. */
export function newtonStep<T>(A: Arithmetic<T>, { value, error }: Bounded<T>, slope: Bounded<T>): Bounded<T> {
  const steepness = A.log2Abs(slope.value);
  if (!(slope.error < steepness - LEAST_SLOPE_BITS)) return { value, error: Infinity };
  return {
    value: A.div(value, slope.value),
    error: Math.max(error, A.log2Abs(value) + slope.error - steepness) + 1 - steepness,
  };
}

type Points<T> = Pick<Arithmetic<T>, 'sub' | 'log2Abs'>;

/** For an iteration in plain doubles. */
export const PLANE: Points<Complex> = { sub: minus, log2Abs: (z) => Math.log2(modulus(z)) };

export interface Iterate<T> {
  readonly point: T;
  /** The step that led to the point. */
  readonly step: Bounded<T>;
  readonly hasConverged: boolean;
}

/**
 * Subtracts `stepAt(z)` from z until a step is within its own `error`, which may be its rounding or a tolerance, or
 * `mostSteps` are taken. Undefined as soon as a step is, or has an infinite error.
 */
export function newton<T>(
  A: Points<T>,
  start: T,
  mostSteps: number,
  stepAt: (z: T) => Bounded<T> | undefined,
): Iterate<T> | undefined {
  for (let point = start, count = 1; ; count++) {
    const step = stepAt(point);
    if (!step || step.error === Infinity) return undefined;
    point = A.sub(point, step.value);
    const hasConverged = A.log2Abs(step.value) <= step.error;
    if (hasConverged || count >= mostSteps) return { point, step, hasConverged };
  }
}
