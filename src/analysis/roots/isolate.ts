/** Puts each root of a polynomial in a small disc of its own, at the least precision that does so. */
import { constantIn } from '../../formula/constants';
import type { Expression } from '../../formula/expression';
import type { Arithmetic } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { double } from '../../numbers/double';
import { convert } from '../../numbers/elementary';
import type { Bounded } from '../../numbers/log-scale';
import { Cache } from '../../numbers/memoize';
import { chargeAnalysis, productCost } from '../../work';
import { type RootDisc, type ValueAndSlope, aberth, discsAround, horner, startingPoints } from './aberth';
import { CONVERGENCE_BITS } from './root';
import { secularForm } from './secular';

/** Tuned: every isolated root is known to this many bits. */
const LOCATION_BITS = 30;
/** Tuned: the most rounds of Aberth's iteration at one precision. */
const MOST_SWEEPS = 150;
/** Tuned: sweeps on one secular form before its points are renewed, and the most renewals. */
const [SECULAR_SWEEPS, MOST_RENEWALS] = [12, 60];
/** Tuned: a secular form's values have this many good bits. */
const VALUE_BITS = 44;
/** Tuned: where doubles fail, the precision starts here. The values of a secular form use no more than the second. */
const [FIRST_WIDE_BITS, MOST_VALUE_BITS] = [128, 2 ** 15];
/** Tuned: a secular form has poles at its points, so the iteration starts this many bits away from them. */
const NUDGE_BITS = LOCATION_BITS + 6;

export interface Isolation<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly discs: readonly RootDisc<T>[];
}

export const isIsolated = <T>(A: Arithmetic<T>, { value, error, gap }: RootDisc<T>): boolean =>
  error < gap - CONVERGENCE_BITS && error < A.log2Abs(value) - LOCATION_BITS;

/** The monic polynomial. */
function monicIn<T>(A: Arithmetic<T>, coefficients: readonly Expression[]): (z: T) => ValueAndSlope<T> {
  const values = coefficients.map((c) => constantIn(A, c));
  const monic = values.map((c) => A.div(c, values[values.length - 1]));
  const p = horner(A, monic);
  return (z) => {
    chargeAnalysis(2 * values.length * productCost(A));
    return p(z);
  };
}

function direct<T>(A: Arithmetic<T>, coefficients: readonly Expression[], start: readonly T[]): Isolation<T> {
  const p = monicIn(A, coefficients);
  const points = aberth(A, p, start, MOST_SWEEPS);
  return { arithmetic: A, discs: discsAround(A, points, points.map(p)) };
}

/** Stops where the roots are isolated, or where doubles cannot hold them apart. */
function secular<T>(A: Arithmetic<T>, coefficients: readonly Expression[], start: Isolation<T>): Isolation<T> {
  let wide = binary(FIRST_WIDE_BITS);
  let p = monicIn(wide, coefficients);
  const valueAt = (z: T): Bounded<T> => {
    for (;;) {
      const { value, error, slope } = p(convert(A, wide, z));
      const negligible = wide.log2Abs(slope) + A.log2Abs(z) - A.bits;
      if (error < Math.max(wide.log2Abs(value), negligible) - VALUE_BITS || wide.bits > MOST_VALUE_BITS)
        return { value: convert(wide, A, value), error };
      // A third more bits, in whole words. Later points start from there.
      p = monicIn((wide = binary(32 * Math.ceil(wide.bits / 24))), coefficients);
    }
  };
  let points = start.discs.map(({ value }) => value);
  let { discs } = start;
  const known = new Cache<T, Bounded<T>>();
  for (let renewal = 0; renewal < MOST_RENEWALS; renewal++) {
    const values = points.map((z) => known.of(z, valueAt));
    discs = discsAround(A, points, values);
    const moving = discs.flatMap((disc, j) => (isIsolated(A, disc) ? [] : [j]));
    if (moving.length === 0 || discs.some(({ value, gap }) => gap < A.log2Abs(value) - LOCATION_BITS)) break;
    const nudged = points.map((z, j) => (moving.includes(j) ? A.add(z, A.shift(A.mulI(z), -NUDGE_BITS)) : z));
    const centres = values.map(({ value }) => value);
    points = aberth(A, secularForm(A, points, centres), nudged, SECULAR_SWEEPS, moving);
  }
  return { arithmetic: A, discs };
}

/** Roots that have not parted at `mostBits` are left as they are, in overlapping discs. */
export function isolate(coefficients: readonly Expression[], mostBits: number): Isolation<unknown> {
  const isDone = ({ arithmetic: A, discs }: Isolation<unknown>): boolean => discs.every((disc) => isIsolated(A, disc));
  const sizes = coefficients.map((c) => double.log2Abs(constantIn(double, c)));
  const rough = direct(double, coefficients, startingPoints(double, sizes));
  let found: Isolation<unknown> = isDone(rough) ? rough : secular(double, coefficients, rough);
  while (!isDone(found) && found.arithmetic.bits <= mostBits) {
    const { arithmetic, discs } = found;
    const next = binary(Math.max(FIRST_WIDE_BITS, 2 * arithmetic.bits));
    const start = discs.map(({ value }) => convert(arithmetic, next, value));
    found = direct(next, coefficients, start);
  }
  return found;
}
