/**
 * The left-hand side on a grid, one row for each node: Σ symbol(s)·weights·derivative, where the weights come from the
 * equation at some nodes and from the boundary conditions at the others.
 */
import { InversionError } from '../errors';
import { addScaled, type Complex, type ComplexVector, zeros } from '../operators/linear/vector';
import { type Derivative, type LinearForm, NORMAL, operatorKey, type TimeOperator } from './problem/linear-form';
import type { Model } from './problem/model';
import { missingCondition } from './problem/sides';
import { type Grid, INTERIOR } from './space/grid';
import { sampleAt } from './space/sampling';

export interface SystemTerm {
  /** An index into the system's operators. */
  readonly operator: number;
  readonly derivative: Derivative;
  readonly weights: Float64Array;
}

export interface System {
  readonly grid: Grid;
  /** The distinct operators in time. */
  readonly operators: readonly TimeOperator[];
  /** No two have the same operator and derivative, and none is zero. */
  readonly terms: readonly SystemTerm[];
}

/** Whether an operator in time leaves u as it is. */
export const isIdentity = ({ order, kernels }: TimeOperator): boolean => order === 0 && kernels.length === 0;

/** The nodes at which each linear form holds. */
export function rowsByForm(model: Model, grid: Grid): Map<LinearForm, number[]> {
  const rows = new Map<LinearForm, number[]>();
  grid.parts.forEach((part, node) => {
    const form = part === INTERIOR ? model.equation : model.conditions[part];
    if (!form) throw missingCondition(model, part);
    if (!rows.has(form)) rows.set(form, []);
    rows.get(form)?.push(node);
  });
  return rows;
}

export function assemble(model: Model, grid: Grid): System {
  const gathered = new Map<string, { time: TimeOperator; derivative: Derivative; weights: Float64Array }>();
  const add = (time: TimeOperator, derivative: Derivative, rows: number[], weight: (node: number) => number): void => {
    const key = `${operatorKey(time)} ∂ ${derivative}`;
    const term = gathered.get(key) ?? { time, derivative, weights: new Float64Array(grid.points.length) };
    gathered.set(key, term);
    for (const node of rows) term.weights[node] += weight(node);
  };
  for (const [form, rows] of rowsByForm(model, grid)) {
    for (const { coefficient, derivative, time } of form.terms) {
      const values = sampleAt(coefficient, model.region, grid, rows);
      if (derivative[0] !== NORMAL) add(time, derivative, rows, (node) => values[node]);
      else {
        model.region.axes.forEach((_, axis) =>
          add(time, [axis], rows, (node) => values[node] * grid.normal(node)[axis]),
        );
      }
    }
  }
  const present = [...gathered.values()].filter(({ weights }) => weights.some((weight) => weight !== 0));
  if (grid.points.some((_, node) => present.every(({ weights }) => weights[node] === 0))) {
    throw new InversionError('singular', 'The terms in u cancel or vanish, so the problem does not determine it.');
  }
  const operators = new Map(present.map(({ time }) => [operatorKey(time), time]));
  const keys = [...operators.keys()];
  const terms = present.map(({ time, derivative, weights }) => ({
    operator: keys.indexOf(operatorKey(time)),
    derivative,
    weights,
  }));
  return { grid, operators: [...operators.values()], terms };
}

/** The space operator that goes with each operator in time, applied to the values. */
export function applyEach({ grid, operators, terms }: System, values: Float64Array): Float64Array[] {
  const images = operators.map(() => new Float64Array(values.length));
  for (const { operator, derivative, weights } of terms) {
    const [image, slope] = [images[operator], grid.differentiate(derivative, values)];
    for (let i = 0; i < image.length; i++) image[i] += weights[i] * slope[i];
  }
  return images;
}

/** The left-hand side, at these values of the symbols, applied to x. */
export function applyAt(system: System, symbols: readonly Complex[], x: ComplexVector): ComplexVector {
  const [re, im] = [applyEach(system, x.re), applyEach(system, x.im)];
  return symbols.reduce((sum, symbol, g) => addScaled(sum, symbol, { re: re[g], im: im[g] }), zeros(x.re.length));
}
