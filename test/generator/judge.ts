/** Holds the inverter to its promise on one generated case. */
import { Decimal } from 'decimal.js';
import { InversionError, inverse, invert } from '../../src/index';
import type { Call, Case } from './cases';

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
export function keepsPromise({ value, imag, error }: Answer, expected: Answer, digits: number): boolean {
  const size = Short.hypot(expected.value, expected.imag ?? 0);
  const miss = Short.hypot(Short.sub(value, expected.value), Short.sub(imag ?? 0, expected.imag ?? 0));
  const isWithinDigits = error.lte(size.plus(expected.error).times(`1e${1 - digits}`));
  const mayBeZero = size.lte(expected.error) && error.lte(`1e-${digits}`);
  return miss.lte(Short.add(error, expected.error)) && (isWithinDigits || mayBeZero);
}

/** The inverter's answer. A refusal of another time than t is passed over. */
export function answerTo({ formula, t, digits, derivative, beside, after }: Call): Answer {
  if (!beside && !after) return invert(formula, t, { digits, derivative });
  const f = inverse(formula, { digits, derivative });
  after?.forEach((time) => f.each([time]));
  const answer = beside ? f.each([...beside, t])[beside.length] : f(t);
  if (answer instanceof InversionError) throw answer;
  return answer;
}

function shown({ value, imag, error }: Answer, digits: number): string {
  const other = imag && !imag.isZero() ? ` + ${imag.toSignificantDigits(digits)}i` : '';
  return `${value.toSignificantDigits(digits)}${other} ± ${error.toSignificantDigits(2)}`;
}

export function judge(problem: Case): Judgement {
  const { digits, witness } = problem;
  let context = '';
  try {
    const answer = answerTo(problem);
    context = witness ? ` (compared with ${callOf(witness)})` : '';
    const missed = problem.expected().find((expected) => !keepsPromise(answer, expected, digits));
    if (!missed) return { verdict: 'right', detail: '' };
    return {
      verdict: 'wrong',
      detail: `gave ${shown(answer, digits)}, expected ${shown(missed, digits + 2)}${context}`,
    };
  } catch (error) {
    if (error instanceof InversionError)
      return { verdict: 'refused', detail: `${error.code}: ${error.message}${context}` };
    return {
      verdict: 'crashed',
      detail:
        String((error as Error).stack)
          .split('\n', 2)
          .join('') + context,
    };
  }
}

/** The call that repeats a case. */
export function callOf({ formula, t, digits, derivative, beside, after }: Call): string {
  const options = `{ digits: ${digits}${derivative ? `, derivative: ${derivative}` : ''} }`;
  const list = (times: readonly string[]): string => `[${[...times, t].map((time) => `'${time}'`).join(', ')}]`;
  if (beside) return `inverse('${formula}', ${options}).each(${list(beside)}).at(-1)`;
  if (after) return `${list(after)}.map((t) => [t]).flatMap(inverse('${formula}', ${options}).each).at(-1)`;
  return `invert('${formula}', '${t}', ${options})`;
}

/** The cases that are not right, each as a line of text. */
export const failures = (cases: Iterable<Case>): string[] =>
  [...cases].flatMap((problem) => {
    const { verdict, detail } = judge(problem);
    return verdict === 'right' ? [] : [`${verdict}: ${callOf(problem)} ${detail}`];
  });
