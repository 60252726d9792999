/**
 * Nodes for a region given by inequalities: evenly spaced ones on its boundary, and a shaken lattice inside.
 * The boundary is found once, on a lattice much finer than any grid, so that a small hole is not passed over.
 */
import { InversionError } from '../../errors';
import { edgeBetween } from '../problem/crossings';
import type { Interval, Region } from '../problem/region';
import { INTERIOR, type Position, sideNormal } from './grid';
import { type Neighbours, neighbours } from './neighbours';
import { product, strideOf } from './tensor';

export interface Node {
  readonly point: Position;
  /** As in `Grid.parts`. */
  readonly part: number;
}

export interface Outline {
  /** Points all over the boundary, those on the box's corners and edges first. */
  readonly boundary: readonly Node[];
  /** The smallest box round the region. */
  readonly bounds: readonly Interval[];
  /** The region's length, area or volume. */
  readonly measure: number;
}

/** Intervals of the fine lattice along each axis, by dimension. */
const FINE_LATTICE = [0, 8192, 400, 64];
/** In units of the spacing: between boundary nodes, and from them to any other. Closer nodes there steady the stencils. */
const [BOUNDARY_GAP, CLEARANCE] = [0.8, 0.45];
/** How far a lattice node is moved, in units of the spacing. Nodes in a few straight rows do not determine a polynomial. */
const SHAKE = 0.15;
/** The fractional parts of multiples of these are evenly spread (Roberts's sequence). */
const IRRATIONALS = [0.8191725134, 0.6710436067, 0.5497004779];

const isInside = ({ level }: Region, point: Position): boolean => level === undefined || level(point) < 0;

export const evenlySpaced = ([low, high]: Interval, intervals: number): number[] =>
  Array.from({ length: intervals + 1 }, (_, j) => (j === intervals ? high : low + ((high - low) * j) / intervals));

export function outlineOf(region: Region): Outline {
  const { box } = region;
  const n = FINE_LATTICE[box.length];
  const lines = box.map((interval) => evenlySpaced(interval, n));
  const points = product(lines);
  const inside = points.map((point) => isInside(region, point));
  const strides = box.map((_, axis) => strideOf(lines.map(() => n + 1), axis));
  const sidesAt = (point: Position): number[] => box.flatMap((ends, axis) => [0, 1].filter((end) => point[axis] === ends[end]).map((end) => 2 * axis + end));
  const found: (Node & { rank: number })[] = [];
  points.forEach((point, node) => {
    if (!inside[node]) return;
    strides.forEach((stride, axis) => {
      const place = Math.floor(node / stride) % (n + 1);
      for (const step of [-1, 1]) {
        const beyond = lines[axis][place + step];
        if (beyond !== undefined && inside[node + step * stride]) continue;
        const sides = sidesAt(point);
        if (beyond === undefined) found.push({ point, part: sides[0], rank: sides.length });
        else {
          const edge = edgeBetween((x) => isInside(region, point.with(axis, x)), point[axis], beyond);
          found.push({ point: point.with(axis, edge), part: 2 * box.length, rank: sides.length + 1 });
        }
      }
    });
  });
  if (found.length === 0) throw new InversionError('argument', 'domain.inside holds nowhere in the box, or only in a speck of it.');
  const bounds = box.map((_, axis): Interval => found.reduce<Interval>(([low, high], { point }) =>
    [Math.min(low, point[axis]), Math.max(high, point[axis])], [Infinity, -Infinity]));
  const measure = box.reduce((size, [low, high]) => size * (high - low), inside.filter(Boolean).length / points.length);
  return { boundary: found.sort((a, b) => b.rank - a.rank), bounds, measure };
}

/** Nodes about `spacing` apart, in lattice order. */
export function scatter(region: Region, { boundary, bounds }: Outline, spacing: number): Node[] {
  const nodes: Node[] = [];
  const placed: Neighbours = neighbours(spacing);
  const place = (node: Node, gap: number): void => {
    if (placed.within(node.point, gap * spacing).length > 0) return;
    placed.add(node.point);
    nodes.push(node);
  };
  for (const node of boundary) place(node, BOUNDARY_GAP);
  const lines = bounds.map(([low, high]) => evenlySpaced([low, high], Math.max(2, Math.round((high - low) / spacing))).slice(1, -1));
  product(lines).forEach((corner, k) => {
    const point = corner.map((x, axis) => x + SHAKE * spacing * (2 * ((k * IRRATIONALS[axis]) % 1) - 1));
    if (isInside(region, point)) place({ point, part: INTERIOR }, CLEARANCE);
  });
  const row = (x: number): number => Math.round(x / spacing);
  return nodes.sort((a, b) => a.point.map((x, axis) => row(x) - row(b.point[axis])).find(Boolean) ?? 0);
}

/** The outward unit normal at a node of the boundary: the side's, or the direction in which the level rises. */
export function normalAt({ box, level }: Region, { point, part }: Node): Position {
  if (!level || part < 2 * box.length) return sideNormal(part, box.length);
  const gradient = box.map(([low, high], axis) => {
    const step = Math.cbrt(Number.EPSILON) * (high - low);
    return (level(point.with(axis, point[axis] + step)) - level(point.with(axis, point[axis] - step))) / step;
  });
  return gradient.map((slope) => slope / Math.hypot(...gradient));
}
