/** Convex polygons, with their corners in anticlockwise order. */
import type { Complex } from '../../numbers/arithmetic';
import { distance, minus, plus, polar, scaled } from '../../numbers/plane';

export type Polygon = readonly Complex[];

/** All that lies within `angle` of the ray that runs left from `apex`. */
export interface Wedge {
  readonly apex: Complex;
  readonly angle: number;
}

const cross = (a: Complex, b: Complex): number => a.re * b.im - a.im * b.re;
const dot = (a: Complex, b: Complex): number => a.re * b.re + a.im * b.im;

/** Interpolates from the nearer end, since an edge may span many orders of magnitude. */
function crossing(a: Complex, b: Complex, sideA: number, sideB: number): Complex {
  return Math.abs(sideA) > Math.abs(sideB)
    ? crossing(b, a, sideB, sideA)
    : plus(a, scaled(minus(b, a), sideA / (sideA - sideB)));
}

/** The part left of the line through `pivot` along `direction`. Where the pivot is on its edge it becomes a corner. */
export function clip(polygon: Polygon, pivot: Complex, direction: Complex): Polygon {
  const sides = polygon.map((corner) => cross(direction, minus(corner, pivot)));
  if (sides.every((side) => side >= 0)) return polygon;
  const first = sides.findIndex((side, k) => side > 0 && !(sides.at(k - 1)! > 0));
  if (first < 0) return [];
  const at = (k: number): number => (k + polygon.length) % polygon.length;
  const meet = (j: number, k: number): Complex => {
    const { re, im } = crossing(polygon[at(j)], polygon[at(k)], sides[at(j)], sides[at(k)]);
    // A cut along an axis is exact, so that no sliver is left on its other side.
    return { re: direction.re === 0 ? pivot.re : re, im: direction.im === 0 ? pivot.im : im };
  };
  const kept = [meet(first - 1, first)];
  let k = first;
  for (; sides[at(k)] > 0; k++) kept.push(polygon[at(k)]);
  const exit = meet(k - 1, k);
  const onEdge = dot(direction, minus(exit, pivot)) < 0 && dot(direction, minus(kept[0], pivot)) > 0;
  return [...kept, exit, ...(onEdge ? [pivot] : [])];
}

export const halves = (polygon: Polygon, pivot: Complex, direction: Complex): Polygon[] => [
  clip(polygon, pivot, direction),
  clip(polygon, pivot, scaled(direction, -1)),
];

/** The polygon without the wedge, as at most two convex pieces. */
export function withoutWedge(polygon: Polygon, { apex, angle }: Wedge): Polygon[] {
  const [above, rest] = halves(polygon, apex, polar(1, -angle));
  const [inside, below] = halves(rest, apex, polar(1, angle));
  return inside.length === 0 ? [polygon] : [above, below].filter((piece) => piece.length > 0);
}

export function contains(polygon: Polygon, point: Complex): boolean {
  return polygon.every((corner, k) => {
    const next = polygon[(k + 1) % polygon.length];
    return (
      cross(minus(next, corner), minus(point, distance(point, corner) < distance(point, next) ? corner : next)) >= 0
    );
  });
}

export function rectangle(left: number, right: number, halfHeight: number): Polygon {
  return [
    { re: right, im: -halfHeight },
    { re: right, im: halfHeight },
    { re: left, im: halfHeight },
    { re: left, im: -halfHeight },
  ];
}

/** 1 for the upper half plane and −1 for the lower. */
export type Side = 1 | -1;

/** The polygon or segment with these corners (x, y) in the upper half plane, or its mirror image in the lower. */
export function onSide(side: Side, ...corners: (readonly [number, number])[]): Polygon {
  const polygon = corners.map(([re, y]) => ({ re, im: side * y }));
  return side > 0 || polygon.length <= 2 ? polygon : polygon.reverse();
}

export const centreOf = (polygon: Polygon): Complex => scaled(polygon.reduce(plus), 1 / polygon.length);

export const rightOf = (polygon: Polygon, re: number): Polygon => clip(polygon, { re, im: 0 }, { re: 0, im: -1 });
export const rightmost = (polygon: Polygon): Complex => polygon.reduce((a, b) => (b.re > a.re ? b : a));
