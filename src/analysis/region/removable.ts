/**
 * Decides whether a denominator's zeros in a half plane leave a formula analytic, as they do in a queue's transform.
 * Each zero is found by the secant method, and the formula's Laurent series is read from a small circle round it.
 */
import { precise } from '../../formula/precise';
import type { Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { fft, powerOfTwoFrom, unitRoots } from '../../numbers/fft';
import { distance, minus, modulus, plus, polar, reciprocal, scaled, times } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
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

/** The circle's radius is this many bits below the unit, and no more than that many below the zero's modulus. */
const [RADIUS_BITS, LOCATION_BITS] = [24, 42];
/** A Laurent coefficient this many bits below all that was asked for counts as zero. */
const SPARE_BITS = 64;
const MOST_SECANT_STEPS = 80;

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
    evaluator.evaluate(
      corner.with(axis, s).map(({ re, im }) => A.of(re, im)),
      branchesAt(s),
    );
    const deflators = known.map((zero) => reciprocal(minus(s, zero)));
    return deflators.reduce((value, { re, im }) => A.mul(value, A.of(re, im)), evaluator.output(k + 1).value);
  };
  let [before, s] = [scaled(start, 1.01), start];
  let earlier = at(before);
  for (let steps = 0; steps < MOST_SECANT_STEPS; steps++) {
    const value = at(s);
    const change = A.sub(earlier, value);
    if (A.isZero(change)) return undefined;
    const next = plus(s, times(minus(s, before), A.toComplex(A.div(value, change))));
    if (!Number.isFinite(modulus(next)) || known.some((zero) => distance(zero, next) === 0)) return undefined;
    if (distance(next, s) <= 1e-14 * modulus(s)) return next.re > edge ? next : undefined;
    [before, earlier, s] = [s, value, next.re > edge ? next : { re: (s.re + edge) / 2, im: next.im }];
  }
  return undefined;
}

function isAnalyticAt({ loci, axis, corner, unit, branchesAt }: Slice, zero: Complex, wanted: number): boolean {
  // A residue can be as small as the formula's longest number allows, and still grow to matter.
  const accuracy =
    wanted + Math.ceil(loci.program.instructions.reduce((most, { ratio }) => Math.max(most, Q.height(ratio)), 0));
  const count = powerOfTwoFrom(8 + (accuracy + SPARE_BITS) / (RADIUS_BITS - 8));
  const A = binary(accuracy + 3 * SPARE_BITS);
  const at = precise(loci.program, A, 'binary', accuracy + SPARE_BITS + 8);
  const radius = Math.max(unit * 2 ** -RADIUS_BITS, modulus(zero) * 2 ** -LOCATION_BITS);
  const [point, branches] = [corner.with(axis, zero).map(({ re, im }) => A.of(re, im)), branchesAt(zero)];
  const circle = unitRoots(A, count, count).map((root) => A.add(point[axis], A.mulNumber(root, radius)));
  const samples = circle.map((s) => at(point.with(axis, s), -Infinity, branches));
  const limit = Math.max(...samples.map(({ value }) => A.log2Abs(value))) - accuracy - SPARE_BITS;
  const negativePowers = fft(
    A,
    samples.map(({ value }) => value),
    1,
  ).slice(1, 9);
  return (
    samples.every(({ error }) => error < limit) && negativePowers.every((a) => A.log2Abs(a) < limit + Math.log2(count))
  );
}

/** Whether all `count` zeros of locus k in the half plane are found, with the formula analytic at each. */
export function areRemovable(slice: Slice, k: number, count: number, accuracy: number): boolean {
  const { corner, axis, unit } = slice;
  const zeros: Complex[] = [];
  for (let radius = unit; radius < unit * 2 ** 24; radius *= 4) {
    for (const angle of [0.1, 1.2, -1.2]) {
      const zero = zeroFrom(slice, k, plus(corner[axis], polar(radius, angle)), zeros);
      if (zero && !isAnalyticAt(slice, zero, accuracy)) return false;
      if (zero && zeros.push(zero) === count) return true;
    }
  }
  return false;
}
