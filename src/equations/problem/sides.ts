/**
 * Which sides of a box need a condition: those across which something diffuses or flows in (Fichera 1956).
 * Where pure transport flows out, the equation alone fixes u, and a condition would over-determine it.
 */
import { InversionError } from '../../errors';
import { product } from '../product';
import type { EquationTerm } from './linear-form';
import { type Model, partName } from './model';
import { compile, type RealFunction } from './real';
import { evenlySpaced } from './region';

/** Tuned: intervals along each axis at whose ends the coefficients are looked at. */
const LATTICE = 11;
/** Tuned: a coefficient this small beside its largest value is a zero with rounding errors, as sin(π) is. */
const VANISHING = 1e-14;

export function missingCondition(model: Model, part: number): InversionError {
  const key = partName(model.region, part);
  const message = model.conditions.some(Boolean)
    ? `The boundary condition at ${key} is missing. Add it to boundary, as in { '${key}': 'u = 0' }.`
    : "The boundary conditions are missing. Give, say, boundary: 'u = 0'.";
  return new InversionError('argument', message);
}

function coefficientOf(model: Model, wanted: (term: EquationTerm) => boolean): RealFunction {
  const parts = model.equation.terms.filter(wanted).map(({ coefficient }) => compile(coefficient, model.region.axes));
  return (point) => parts.reduce((sum, part) => sum + part(point), 0);
}

function needOf(model: Model, part: number, points: readonly number[][]): 'needed' | 'optional' | 'excess' {
  const { terms } = model.equation;
  const axis = part >> 1;
  const highest = Math.max(...terms.map(({ time }) => time.order));
  const mass = coefficientOf(model, ({ derivative, time }) => derivative.length === 0 && time.order === highest);
  const drift = coefficientOf(model, ({ derivative }) => derivative.length === 1 && derivative[0] === axis);
  const diffusion = coefficientOf(model, ({ derivative }) => derivative[0] === axis && derivative[1] === axis);
  const inflow: RealFunction = (point) => (part & 1 ? -1 : 1) * drift(point) * Math.sign(mass(point) || 1);
  const side = points.filter((point) => point[axis] === model.region.box[axis][part & 1]);
  const crosses = (flux: RealFunction): boolean => {
    const largest = Math.max(0, ...points.map(flux).filter(Number.isFinite).map(Math.abs));
    return !side.every((point) => flux(point) <= VANISHING * largest);
  };
  if (crosses((point) => Math.abs(diffusion(point))) || crosses(inflow)) return 'needed';
  const isTransport = terms.every(
    ({ derivative, time }) =>
      !derivative.includes(axis) || (derivative.length === 1 && time.order === 0 && time.kernels.length === 0),
  );
  return isTransport && highest > 0 && side.every((point) => inflow(point) < 0) ? 'excess' : 'optional';
}

/** The model without its excess conditions, each of which gets a note. A missing one is refused. */
export function withSidesChecked(model: Model): Model {
  if (model.region.level) return model;
  const points = product(model.region.box.map((interval) => evenlySpaced(interval, LATTICE)));
  const notes = [...model.notes];
  const conditions = model.conditions.map((condition, part) => {
    const need = needOf(model, part, points);
    if (!condition && need === 'needed') throw missingCondition(model, part);
    if (!condition || need !== 'excess') return condition;
    notes.push(
      `The condition at ${partName(model.region, part)} is not used: the flow leaves there, and nothing diffuses.`,
    );
    return undefined;
  });
  return { ...model, conditions, notes };
}
