/** One piece of a problem's text to a formula, with parameters put in and every other name accounted for. */
import { InversionError } from '../../errors';
import { parse } from '../../formula/parse';
import { argumentCount } from '../../formula/syntax/calls';
import { mapChildren, negate } from '../../formula/syntax/nodes';
import type { Formula } from '../../formula/tree';
import { parseRational } from '../../numbers/decimal-io';
import { type Numeric, shown } from '../../options';
import { PIECEWISE } from './piecewise';
import { CONSTANTS } from './real';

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
    throw new InversionError(error.code, `In ${part}: ${error.message}`, error.column);
  }
}

/** Reads a formula given as text or as a number. */
export function readFormula(text: unknown, scope: ProblemScope): Formula {
  if (typeof text !== 'string' && !parseRational(text as Numeric)) {
    throw new InversionError('argument', `Expected a formula or a finite number, not ${shown(text)}.`);
  }
  if (String(text).includes('=')) throw new InversionError('syntax', 'Give the formula alone, without "=".');
  const functions = [...OWN_CALLS.keys(), ...SYNONYMS.keys()];
  const vocabulary = { functions, variables: ['t', ...scope.axes], parameters: [...scope.parameters.keys()] };
  return bind(parse(String(text), vocabulary), scope);
}

/** Reads `left = right` as left − right. */
export function readEquality(text: unknown, scope: ProblemScope): Formula {
  if (typeof text !== 'string') throw new InversionError('argument', 'Expected text such as "u = 0".');
  const sides = text.split('=');
  if (sides.length !== 2 || sides.some((side) => side.trim() === '')) {
    throw new InversionError('syntax', 'There must be one "=", with a formula on each side.');
  }
  // Blanks in place of the left side keep the columns of a refusal true.
  const right = ' '.repeat(sides[0].length + 1) + sides[1];
  return { kind: 'sum', terms: [readFormula(sides[0], scope), negate(readFormula(right, scope))] };
}
