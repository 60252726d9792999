import type { Arithmetic, ArithmeticName } from './arithmetic';
import { binary } from './binary';
import { decimal } from './decimal';
import { double } from './double';
import { doubleDouble } from './double-double';

/** Precisions are rounded up to a multiple of this, so that nearby requests share their cached nodes and constants. */
const BITS_STEP = 16;

/** The back end that the user named, with at least `bits` bits; only `double` may have fewer. */
export function arithmeticFor(name: ArithmeticName, bits: number): Arithmetic<unknown> {
  if (name === 'double') return double;
  if (name === 'auto' && bits <= doubleDouble.bits) return doubleDouble;
  return (name === 'decimal' ? decimal : binary)(Math.ceil(bits / BITS_STEP) * BITS_STEP);
}
