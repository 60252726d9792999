/** From a formula in t to an expression. Unlike a transform it need not be analytic, so it may hold abs. */
import { InversionError } from '../errors';
import type { Expression } from '../formula/expression';
import { type FormulaOptions, readFormula, readVariable } from '../input';
import { isFormula, shown } from '../options';
import { readParameters } from '../parameters';

export function readFunction(input: unknown, options: FormulaOptions): Expression {
  if (typeof input !== 'string' && !isFormula(input)) {
    throw new InversionError('argument', `f must be a formula such as "1/(1+t)" or a function, not ${shown(input)}.`);
  }
  const parameters = readParameters(options.parameters);
  if ([...parameters.scope.values()].some((value) => value.variables !== 0)) {
    throw new InversionError(
      'argument',
      'A forward transform is a function of s, and cannot be a parameter of a function of t.',
    );
  }
  return readFormula(input, { parameters, variables: readVariable(options.variable), usual: 't', isOriginal: true });
}
