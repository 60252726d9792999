/**
 * Nodes for a region given by inequalities: evenly spaced ones on its boundary, and a shaken lattice inside.
 * The boundary is found once, on a lattice much finer than any grid, so that a small hole is not passed over.
 */
import { InversionError } from '../../errors';
import { edgeBetween } from '../problem/crossings';
import { contains, evenlySpaced, type Interval, type Region } from '../problem/region';
import { product } from '../product';
import { INTERIOR, type Position, sideNormal } from './grid';
import { type Neighbours, neighbours, squaredDistance } from './neighbours';
import { strideOf } from './tensor';

export interface ScatteredNode {
  readonly point: Position;
  /** As in `Grid.parts`. */
  readonly part: number;
  /** For a ghost, where it lies. It follows the node at its point. */
  readonly site?: Position;
}

export interface Outline {
  /** Points all over the boundary, those on the box's corners and edges first. */
  readonly boundary: readonly ScatteredNode[];
  /** The smallest box round the region. */
  readonly bounds: readonly Interval[];
  /** The region's length, area or volume. */
  readonly measure: number;
}

/** Tuned: intervals of the fine lattice along each axis, by dimension. */
const FINE_LATTICE = [0, 8192, 400, 64];
/** Tuned: in units of the spacing: between boundary nodes, and from them to any other. */
const [BOUNDARY_GAP, CLEARANCE] = [0.8, 0.45];
/** Tuned: from a node of the boundary to its ghost, in units of the spacing. */
const GHOST_DISTANCE = 0.8;
/** Tuned: slopes that differ by this share across a point mark a corner; a smooth edge stays far below. */
const CORNER = 0.01;
/** Tuned: how far a lattice node is moved, in spacings. A few straight rows do not determine a polynomial. */
const SHAKE = 0.15;
/** Derived: the fractional parts of multiples of these are evenly spread (Roberts's sequence). */
const IRRATIONALS = [0.8191725134, 0.6710436067, 0.5497004779];

/** Tuned: shares of the box: a step off a side, one along it that is long enough for a tangent curve to leave it. */
const [OFF_SIDE, ALONG_SIDE] = [1e-12, 1e-4];

const sidesAt = ({ box }: Region, point: Position): number[] =>
  box.flatMap((ends, axis) => (ends.includes(point[axis]) ? [2 * axis + ends.indexOf(point[axis])] : []));

/** A side of the box still belongs to a region whose inequality, such as x > 0, only repeats it. */
function isInside(region: Region, point: Position): boolean {
  const { box, level = (): number => -1 } = region;
  const value = level(point);
  if (value !== 0 || sidesAt(region, point).length === 0) return value < 0;
  const beside = point.map((x, axis) => {
    const [low, high] = box[axis];
    return x + (high - low) * (x === low ? OFF_SIDE : x === high ? -OFF_SIDE : ALONG_SIDE);
  });
  return level(beside) < 0;
}

/** The boundary's points on the lines of a lattice. */
function boundaryOn(
  region: Region,
  lines: readonly number[][],
  points: readonly Position[],
  inside: readonly boolean[],
): ScatteredNode[] {
  const lengths = lines.map(({ length }) => length);
  const found: ScatteredNode[] = [];
  lines.forEach((line, axis) => {
    const stride = strideOf(lengths, axis);
    points.forEach((point, node) => {
      for (let step = -1; step <= 1 && inside[node]; step += 2) {
        const beyond = line[(Math.floor(node / stride) % line.length) + step];
        if (beyond === undefined) found.push({ point, part: sidesAt(region, point)[0] });
        else if (!inside[node + step * stride]) {
          const edge = edgeBetween((x) => isInside(region, point.with(axis, x)), point[axis], beyond);
          found.push({ point: point.with(axis, edge), part: 2 * lines.length });
        }
      }
    });
  });
  return found;
}

export function outlineOf(region: Region): Outline {
  const { box } = region;
  const lines = box.map((interval) => evenlySpaced(interval, FINE_LATTICE[box.length]));
  const points = product(lines);
  const inside = points.map((point) => isInside(region, point));
  const boundary = boundaryOn(region, lines, points, inside);
  if (boundary.length === 0) {
    throw new InversionError('argument', 'domain.inside holds nowhere in the box, or only in a speck of it.');
  }
  const surfacesThrough = ({ point, part }: ScatteredNode): number =>
    sidesAt(region, point).length + Number(part === 2 * box.length);
  const ranked = boundary.map((node) => ({ node, rank: surfacesThrough(node) })).sort((a, b) => b.rank - a.rank);
  const extreme = (pick: typeof Math.min, axis: number): number =>
    boundary.reduce((best, { point }) => pick(best, point[axis]), boundary[0].point[axis]);
  return {
    boundary: ranked.map(({ node }) => node),
    bounds: box.map((_, axis) => [extreme(Math.min, axis), extreme(Math.max, axis)]),
    measure: box.reduce((size, [low, high]) => size * (high - low), inside.filter(Boolean).length / points.length),
  };
}

/**
 * Nodes about `spacing` apart, in lattice order. Where a condition holds a derivative, one-sided stencils would leave
 * modes that blow up. So a ghost outside takes the condition, and the equation holds on the boundary as well
 * (Flyer, Barnett and Wicker 2016).
 */
export function scatter(
  region: Region,
  { boundary, bounds }: Outline,
  spacing: number,
  hasFlux: readonly boolean[],
): ScatteredNode[] {
  const nodes: ScatteredNode[] = [];
  const placed: Neighbours = neighbours(spacing);
  const place = (node: ScatteredNode, gap: number): void => {
    if (placed.within(node.point, gap * spacing).length > 0) return;
    placed.add(node.point);
    nodes.push(node);
  };
  for (const node of boundary) if (!hasFlux[node.part] || hasNormal(region, node)) place(node, BOUNDARY_GAP);
  const lines = bounds.map(([low, high]) =>
    evenlySpaced([low, high], Math.max(2, Math.round((high - low) / spacing))).slice(1, -1),
  );
  product(lines).forEach((corner, k) => {
    const point = corner.map((x, axis) => x + SHAKE * spacing * (2 * ((k * IRRATIONALS[axis]) % 1) - 1));
    if (isInside(region, point)) place({ point, part: INTERIOR }, CLEARANCE);
  });
  const row = (x: number): number => Math.round(x / spacing);
  nodes.sort((a, b) => a.point.map((x, axis) => row(x) - row(b.point[axis])).find(Boolean) ?? 0);
  return nodes.flatMap((node) => {
    if (!hasFlux[node.part]) return [node];
    const site = normalAt(region, node).map((slope, axis) => node.point[axis] + GHOST_DISTANCE * spacing * slope);
    const hasRoom = site.every(Number.isFinite) && placed.within(site, CLEARANCE * spacing).length === 0;
    if (!hasRoom || contains(region, site)) return [node];
    placed.add(site);
    return [
      { ...node, part: INTERIOR },
      { ...node, site },
    ];
  });
}

/** The level's slopes, by differences from `back` steps behind the point to `ahead` steps beyond it. */
function slopesAt({ box, level = (): number => 0 }: Region, point: Position, back: number, ahead: number): number[] {
  return box.map(([low, high], axis) => {
    const step = Math.cbrt(Number.EPSILON) * (high - low);
    const rise =
      level(point.with(axis, point[axis] + ahead * step)) - level(point.with(axis, point[axis] - back * step));
    return rise / ((back + ahead) * step);
  });
}

/** False at a corner between two inequalities, where a condition on u_n has no meaning. */
function hasNormal(region: Region, { point, part }: ScatteredNode): boolean {
  if (part < 2 * region.box.length) return true;
  const [behind, beyond] = [slopesAt(region, point, 1, 0), slopesAt(region, point, 0, 1)];
  return !(Math.sqrt(squaredDistance(behind, beyond)) > CORNER * Math.hypot(...behind, ...beyond));
}

/** The outward unit normal at a node of the boundary: the side's, or the direction in which the level rises. */
export function normalAt(region: Region, { point, part }: ScatteredNode): Position {
  if (part < 2 * region.box.length) return sideNormal(part, region.box.length);
  const gradient = slopesAt(region, point, 1, 1);
  return gradient.map((slope) => slope / Math.hypot(...gradient));
}
