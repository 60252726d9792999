/** Evaluation that adds bits at the points where a formula cancels, as (1 − cos t)/t² does near 0. */
import type { Arithmetic, ArithmeticName } from '../numbers/arithmetic';
import { arithmeticFor } from '../numbers/choose';
import { convert } from '../numbers/elementary';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { Evaluator } from './evaluator';
import type { Program } from './program';

/** A value is good once its error is below 2^tolerance, or `accuracy` bits below its size. */
export type Precise<T> = (inputs: readonly T[], tolerance?: number, angles?: ArrayLike<number>) => Bounded<T>;

/**
 * The precision doubles up to this many bits, and twice in any case; then the value comes back with its large error.
 */
const MOST_BITS = 4096;

export function precise<T>(program: Program, A: Arithmetic<T>, name: ArithmeticName, accuracy: number): Precise<T> {
  const plain = new Evaluator(program, A);
  const longer: Evaluator<unknown>[] = [];
  return (inputs, tolerance = -Infinity, angles = []) => {
    const isGood = ({ value, error }: Bounded<T>): boolean => error <= Math.max(tolerance, A.log2Abs(value) - accuracy);
    let best = plain.evaluate(inputs, angles);
    for (let level = 0; (level < 2 || A.bits << level < MOST_BITS) && name !== 'double' && !isGood(best); level++) {
      longer[level] ??= new Evaluator(program, arithmeticFor(name, A.bits << (level + 1)));
      const W = longer[level].arithmetic;
      const { value, error } = longer[level].evaluate(
        inputs.map((x) => convert(A, W, x)),
        angles,
      );
      best = { value: convert(W, A, value), error: logAdd(error, W.log2Abs(value) + 2 - A.bits) };
    }
    return best;
  };
}
