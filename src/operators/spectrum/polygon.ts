/** Convex regions symmetric about the real axis, as the half planes cos θ·x + sin θ·y ≤ limit that hold them. */
import { type Complex, MINUS_ONE, ONE } from '../linear/vector';

/** (cos θ, sin θ). They crowd near θ = 0 and θ = π/2, where a stiff spectrum's edge is nearly straight. */
export const DIRECTIONS: readonly Complex[] = [
  ONE,
  ...Array.from({ length: 21 }, (_, k) => 2 ** (k - 10)).map((slope) => ({
    re: 1 / Math.hypot(1, slope),
    im: slope / Math.hypot(1, slope),
  })),
  { re: 0, im: 1 },
  MINUS_ONE,
];

/** One limit for each of the `DIRECTIONS`. */
export type HalfPlanes = readonly number[];

export function limitsOfPoints(points: readonly Complex[]): HalfPlanes {
  return DIRECTIONS.map((d) =>
    points.reduce((most, p) => Math.max(most, d.re * p.re + d.im * Math.abs(p.im)), -Infinity),
  );
}

export function intersect(first: HalfPlanes, ...others: HalfPlanes[]): HalfPlanes {
  return first.map((limit, k) => Math.min(limit, ...others.map((other) => other[k])));
}

/** The corners of the region's upper half, from its right end to its left. */
export function corners(limits: HalfPlanes): Complex[] {
  const [right, top, left] = [limits[0], limits[limits.length - 2], -limits[limits.length - 1]];
  let edge = [
    { re: right, im: 0 },
    { re: right, im: top },
    { re: left, im: top },
    { re: left, im: 0 },
  ];
  for (let k = 1; k < limits.length - 2; k++) edge = clip(edge, DIRECTIONS[k], limits[k]);
  return edge;
}

function clip(edge: readonly Complex[], direction: Complex, limit: number): Complex[] {
  const beyond = (p: Complex): number => direction.re * p.re + direction.im * p.im - limit;
  const kept: Complex[] = [];
  edge.forEach((p, i) => {
    const before = edge[(i || edge.length) - 1];
    if (beyond(p) > 0 !== beyond(before) > 0) {
      // Stepping from the nearer end keeps a corner near the origin exact, however far off the other is.
      const [from, to] = Math.abs(beyond(p)) < Math.abs(beyond(before)) ? [p, before] : [before, p];
      const share = beyond(from) / (beyond(from) - beyond(to));
      kept.push({ re: from.re + share * (to.re - from.re), im: from.im + share * (to.im - from.im) });
    }
    if (beyond(p) <= 0) kept.push(p);
  });
  return kept.length > 0 ? kept : [...edge];
}
