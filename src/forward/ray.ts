/**
 * The ray t = start + x·e^(iθ) along which the tail of one term is integrated. Turning it towards the angle at which
 * e^(−st) falls without oscillating shortens the integral, and left of the abscissa it is what continues the
 * transform. A ray is allowed only if the term is analytic and of exponential type between it and the real axis.
 */
import { type Loci, type LociSample, lastOf, positionOf, spreading, turnsBetween, walk } from '../analysis/region/loci';
import { MODULUS } from '../formula/functions/abs';
import { horizonOf } from '../formula/opaque';
import type { Complex } from '../numbers/arithmetic';

export interface Ray {
  readonly start: number;
  readonly angle: number;
  /** Past this distance the integrand no longer counts. */
  readonly length: number;
  /** The angles of the radicands at a distance; none on the real axis, where values are principal. */
  branchesAt(distance: number): readonly number[];
}

/** A term's integrand e^(−zt)·g(t), where g holds no factor e^(at). */
export interface Tail {
  readonly z: Complex;
  readonly loci: Loci;
}

/** Tuned: rays are tried at multiples of this angle, up to three eighths of a turn. */
const [STEP, STEPS] = [Math.PI / 8, 6];
/** Tuned: growth is compared at these two distances, far beyond a formula's features and within the range of exp. */
const [FAR, FARTHER] = [2 ** 24, 2 ** 32];
/** Tuned: a ray may cost this many bits of cancellation more than the best one. */
const SPARE_BITS = 24;

const along = (start: number, angle: number, x: number): Complex => ({
  re: start + x * Math.cos(angle),
  im: x * Math.sin(angle),
});
const unitOf = ({ z }: Tail, start: number): number => Math.min(start, 1 / Math.hypot(z.re, z.im));

/** log₂ of a bound on the integrand's modulus. */
function sizeAt({ z, loci: { evaluator } }: Tail, t: Complex, branches: readonly number[]): number {
  const A = evaluator.arithmetic;
  const { value, error } = evaluator.evaluate([A.of(t.re, t.im)], branches);
  return Math.max(A.log2Abs(value), error) - (z.re * t.re - z.im * t.im) * Math.LOG2E;
}

/** Whether log|g| grows no faster than |t| in a direction. */
export function isOfExponentialType(tail: Tail, angle: number, branches: readonly number[] = []): boolean {
  const g = { ...tail, z: { re: 0, im: 0 } };
  const rate = (x: number): number => sizeAt(g, along(0, angle, x), branches) / x;
  return rate(FARTHER) <= 1.01 * Math.max(0, rate(FAR)) + 1 / FAR;
}

function nearest(samples: readonly LociSample[], at: number): readonly number[] {
  let [low, high] = [0, samples.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (samples[middle].at < at) low = middle + 1;
    else high = middle;
  }
  return samples[low].angles;
}

/**
 * For each angle, the branches along the ray, if no locus vanishes between it and the real axis and g is of
 * exponential type there.
 */
function fanFrom(tail: Tail, start: number): (angle: number) => Ray['branchesAt'] | undefined {
  const { loci } = tail;
  const end = positionOf(start, Math.max(FARTHER, start * FAR, ...loci.expressions.map(horizonOf)));
  const outwards = (angle: number): LociSample[] | undefined =>
    walk(loci, (at) => [along(start, angle, spreading(start, at))], end);
  const isAnalytic = loci.program.instructions.every(({ entry, varies }) => entry !== MODULUS || !varies);
  const axis = isAnalytic ? outwards(0) : undefined;
  return (angle) => {
    if (angle === 0) return () => [];
    const arc =
      axis && walk(loci, (at) => [along(start, (angle * at) / 8, spreading(start, end))], 8, lastOf(axis).angles);
    const ray = arc?.every(({ at, angles }) => isOfExponentialType(tail, (angle * at) / 8, angles)) && outwards(angle);
    if (!arc || !ray || turnsBetween(lastOf(arc), lastOf(ray)).some((turns) => turns !== 0)) return undefined;
    return (distance) => nearest(ray, positionOf(start, distance));
  };
}

/** How far the integrand counts along a ray, and its greatest share of the integral; undefined if it does not fall. */
function extent(tail: Tail, ray: Omit<Ray, 'length'>, accuracy: number): { length: number; peak: number } | undefined {
  const unit = unitOf(tail, ray.start);
  const end = Math.max(FARTHER, FAR / (Math.hypot(tail.z.re, tail.z.im) || 1));
  const shares: number[] = [];
  for (let x = unit / 8; x < end; x *= Math.SQRT2) {
    shares.push(sizeAt(tail, along(ray.start, ray.angle, x), ray.branchesAt(x)) + Math.log2(x));
  }
  const peak = Math.max(...shares.filter((share) => share < Infinity));
  const last = shares.findLastIndex((share) => !(share <= peak - accuracy - 12));
  return last < shares.length - 4 ? { length: (unit / 8) * Math.SQRT2 ** (last + 2), peak } : undefined;
}

/** Past a right angle a ray continues the transform from one side of its cut, which is the upper one on the cut. */
function anglesFor({ re, im }: Complex): number[] {
  const ideal = im < 0 ? -Math.atan2(im, re) : -Math.abs(Math.atan2(im, re));
  const turned = Array.from({ length: STEPS }, (_, k) => Math.sign(ideal) * (k + 1) * STEP).filter(
    (a) => Math.abs(a) <= Math.abs(ideal),
  );
  return [...new Set([0, ...turned, STEP, -STEP])];
}

/** The shortest allowed ray from `start` among those that cancel least. */
export function rayFrom(tail: Tail, start: number, accuracy: number): Ray | undefined {
  const fan = fanFrom(tail, start);
  const rays = anglesFor(tail.z).flatMap((angle) => {
    const branchesAt = fan(angle);
    const reach = branchesAt && extent(tail, { start, angle, branchesAt }, accuracy);
    return reach ? [{ start, angle, branchesAt, ...reach }] : [];
  });
  const least = Math.min(...rays.map(({ peak }) => peak));
  return rays.filter(({ peak }) => peak <= least + SPARE_BITS).sort((a, b) => a.length - b.length)[0];
}
