/**
 * The left-hand side on a grid, one row for each node: Σ symbol(s)·weights·derivative, where the weights come from the
 * equation at some nodes and from the boundary conditions at the others.
 */
import { InversionError } from '../errors';
import { type Derivative, type LinearForm, NORMAL, operatorKey, type TimeOperator } from './problem/linear-form';
import { type Model, partName } from './problem/model';
import { compile } from './problem/real';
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

/** A coefficient this small beside its largest value is a zero with rounding errors, as sin(π) is. */
const VANISHING = 1e-14;

export function missingCondition(model: Model, part: number): InversionError {
  const key = partName(model.region, part);
  return new InversionError('argument', model.conditions.some(Boolean)
    ? `The boundary condition at ${key} is missing. Add it to boundary, as in { '${key}': 'u = 0' }.`
    : "The boundary conditions are missing. Give, say, boundary: 'u = 0'.");
}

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

/** A side of a box may go without a condition only where nothing diffuses across it and nothing flows in. */
export function checkFreeSides(model: Model, { points }: Grid): void {
  const { equation: { terms }, region: { axes, box }, conditions } = model;
  const highest = Math.max(...terms.map(({ time }) => time.order));
  const coefficientOf = (derivative: Derivative, order: number = -1): ((point: readonly number[]) => number) => {
    const matching = terms.filter((term) => `${term.derivative}` === `${derivative}` && term.time.order >= order);
    const parts = matching.map(({ coefficient }) => compile(coefficient, axes));
    return (point) => parts.reduce((sum, part) => sum + part(point), 0);
  };
  conditions.forEach((condition, part) => {
    if (condition) return;
    const axis = part >> 1;
    const [diffusion, drift, mass] = [coefficientOf([axis, axis]), coefficientOf([axis]), coefficientOf([], highest)];
    const inflow = (point: readonly number[]): number => (part & 1 ? -1 : 1) * drift(point) * Math.sign(mass(point) || 1);
    const side = points.filter((point) => point[axis] === box[axis][part & 1]);
    for (const crossing of [(point: readonly number[]): number => Math.abs(diffusion(point)), inflow]) {
      const largest = points.reduce((size, point) => Math.max(size, Math.abs(crossing(point)) || 0), 0);
      if (!side.every((point) => crossing(point) <= VANISHING * Math.min(largest, Number.MAX_VALUE))) {
        throw missingCondition(model, part);
      }
    }
  });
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
      else model.region.axes.forEach((_, axis) => add(time, [axis], rows, (node) => values[node] * grid.normal(node)[axis]));
    }
  }
  const present = [...gathered.values()].filter(({ weights }) => weights.some((weight) => weight !== 0));
  if (grid.points.some((_, node) => present.every(({ weights }) => weights[node] === 0))) {
    throw new InversionError('singular', 'The terms in u cancel or vanish, so the problem does not determine it.');
  }
  const operators = new Map(present.map(({ time }) => [operatorKey(time), time]));
  const keys = [...operators.keys()];
  const terms = present.map(({ time, derivative, weights }) => ({ operator: keys.indexOf(operatorKey(time)), derivative, weights }));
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
