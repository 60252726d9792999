import type { Branches } from '../../analysis/region/convergence';
import { Evaluator } from '../../formula/evaluator';
import type { Expression } from '../../formula/expression';
import { compile } from '../../formula/program';
import type { Arithmetic } from '../../numbers/arithmetic';
import type { Bounded } from '../../numbers/log-scale';
import { unwrap } from '../../numbers/plane';

/** Evaluates expressions from node to node of a line, where each radicand turns little between neighbours. */
export interface Follower<T> {
  readonly evaluator: Evaluator<T>;
  /** The angles at the real point from which every line starts. */
  readonly start: readonly number[];
  /**
   * Moves `angles` on to the inputs, and gives the first expression there. Its error is infinite if the step is too
   * long.
   */
  step(inputs: readonly T[], angles: number[]): Bounded<T>;
}

export function follower<T>(A: Arithmetic<T>, expressions: readonly Expression[], branches: Branches): Follower<T> {
  const { radicands } = compile(...expressions);
  const evaluator = new Evaluator(compile(...expressions, ...radicands), A);
  function step(inputs: readonly T[], angles: number[]): Bounded<T> {
    let sample = evaluator.evaluate(inputs, angles);
    for (let k = 0; k < radicands.length; k++) {
      const angle = unwrap(A.arg(evaluator.output(expressions.length + k).value), angles[k]);
      if (Math.abs(angle - angles[k]) > Math.PI / 2) sample = { value: sample.value, error: Infinity };
      angles[k] = angle;
    }
    return sample;
  }
  return { evaluator, start: radicands.map(({ id }) => branches.get(id) ?? 0), step };
}
