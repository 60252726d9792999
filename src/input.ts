/** From a transform in any of its forms to an expression in s. */
import { InversionError } from './errors';
import { S } from './formula/algebra';
import type { Expression } from './formula/expression';
import { lower, variableOf } from './formula/lower';
import { parse } from './formula/parse';
import { type TraceCallback, trace } from './formula/trace';
import type { Formula } from './formula/tree';
import { type ParameterValue, type TransformParameter, isFormula, readParameters, shown } from './options';

/** A transform as text, as a tree, or as a callback that is traced into one. */
export type TransformInput = string | Formula | TraceCallback;

export interface FormulaOptions {
  /** The transform's variable: s, or else the only symbol without a value. */
  readonly variable?: string;
  /** Values for the formula's other symbols. */
  readonly parameters?: Readonly<Record<string, ParameterValue | TransformParameter>>;
}

export function readTransform(input: TransformInput, { variable, parameters }: FormulaOptions): Expression {
  if (typeof input !== 'string' && typeof input !== 'function' && !isFormula(input)) {
    throw new InversionError('argument', `The transform must be a formula such as "1/(s+1)", not ${shown(input)}.`);
  }
  if (variable !== undefined && (typeof variable !== 'string' || variable === '')) {
    throw new InversionError('argument', `variable must be a name, not ${shown(variable)}.`);
  }
  const scope = readParameters(parameters);
  if (variable !== undefined && scope.has(variable))
    throw new InversionError('argument', `${shown(variable)} is both the variable and a parameter.`);
  const vocabulary = { parameters: [...scope.keys()], variables: [variable ?? 's'] };
  const formula =
    typeof input === 'string'
      ? parse(input, vocabulary)
      : typeof input === 'function'
        ? trace(input, vocabulary)
        : input;
  const name = variable ?? variableOf(formula, scope, 's');
  if (scope.has(name))
    throw new InversionError(
      'argument',
      's has a value as a parameter, so name the variable with the option `variable`.',
    );
  return lower(formula, new Map([...scope, [name, S]]));
}
