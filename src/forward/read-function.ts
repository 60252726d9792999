/** From a formula in t to an expression. Unlike a transform it need not be analytic, so it may hold abs. */
import { InversionError } from '../errors';
import { S as T } from '../formula/algebra';
import type { Expression } from '../formula/expression';
import { lower, variableOf } from '../formula/lower';
import { parse } from '../formula/parse';
import type { FormulaOptions } from '../input';
import { isFormula, readParameters, shown } from '../options';

export function readFunction(input: unknown, { variable, parameters }: FormulaOptions): Expression {
  if (typeof input !== 'string' && !isFormula(input)) {
    throw new InversionError('argument', `f must be a formula such as "1/(1+t)" or a function, not ${shown(input)}.`);
  }
  const scope = readParameters(parameters);
  const formula =
    typeof input === 'string' ? parse(input, { parameters: [...scope.keys()], variables: [variable ?? 't'] }) : input;
  const name = variable ?? variableOf(formula, scope, 't');
  if (typeof name !== 'string' || name === '' || scope.has(name)) {
    throw new InversionError('argument', `variable must be a name that is no parameter, not ${shown(name)}.`);
  }
  if ([...scope.values()].some((value) => value.variables !== 0)) {
    throw new InversionError(
      'argument',
      'A forward transform is a function of s, and cannot be a parameter of a function of t.',
    );
  }
  return lower(formula, new Map([...scope, [name, T]]), true);
}
