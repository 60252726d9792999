/** A formula as the bare inverters see it, and the errors that they make on it. */
import { knowledge } from '../../src/analysis/locator';
import { Part } from '../../src/analysis/part';
import type { Survey } from '../../src/analysis/survey';
import { invert } from '../../src/index';
import { readTransform } from '../../src/input';
import type { Arithmetic } from '../../src/numbers/arithmetic';
import { parseRational } from '../../src/numbers/decimal-io';
import type { Rational } from '../../src/numbers/rational';

export const surveyAt = (formula: string, t: number): Survey =>
  new Part(readTransform(formula, {}), knowledge()).sharpSurvey(t);

/** The decimal that a double prints as. */
export function exactly<T>(A: Arithmetic<T>, x: number | string): T {
  const { n, d } = parseRational(x) as Rational;
  return A.fromRatio(n, d);
}

/** f(t) from the automatic choice, to more digits than any experiment reaches. */
export const reference = <T>(A: Arithmetic<T>, formula: string, t: number): T =>
  exactly(A, invert(formula, t, { digits: 40 }).value.toString());
