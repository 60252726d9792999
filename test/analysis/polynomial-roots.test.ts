import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coefficientsOf } from '../../src/analysis/roots/coefficients';
import { polynomialRoots } from '../../src/analysis/roots/polynomial-roots';
import { readTransform } from '../../src/input';
import { binary } from '../../src/numbers/binary';

const rootsOf = (text) => polynomialRoots(coefficientsOf(readTransform(text, {}))).sort((a, b) => a.re - b.re);

test('an expanded product gives back its roots and their multiplicities', () => {
  const factors = fc.uniqueArray(fc.tuple(fc.integer({ min: -40, max: 40 }), fc.integer({ min: 1, max: 4 })), {
    minLength: 1,
    maxLength: 7,
    selector: ([k]) => k,
  });
  fc.assert(
    fc.property(factors, (list) => {
      const roots = rootsOf(list.map(([k, multiplicity]) => `(7*s-(${k}))^${multiplicity}`).join('*'));
      const expected = list
        .toSorted(([a], [b]) => a - b)
        .map(([k, multiplicity]) => [expect.closeTo(k / 7, 7), 0, multiplicity]);
      expect(roots.map(({ re, im, multiplicity }) => [re, im, multiplicity])).toEqual(expected);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("each root of Wilkinson's polynomial is refined to any precision", () => {
  const A = binary(512);
  rootsOf(Array.from({ length: 30 }, (_, k) => `(s-${k + 1})`).join('*')).forEach(({ locate }, k) => {
    expect(A.log2Abs(A.sub(locate(400), A.of(k + 1)))).toBeLessThan(Math.log2(k + 1) - 400);
  });
});

test('roots that differ in the fortieth digit are told apart', () => {
  const A = binary(256);
  const [a, b] = rootsOf('(s-1)*(s-1-1e-40)*(s+5)')
    .slice(1)
    .map(({ locate }) => locate(200));
  expect(A.log2Abs(A.sub(a, b)) / Math.log2(10)).toBeCloseTo(-40, 6);
});
