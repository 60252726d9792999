/** A convex piece of the s-plane, and how to cut it in two. A segment and a point are cells too. */
import type { Sector } from '../../formula/functions/bounds';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';
import { distance, minus, modulus, plus, polar, scaled, unwrap } from '../../numbers/plane';
import { type Polygon, halves } from '../zeros/polygon';

/** Tuned: nothing is enclosed beyond this distance, which is well past the limit on the size of a singularity. */
export const HORIZON = 1e170;
/** Derived: nor is a cell that touches the origin cut nearer to it than the reciprocal of that. */
const LEAST_RADIUS = 1e-170;
/** Tuned: trouble that persists past this distance, a little beyond that limit, is taken to have no end. */
export const FARTHEST_SINGULARITY = 16 * LIMITS.magnitude;

/** Tuned: the first cut of a long cell is e^this times as far out as its near end. */
const FIRST_CUT = 1.7;
/** Tuned: a cell is long where log|s| varies by more than this over it. */
const LONG_SPAN = 2;

export interface Cell extends Sector {
  readonly corners: Polygon;
  /** The least and the greatest Re s. */
  readonly left: number;
  readonly right: number;
}

/** From the origin to a segment, whose end `a` is no further out than `b`. */
function distanceFromOrigin(a: Complex, b: Complex, size: number): number {
  const length = distance(a, b);
  const re = (b.re - a.re) / length;
  const im = (b.im - a.im) / length;
  const foot = -(a.re * re + a.im * im);
  return foot > 0 && foot < length ? Math.abs(a.re * im - a.im * re) : size;
}

/** The polygon must not have the origin in its interior. */
export function cellOf(corners: Polygon): Cell {
  let left = Infinity,
    right = -Infinity,
    nearest = Infinity,
    furthest = 0,
    lowest = Infinity,
    highest = -Infinity;
  let before = corners[corners.length - 1];
  let sizeBefore = modulus(before);
  for (let k = 0; k < corners.length; k++) {
    const corner = corners[k];
    const size = modulus(corner);
    const gap =
      size < sizeBefore ? distanceFromOrigin(corner, before, size) : distanceFromOrigin(before, corner, sizeBefore);
    before = corner;
    sizeBefore = size;
    left = Math.min(left, corner.re);
    right = Math.max(right, corner.re);
    nearest = Math.min(nearest, gap);
    furthest = Math.max(furthest, size);
    if (corner.re === 0 && corner.im === 0) continue;
    const principal = Math.atan2(corner.im + 0, corner.re);
    const angle = lowest === Infinity ? principal : unwrap(principal, lowest);
    lowest = Math.min(lowest, angle);
    highest = Math.max(highest, angle);
  }
  const angle = furthest > 0 ? unwrap((lowest + highest) / 2, 0) : 0;
  const width = furthest > 0 ? (highest - lowest) / 2 : 0;
  return { corners, left, right, inner: Math.log(nearest), outer: Math.log(furthest), angle, width };
}

/** The real axis between two distances past the horizon. Only their logarithms fit a double. */
export const farCell = (inner: number, outer: number): Cell => ({
  corners: [],
  left: HORIZON,
  right: Number.MAX_VALUE,
  inner,
  outer,
  angle: 0,
  width: 0,
});

/** The angle of a point of the cell, on the cell's own branch. */
export const angleIn = (cell: Cell, { re, im }: Complex): number => unwrap(Math.atan2(im, re), cell.angle);

/**
 * Where to cut the distances from `inner` to `outer`, as logarithms. What defeats an enclosure is seldom far from the
 * `scale` of the search, so the cuts start near that and go out in doubling steps.
 */
const cutBetween = (inner: number, outer: number, scale: number): number =>
  Math.min((inner + outer) / 2, inner + FIRST_CUT + Math.abs(inner - scale));

/** The midpoint; or, where one end is much further out, a point some way past the nearer end or past `scale`. */
export function middleOf(a: Complex, b: Complex, scale: number): Complex {
  if (modulus(b) < modulus(a)) return middleOf(b, a, scale);
  const [near, length] = [Math.max(modulus(a), LEAST_RADIUS), distance(a, b)];
  const share =
    length < 4 * near
      ? 0.5
      : Math.exp(cutBetween(Math.log(near), Math.log(length), Math.log(Math.max(scale, LEAST_RADIUS)))) / length;
  return plus(a, scaled(minus(b, a), share));
}

/** The two corners that are furthest apart. */
export function diameterOf(corners: Polygon): [Complex, Complex] {
  let ends: [Complex, Complex] = [corners[0], corners[0]];
  let longest = 0;
  for (let j = 0; j < corners.length; j++) {
    for (let k = j + 1; k < corners.length; k++) {
      const length = distance(corners[j], corners[k]);
      if (length > longest) ends = [corners[j], corners[k]];
      longest = Math.max(longest, length);
    }
  }
  return ends;
}

/** Whether the cell spans so many scales that it is cut by radius or by angle, and not by length. */
export const isLong = ({ inner, outer }: Cell): boolean => outer - inner > LONG_SPAN;

/** The chord across the far end of a long cell. What cannot be enclosed on it needs a narrower cell. */
export function outerChord(cell: Cell): Polygon {
  const far = cell.corners.filter((corner) => Math.log(modulus(corner)) > cell.outer - 1);
  const sorted = far.sort((a, b) => angleIn(cell, a) - angleIn(cell, b));
  return cell.width > 0 ? [sorted[0], sorted[sorted.length - 1]] : [sorted[0]];
}

const ORIGIN: Complex = { re: 0, im: 0 };

export const cutByAngle = ({ corners, angle }: Cell): Polygon[] => halves(corners, ORIGIN, polar(1, angle));

export function cutByRadius({ corners, inner, outer, angle }: Cell, finest: number): Polygon[] {
  const scale = Math.log(Math.max(finest, LEAST_RADIUS));
  const radius = Math.exp(cutBetween(Math.min(Math.max(inner, scale), outer - LONG_SPAN), outer, scale));
  return halves(corners, polar(radius, angle), polar(1, angle + Math.PI / 2));
}

export function cutByLength(corners: Polygon): Polygon[] {
  const [a, b] = diameterOf(corners);
  const isWide = Math.abs(a.re - b.re) > Math.abs(a.im - b.im);
  return halves(corners, scaled(plus(a, b), 0.5), isWide ? { re: 0, im: 1 } : { re: 1, im: 0 });
}

/** The polygon's share of each quadrant, none of which has the origin inside. */
export function quadrantsOf(polygon: Polygon): Polygon[] {
  const isUpper = polygon.every(({ im }) => im >= 0);
  if (isUpper && polygon.every(({ re }) => re >= 0)) return [polygon];
  return (isUpper ? [polygon] : halves(polygon, ORIGIN, { re: 1, im: 0 }))
    .flatMap((half) => (half.length > 0 ? halves(half, ORIGIN, { re: 0, im: 1 }) : []))
    .filter((piece) => piece.length > 0);
}
