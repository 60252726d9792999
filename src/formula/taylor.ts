/**
 * Taylor coefficients of a formula, by running its program on truncated series. The values at the point, and
 * with them every branch, come from an ordinary evaluation, so the series is that of the function as it is
 * evaluated everywhere else.
 */
import { type Arithmetic, OutOfRange } from '../numbers/arithmetic';
import * as series from '../numbers/series';
import type { PowerSeries } from '../numbers/series';
import { Evaluator } from './evaluator';
import type { Expression } from './expression';
import { compile } from './program';

/** The series of the next instruction, where `registers` holds those of the instructions before it. */
function seriesOf<T>(
  evaluator: Evaluator<T>,
  angles: ArrayLike<number>,
  registers: readonly PowerSeries<T>[],
  count: number,
): PowerSeries<T> {
  const A = evaluator.arithmetic;
  const instruction = evaluator.program.instructions[registers.length];
  const value = evaluator.register(registers.length);
  if (!instruction.varies || count <= 1) return [value];
  const [x, y] = [registers[instruction.a], registers[instruction.b]];
  switch (instruction.operation) {
    case 'input':
      return [value, A.one];
    case 'ratio':
      return [value];
    case 'add':
      return series.add(A, x, y);
    case 'sub':
      return series.add(A, x, series.neg(A, y));
    case 'neg':
      return series.neg(A, x);
    case 'mul':
      return series.mul(A, x, y, count);
    case 'div':
      return series.div(A, x, y, count);
    case 'square':
      return series.mul(A, x, x, count);
    case 'sqrt':
      return series.power(A, x, A.of(0.5), count, value);
    case 'exp':
      return series.exp(A, x, count, value);
    case 'log':
      return series.log(A, x, count, value);
    case 'call': {
      const { entry, args } = instruction;
      if (!entry?.taylor) throw new OutOfRange(`${entry?.name} has no Taylor series`);
      const orders = args.slice(0, -1).map((register) => registers[register][0]);
      const turns = evaluator.turns(instruction, angles);
      return entry.taylor(A, orders, x, count, (...others) => entry.value(A, [...others, x[0]], turns));
    }
  }
}

/**
 * F⁽ᵏ⁾(point)/k! for k < count. `angles` pick the branches as in `Evaluator.evaluate`, for the radicands of
 * `compile(expression)`; without them all are principal.
 *
 * The rounding in coefficient k is about 2^−bits/rᵏ, where r is the distance to the nearest singularity of any
 * part of the formula, even one that cancels in the whole. Compare two precisions to know it. Throws
 * `OutOfRange` if a part is singular at the point. A real formula with complex parts, such as atan, leaves
 * imaginary parts of the size of the rounding.
 */
export function taylorCoefficients<T>(
  A: Arithmetic<T>,
  expression: Expression,
  point: T,
  count: number,
  angles: ArrayLike<number> = [],
): T[] {
  const evaluator = new Evaluator(compile(expression), A);
  if (evaluator.evaluate([point], angles).error === Infinity)
    throw new OutOfRange('the formula is singular at the point');
  const { instructions, outputs } = evaluator.program;
  const registers: PowerSeries<T>[] = [];
  while (registers.length < instructions.length) registers.push(seriesOf(evaluator, angles, registers, count));
  return series.padded(A, registers[outputs[0]], count);
}
