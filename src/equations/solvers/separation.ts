/**
 * Whether a system on a box has the form a(s) + b(s)·(L₁ + L₂ + L₃), with each L acting along one axis and constant
 * boundary conditions. It is decided from the weights at the nodes, so it does not depend on how they were written.
 */
import { EPSILON, largestEntry } from '../../operators/linear/vector';
import type { BoxGrid } from '../space/box';
import { INTERIOR } from '../space/grid';
import { strideOf } from '../space/tensor';
import { isIdentity, type System, type SystemTerm } from '../system';

/** An operator along one axis. */
export interface AxisOperator {
  /** The weights of the derivatives of order 0, 1 and 2 at each node of the axis. */
  readonly weights: readonly Float64Array[];
  /** At the low and the high end, the weights of u and of its derivative in the condition, if there is one. */
  readonly ends: readonly (readonly number[] | undefined)[];
}

export interface Separation {
  /** a(s) = Σ mass[g]·symbol[g](s) and b(s) = Σ stiffness[g]·symbol[g](s). */
  readonly mass: readonly number[];
  readonly stiffness: readonly number[];
  readonly axes: readonly AxisOperator[];
  /** What each row must be divided by to take this form. */
  readonly divisors: Float64Array;
}

/** Tuned: weights that agree to this share of the largest differ only by the rounding of their formulas. */
const ROUNDING = 8 * EPSILON;

/** The weights of u and of its derivative on one side, if they are all of its condition and are constant. */
function sideCondition({ grid, operators, terms }: System, part: number): number[] | 'free' | 'coupled' {
  const rows = [...grid.parts.keys()].filter((node) => grid.parts[node] === part);
  if (rows.length === 0) return 'free';
  const condition = [0, 0];
  for (const { operator, derivative, weights } of terms) {
    if (rows.every((node) => weights[node] === 0)) continue;
    const isConstant = rows.every((node) => weights[node] === weights[rows[0]]);
    if (!isIdentity(operators[operator]) || !isConstant || derivative.some((axis) => axis !== part >> 1))
      return 'coupled';
    condition[derivative.length] = weights[rows[0]];
  }
  return condition;
}

/** The weight of the highest derivative of u in time, where it is nowhere zero. */
function divisorsOf({ grid, operators, terms }: System): Float64Array {
  const usable = ({ derivative, weights }: SystemTerm): boolean =>
    derivative.length === 0 && weights.every((weight, node) => weight !== 0 || grid.parts[node] !== INTERIOR);
  const [leading] = terms.filter(usable).sort((a, b) => operators[b.operator].order - operators[a.operator].order);
  return Float64Array.from(grid.parts, (part, node) => (leading && part === INTERIOR ? leading.weights[node] : 1));
}

/** Writes each row as a multiple of one of them, if they are all parallel. */
function commonDirection(
  rows: readonly Float64Array[],
  noise: readonly number[],
): { factors: number[]; common: Float64Array } | undefined {
  const sizes = rows.map(largestEntry);
  const common = rows[sizes.indexOf(Math.max(...sizes))];
  const pivot = common.findIndex((entry) => Math.abs(entry) === Math.max(...sizes));
  const factors = rows.map((row) => (common[pivot] === 0 ? 0 : row[pivot] / common[pivot]));
  const isParallel = (row: Float64Array, g: number): boolean =>
    row.every((entry, i) => Math.abs(entry - factors[g] * common[i]) <= ROUNDING * Math.max(sizes[g], noise[g]));
  return rows.every(isParallel) ? { factors, common } : undefined;
}

export function separation(system: System): Separation | undefined {
  const grid = system.grid as BoxGrid;
  const { lengths, indices, parts } = grid;
  const sides = lengths.flatMap((_, axis) => [sideCondition(system, 2 * axis), sideCondition(system, 2 * axis + 1)]);
  if (sides.includes('coupled') || system.terms.some(({ derivative }) => new Set(derivative).size > 1)) {
    return undefined;
  }
  const divisors = divisorsOf(system);
  const [size, centre] = [parts.length, lengths.reduce((node, length) => node * length + (length >> 1), 0)];

  // One row for each operator in time: a block for u less its weight at the centre, then two blocks for each axis.
  const rows = system.operators.map(() => new Float64Array(size * (1 + 2 * lengths.length)));
  const mass = system.operators.map(() => 0);
  for (const { operator, derivative, weights } of system.terms) {
    const block = derivative.length === 0 ? 0 : 2 * derivative[0] + derivative.length;
    if (block === 0) mass[operator] = weights[centre] / divisors[centre];
    const offset = block === 0 ? mass[operator] : 0;
    parts.forEach((part, node) => {
      if (part === INTERIOR) rows[operator][block * size + node] = weights[node] / divisors[node] - offset;
    });
  }
  const direction = commonDirection(rows, mass.map(Math.abs));
  if (!direction) return undefined;

  const blockOf = (axis: number, order: number): Float64Array =>
    direction.common.subarray(order === 0 ? 0 : (2 * axis + order) * size).subarray(0, size);
  const axes = lengths.map((length, axis): AxisOperator => ({
    weights: [0, 1, 2].map((order) =>
      new Float64Array(length).map(
        (_, j) => blockOf(axis, order)[centre + (j - (length >> 1)) * strideOf(lengths, axis)],
      ),
    ),
    ends: sides.slice(2 * axis, 2 * axis + 2).map((side) => (Array.isArray(side) ? side : undefined)),
  }));
  const matches = (block: Float64Array, slack: number, expected: (index: readonly number[]) => number): boolean =>
    block.every(
      (weight, node) => parts[node] !== INTERIOR || Math.abs(weight - expected(indices[node])) <= ROUNDING * slack,
    );
  const reaction = blockOf(0, 0);
  const isSum = matches(reaction, largestEntry(reaction) + Math.abs(mass[direction.factors.indexOf(1)] ?? 0), (index) =>
    axes.reduce((sum, { weights }, axis) => sum + weights[0][index[axis]], 0),
  );
  const actsAlone = axes.every(({ weights }, axis) =>
    [1, 2].every((order) =>
      matches(blockOf(axis, order), largestEntry(weights[order]), (index) => weights[order][index[axis]]),
    ),
  );
  return isSum && actsAlone ? { mass, stiffness: direction.factors, axes, divisors } : undefined;
}
