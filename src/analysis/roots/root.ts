import { InversionError } from '../../errors';
import { MOST_BITS } from '../../formula/constants';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import type { Bounded } from '../../numbers/log-scale';

/** A zero of a function, or a cluster of zeros too close to tell apart. */
export interface Root extends Complex {
  /** The zero lies within this distance. */
  readonly radius: number;
  readonly multiplicity: number;
  /** The zero to `bits` relative bits. A cluster has none. */
  readonly locate?: (bits: number) => Binary;
}

/** g/g′ at z, with the error that rounding leaves in it. */
export type NewtonStep = <T>(A: Arithmetic<T>, z: T) => Bounded<T>;

/** Tuned: every zero handed to `polisher` is this many bits closer to its start than to any other. */
export const CONVERGENCE_BITS = 12;
/** Tuned: a step is first worked out with this many extra bits against cancellation, and must gain as many. */
const STEP_GUARD_BITS = 12;
/** Derived: the subtraction of a step and the conversion of its result spoil this many bits. */
const STEP_ROUNDING_BITS = 3;
/** Tuned: a step at fewer bits than this is no quicker. */
const LEAST_BITS = 64;
/** Tuned: each step doubles the good bits, so this many mean that the iteration has failed. */
const MOST_ITERATIONS = 100;

/**
 * Polishes a simple zero by Newton's method, and remembers its best value. `start` has `startBits` good
 * bits. Bits count relative to the zero's size or to `leastSize` (a log₂), whichever is larger. It has its own loop,
 * since unlike `newton` it changes the precision at every step.
 */
export function polisher(
  step: NewtonStep,
  start: Binary,
  startBits: number,
  leastSize = -Infinity,
): (bits: number) => Binary {
  let [best, bestBits, guard] = [start, startBits, STEP_GUARD_BITS];
  return (bits) => {
    for (let iteration = 0; bestBits < bits; iteration++) {
      if (iteration > MOST_ITERATIONS || guard > MOST_BITS) {
        throw new InversionError(
          'accuracy',
          "A singularity could not be located: Newton's method does not converge on it. Write its denominator in factors.",
        );
      }
      const A = arithmeticFor('auto', Math.max(Math.min(bits, 2 * bestBits), bestBits, LEAST_BITS) + guard);
      const z = A.fromBinary(best);
      const { value, error } = step(A, z);
      const size = Math.max(A.log2Abs(z), leastSize);
      const [stepBits, noiseBits] = [size - A.log2Abs(value), size - error];
      if (!(noiseBits > Math.min(bits, bestBits + STEP_GUARD_BITS))) {
        guard = 2 * guard + STEP_GUARD_BITS;
        continue;
      }
      best = A.toBinary(A.sub(z, value));
      // The start was good to `startBits` on the scale where Newton's method converges, so a step gains at least that.
      bestBits = Math.min(
        noiseBits,
        A.bits - STEP_ROUNDING_BITS,
        stepBits + Math.max(0, stepBits - startBits) + CONVERGENCE_BITS,
      );
    }
    return best;
  };
}
