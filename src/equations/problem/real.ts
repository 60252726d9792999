/** Formulas as functions of real variables, in doubles. Where a formula has no real value the result is NaN. */
import { InversionError } from '../../errors';
import { FUNCTION_TABLE } from '../../formula/functions';
import { inRealDoubles } from '../../formula/functions/definition';
import { toText } from '../../formula/print';
import { childrenOf, type Formula } from '../../formula/tree';
import { toNumber } from '../../numbers/rational';
import { PIECEWISE } from './piecewise';

/** Takes the values of the variables in the order in which they were named. */
export type RealFunction = (values: ArrayLike<number>) => number;

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
  ['EulerGamma', 0.5772156649015329],
]);

/** Whether the formula holds a symbol that passes the test. */
export function mentions(formula: Formula, test: (name: string) => boolean): boolean {
  return formula.kind === 'symbol' ? test(formula.name) : childrenOf(formula).some((child) => mentions(child, test));
}

export const hasTime = (formula: Formula): boolean => mentions(formula, (name) => name === 't');
export const hasSpace = (formula: Formula): boolean =>
  mentions(formula, (name) => name !== 't' && !CONSTANTS.has(name));

/** Whether this variable, and no other, appears in the formula. */
export const dependsOnlyOn = (formula: Formula, variable: string): boolean =>
  mentions(formula, (name) => name === variable) &&
  !mentions(formula, (name) => name !== variable && !CONSTANTS.has(name));

function realFunction(name: string): (...args: number[]) => number {
  const { real = PIECEWISE.get(name)?.real, entry, lower } = FUNCTION_TABLE.get(name) ?? {};
  if (real) return real;
  if (entry && !lower) return inRealDoubles((A, args) => entry.value(A, args, 0));
  throw new InversionError('argument', `${name} cannot be used in an equation's data.`);
}

function compileNode(formula: Formula, variables: readonly string[]): RealFunction {
  const parts = childrenOf(formula).map((child) => compile(child, variables));
  const [first, second] = parts;
  switch (formula.kind) {
    case 'number':
      return () => toNumber(formula.value);
    case 'symbol': {
      const index = variables.indexOf(formula.name);
      return index < 0 ? (): number => CONSTANTS.get(formula.name) ?? NaN : (values): number => values[index];
    }
    case 'sum':
      return (values) => parts.reduce((sum, part) => sum + part(values), 0);
    case 'product':
      return (values) => parts.reduce((product, part) => product * part(values), 1);
    case 'negate':
      return (values) => -first(values);
    case 'reciprocal':
      return (values) => 1 / first(values);
    case 'power':
      return (values) => first(values) ** second(values);
    default: {
      const apply = realFunction('name' in formula ? formula.name : formula.kind);
      // This runs at every node and time, so the usual calls build no array.
      if (parts.length === 1) return (values) => apply(first(values));
      if (parts.length === 2) return (values) => apply(first(values), second(values));
      return (values) => apply(...parts.map((part) => part(values)));
    }
  }
}

/** The formula as a function of the variables. Constant parts are worked out once, and calls in t alone once a time. */
export function compile(formula: Formula, variables: readonly string[]): RealFunction {
  const evaluate = compileNode(formula, variables);
  if (!mentions(formula, (name) => variables.includes(name))) {
    const constant = evaluate([]);
    return () => constant;
  }
  if (formula.kind !== 'call' || variables.length < 2 || hasSpace(formula)) return evaluate;
  const clock = variables.indexOf('t');
  let [time, value] = [NaN, NaN];
  return (values) => {
    if (values[clock] !== time) [time, value] = [values[clock], evaluate(values)];
    return value;
  };
}

/** The value of a formula that must be a finite constant; `what` names it in the refusal. */
export function constantOf(formula: Formula, what: string): number {
  const value = compile(formula, [])([]);
  if (Number.isFinite(value)) return value;
  throw new InversionError('argument', `${what} must be a finite real constant, but is ${toText(formula)}.`);
}
