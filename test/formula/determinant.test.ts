import { describe, expect, test } from 'vitest';
import { S, ZERO, number, sub } from '../../src/formula/algebra';
import { vanishes } from '../../src/formula/constants';
import { byMinors, determinant } from '../../src/formula/determinant';
import type { Expression } from '../../src/formula/expression';
import { EXPRESSIONS } from '../../src/formula/fraction';
import { lower } from '../../src/formula/lower';
import { parse } from '../../src/formula/parse';
import { INTEGERS } from '../../src/numbers/ring';
import { substitute } from '../../src/formula/calculus';
import { seeded } from '../generator/random';

const read = (text: string): Expression => lower(parse(text), new Map([['s', S]]));
const square = <T>(order: number, entry: (i: number, j: number) => T): T[][] =>
  Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j)));

describe('a determinant', () => {
  test('of Vandermonde is the product of the differences', () => {
    const superfactorial = [1n, 2n, 6n, 24n, 120n, 720n, 5040n].reduce((a, b) => a * b);
    expect(
      byMinors(
        INTEGERS,
        square(8, (i, j) => BigInt(i ** j)),
      ),
    ).toBe(superfactorial);
    expect(determinant(square(8, (i, j) => number(i ** j)))).toMatchObject({ value: { n: superfactorial, d: 1n } });
  });

  test('of a long band is cheap by minors, and that of a large full matrix is refused', () => {
    expect(
      byMinors(
        INTEGERS,
        square(500, (i, j) => [2n, -1n][Math.abs(i - j)] ?? 0n),
      ),
    ).toBe(501n);
    expect(() =>
      byMinors(
        INTEGERS,
        square(30, () => 1n),
      ),
    ).toThrow(/minors/);
  });

  test('is exactly zero where the rows are dependent', () => {
    expect(determinant(square(9, (i, j) => read(`${i}*s + ${j}*exp(-s) + pi`)))).toEqual(ZERO);
  });

  test('by interpolation is that by minors', () => {
    const random = seeded(13);
    const kinds = ['s', 'sqrt(s)', '1/(s+2)', 'exp(-s)', 'pi', 'sqrt(2)', 'i*s', '1/(1+1/s)', 'sqrt(1+1/s)', '0'];
    for (let round = 0; round < 60; round++) {
      const chosen = ['1', '1', random.pick(kinds), random.pick(kinds)];
      const rows = square(1 + (round % 6), () =>
        read(`(${Math.round(random.between(-9, 9))}/7)*${random.pick(chosen)}`),
      );
      const difference = sub(determinant(rows), byMinors(EXPRESSIONS, rows));
      expect(vanishes(substitute(difference, number(7, 5)))).toBe(true);
    }
  });
});
