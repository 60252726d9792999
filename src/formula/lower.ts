/** From a formula as written to its normal form, with names bound to variables, parameters and constants. */
import { InversionError } from '../errors';
import { binary } from '../numbers/binary';
import { flatMap } from '../numbers/lists';
import { I, inv, neg, product, sum } from './algebra';
import { awayFromCut } from './below-cut';
import { constantValue, imaginarySignOf, mayBeComplex, signOf } from './constants';
import { E, EULER_GAMMA, PI, pow } from './functions/elementary';
import { type Expression, constant, variable } from './expression';
import { FIRST_UNKNOWN, fixedPoint } from './fixedpoint';
import { FUNCTION_TABLE, lowerCall } from './functions';
import { withGammasReflected } from './functions/reflection';
import { type Formula, type SymbolNode, childrenOf } from './tree';

/** What names stand for. They take precedence over the constants. */
export type Scope = ReadonlyMap<string, Expression>;

export const CONSTANTS: Scope = new Map([
  ['pi', PI],
  ['e', E],
  ['i', I],
  ['EulerGamma', EULER_GAMMA],
]);

/** The symbols that are no constants, in the order written. */
export function freeSymbols(formula: Formula): SymbolNode[] {
  if (formula.kind === 'symbol') return CONSTANTS.has(formula.name) ? [] : [formula];
  const inner = flatMap(childrenOf(formula), freeSymbols);
  if (formula.kind !== 'call' || formula.name !== 'fixedpoint') return inner;
  const [bound] = formula.args;
  return inner.filter(({ name }) => bound.kind !== 'symbol' || name !== bound.name);
}

/** `usual` if the formula has it, or else its only symbol without a value. */
export function variableOf(formula: Formula, parameters: Scope, usual: string): string {
  const unbound = freeSymbols(formula).filter(({ name }) => !parameters.has(name));
  if (unbound.some(({ name }) => name === usual)) return usual;
  const names = new Set(unbound.filter(({ looksCalled }) => !looksCalled).map(({ name }) => name));
  return names.size === 1 ? [...names][0] : usual;
}

function unknownSymbol({ name, column, looksCalled }: SymbolNode): InversionError {
  const where = column === undefined ? '' : ` at column ${column}`;
  const message = looksCalled
    ? `Unknown function or parameter "${name}"${where}. Check its spelling, or give it a value as a parameter.`
    : `"${name}"${where} has no value. Give it one as a parameter, or name it as the variable.`;
  return new InversionError('unknown-symbol', message, column);
}

function lowerFixedPoint([unknown, body]: readonly Formula[], scope: Scope): Expression {
  if (unknown?.kind !== 'symbol' || !body)
    throw new InversionError('syntax', 'fixedpoint(x, expr) takes the name of its unknown first.');
  const taken = [...scope.values()].map((x) => (x.kind === 'variable' ? x.index + 1 : 0));
  const index = Math.max(FIRST_UNKNOWN, ...taken);
  return fixedPoint(lower(body, new Map(scope).set(unknown.name, variable(index))), index);
}

/** Tuned: nearer to the negative axis than this angle, a constant can be rounded onto it. */
const NEAR_CUT = 2 ** -20;

function isJustBelowCut(x: Expression): boolean {
  if (x.variables !== 0 || x.kind === 'constant' || signOf(x) >= 0 || imaginarySignOf(x) >= 0) return false;
  return Math.abs(binary(64).arg(constantValue(x, 64))) > Math.PI - NEAR_CUT;
}

/** A function of its operands, in which a complex constant keeps its side of a cut at every precision. */
function applied(build: (...args: Expression[]) => Expression, args: readonly Expression[]): Expression {
  const value = build(...args);
  return args.some((x) => x.variables === 0 && mayBeComplex(x)) ? awayFromCut(value, isJustBelowCut) : value;
}

/** `onRealAxis` admits functions that are not analytic, such as abs, for a formula whose variables are real. */
export function lower(formula: Formula, scope: Scope, onRealAxis = false): Expression {
  const inner = (child: Formula): Expression => lower(child, scope, onRealAxis);
  switch (formula.kind) {
    case 'number':
      return constant(formula.value);
    case 'symbol': {
      const value = scope.get(formula.name) ?? CONSTANTS.get(formula.name);
      if (!value) throw unknownSymbol(formula);
      return value;
    }
    case 'sum':
      return sum(formula.terms.map(inner));
    case 'product':
      return withGammasReflected(product(formula.factors.map(inner)));
    case 'negate':
      return neg(inner(formula.operand));
    case 'reciprocal':
      return inv(inner(formula.operand));
    case 'power':
      return applied(pow, [formula.base, formula.exponent].map(inner));
    case 'call': {
      if (formula.name === 'fixedpoint') return lowerFixedPoint(formula.args, scope);
      const { name, args, column } = formula;
      const definition = FUNCTION_TABLE.get(name);
      if (!definition) throw new InversionError('unknown-symbol', `Unknown function "${name}".`, column);
      if (definition.arity !== args.length)
        throw new InversionError('syntax', `${name} takes ${definition.arity} argument(s).`, column);
      return applied((...operands) => lowerCall(definition, operands, onRealAxis), args.map(inner));
    }
  }
}
