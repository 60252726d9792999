/** A formula's values at the nodes of a grid. */
import { InversionError } from '../../errors';
import { toText } from '../../formula/print';
import type { Formula } from '../../formula/tree';
import { crossings } from '../problem/crossings';
import { compile, dependsOnlyOn } from '../problem/real';
import type { Region } from '../problem/region';
import { triggersIn } from '../problem/switches';
import { product } from '../product';
import { between, legendreValues, nodesOf, panelRule } from '../time/legendre';
import type { BoxGrid } from './box';
import { type Grid, INTERIOR, type Position } from './grid';
import { alongEach } from './tensor';

/** Tuned: 32 Gauss nodes integrate a polynomial of degree n over this many of its Chebyshev intervals. */
const INTERVALS_PER_PANEL = 6;

export const placeName = (axes: readonly string[], point: Position): string =>
  axes.map((name, axis) => `${name} = ${Number(point[axis].toPrecision(6))}`).join(', ');

/** The values at the given nodes, and zero at the others. */
export function sampleAt(
  formula: Formula,
  { axes }: Region,
  { points }: Pick<Grid, 'points'>,
  nodes: Iterable<number>,
): Float64Array {
  const f = compile(formula, axes);
  const values = new Float64Array(points.length);
  for (const node of nodes) {
    values[node] = f(points[node]);
    if (Number.isFinite(values[node])) continue;
    const place = axes.length > 0 ? ` at ${placeName(axes, points[node])}` : '';
    throw new InversionError('singular', `${toText(formula)} has no finite real value${place}.`);
  }
  return values;
}

function kinksAlong(formula: Formula, { axes, box }: Region, axis: number): number[] {
  const triggers = triggersIn(formula).filter((trigger) => dependsOnlyOn(trigger, axes[axis]));
  return triggers.flatMap((trigger) => crossings(trigger, axes[axis], box[axis]));
}

/** Quadrature nodes that respect the kinks, and the matrix from values there to their projection at the nodes. */
function projection(
  nodes: readonly number[],
  kinks: readonly number[],
  degree: number,
): { at: number[]; matrix: Float64Array } {
  const { centre, half } = between(nodes[0], nodes[nodes.length - 1]);
  const ends = [...nodes.filter((_, j) => j % INTERVALS_PER_PANEL === 0), centre + half, ...kinks].sort(
    (a, b) => a - b,
  );
  const panels = ends
    .slice(1)
    .map((end, k) => between(ends[k], end))
    .filter((panel) => panel.half > 0);
  const at = panels.flatMap(nodesOf);
  const weights = panels.flatMap((panel) => [...panelRule().analysis[0]].map((weight) => (weight * panel.half) / half));
  const polynomials = (x: number): number[] => legendreValues((x - centre) / half, degree + 1);
  const columns = at.map(polynomials);
  const matrix = new Float64Array(nodes.length * at.length);
  nodes.map(polynomials).forEach((row, i) =>
    columns.forEach((column, j) => {
      let kernel = 0;
      for (let k = 0; k <= degree; k++) kernel += (2 * k + 1) * row[k] * column[k];
      matrix[i * at.length + j] = weights[j] * kernel;
    }),
  );
  return { at, matrix };
}

/**
 * `sampleAt` for data that the equation smooths. Samples of a jump or a kink misstate its integrals against smooth
 * functions at first or second order, and the solution inherits that. A projection on polynomials keeps them.
 */
export function sampleData(formula: Formula, region: Region, grid: Grid, nodes: Iterable<number>): Float64Array {
  const values = sampleAt(formula, region, grid, nodes);
  const kinks = region.level ? [] : region.axes.map((_, axis) => kinksAlong(formula, region, axis));
  if (kinks.flat().length === 0) return values;
  const rules = (grid as BoxGrid).axes.map((axis, k) =>
    kinks[k].length > 0
      ? projection(axis.nodes, kinks[k], axis.nodes.length - 3)
      : { at: axis.nodes, matrix: axis.derivatives[0] },
  );
  const samples = Float64Array.from(product(rules.map(({ at }) => at)), compile(formula, region.axes));
  if (!samples.every(Number.isFinite)) return values;
  const projected = alongEach(
    rules.map(({ matrix }) => matrix),
    samples,
    rules.map(({ at }) => at.length),
  );
  for (const node of nodes) if (grid.parts[node] === INTERIOR) values[node] = projected[node];
  return values;
}
