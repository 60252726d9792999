/** Rough values that can be trusted: doubles where they suffice, and more bits where a formula cancels. */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { double } from '../numbers/double';
import { doubleDouble } from '../numbers/double-double';
import { chargeAnalysis } from '../work';
import { evaluationCost } from './cost';
import { Evaluator } from './evaluator';
import type { Program } from './program';

/** A value in polar form, so that no size is out of range. */
export interface Reading {
  /** The natural logarithm of the modulus. */
  readonly log: number;
  readonly angle: number;
  /** log₂ of the relative error. */
  readonly noise: number;
}

const LADDER: readonly (() => Arithmetic<unknown>)[] = [
  () => double,
  () => doubleDouble,
  () => binary(256),
  () => binary(1024),
  () => binary(4096),
];
/** A reading with this many good bits is good enough to steer by. */
const STEERING_BITS = 12;

export const isClear = ({ noise }: Reading): boolean => noise < -STEERING_BITS;

export type Probe = (s: Complex, angles: ArrayLike<number>, accept?: (readings: Reading[]) => boolean) => Reading[];

function read<T>(evaluator: Evaluator<T>, k: number): Reading {
  const A = evaluator.arithmetic;
  const { value, error } = evaluator.output(k);
  const size = A.log2Abs(value);
  return { log: size * Math.LN2, angle: A.arg(value), noise: error === -Infinity ? error : error - size };
}

/** Reads all of a program's outputs at the least precision that `accept` allows, or else at the highest. */
export function probeOf(program: Program): Probe {
  const evaluators: Evaluator<unknown>[] = [];
  const costs: number[] = [];
  return (s, angles, accept = (readings) => readings.every(isClear)) => {
    for (let level = 0; ; level++) {
      chargeAnalysis((costs[level] ??= evaluationCost(program, LADDER[level]())));
      const evaluator = (evaluators[level] ??= new Evaluator(program, LADDER[level]()));
      evaluator.evaluate([evaluator.arithmetic.of(s.re, s.im)], angles);
      const readings = program.outputs.map((_, k) => read(evaluator, k));
      if (accept(readings) || level === LADDER.length - 1) return readings;
    }
  };
}

/** a/b as doubles. */
export function quotient(a: Reading, b: Reading): Complex {
  const modulus = Math.exp(a.log - b.log);
  return { re: modulus * Math.cos(a.angle - b.angle), im: modulus * Math.sin(a.angle - b.angle) };
}
