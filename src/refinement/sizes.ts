/** Sizes of values and of their errors, as the base-2 logarithms that a run reports. */
import type { Binary } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { BITS_PER_DIGIT, type Bounded, logAdd } from '../numbers/log-scale';

export const sizeOf = (x: Binary): number => binary(64).log2Abs(x);
export const distanceOf = (x: Binary, y: Binary): number => sizeOf(binary(64).sub(x, y));

/** A bound on the distance from `value` to the truth. */
export const errorAgainst = (value: Binary, reference: Bounded<Binary>): number =>
  logAdd(distanceOf(value, reference.value), reference.error);

/** The bits by which a value misses a relative accuracy; at most 0 if it meets it. */
export const shortfall = ({ value, error }: Bounded<Binary>, accuracy: number): number =>
  error === -Infinity ? -Infinity : error - sizeOf(value) + accuracy;

/** The digits that a value could be given to. */
export const digitsIn = (found: Bounded<Binary>): number => Math.floor(-shortfall(found, 1) / BITS_PER_DIGIT);
