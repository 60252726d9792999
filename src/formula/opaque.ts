/**
 * Functions that are known by their values alone: a fixed point without a closed form, and a transform by quadrature.
 */
import type { Arithmetic, ArithmeticName, Complex } from '../numbers/arithmetic';
import * as Q from '../numbers/rational';
import { coefficientOf } from './algebra';
import { type Call, type Expression, callsIn, subexpressions } from './expression';

export interface Opaque {
  /** Expressions that are singular wherever the function is. */
  singularWith?(args: readonly Expression[]): Expression[];
  /** The function of t whose transform this is. */
  readonly original?: TimeFunction;
}

export interface TimeFunction {
  /** The bits to which its values are known, which is finite for a callback on doubles. */
  readonly bits: number;
  /** A rule over [0, end] that integrates f·e^(−zt) to `accuracy` bits for z = s, and for every z that varies more slowly. */
  sample<T>(A: Arithmetic<T>, name: ArithmeticName, end: number, s: Complex, accuracy: number): Samples<T>;
}

/** ∫ f(t)·g(t) dt ≈ Σ mass·g(time), by rising time. */
export interface Samples<T> {
  readonly points: readonly { readonly time: T; readonly width: number; readonly mass: T; readonly error: number }[];
  /** A bound on the frequencies in f near a time. */
  frequencyAt(t: number): number;
}

export const opaqueCalls = (F: Expression): Call[] => callsIn(F).filter(({ entry }) => entry.opaque);

export const isOpaque = (F: Expression): boolean => opaqueCalls(F).length > 0;

/** Expressions that are singular wherever one of F's opaque functions is. */
export const innerSingularitiesOf = (F: Expression): Expression[] =>
  callsIn(F).flatMap(({ entry, args }) => entry.opaque?.singularWith?.(args) ?? []);

/** The start of a refusal. */
export const OPAQUE = 'The formula holds a fixedpoint or a forward transform that has no closed form';

/** Tuned: the horizon lies this many bits beyond the ratio of a formula's extreme numbers, and at most at the second. */
const [HORIZON_SPARE_BITS, MOST_HORIZON_BITS] = [16, 200];

/** An |s| beyond which the numbers in a formula are not expected to place a zero or a singularity. */
export function horizonOf(F: Expression): number {
  const numbers = subexpressions(F, ...innerSingularitiesOf(F)).map(coefficientOf);
  const sizes = numbers.filter(({ n }) => n !== 0n).map(Q.log2Abs);
  return (
    2 ** Math.min(MOST_HORIZON_BITS, HORIZON_SPARE_BITS + Math.ceil(Math.max(0, ...sizes) - Math.min(0, ...sizes)))
  );
}
