/**
 * What a Bromwich line needs to know of a formula that the analysis cannot read: one in two variables, or one with an
 * opaque function. That is, in each variable, an abscissa right of which it is analytic, and the highest frequency
 * that its singularities put into the original.
 *
 * A formula is analytic in a product of half planes if it is so in the first variable at one point of the second's
 * edge, and in the second at every point of the first's. The latter is tested at a spread of points.
 */
import { InversionError } from '../../errors';
import { Evaluator } from '../../formula/evaluator';
import type { Expression } from '../../formula/expression';
import { horizonOf } from '../../formula/opaque';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { distance, minus, plus, polar, scaled } from '../../numbers/plane';
import { notATransform } from '../infinity/onset';
import {
  type Loci,
  type LociSample,
  areLociReal,
  lastOf,
  lociOf,
  positionOf,
  radicandsOf,
  spreading,
  turnsBetween,
  walk,
} from './loci';
import { isFormallyReal } from './real';
import { areRemovable } from './removable';

/** The continuous angles of a formula's radicands, by their identities. */
export type Branches = ReadonlyMap<number, number>;

export interface Region {
  readonly abscissas: readonly number[];
  readonly frequencies: readonly number[];
  /** The variables along which F does not fall, so that f has impulses where their time is 0. */
  readonly impulsive: readonly number[];
  /** F is real where its variables are. */
  readonly real: boolean;
  /** At a real point right of the abscissas. */
  branchesAt(point: readonly number[]): Branches;
}

interface RegionSearch {
  readonly loci: Loci;
  readonly radicands: Loci;
  /** 1/t for each variable, or 0 for one that goes to infinity. */
  readonly units: readonly number[];
  readonly horizon: number;
  readonly accuracy: number;
  readonly spread: number;
  /** Up and down; up alone where the loci are real, and so symmetric. */
  readonly sides: readonly number[];
}

type Point = readonly Complex[];
type Angles = readonly number[] | undefined;

/** Tuned: where a variable stands whose time is 0: past every horizon. */
export const AT_INFINITY = 2 ** 300;
/** Tuned: edges lie this many units right of the abscissas. They differ, or s1 − s2 would vanish on them. */
const MARGINS = [1, 1.13];
/** Tuned: heights, in units, at which the first variable is held while the second is searched. */
const HEIGHTS = [2, 8, 32, 128];
/** Tuned: it is also held at this share of the horizon. */
const TOP_SHARE = 1 / 64;
/** Tuned: abscissas are sought this many units out, and to within this many: each unit too far costs 1.4 bits. */
const [FURTHEST, ABSCISSA_SLACK] = [2 ** 16, 8];
/** Tuned: the frequency found along a diagonal is multiplied by this, for the directions beside it. */
const DIAGONAL_HEADROOM = 1.3;
/** Tuned: the arc that closes a half plane is walked in this many units of position. */
const ARC_LENGTH = 8;
/** Derived: a walk's samples are half a unit apart, unless a step was halved. */
const HALVED_STEP = 0.49;
/** Tuned: F is compared at these multiples of the horizon, with the other variable at that one. */
const [FAR_POINTS, OTHER_POINT] = [[3, 2 ** 10, 2 ** 14], 1.3];
/** Tuned: F falls if it loses this many bits between the last two. The transform of t^(−0.99) loses twice as many. */
const LEAST_FALL = 0.02;
/** Tuned: it is shown not to fall only by a value with this many good bits. */
const TRUSTED_BITS = 20;
/** Tuned: F is tested for an imaginary part with this many bits beyond those asked for. */
const REALITY_BITS = 128;

const real = (re: number): Complex => ({ re, im: 0 });
const cornerOf = ({ units }: RegionSearch, abscissas: readonly number[]): Point =>
  abscissas.map((a, k) => real(units[k] === 0 ? AT_INFINITY : a + MARGINS[k] * units[k]));

/** The radicands' angles after a straight move. Steps shrink towards whichever end is nearer the singularities. */
function carry({ radicands, units }: RegionSearch, from: Point, to: Point, angles: Angles, inwards = false): Angles {
  const length = Math.max(...from.map((z, k) => distance(z, to[k])));
  if (!angles || radicands.expressions.length === 0 || (length === 0 && !inwards)) return angles;
  const [near, far] = inwards ? [to, from] : [from, to];
  const finest = Math.min(...units.map((unit) => unit || 1));
  const end = positionOf(finest, length);
  const curve = (at: number): Point =>
    near.map((z, k) => plus(z, scaled(minus(far[k], z), spreading(finest, inwards ? end - at : at) / (length || 1))));
  return walk(radicands, curve, end, angles)?.at(-1)?.angles;
}

function anglesAt(search: RegionSearch, point: Point): Angles {
  const onAxis = point.map(({ re }) => real(re));
  const farRight = onAxis.map(({ re }) => real(re + search.horizon));
  return carry(search, onAxis, point, carry(search, farRight, onAxis, [], true));
}

/** A walk along the edges from a corner. Each variable goes up, goes down or stays, as `direction` says. */
function climb(
  { loci, units, horizon }: RegionSearch,
  corner: Point,
  direction: readonly number[],
  angles: Angles,
): LociSample[] | undefined {
  const end = positionOf(1, horizon / Math.max(...units.map((unit, k) => unit * Math.abs(direction[k]))));
  const curve = (at: number): Point =>
    corner.map((z, k) => plus(z, { re: 0, im: direction[k] * units[k] * spreading(1, at) }));
  return angles && walk(loci, curve, end, angles);
}

/**
 * The height, in units, of the last feature on a walk: a zero near enough to count, which shortens the steps, or a
 * point at which an exponent's phase runs as fast as that of e^(st) and later stops doing so.
 */
function topFeature({ accuracy, spread }: RegionSearch, samples: readonly LociSample[]): number {
  let [top, pending] = [0, 0];
  for (let k = 1; k < samples.length - 2; k++) {
    const [from, to] = [samples[k - 1], samples[k]];
    const height = spreading(1, to.at);
    const step = height - spreading(1, from.at);
    if (to.at - from.at < HALVED_STEP && step < (spread * accuracy) / 4) top = height;
    const isRunning = to.exponents.some(
      (z, j) => z.re > -2 * accuracy && Math.abs(z.im - from.exponents[j].im) > step / 4,
    );
    if (isRunning) pending = height;
    else top = Math.max(top, pending);
  }
  return top;
}

/** The top feature on the edge of one variable's half plane, or undefined if the formula is singular inside it. */
function searchSlice(search: RegionSearch, corner: Point, axis: number): number | undefined {
  const { loci, units, horizon, accuracy } = search;
  const angles = anglesAt(search, corner);
  const upwards = (side: number): number[] => units.map((_, k) => (k === axis ? side : 0));
  const [up, down] = [1, -1].map((side) => climb(search, corner, upwards(side), angles));
  if (!up || !down) return undefined;
  const around = (at: number): Point =>
    corner.with(axis, plus(corner[axis], polar(horizon, Math.PI * (at / ARC_LENGTH - 0.5))));
  const arc = walk(loci, around, ARC_LENGTH, lastOf(down).angles);
  if (!arc) return undefined;
  const branchesAt = (s: Complex): Angles => carry(search, corner, corner.with(axis, s), angles);
  const slice = { loci, axis, corner, unit: units[axis], branchesAt };
  const counts = turnsBetween(lastOf(up), lastOf(arc));
  if (counts.some((zeros, k) => zeros < 0 || (zeros > 0 && !loci.mayBeRemovable(k)))) return undefined;
  if (!counts.every((zeros, k) => zeros === 0 || areRemovable(slice, k, zeros, accuracy))) return undefined;
  return Math.max(topFeature(search, up), topFeature(search, down));
}

/** The frequencies, if the formula is analytic right of these abscissas. */
function frequenciesBeyond(near: RegionSearch, abscissas: readonly number[]): number[] | undefined {
  const { units, sides } = near;
  // The zeros of s1 + s2² pass any edge, but only at the square of its distance.
  const shift = Math.max(1, ...abscissas.map((a, k) => a / (units[k] || 1)));
  const search = { ...near, horizon: near.horizon * shift ** 2 };
  const corner = cornerOf(search, abscissas);
  const tops: number[] = [];
  for (const [axis, unit] of units.entries()) {
    const top = unit === 0 ? 0 : searchSlice(search, corner, axis);
    if (top === undefined) return undefined;
    tops.push(top);
  }
  if (units.length === 1 || units.includes(0)) return tops.map((top, k) => top * units[k]);
  const heights = [...HEIGHTS, (TOP_SHARE * search.horizon) / Math.max(...units), tops[0] / 2, tops[0]].filter(
    (h) => h > 1,
  );
  const raised = sides.flatMap((side) => heights.map((h) => ({ re: corner[0].re, im: side * h * units[0] })));
  if (raised.some((s1) => searchSlice(search, corner.with(0, s1), 1) === undefined)) return undefined;
  // Singularities such as s1·s2 = −c count most where both variables are equally far up, and for some way beside.
  const angles = anglesAt(search, corner);
  const diagonals = sides.flatMap((side) => [1, -1].map((other) => climb(search, corner, [side, other], angles) ?? []));
  const diagonal = DIAGONAL_HEADROOM * Math.max(...diagonals.map((samples) => topFeature(search, samples)));
  return tops.map((top, k) => Math.max(top, diagonal) * units[k]);
}

/** All abscissas move right together until the formula is analytic, and then each moves back as far as it may. */
function findAbscissas(search: RegionSearch): Pick<Region, 'abscissas' | 'frequencies'> {
  const { units } = search;
  let abscissas = units.map(() => 0);
  let frequencies = frequenciesBeyond(search, abscissas);
  for (let shift = 2; !frequencies; shift *= 2) {
    if (shift > FURTHEST) {
      const advice = 'Check that it is a Laplace transform, or try earlier times.';
      throw new InversionError('accuracy', `No half plane was found in which the formula is analytic. ${advice}`);
    }
    frequencies = frequenciesBeyond(search, (abscissas = units.map((unit) => shift * unit)));
  }
  for (const [axis, unit] of units.entries()) {
    for (let low = 0, trial = 0; abscissas[axis] - low > ABSCISSA_SLACK * unit; trial = (low + abscissas[axis]) / 2) {
      const found = frequenciesBeyond(search, abscissas.with(axis, trial));
      if (found) [abscissas, frequencies] = [abscissas.with(axis, trial), found];
      else low = trial;
    }
  }
  return { abscissas, frequencies };
}

/** Whether F falls as one variable goes to the right. It grows like a power at most, or it is no transform. */
function fallsAlong({ loci: { evaluator }, units, horizon }: RegionSearch, axis: number): boolean {
  const A = evaluator.arithmetic;
  const at = (x: number): { size: number; error: number } => {
    const { value, error } = evaluator.evaluate(units.map((_, k) => A.of((k === axis ? x : OTHER_POINT) * horizon)));
    return { size: A.log2Abs(value), error };
  };
  const [near, far, further] = FAR_POINTS.map(at);
  if (far.error === Infinity || far.size > Math.max(0, near.size) + Math.log2(FAR_POINTS[1]) * LIMITS.degree)
    throw notATransform('it grows exponentially to the right');
  return !(further.error < further.size - TRUSTED_BITS && further.size > far.size - LEAST_FALL);
}

/** The formula must be its own conjugate, and its value at a point with nothing special about it must agree. */
function isReal(F: Expression, search: RegionSearch, abscissas: readonly number[]): boolean {
  const A = binary(search.accuracy + REALITY_BITS);
  const point = abscissas.map((a, k) =>
    real(a + (Math.E + k) * (search.units[k] || 1 / Math.PI) + (search.units[k] ? 0 : search.horizon)),
  );
  const angles = anglesAt(search, point);
  if (!angles || !isFormallyReal(F, search.radicands.expressions, angles)) return false;
  const { value, error } = new Evaluator(search.loci.program, A).evaluate(
    point.map(({ re }) => A.of(re)),
    angles,
  );
  return error < Infinity && A.log2Abs(A.im(value)) <= error;
}

/** F's region for `accuracy` bits, at the given time in each variable and at those up to `spread` times earlier. */
export function regionOf(F: Expression, times: readonly number[], accuracy: number, spread = 1): Region {
  const units = times.map((t) => (t === 0 ? 0 : 1 / t));
  const [loci, horizon] = [lociOf(F), horizonOf(F) * Math.max(1, ...units)];
  const sides = areLociReal(loci, horizon) ? [1] : [1, -1];
  const search = { loci, radicands: radicandsOf(F), units, horizon, accuracy, spread, sides };
  const impulsive = units.flatMap((_, axis) => (fallsAlong(search, axis) ? [] : [axis]));
  const branchesAt = (point: readonly number[]): Branches => {
    const angles = anglesAt(search, point.map(real));
    if (!angles)
      throw new InversionError('accuracy', 'The branches of the formula cannot be followed along the real axis.');
    return new Map(search.radicands.expressions.map(({ id }, k) => [id, angles[k]]));
  };
  const found = findAbscissas(search);
  return { ...found, impulsive, real: isReal(F, search, found.abscissas), branchesAt };
}
