/** The function table: each name that a formula may call, and the expression that it stands for. */
import { InversionError } from '../../errors';
import { ONE, mul, number, sub } from '../algebra';
import { BESSEL } from './bessel';
import { isRealConstant, signOf } from '../constants';
import { ELEMENTARY } from './elementary';
import { type Expression, call } from '../expression';
import type { FunctionEntry } from './entry';
import { erfc, expint, gamma, polygamma } from './gamma';
import { logGamma } from './log-gamma';

type Builder = (...args: Expression[]) => Expression;

function withOrder(entry: FunctionEntry): Builder {
  return (order, z) => {
    if (order.variables !== 0 || !isRealConstant(order)) {
      throw new InversionError(
        'argument',
        `The order of ${entry.name} must be a real constant: ${entry.name}(order, z).`,
      );
    }
    return call(entry, order, z);
  };
}

function abs(z: Expression): Expression {
  if (z.variables !== 0) {
    throw new InversionError(
      'not-a-transform',
      'abs of the variable is not analytic, as a transform must be. Leave abs out.',
    );
  }
  return isRealConstant(z) ? mul(number(signOf(z)), z) : call(MODULUS, z);
}

export const MODULUS: FunctionEntry = {
  name: 'abs',
  value: (A, [z]) => A.sqrt(A.re(A.mul(z, A.conj(z)))),
  slope: () => 0,
  derivative: () => ONE,
};

export const FUNCTIONS: ReadonlyMap<string, Builder> = new Map<string, Builder>([
  ...Object.entries(ELEMENTARY),
  ...BESSEL.map((entry): [string, Builder] => [entry.name, withOrder(entry)]),
  ['abs', abs],
  ['erf', (z) => sub(ONE, erfc(z))],
  ['erfc', erfc],
  ['gamma', gamma],
  ['loggamma', logGamma],
  ['digamma', (z) => polygamma(0, z)],
  ['expint', expint],
]);
