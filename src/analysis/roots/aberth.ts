/** All roots of a polynomial at once, by the Ehrlich-Aberth iteration, each with a disc that holds it. */
import { type Arithmetic, OutOfRange } from '../../numbers/arithmetic';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { chargeAnalysis, productCost } from '../../work';

/** p(z), a bound on its rounding, and p′(z); all three may carry a common factor. */
export type ValueAndSlope<T> = Bounded<T> & { readonly slope: T };

/** A point whose `error` is the radius of its disc. `gap` is log₂ of the distance to its nearest neighbour. */
export type RootDisc<T> = Bounded<T> & { readonly gap: number };

/** Tuned: starting points are turned by this angle, off the axes, where symmetry would trap them. */
const STARTING_ANGLE = 0.7;
/** Derived: each step of Horner's rule is two operations, each within 2^(2−bits). */
const HORNER_ROUNDING_BITS = 3;
/** Tuned: a point stops at a step that changes only this many of its last bits, and steps aside by that many. */
const [STOPPING_BITS, SIDESTEP_BITS] = [4, 8];

/** Horner's rule. Coefficients run from the constant term up. */
export function horner<T>(A: Arithmetic<T>, coefficients: readonly T[]): (z: T) => ValueAndSlope<T> {
  const degree = coefficients.length - 1;
  const sizes = coefficients.map((c) => A.log2Abs(c));
  return (z) => {
    const size = A.log2Abs(z);
    let value = coefficients[degree];
    let slope = A.zero;
    let mass = sizes[degree];
    for (let k = degree - 1; k >= 0; k--) {
      slope = A.add(A.mul(slope, z), value);
      value = A.add(A.mul(value, z), coefficients[k]);
      mass = logAdd(mass + size, sizes[k]);
    }
    return { value, slope, error: mass + Math.log2(degree) + HORNER_ROUNDING_BITS - A.bits };
  };
}

/** Points on circles whose radii come from the Newton polygon of the coefficients' sizes (Bini 1996). */
export function startingPoints<T>(A: Arithmetic<T>, sizes: readonly number[]): T[] {
  const points: T[] = [];
  for (let from = 0; from < sizes.length - 1;) {
    const rise = (k: number): number => (sizes[k] - sizes[from]) / (k - from);
    let to = from + 1;
    for (let k = to + 1; k < sizes.length; k++) if (rise(k) >= rise(to)) to = k;
    const whole = Math.round(-rise(to));
    const radius = 2 ** (-rise(to) - whole);
    for (let k = from; k < to; k++) {
      const angle = STARTING_ANGLE + 2 * Math.PI * (k / (to - from) + from / sizes.length);
      points.push(A.shift(A.of(radius * Math.cos(angle), radius * Math.sin(angle)), whole));
    }
    from = to;
  }
  return points;
}

/** The step for point j; none once its value is lost in rounding. */
function correction<T>(
  A: Arithmetic<T>,
  p: (z: T) => ValueAndSlope<T>,
  points: readonly T[],
  j: number,
): T | undefined {
  try {
    const { value, slope, error } = p(points[j]);
    if (A.log2Abs(value) < error - 1) return undefined;
    let repulsion = A.zero;
    for (let k = 0; k < points.length; k++)
      if (k !== j) repulsion = A.add(repulsion, A.inv(A.sub(points[j], points[k])));
    return A.div(value, A.sub(slope, A.mul(value, repulsion)));
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
    // The point has met another, or a pole of p. It steps aside in an oblique direction.
    return A.shift(A.mul(points[j], A.of(0.6, 0.8)), SIDESTEP_BITS - Math.round(A.bits));
  }
}

/** Moves the points that `moving` lists until they stop, for at most `sweeps` rounds. */
export function aberth<T>(
  A: Arithmetic<T>,
  p: (z: T) => ValueAndSlope<T>,
  start: readonly T[],
  sweeps: number,
  moving = start.map((_, j) => j),
): T[] {
  const points = [...start];
  for (let sweep = 0; sweep < sweeps && moving.length > 0; sweep++) {
    chargeAnalysis(2 * moving.length * points.length * productCost(A));
    moving = moving.filter((j) => {
      const step = correction(A, p, points, j);
      if (step !== undefined) points[j] = A.sub(points[j], step);
      return step !== undefined && A.log2Abs(step) > A.log2Abs(points[j]) + STOPPING_BITS - A.bits;
    });
  }
  return points;
}

/**
 * Discs of n times the Weierstrass correction hold all roots, and one that meets no other holds exactly
 * one. `values` are those of the monic polynomial at the points.
 */
export function discsAround<T>(A: Arithmetic<T>, points: readonly T[], values: readonly Bounded<T>[]): RootDisc<T>[] {
  return points.map((value, j) => {
    const residual = logAdd(A.log2Abs(values[j].value), values[j].error);
    let [error, gap] = [Math.log2(points.length) + residual, Infinity];
    for (let k = 0; k < points.length; k++) {
      if (k === j) continue;
      const distance = A.log2Abs(A.sub(value, points[k]));
      error -= distance;
      gap = Math.min(gap, distance);
    }
    return { value, error, gap };
  });
}
