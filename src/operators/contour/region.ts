/** Sets of singularities, reduced to the few points that decide a contour. */
import type { Complex } from '../linear/vector';

/** Tuned: a pole this many times 1/t left of the abscissa has died out beyond any tolerance. */
export const DEAD_RATE = 100;
/** Tuned: an outline has points this many times 1/t apart, and further apart by this share of their distance. */
export const [OUTLINE_SPACING, OUTLINE_SHARE] = [0.1, 0.15];
/** Tuned: points closer than this share of their real part are not told apart. */
const RESOLUTION = 1e-12;

/** The largest real part. */
export function abscissaOf(points: readonly Complex[]): number {
  return points.reduce((largest, p) => Math.max(largest, p.re), -Infinity);
}

/** The points, mirrored into the upper half plane, that no other lies both above and right of. Rightmost first. */
export function outermost(points: readonly Complex[]): Complex[] {
  const sorted = points.map((p) => ({ re: p.re, im: Math.abs(p.im) })).sort((a, b) => b.re - a.re || b.im - a.im);
  const outer: Complex[] = [];
  for (const p of sorted) if (outer.length === 0 || p.im > outer[outer.length - 1].im) outer.push(p);
  return outer;
}

/** Tuned: outermost points merge while their heights, or their real parts, differ by less than this share. */
const MERGE = 0.08;

/** Fewer points that cover the outermost, of abscissa 0: a group of close ones becomes its upper right corner. */
export function staircase(outer: readonly Complex[]): Complex[] {
  const corners: Complex[] = [];
  let first = outer[0];
  for (const p of outer) {
    const close = p.im - first.im < MERGE * (1 + first.im) || first.re - p.re < MERGE * (1 - first.re);
    if (close) corners.pop();
    else first = p;
    corners.push({ re: first.re, im: p.im });
  }
  return corners;
}

/** Points along a polygonal line, spaced by `spacing` near `centre` and by a share of their distance farther off. */
export function outline(
  corners: readonly Complex[],
  centre: Complex,
  spacing: number,
  share = OUTLINE_SHARE,
): Complex[] {
  const points = [corners[0]];
  const subdivide = (a: Complex, b: Complex): void => {
    const middle = { re: (a.re + b.re) / 2, im: (a.im + b.im) / 2 };
    const distance = Math.hypot(middle.re - centre.re, middle.im - centre.im);
    const allowed = spacing + share * distance + RESOLUTION * Math.abs(middle.re);
    if (Math.hypot(a.re - b.re, a.im - b.im) > allowed) {
      subdivide(a, middle);
      subdivide(middle, b);
    } else {
      points.push(b);
    }
  };
  for (let i = 1; i < corners.length; i++) subdivide(corners[i - 1], corners[i]);
  return points;
}
