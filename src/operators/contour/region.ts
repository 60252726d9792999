/** Sets of singularities, reduced to the few points that decide a contour. */
import type { Complex } from '../linear/vector';

/** The largest real part. */
export function abscissaOf(points: readonly Complex[]): number {
  return points.reduce((largest, p) => Math.max(largest, p.re), -Infinity);
}

/** The points, mirrored into the upper half plane, that no other lies both above and right of. Rightmost first. */
export function frontier(points: readonly Complex[]): Complex[] {
  const sorted = points.map((p) => ({ re: p.re, im: Math.abs(p.im) })).sort((a, b) => b.re - a.re || b.im - a.im);
  const front: Complex[] = [];
  for (const p of sorted) if (front.length === 0 || p.im > front[front.length - 1].im) front.push(p);
  return front;
}

/** Neighbours on a frontier merge while their heights differ by less than this share, or their real parts do. */
const MERGE = 0.08;

/** Fewer points that cover a frontier whose abscissa is 0: each run of close ones becomes its upper right corner. */
export function staircase(front: readonly Complex[]): Complex[] {
  const corners: Complex[] = [];
  let first = front[0];
  for (const p of front) {
    const close = p.im - first.im < MERGE * (1 + first.im) || first.re - p.re < MERGE * (1 - first.re);
    if (close) corners.pop();
    else first = p;
    corners.push({ re: first.re, im: p.im });
  }
  return corners;
}

/** Points along a polygonal line, spaced by `spacing` near `centre` and by a share of their distance farther off. */
export function outline(corners: readonly Complex[], centre: Complex, spacing: number, share = 0.15): Complex[] {
  const points = [corners[0]];
  const subdivide = (a: Complex, b: Complex): void => {
    const middle = { re: (a.re + b.re) / 2, im: (a.im + b.im) / 2 };
    const distance = Math.hypot(middle.re - centre.re, middle.im - centre.im);
    const allowed = spacing + share * distance + 1e-12 * Math.abs(middle.re);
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
