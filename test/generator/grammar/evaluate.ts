/** Values of a formula on its principal branches, with none of the analysis. */
import { Evaluator } from '../../../src/formula/evaluator';
import { compile } from '../../../src/formula/program';
import { readTransform } from '../../../src/input';
import type { Arithmetic } from '../../../src/numbers/arithmetic';
import { double } from '../../../src/numbers/double';
import type { Bounded } from '../../../src/numbers/log-scale';

export function evaluatorOf<T>(formula: string, A: Arithmetic<T>): (s: T) => Bounded<T> {
  const evaluator = new Evaluator(compile(readTransform(formula, {})), A);
  return (s) => evaluator.evaluate([s]);
}

/** |F(x + iy)| in doubles, rounded up by its error. The formula is read at the first call. */
export function modulusOf(formula: string): (x: number, y?: number) => number {
  let F: ReturnType<typeof evaluatorOf<typeof double.one>> | undefined;
  return (x, y = 0) => {
    const { value, error } = (F ??= evaluatorOf(formula, double))(double.of(x, y));
    return 2 ** double.log2Abs(value) + 2 ** error;
  };
}

export const isComplex = (formula: string): boolean => /(\b|\d)i\b/.test(formula);

/** F(argument), for an argument in brackets. */
export const substitute = (formula: string, argument: string): string =>
  formula.replace(/\(s\)|\bs\b/g, () => argument);
