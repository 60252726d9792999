/** Rough values that can be trusted: doubles where they suffice, and more bits where a formula cancels. */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { double } from '../numbers/double';
import { doubleDouble } from '../numbers/double-double';
import { polar } from '../numbers/plane';
import { withEnoughBits } from '../numbers/precision';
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

/** Tuned: the back ends that a probe tries, each with about its bits. A step up costs several times the one before. */
const BACK_ENDS: readonly { readonly bits: number; arithmetic(): Arithmetic<unknown> }[] = [
  { bits: 50, arithmetic: () => double },
  { bits: 100, arithmetic: () => doubleDouble },
  ...[256, 1024, 4096].map((bits) => ({ bits, arithmetic: () => binary(bits) })),
];
/** Tuned: a reading with this many good bits is good enough for the decisions of the analysis. */
const TRUSTED_BITS = 12;

export const isClear = ({ noise }: Reading): boolean => noise < -TRUSTED_BITS;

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
  return (s, angles, accept = (readings) => readings.every(isClear)) =>
    withEnoughBits(BACK_ENDS[0].bits, BACK_ENDS[BACK_ENDS.length - 1].bits, (least) => {
      const level = BACK_ENDS.findIndex(({ bits }) => bits >= least);
      const { bits, arithmetic } = BACK_ENDS[level];
      chargeAnalysis((costs[level] ??= evaluationCost(program, arithmetic())));
      const evaluator = (evaluators[level] ??= new Evaluator(program, arithmetic()));
      evaluator.evaluate([evaluator.arithmetic.of(s.re, s.im)], angles);
      const readings = program.outputs.map((_, k) => read(evaluator, k));
      return { readings, bits, missing: accept(readings) ? 0 : Infinity };
    }).readings;
}

/** a/b as doubles. */
export const quotient = (a: Reading, b: Reading): Complex => polar(Math.exp(a.log - b.log), a.angle - b.angle);
