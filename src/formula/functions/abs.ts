/** The modulus. It is not analytic, so it takes constants, and in a function of t the variable too. */
import { InversionError } from '../../errors';
import { abs } from '../../numbers/elementary';
import { ONE, mul, number } from '../algebra';
import { isRealConstant, signOf } from '../constants';
import { call } from '../expression';
import { defineFunction } from './definition';
import type { FunctionEntry } from './entry';

export const MODULUS: FunctionEntry = {
  name: 'abs',
  value: (A, [z]) => abs(A, z),
  slope: () => 0,
  derivative: () => ONE,
};

export const ABS = defineFunction({
  name: 'abs',
  arity: 1,
  spellings: ['fabs', 'absolute'],
  tex: '\\left|#0\\right|',
  lower(z) {
    if (z.variables === 0) return isRealConstant(z) ? mul(number(signOf(z)), z) : call(MODULUS, z);
    throw new InversionError(
      'not-a-transform',
      'abs of the variable is not analytic, as a transform must be. Leave abs out.',
    );
  },
  lowerOnRealAxis: (z) => call(MODULUS, z),
  real: Math.abs,
});
