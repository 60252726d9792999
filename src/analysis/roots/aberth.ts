/** All roots of a polynomial at once, by the Ehrlich-Aberth iteration, each with a disc that holds it. */
import { type Arithmetic, OutOfRange } from '../../numbers/arithmetic';
import { type Bounded, logAdd } from '../../numbers/log-scale';

const MOST_SWEEPS = 150;
/** Keeps the starting points off the axes, where symmetry would trap them. */
const STARTING_ANGLE = 0.7;

/** p(z) and p′(z) by Horner's rule, with a bound on the rounding of p(z). Coefficients run from the constant term up. */
export function horner<T>(A: Arithmetic<T>, coefficients: readonly T[], sizes: readonly number[], z: T): Bounded<T> & { slope: T } {
  const degree = coefficients.length - 1;
  const size = A.log2Abs(z);
  let [value, slope, mass] = [coefficients[degree], A.zero, sizes[degree]];
  for (let k = degree - 1; k >= 0; k--) {
    slope = A.add(A.mul(slope, z), value);
    value = A.add(A.mul(value, z), coefficients[k]);
    mass = logAdd(mass + size, sizes[k]);
  }
  return { value, slope, error: mass + Math.log2(degree) + 3 - A.bits };
}

/** Points on circles whose radii come from the Newton polygon of the coefficients' sizes (Bini 1996). */
export function startingPoints<T>(A: Arithmetic<T>, sizes: readonly number[]): T[] {
  const points: T[] = [];
  for (let from = 0; from < sizes.length - 1; ) {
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

function correction<T>(A: Arithmetic<T>, points: readonly T[], j: number, value: T, slope: T): T {
  try {
    let repulsion = A.zero;
    for (let k = 0; k < points.length; k++) if (k !== j) repulsion = A.add(repulsion, A.inv(A.sub(points[j], points[k])));
    return A.div(value, A.sub(slope, A.mul(value, repulsion)));
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
    return A.shift(A.mul(points[j], A.of(0.6, 0.8)), -Math.round(A.bits / 2));
  }
}

/**
 * Improves `start` until each value of p is lost in rounding. A root's `error` is n times its Weierstrass
 * correction: discs of that radius hold all roots, and one that meets no other holds exactly one.
 * `gap` is log₂ of the distance to its nearest neighbour.
 */
export function aberth<T>(A: Arithmetic<T>, coefficients: readonly T[], start: readonly T[]): (Bounded<T> & { gap: number })[] {
  const sizes = coefficients.map((c) => A.log2Abs(c));
  const points = [...start];
  const residuals = points.map(() => Infinity);
  let moving = points.map((_, j) => j);
  for (let sweep = 0; sweep < MOST_SWEEPS && moving.length > 0; sweep++) {
    moving = moving.filter((j) => {
      const { value, slope, error } = horner(A, coefficients, sizes, points[j]);
      residuals[j] = logAdd(A.log2Abs(value), error);
      if (A.log2Abs(value) < error - 1 || sweep === MOST_SWEEPS - 1) return false;
      points[j] = A.sub(points[j], correction(A, points, j, value, slope));
      return true;
    });
  }
  return points.map((value, j) => {
    const distances = points.filter((_, k) => k !== j).map((other) => A.log2Abs(A.sub(value, other)));
    const error = Math.log2(points.length) + residuals[j] - distances.reduce((total, d) => total + d, sizes[points.length]);
    return { value, error, gap: Math.min(...distances) };
  });
}
