/** Scattered nodes as a grid: derivatives and values come from a stencil of each node's nearest neighbours. */
import { InversionError } from '../../errors';
import type { Derivative } from '../problem/linear-form';
import type { Region } from '../problem/region';
import type { Grid, Position } from './grid';
import { neighbours } from './neighbours';
import { normalAt, type Outline, scatter } from './scatter';
import { type Basis, type Stencil, stencil } from './stencil';

export interface RadialDesign extends Basis {
  readonly spacing: number;
  /** Nodes in a stencil. */
  readonly width: number;
  /** The derivatives that will be asked for. */
  readonly derivatives: readonly Derivative[];
}

/** A stencil's second derivative is exact on no wave shorter than two spacings; nodes at the boundary are closer. */
const WAVENUMBER = 4;

function dot(weights: Float64Array, nodes: readonly number[], values: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += weights[j] * values[nodes[j]];
  return sum;
}

export function radialGrid(region: Region, outline: Outline, design: RadialDesign): Grid {
  const { spacing, width } = design;
  const nodes = scatter(region, outline, spacing);
  if (nodes.length < width) {
    throw new InversionError('argument', `A stencil of ${width} is more than the ${nodes.length} nodes. Raise the resolution.`);
  }
  const points = nodes.map(({ point }) => point);
  const search = neighbours(spacing);
  points.forEach(search.add);
  const around = points.map((point) => search.nearest(point, width));
  const stencilOf = (node: number): Stencil => stencil(around[node].map((index) => points[index]), design);

  const weights = new Map(design.derivatives.map((derivative) => [`${derivative}`, [] as Float64Array[]]));
  const derivatives = [...new Map(design.derivatives.map((derivative) => [`${derivative}`, derivative])).values()];
  points.forEach((point, node) => {
    const weightsFor = stencilOf(node);
    for (const derivative of derivatives) weights.get(`${derivative}`)?.push(weightsFor(derivative, point));
  });
  const rowsOf = (derivative: Derivative): Float64Array[] => weights.get(`${derivative}`) as Float64Array[];

  // Each target is served by the stencil of its nearest node, which is factored once for all of them.
  const interpolate = (functions: readonly Float64Array[], targets: readonly Position[]): Float64Array[] => {
    const served = new Map<number, number[]>();
    targets.forEach((target, k) => {
      const [node] = search.nearest(target, 1);
      served.set(node, [...(served.get(node) ?? []), k]);
    });
    const results = functions.map(() => new Float64Array(targets.length));
    for (const [node, indices] of served) {
      const weightsFor = stencilOf(node);
      for (const k of indices) {
        const row = weightsFor([], targets[k]);
        functions.forEach((values, f) => (results[f][k] = dot(row, around[node], values)));
      }
    }
    return results;
  };

  return {
    points,
    parts: nodes.map(({ part }) => part),
    resolution: outline.bounds.map(([low, high]) => Math.round((high - low) / spacing)),
    wavenumbers: outline.bounds.map(() => WAVENUMBER / spacing),
    normal: (node) => normalAt(region, nodes[node]),
    differentiate: (derivative, values) => {
      if (derivative.length === 0) return values;
      const rows = rowsOf(derivative);
      return values.map((_, node) => dot(rows[node], around[node], values));
    },
    sparse: (derivative) => (add) => {
      if (derivative.length === 0) points.forEach((_, node) => add(node, node, 1));
      else rowsOf(derivative).forEach((row, node) => row.forEach((weight, j) => add(node, around[node][j], weight)));
    },
    valueAt: (values, point) => interpolate([values], [point])[0][0],
    resample: (functions, finer) => interpolate(functions, finer.points),
  };
}
