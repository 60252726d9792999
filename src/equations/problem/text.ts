/** One piece of a problem's text to a formula, with parameters put in and every other name accounted for. */
import { InversionError } from '../../errors';
import { S } from '../../formula/algebra';
import { byMinors } from '../../formula/determinant';
import { freeSymbols, unfoldingIn } from '../../formula/lower';
import { type Vocabulary, parse } from '../../formula/parse';
import { argumentCount } from '../../formula/syntax/calls';
import { mapChildren } from '../../formula/syntax/nodes';
import { locating } from '../../formula/syntax/place';
import type { Formula } from '../../formula/tree';
import { unfold, unfoldRows } from '../../formula/unfold';
import { parseRational } from '../../numbers/decimal-io';
import { type Numeric, isFormula, isList, shown } from '../../options';
import { isListText, listFormula } from '../../parameters';
import { PIECEWISE } from './piecewise';
import { CONSTANTS, constantOf } from './real';

/** The names that a problem gives a meaning. */
export interface ProblemScope {
  /** The space variables. */
  readonly axes: readonly string[];
  readonly parameters: ReadonlyMap<string, Formula>;
}

export const TIME_OPERATORS: readonly string[] = ['caputo', 'caputoFabrizio', 'convolve'];

/** The calls that the formulas of transforms lack, with their numbers of arguments. */
const OWN_CALLS = new Map([
  ...TIME_OPERATORS.map((name) => [name, 2] as const),
  ...[...PIECEWISE].map(([name, { arity }]) => [name, arity] as const),
]);
const SYNONYMS = new Map([
  ['Heaviside', 'heaviside'],
  ['step', 'heaviside'],
  ['Caputo', 'caputo'],
]);

/** Whether the name is u or one of its derivatives. */
export const isUnknown = (name: string): boolean => /^u(_[A-Za-z]+)?$/.test(name);

function unknownSymbol(name: string, looksCalled: boolean, column?: number): InversionError {
  if (name === 'i') return new InversionError('argument', 'The coefficients and data must be real.', column);
  const advice = looksCalled
    ? `There is no function ${name}.`
    : `${name} has no value. Give it one in options.parameters, or an interval in domain if it is a space variable.`;
  return new InversionError('unknown-symbol', advice, column);
}

function bind(formula: Formula, scope: ProblemScope): Formula {
  if (formula.kind === 'symbol') {
    const { name, looksCalled = false, column } = formula;
    if (isUnknown(name) && looksCalled) {
      throw new InversionError('syntax', `Write ${name} without arguments, and a product as ${name}*(…).`, column);
    }
    if (name === 't' || isUnknown(name) || scope.axes.includes(name)) return formula;
    const value = scope.parameters.get(name) ?? (CONSTANTS.has(name) ? formula : undefined);
    if (value === undefined) throw unknownSymbol(name, looksCalled, column);
    return value;
  }
  const bound = mapChildren(formula, (child) => bind(child, scope));
  if (bound.kind !== 'call') return bound;
  const name = SYNONYMS.get(bound.name) ?? bound.name;
  const wanted = OWN_CALLS.get(name) ?? bound.args.length;
  if (wanted === bound.args.length) return { ...bound, name };
  throw new InversionError('syntax', `${name} takes ${argumentCount(wanted)}.`, bound.column);
}

/** Runs `read`, and says in any refusal which part of the problem it is about. */
export function within<T>(part: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InversionError)) throw error;
    throw new InversionError(error.code, `In ${part}: ${error.message}`, error.column, error.line);
  }
}

/** Tuned: the data of an equation are evaluated as trees at every node, so a part that is used twice counts twice. */
const LARGEST_TREE = 200_000;

function vocabularyOf({ axes, parameters }: ProblemScope, purpose?: Vocabulary['purpose']): Vocabulary {
  const names = [...parameters.keys()];
  const lists = names.filter((name) => parameters.get(name)?.kind === 'definitions');
  return {
    functions: [...OWN_CALLS.keys(), ...SYNONYMS.keys()],
    variables: ['t', ...axes],
    parameters: names,
    lists,
    purpose,
  };
}

/** In "u = 1, u_x = 0" the first equation is no definition, and must not be dropped as one. */
function checkDefinitions(formula: Formula, { axes }: ProblemScope): void {
  for (const { name, formals = [] } of formula.kind === 'definitions' ? formula.definitions : []) {
    if (isUnknown(name) || name === 't' || axes.includes(name))
      throw new InversionError('syntax', `${name} cannot be defined. Give one equation or condition in each text.`);
    if (formals.some(isUnknown))
      throw new InversionError('syntax', `The argument of ${name} needs another name than the unknown's.`);
  }
}

/** The formula in a text, with its names bound and its definitions, sums and lists written out. */
function read(text: string, scope: ProblemScope, purpose?: Vocabulary['purpose']): Formula {
  const parsed = parse(text, vocabularyOf(scope, purpose));
  return locating(text, () => {
    checkDefinitions(parsed, scope);
    const bound = bind(parsed, scope);
    const names = new Set(freeSymbols(bound).map(({ name }) => name));
    const job = unfoldingIn(new Map([...names].map((name) => [name, S])), { onRealAxis: true });
    const { formula, size = 0 } = unfold(bound, {
      ...job,
      variables: [...scope.axes, 't'],
      determinant: byMinors,
    });
    if (size <= LARGEST_TREE) return formula;
    throw new InversionError(
      'limit',
      `With each definition written out where it is used, this has more than ${LARGEST_TREE} operations.`,
    );
  });
}

/** Reads a formula given as text or as a number. */
export function readFormula(text: unknown, scope: ProblemScope): Formula {
  if (typeof text !== 'string' && !parseRational(text as Numeric)) {
    throw new InversionError('argument', `Expected a formula or a finite number, not ${shown(text)}.`);
  }
  if (/^[^;\n(]*=[^;\n]*;?\n?$/.test(String(text)) && !/\\(sum|prod)|where/.test(String(text)))
    throw new InversionError('syntax', 'Give the formula alone, without "=".');
  return read(String(text), scope);
}

/** Reads a parameter: a number, or a list or a matrix of them. */
export function readParameter(name: string, value: unknown): Formula {
  const none = { axes: [], parameters: new Map() };
  const entry = (given: unknown): Formula => {
    const formula = isFormula(given) ? given : readFormula(given, none);
    constantOf(formula, 'Its value');
    return formula;
  };
  const job = { ...unfoldingIn(new Map()), determinant: byMinors };
  const rows = isListText(value) ? unfoldRows(bind(parse(value, vocabularyOf(none, 'list')), none), job) : undefined;
  const list = rows ? (rows.length === 1 ? rows[0] : rows) : value;
  return isList(list) ? { kind: 'definitions', definitions: [], result: listFormula(name, list, entry) } : entry(value);
}

/** Reads `left = right` as left − right. Definitions may stand before it. */
export function readEquality(text: unknown, scope: ProblemScope): Formula {
  if (typeof text !== 'string') throw new InversionError('argument', 'Expected text such as "u = 0".');
  return read(text, scope, 'equation');
}
