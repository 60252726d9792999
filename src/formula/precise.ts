/** Evaluation that adds bits at the points where a formula cancels, as (1 − cos t)/t² does near 0. */
import type { Arithmetic, ArithmeticName } from '../numbers/arithmetic';
import { arithmeticFor } from '../numbers/choose';
import { convert } from '../numbers/elementary';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { missingBits, withEnoughBits } from '../numbers/precision';
import { Evaluator } from './evaluator';
import type { Program } from './program';

/** A value is good once its error is below 2^tolerance, or `accuracy` bits below its size. */
export type Precise<T> = (inputs: readonly T[], tolerance?: number, angles?: ArrayLike<number>) => Bounded<T>;

/** Tuned: the precision rises to this many bits, or to four times the first. Then the value keeps its large error. */
const MOST_BITS = 4096;

export function precise<T>(program: Program, A: Arithmetic<T>, name: ArithmeticName, accuracy: number): Precise<T> {
  const plain = new Evaluator(program, A);
  const longer: Evaluator<unknown>[] = [];
  const most = name === 'double' ? A.bits : Math.max(MOST_BITS, 4 * A.bits);

  function evaluate(doublings: number, inputs: readonly T[], angles: ArrayLike<number>): Bounded<T> {
    if (doublings === 0) return plain.evaluate(inputs, angles);
    const evaluator = (longer[doublings] ??= new Evaluator(program, arithmeticFor(name, A.bits << doublings)));
    const W = evaluator.arithmetic;
    const converted = inputs.map((x) => convert(A, W, x));
    const { value, error } = evaluator.evaluate(converted, angles);
    return { value: convert(W, A, value), error: logAdd(error, W.log2Abs(value) + 2 - A.bits) };
  }

  return (inputs, tolerance = -Infinity, angles = []) =>
    withEnoughBits(A.bits, most, (bits) => {
      // An evaluator works out the formula's constants when it is made, so only a few precisions get one.
      const doublings = Math.ceil(Math.log2(bits / A.bits));
      const found = evaluate(doublings, inputs, angles);
      const missing = found.error <= tolerance ? 0 : missingBits(A.log2Abs(found.value), found.error, accuracy);
      return { found, bits: A.bits << doublings, missing };
    }).found;
}
