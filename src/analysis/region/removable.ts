/**
 * Decides whether a denominator's zeros in a half plane leave a formula analytic, as they do in a queue's transform.
 * Each zero is found by the secant method, and the formula's Laurent series is read from a small circle round it.
 */
import { evaluationCost } from '../../formula/cost';
import { precise } from '../../formula/precise';
import type { Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { fft, powerOfTwoFrom, unitRoots } from '../../numbers/fft';
import { PLANE, newton } from '../../numbers/newton';
import { minus, modulus, nearest, plus, polar, reciprocal, scaled, times } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { chargeAnalysis } from '../../work';
import type { Loci } from './loci';

/** A half plane of one variable, with the others held fixed. */
export interface Slice {
  readonly loci: Loci;
  readonly axis: number;
  /** The point at which the half plane's edge meets the real axis. */
  readonly corner: readonly Complex[];
  readonly unit: number;
  /** The radicands' angles at a point of the half plane. */
  branchesAt(s: Complex): readonly number[] | undefined;
}

/** Tuned: the circle's radius is this many bits below the unit, and no more than that many below the zero's modulus. */
const [RADIUS_BITS, LOCATION_BITS] = [24, 42];
/** Tuned: a Laurent coefficient this many bits below all that was asked for counts as zero. */
const SPARE_BITS = 64;
/** Tuned: this many negative powers are tested, and the next singularity may be 2^that times nearer than a unit. */
const [TESTED_POWERS, NEARNESS_BITS] = [8, 8];
/** Tuned: the secant method's second point over its first, the relative step at which it stops, and its most steps. */
const [SECOND_START, SECANT_TOLERANCE, MOST_SECANT_STEPS] = [1.01, 1e-14, 80];
/** Tuned: it starts in these directions from the corner, at distances of up to that many units. */
const [START_DIRECTIONS, FARTHEST_START] = [[0.1, 1.2, -1.2], 2 ** 24];

/** The secant method on locus k divided by its known zeros. It is kept inside the half plane. */
function zeroFrom(
  { loci: { evaluator }, axis, corner, branchesAt }: Slice,
  k: number,
  start: Complex,
  known: readonly Complex[],
): Complex | undefined {
  const A = evaluator.arithmetic;
  const edge = corner[axis].re;
  const at = (s: Complex): unknown => {
    chargeAnalysis(evaluationCost(evaluator.program, A));
    evaluator.evaluate(
      corner.with(axis, s).map(({ re, im }) => A.of(re, im)),
      branchesAt(s),
    );
    const deflators = known.map((zero) => reciprocal(minus(s, zero)));
    return deflators.reduce((value, { re, im }) => A.mul(value, A.of(re, im)), evaluator.output(k + 1).value);
  };
  let before = scaled(start, SECOND_START);
  let earlier = at(before);
  const found = newton(PLANE, start, MOST_SECANT_STEPS, (s) => {
    const value = at(s);
    const change = A.sub(earlier, value);
    if (A.isZero(change)) return undefined;
    const step = times(minus(before, s), A.toComplex(A.div(value, change)));
    const [next, error] = [minus(s, step), Math.log2(SECANT_TOLERANCE * modulus(s))];
    if (!Number.isFinite(modulus(next)) || nearest(next, known) === 0) return undefined;
    [before, earlier] = [s, value];
    if (next.re > edge) return { value: step, error };
    return PLANE.log2Abs(step) > error
      ? { value: { re: (s.re - edge) / 2, im: step.im }, error: -Infinity }
      : undefined;
  });
  return found?.hasConverged ? found.point : undefined;
}

function isAnalyticAt({ loci, axis, corner, unit, branchesAt }: Slice, zero: Complex, wanted: number): boolean {
  // A residue can be as small as the formula's longest number allows, and still grow to matter.
  const accuracy =
    wanted + Math.ceil(loci.program.instructions.reduce((most, { ratio }) => Math.max(most, Q.height(ratio)), 0));
  const count = powerOfTwoFrom(TESTED_POWERS + (accuracy + SPARE_BITS) / (RADIUS_BITS - NEARNESS_BITS));
  const A = binary(accuracy + 3 * SPARE_BITS);
  const at = precise(loci.program, A, 'binary', accuracy + SPARE_BITS + 8);
  const radius = Math.max(unit * 2 ** -RADIUS_BITS, modulus(zero) * 2 ** -LOCATION_BITS);
  const [point, branches] = [corner.with(axis, zero).map(({ re, im }) => A.of(re, im)), branchesAt(zero)];
  const circle = unitRoots(A, count).map((root) => A.add(point[axis], A.mulNumber(root, radius)));
  const samples = circle.map((s) => at(point.with(axis, s), -Infinity, branches));
  const values = samples.map(({ value }) => value);
  const limit = Math.max(...values.map((value) => A.log2Abs(value))) - accuracy - SPARE_BITS;
  const negativePowers = fft(A, values, 1).slice(1, TESTED_POWERS + 1);
  return (
    samples.every(({ error }) => error < limit) && negativePowers.every((a) => A.log2Abs(a) < limit + Math.log2(count))
  );
}

/** Whether all `count` zeros of locus k in the half plane are found, with the formula analytic at each. */
export function areRemovable(slice: Slice, k: number, count: number, accuracy: number): boolean {
  const { corner, axis, unit } = slice;
  const zeros: Complex[] = [];
  for (let radius = unit; radius < unit * FARTHEST_START; radius *= 4) {
    for (const angle of START_DIRECTIONS) {
      const zero = zeroFrom(slice, k, plus(corner[axis], polar(radius, angle)), zeros);
      if (zero && !isAnalyticAt(slice, zero, accuracy)) return false;
      if (zero && zeros.push(zero) === count) return true;
    }
  }
  return false;
}
