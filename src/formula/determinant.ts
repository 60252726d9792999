/** Exact determinants, at a cost that does not grow like the factorial of the order. */
import { InversionError } from '../errors';
import { Cache } from '../numbers/memoize';
import { determinantCoefficients, possiblePowers } from '../numbers/polynomial-determinant';
import * as Q from '../numbers/rational';
import type { Ring } from '../numbers/ring';
import { ZERO, div, isZero, number, product } from './algebra';
import type { Expression } from './expression';
import { EXPRESSIONS } from './fraction';
import { fromGenerators, inGenerators, overOneDenominator } from './generators';

type Matrix<T> = readonly (readonly T[])[];

/** Tuned: a full matrix of order 12 has this many minors, and a longer formula is too slow to evaluate. */
const MOST_MINORS = 4096;
/** Tuned: the terms that a determinant may have when it is multiplied out, and the microseconds that this may take. */
const [MOST_TERMS, INTERPOLATION_BUDGET] = [6000, 5e6];

/** Laplace's expansion, row by row. Each minor is made once and zeros are skipped, so a banded matrix is cheap. */
export function byMinors<T>(R: Ring<T>, rows: Matrix<T>): T {
  const bit = (j: number): bigint => 1n << BigInt(j);
  const lastRows = rows.map((_, j) => rows.findLastIndex((row) => !R.isZero(row[j])));
  // The minors of the rows so far, by the set of their columns.
  let minors = new Map([[0n, R.one]]);
  let count = 0;
  rows.forEach((row, i) => {
    const needed = lastRows.reduce((set, last, j) => (last <= i ? set | bit(j) : set), 0n);
    const next = new Cache<bigint, T[]>();
    for (const [used, minor] of minors) {
      for (let j = row.length - 1, isOdd = false; j >= 0; j--) {
        if (used & bit(j)) isOdd = !isOdd;
        else if (!R.isZero(row[j]) && ((used | bit(j)) & needed) === needed) {
          const term = i === 0 ? row[j] : R.mul(row[j], minor);
          next.of(used | bit(j), () => []).push(isOdd ? R.neg(term) : term);
        }
      }
      if (count + next.size > MOST_MINORS) {
        throw new InversionError(
          'limit',
          `A determinant of order ${rows.length} needs more than ${MOST_MINORS} minors. ` +
            'Use a smaller matrix, or one with fewer different functions and irrational numbers in it.',
        );
      }
    }
    count += next.size;
    minors = new Map([...next].map(([used, terms]) => [used, terms.reduce((x, y) => R.add(x, y))]));
  });
  return [...minors.values()][0] ?? R.zero;
}

/** The determinant multiplied out, over the denominators of the rows; undefined if that is too long. */
function byInterpolation(rows: Matrix<Expression>): Expression | undefined {
  const order = rows.length;
  const cleared = rows.map(overOneDenominator);
  const expanded = inGenerators(cleared.flatMap(({ numerators }) => numerators));
  if (!expanded) return undefined;
  const { generators, polynomials } = expanded;
  let divisor = 1n;
  const whole = rows.map((_, i) => {
    const row = polynomials.slice(i * order, (i + 1) * order);
    const multiple = Q.commonDenominator(row.flat().map(({ coefficient }) => coefficient));
    divisor *= multiple;
    return row.map((entry) =>
      entry.map(({ coefficient: { n, d }, powers }) => ({ coefficient: n * (multiple / d), powers })),
    );
  });
  // The expansion by minors has order·2^order terms at most.
  const powers = possiblePowers(whole, generators.length, Math.min(MOST_TERMS, order * 2 ** order));
  const coefficients = powers && determinantCoefficients(whole, powers, INTERPOLATION_BUDGET);
  if (!coefficients) return undefined;
  const terms = coefficients.flatMap((n, k) =>
    n === 0n ? [] : [{ coefficient: Q.ratio(n, divisor), powers: powers[k] }],
  );
  return div(fromGenerators(generators, terms), product(cleared.map(({ denominator }) => denominator)));
}

/** The row and the column of an entry that is alone in one of the two. */
function loneEntry(rows: Matrix<Expression>): [number, number] | undefined {
  for (let k = 0; k < rows.length; k++) {
    const [inRow, inColumn] = [rows[k], rows.map((row) => row[k])].map((line) => {
      const first = Math.max(
        0,
        line.findIndex((x) => !isZero(x)),
      );
      return line.findLastIndex((x) => !isZero(x)) <= first ? first : undefined;
    });
    if (inRow !== undefined) return [k, inRow];
    if (inColumn !== undefined) return [inColumn, k];
  }
  return undefined;
}

/** The determinant of a square matrix. That of a triangular one stays in factors. */
export function determinant(rows: Matrix<Expression>): Expression {
  const factors: Expression[] = [];
  for (let lone = loneEntry(rows); lone; lone = loneEntry(rows)) {
    const [i, j] = lone;
    if (isZero(rows[i][j])) return ZERO;
    factors.push(rows[i][j], number((-1) ** (i + j)));
    rows = rows.filter((_, k) => k !== i).map((row) => row.filter((_, k) => k !== j));
  }
  if (rows.length > 0) factors.push(byInterpolation(rows) ?? byMinors(EXPRESSIONS, rows));
  return product(factors);
}
