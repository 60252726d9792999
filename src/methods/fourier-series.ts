/**
 * F on the Bromwich line c + 2πik/τ gives the Fourier series of e^(−ct)·f(t), made periodic with period τ. The series
 * is a power series in z = e^(2πit/τ). Its first terms are summed as they are and the rest as a continued fraction,
 * so one set of evaluations serves every t well inside (0, τ). Aliasing adds e^(−cτ)·f(t + τ) + ….
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { type Bounded, logAdd } from '../numbers/log-scale';
import { valueAt } from '../numbers/polynomial';
import { continuedFraction, evaluateFraction } from './quotient-difference';
import { FACTOR_ROUNDING, TERM_ROUNDING } from './rule';
import type { Transform } from './transform';

export interface FourierLine<T> {
  readonly c: T;
  readonly period: T;
  /** Terms that are summed as they are. */
  readonly direct: number;
  /** 2P + 1 more terms go into the continued fraction. */
  readonly P: number;
}

/** The terms with k ≥ 0, or the conjugates of those with k ≤ 0; the term k = 0 is halved. */
export interface HalfSeries<T> {
  readonly head: readonly T[];
  readonly fraction: readonly T[];
}

export interface FourierSeries<T> extends FourierLine<T> {
  readonly arithmetic: Arithmetic<T>;
  /** One for a real original, two for a complex one. */
  readonly halves: readonly HalfSeries<T>[];
  /** log₂ of the rounding error of a plain sum of the terms. The continued fraction may amplify it. */
  readonly error: number;
  readonly evaluations: number;
}

/** Evaluates F along the line and builds the continued fractions. */
export function fourierSeries<T>(F: Transform<T>, line: FourierLine<T>): FourierSeries<T> {
  const A = F.arithmetic;
  const count = line.direct + 2 * line.P + 1;
  const step = A.mulI(A.div(A.shift(A.pi(), 1), line.period));
  let error = -Infinity;
  const halves = (F.real ? [1] : [1, -1]).map((side) => {
    const at = F.path();
    const terms = Array.from({ length: count }, (_, k) => {
      const sample = at(A.add(line.c, A.mulNumber(step, side * k)));
      // The k-th power of z carries k roundings.
      error = logAdd(
        error,
        logAdd(sample.error, A.log2Abs(sample.value) + TERM_ROUNDING + Math.log2(k + count) - A.bits),
      );
      return A.shift(side > 0 ? sample.value : A.conj(sample.value), k === 0 ? -1 : 0);
    });
    return { head: terms.slice(0, line.direct), fraction: continuedFraction(A, terms.slice(line.direct)) };
  });
  return { ...line, arithmetic: A, halves, error: error + 1, evaluations: count * halves.length };
}

/** e^(2πit/τ). */
export function phaseAt<T>({ arithmetic: A, period }: FourierSeries<T>, t: T): T {
  return A.exp(A.mulI(A.div(A.mul(A.shift(A.pi(), 1), t), period)));
}

/** f(t) from the sum of each half series at that t. */
export function fromHalfSums<T>(series: FourierSeries<T>, t: T, sums: readonly T[]): Bounded<T> {
  const A = series.arithmetic;
  const exponent = A.mul(series.c, t);
  const factor = A.div(A.exp(exponent), series.period);
  const value = A.mul(factor, A.add(sums[0], A.conj(sums[sums.length - 1])));
  const factorError = A.log2Abs(value) + Math.max(0, A.log2Abs(exponent)) + FACTOR_ROUNDING - A.bits;
  return { value, error: logAdd(series.error + A.log2Abs(factor), factorError) };
}

/** f(t). */
export function sumFourierSeries<T>(series: FourierSeries<T>, t: T): Bounded<T> {
  const A = series.arithmetic;
  const z = phaseAt(series, t);
  const sums = series.halves.map(({ head, fraction }) => valueAt(A, [...head, evaluateFraction(A, fraction, z)], z));
  return fromHalfSums(series, t, sums);
}
