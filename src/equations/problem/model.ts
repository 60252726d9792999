/** A problem as the user wrote it, to a checked model. Whatever is wrong or missing is refused by name. */
import { InversionError } from '../../errors';
import type { Formula } from '../../formula/tree';
import type { Problem, SolveOptions } from '../types';
import { type LinearForm, linearForm, NORMAL } from './linear-form';
import { constantOf, hasTime, mentions } from './real';
import { axesOf, readRegion, type Region } from './region';
import { isUnknown, readEquality, readFormula, readParameter, type ProblemScope, within } from './text';

export interface Model {
  readonly region: Region;
  readonly equation: LinearForm;
  /** u and u_t at t = 0, as many as the orders in time need. */
  readonly initial: readonly Formula[];
  /**
   * The condition on each part of the boundary. Part 2k is the low side of axis k and part 2k + 1 its high side;
   * one more follows for the edge of `inside`.
   */
  readonly conditions: readonly (LinearForm | undefined)[];
  readonly notes: readonly string[];
}

const FIELDS = ['equation', 'domain', 'initial', 'boundary'];

/** Tuned: a key such as x=3.14159265 names the side at π. */
const SIDE_MATCH = 1e-6;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The key of a part of the boundary. */
export const partName = ({ axes, box }: Region, part: number): string =>
  part < 2 * axes.length ? `${axes[part >> 1]}=${box[part >> 1][part & 1]}` : 'inside';

function readParameters(given: NonNullable<SolveOptions['parameters']>, axes: readonly string[]): Map<string, Formula> {
  if (!isRecord(given)) throw new InversionError('argument', 'options.parameters must be an object such as { a: 2 }.');
  return new Map(
    Object.entries(given).map(([name, text]) =>
      within(`the parameter ${name}`, () => {
        if (name === 't' || isUnknown(name) || axes.includes(name)) {
          throw new InversionError('argument', 'It is a variable.');
        }
        return [name, readParameter(name, text)];
      }),
    ),
  );
}

function partKeyed(key: string, region: Region, scope: ProblemScope): number {
  if (key === 'inside' && region.level) return 2 * region.axes.length;
  const [name, place, ...rest] = key.split('=');
  const axis = region.axes.indexOf(name.trim());
  if (axis >= 0 && place !== undefined && rest.length === 0) {
    const [low, high] = region.box[axis];
    const position = constantOf(readFormula(place, scope), 'The position of a side');
    const end = [low, high].findIndex((side) => Math.abs(side - position) <= SIDE_MATCH * (high - low));
    if (end >= 0) return 2 * axis + end;
  }
  const keys = Array.from({ length: partCount(region) }, (_, part) => partName(region, part));
  throw new InversionError('argument', `There is no such side. The keys are ${keys.join(', ')} and default.`);
}

const partCount = ({ axes, level }: Region): number => 2 * axes.length + (level ? 1 : 0);

function readCondition(text: unknown, scope: ProblemScope): LinearForm {
  const condition = linearForm(readEquality(text, scope), scope.axes);
  if (condition.terms.every(({ derivative }) => derivative.length <= 1)) return condition;
  throw new InversionError('argument', 'A boundary condition may hold u and its first derivatives in space only.');
}

function readConditions(boundary: unknown, region: Region, scope: ProblemScope): (LinearForm | undefined)[] {
  if (region.axes.length === 0 && boundary !== undefined) {
    throw new InversionError('argument', 'There is a boundary condition but no domain, such as { x: [0, 1] }.');
  }
  const { default: fallback, ...sides } = isRecord(boundary) ? boundary : { default: boundary };
  const common =
    fallback === undefined ? undefined : within('the boundary condition', () => readCondition(fallback, scope));
  const conditions = new Array<LinearForm | undefined>(partCount(region)).fill(common);
  for (const [key, text] of Object.entries(sides)) {
    within(`the boundary condition at ${key}`, () => {
      const part = partKeyed(key, region, scope);
      if (conditions[part] !== common) throw new InversionError('argument', 'That side already has a condition.');
      conditions[part] = readCondition(text, scope);
    });
  }
  return conditions;
}

function readInitial(given: readonly unknown[], needed: number, scope: ProblemScope): Formula[] {
  if (given.length < needed) {
    const missing = given.length === 0 ? ['u', 'u_t'].slice(0, needed).join(' and ') : 'u_t';
    const example = needed === 1 ? "['0']" : "['0', '0'], for u and u_t";
    throw new InversionError('argument', `The initial value of ${missing} is missing. Give, say, initial: ${example}.`);
  }
  return given.slice(0, needed).map((text, k) =>
    within(`the initial value of ${k === 0 ? 'u' : 'u_t'}`, () => {
      const value = readFormula(text, scope);
      if (hasTime(value) || mentions(value, isUnknown)) {
        throw new InversionError('argument', 'It may not depend on t or u.');
      }
      return value;
    }),
  );
}

function readEquation(text: unknown, scope: ProblemScope): LinearForm {
  const equation = linearForm(readEquality(text, scope), scope.axes);
  if (!equation.terms.some(({ derivative }) => derivative.includes(NORMAL))) return equation;
  throw new InversionError(
    'argument',
    'u_n, the derivative along the outward normal, belongs in a boundary condition.',
  );
}

export function readModel(problem: Problem, parameters: NonNullable<SolveOptions['parameters']> = {}): Model {
  if (!isRecord(problem) || typeof problem.equation !== 'string') {
    throw new InversionError(
      'argument',
      "A problem is an object with an equation, such as { equation: 'u_t = -u', … }.",
    );
  }
  const stray = Object.keys(problem).find((field) => !FIELDS.includes(field));
  if (stray) {
    throw new InversionError('argument', `A problem has no field ${stray}. Its fields are ${FIELDS.join(', ')}.`);
  }
  const { domain = {}, initial = [], boundary } = problem as Problem;
  if (!isRecord(domain)) throw new InversionError('argument', 'The domain must be an object such as { x: [0, 1] }.');
  const axes = axesOf(domain);
  const scope = { axes, parameters: readParameters(parameters, axes) };
  const region = readRegion(domain, scope);
  const equation = within('the equation', () => readEquation(problem.equation, scope));
  const conditions = readConditions(boundary, region, scope);
  const orders = [equation, ...conditions].flatMap((form) => form?.terms.map(({ time }) => time.order) ?? []);
  const needed = Math.ceil(orders.reduce((a, b) => Math.max(a, b)));
  const given = [initial].flat();
  const notes =
    given.length > needed
      ? [`The orders in time need ${needed} of the ${given.length} initial values given; the rest are not used.`]
      : [];
  return { region, equation, initial: readInitial(given, needed, scope), conditions, notes };
}
