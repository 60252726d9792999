/** Holds the inverter to its promise on one generated case. */
import { Decimal } from 'decimal.js';
import { InversionError, invert } from '../../src/index';
import { type Case, GUARD_DIGITS } from './cases';

export type Verdict = 'right' | 'refused' | 'wrong' | 'crashed';

export interface Judgement {
  readonly verdict: Verdict;
  readonly detail: string;
}

export interface Answer {
  readonly value: Decimal;
  readonly imag?: Decimal;
  readonly error: Decimal;
}

const Short = Decimal.clone({ defaults: true });

/** The promise: |value − f(t)| ≤ error ≤ 10^(1−digits)·|f(t)|, or both at most 10^−digits where f(t) is zero. */
export function keepsPromise({ value, imag, error }: Answer, { expected, digits }: Case): boolean {
  const size = Short.abs(expected);
  const miss = Short.hypot(Short.sub(value, expected), imag ?? 0);
  const oracleError = size.times(`1e-${digits + GUARD_DIGITS}`);
  const allowed = size.isZero() ? new Short(`1e-${digits}`) : size.times(`1e${1 - digits}`);
  return miss.lte(oracleError.plus(error)) && error.lte(allowed.plus(oracleError));
}

export function judge(problem: Case): Judgement {
  try {
    const answer = invert(problem.formula, problem.t, { digits: problem.digits });
    const expected = problem.expected.toSignificantDigits(problem.digits + 2);
    const detail = `gave ${answer.value} ± ${answer.error}, expected ${expected}`;
    return { verdict: keepsPromise(answer, problem) ? 'right' : 'wrong', detail };
  } catch (error) {
    if (error instanceof InversionError) return { verdict: 'refused', detail: `${error.code}: ${error.message}` };
    return {
      verdict: 'crashed',
      detail: String((error as Error).stack)
        .split('\n', 2)
        .join(''),
    };
  }
}

/** The call that repeats a case. */
export const callOf = ({ formula, t, digits }: Case): string => `invert('${formula}', '${t}', { digits: ${digits} })`;
