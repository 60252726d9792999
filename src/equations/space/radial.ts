/** Scattered nodes as a grid: derivatives and values come from a stencil of each node's nearest neighbours. */
import { InversionError } from '../../errors';
import type { Derivative } from '../problem/linear-form';
import type { Region } from '../problem/region';
import { type Grid, INTERIOR, type Position } from './grid';
import { type Neighbours, neighbours } from './neighbours';
import { type ScatteredNode, normalAt, type Outline, scatter } from './scatter';
import { type Basis, type Stencil, stencil } from './stencil';

export interface RadialDesign extends Basis {
  readonly spacing: number;
  /** Nodes in a stencil. */
  readonly width: number;
  /** The derivatives that will be asked for. */
  readonly derivatives: readonly Derivative[];
  /** For each part of the boundary, whether its condition holds a derivative in space. */
  readonly hasFlux: readonly boolean[];
}

/** Tuned: the highest wavenumber times the spacing. A lattice has π, but nodes at the boundary are closer. */
const WAVENUMBER = 4;

/** Tuned: the share of a stencil's nodes, the nearest to its centre, that take their derivatives from it. */
const SERVED_SHARE = 1 / 8;

interface Patch {
  readonly members: Int32Array;
  readonly weightsFor: Stencil;
}

const siteOf = ({ point, site }: ScatteredNode): Position => site ?? point;

function dot(weights: Float64Array, nodes: Int32Array, values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * values[nodes[j]];
  return sum;
}

/** Each node's patch. One serves the nodes near its centre, which divides the factoring among them (Shankar 2017). */
function patchesOf(nodes: readonly ScatteredNode[], search: Neighbours, design: RadialDesign): Patch[] {
  const patches = new Array<Patch>(nodes.length);
  const isInterior = (node: number): number => Number(nodes[node].part === INTERIOR);
  for (const centre of [...nodes.keys()].sort((a, b) => isInterior(b) - isInterior(a))) {
    if (patches[centre] || nodes[centre].site) continue;
    const members = search.nearest(nodes[centre].point, design.width);
    const patch = {
      members: Int32Array.from(members),
      weightsFor: stencil(
        members.map((node) => siteOf(nodes[node])),
        design,
      ),
    };
    for (const node of members.slice(0, Math.ceil(SERVED_SHARE * design.width))) patches[node] ??= patch;
  }
  return nodes.map(({ site }, node) => patches[site ? node - 1 : node]);
}

export function radialGrid(region: Region, outline: Outline, design: RadialDesign): Grid {
  const { spacing, width } = design;
  const nodes = scatter(region, outline, spacing, design.hasFlux);
  if (nodes.length < width) {
    throw new InversionError(
      'argument',
      `A stencil of ${width} is more than the ${nodes.length} nodes. Raise the resolution.`,
    );
  }
  const points = nodes.map(({ point }) => point);
  const search = neighbours(spacing);
  const sites = nodes.map(siteOf);
  const ownerOf = (node: number): number => (nodes[node].site ? node - 1 : node);
  sites.forEach(search.add);
  const patches = patchesOf(nodes, search, design);
  const derivatives = new Map(design.derivatives.map((derivative) => [`${derivative}`, derivative]));
  const weights = new Map(
    [...derivatives].map(([key, derivative]) => [
      key,
      points.map((point, node) => patches[node].weightsFor(derivative, point)),
    ]),
  );
  const rowsOf = (derivative: Derivative): Float64Array[] => weights.get(`${derivative}`) as Float64Array[];
  const interpolatorAt = (point: Position): ((values: Float64Array) => number) => {
    const { members, weightsFor } = patches[search.nearest(point, 1)[0]];
    const row = weightsFor([], point);
    return (values) => dot(row, members, values);
  };

  return {
    points,
    sites,
    parts: nodes.map(({ part }) => part),
    resolution: outline.bounds.map(([low, high]) => Math.round((high - low) / spacing)),
    wavenumbers: outline.bounds.map(() => WAVENUMBER / spacing),
    normal: (node) => normalAt(region, nodes[node]),
    differentiate: (derivative, values) => {
      if (derivative.length === 0) return values.map((_, node) => values[ownerOf(node)]);
      const rows = rowsOf(derivative);
      const slopes = new Float64Array(values.length);
      for (let node = 0; node < slopes.length; node++) slopes[node] = dot(rows[node], patches[node].members, values);
      return slopes;
    },
    sparse: (derivative) => (add) => {
      if (derivative.length === 0) points.forEach((_, node) => add(node, ownerOf(node), 1));
      else {
        rowsOf(derivative).forEach((row, node) =>
          row.forEach((weight, j) => add(node, patches[node].members[j], weight)),
        );
      }
    },
    valueAt: (values, point) => interpolatorAt(point)(values),
    resample: (functions, finer) => {
      const interpolators = finer.points.map(interpolatorAt);
      return functions.map((values) => Float64Array.from(interpolators, (interpolate) => interpolate(values)));
    },
  };
}
