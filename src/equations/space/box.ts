/** A box in up to three dimensions as a product of Chebyshev axes. With no axes it is a single node. */
import type { Entries } from '../../operators/linear/sparse';
import type { Derivative } from '../problem/linear-form';
import type { Interval } from '../problem/region';
import { product } from '../product';
import { type ChebyshevAxis, chebyshevAxis, interpolation } from './chebyshev';
import { type Grid, INTERIOR, sideNormal } from './grid';
import { along, alongEach, strideOf } from './tensor';

export interface BoxGrid extends Grid {
  readonly axes: readonly ChebyshevAxis[];
  /** Nodes along each axis. */
  readonly lengths: readonly number[];
  /** Each node's place along each axis. */
  readonly indices: readonly (readonly number[])[];
}

/** Derived: the largest eigenvalue of the second derivative on [−1, 1] is 0.047·n⁴ (Weideman and Trefethen 1988). */
const WAVENUMBER = Math.sqrt(0.05);

/** Three-point differences on the same nodes, whose spectrum is within a factor 2.5 of collocation's (Orszag 1980). */
function differences(
  { axes, lengths, indices }: Pick<BoxGrid, 'axes' | 'lengths' | 'indices'>,
  derivative: Derivative,
): Entries {
  const [axis, other = axis] = derivative;
  return (add) =>
    indices.forEach((index, node) => {
      if (axis === undefined) return add(node, node, 1);
      if (other !== axis) return;
      const { nodes } = axes[axis];
      const middle = Math.min(Math.max(index[axis], 1), nodes.length - 2);
      const places = [middle - 1, middle, middle + 1];
      for (const place of places) {
        const [a, b] = places.filter((rest) => rest !== place).map((rest) => nodes[rest]);
        const numerator = derivative.length === 2 ? 2 : 2 * nodes[index[axis]] - a - b;
        const column = node + (place - index[axis]) * strideOf(lengths, axis);
        add(node, column, numerator / ((nodes[place] - a) * (nodes[place] - b)));
      }
    });
}

/** Where sides meet, the first that has a condition imposes it. On a side without one, the equation holds. */
export function boxGrid(
  box: readonly Interval[],
  resolution: readonly number[],
  hasCondition: readonly boolean[],
): BoxGrid {
  const axes = box.map((interval, axis) => chebyshevAxis(resolution[axis], interval));
  const lengths = resolution.map((n) => n + 1);
  const indices = product(axes.map(({ nodes }) => [...nodes.keys()]));
  const points = product(axes.map(({ nodes }) => nodes));
  const parts = indices.map((index) => {
    const part = hasCondition.findIndex((has, side) => has && index[side >> 1] === (side & 1) * resolution[side >> 1]);
    return part < 0 ? INTERIOR : part;
  });
  const interpolate = (targets: readonly (readonly number[])[]): Float64Array[] =>
    axes.map(({ nodes }, axis) => interpolation(nodes, targets[axis]));
  return {
    axes,
    lengths,
    indices,
    parts,
    resolution,
    points,
    sites: points,
    wavenumbers: box.map(([low, high], axis) => (2 * WAVENUMBER * resolution[axis] ** 2) / (high - low)),
    normal: (node) => sideNormal(parts[node], box.length),
    differentiate: (derivative, values) =>
      [...new Set(derivative)].reduce((result, axis) => {
        const order = derivative.filter((other) => other === axis).length;
        return along(axes[axis].derivatives[order], result, lengths, axis);
      }, values),
    sparse: (derivative) => differences({ axes, lengths, indices }, derivative),
    valueAt: (values, point) => alongEach(interpolate(point.map((x) => [x])), values, lengths)[0],
    resample: (functions, finer) => {
      const matrices = interpolate((finer as BoxGrid).axes.map(({ nodes }) => nodes));
      return functions.map((values) => alongEach(matrices, values, lengths));
    },
  };
}
