import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { invert } from '../src';
import { REGULAR, merged, singularityAt } from '../src/analysis/singularity';
import * as Q from '../src/numbers/rational';
import { expectPromise } from './promise';

const D = Decimal.clone({ precision: 30 });
const T = 1.5;

/** Weights in (−1, 1) and rates in (0, 10), of 16 digits each. */
const pairs = (count: number): [w: string, a: string][] =>
  Array.from({ length: count }, (_, k) => [Math.sin(k * k + 1).toFixed(16), (5 + 4.99 * Math.sin(k + 1)).toFixed(15)]);
const decay = (w: string, a: string): Decimal => D.mul(a, -T).exp().times(w);

describe('a long sum', () => {
  test.each<[string, number, (w: string, a: string) => Decimal]>([
    ['(w)*log(s+a)', 4096, (w, a) => decay(w, a).div(-T)],
    ['(w)*log(1+s/a)', 300, (w, a) => decay(w, a).div(-T)],
    ['(w)/sqrt(s+a)', 300, (w, a) => decay(w, a).div(D.acos(-1).times(T).sqrt())],
    ['(w)/(1+s/a)', 2048, (w, a) => decay(w, a).times(a)],
    [
      '(w)*(log(s+a+a*i)+log(s+a-a*i))',
      100,
      (w, a) =>
        decay(w, a)
          .times(D.mul(a, T).cos())
          .div(-T / 2),
    ],
  ])(
    'of %s with %i terms has its closed form',
    (term, count, original) => {
      const F = pairs(count).map(([w, a]) => term.replaceAll('w', w).replaceAll('a', a));
      const result = invert(F.join('+'), T);
      expectPromise(result, 15, D.sum(...pairs(count).map(([w, a]) => original(w, a))));
      expect(result.imag).toBeUndefined();
    },
    60_000,
  );

  test('keeps a factor outside it, and a complex value', () => {
    const terms = pairs(100).map(([w, a]) => `(${w})*${a}/(s+${a})`);
    const expected = D.sum(...pairs(100).map(([w, a]) => D.sub(w, decay(w, a))));
    expectPromise(invert(`(2+i)*(${terms.join('+')})/s`, T), 15, expected.times(2), expected);
  });

  test('whose groups cancel keeps its digits', () => {
    let binomial = 1n;
    const terms = Array.from({ length: 81 }, (_, k) => {
      if (k > 0) binomial = (-binomial * BigInt(81 - k)) / BigInt(k);
      return `(${binomial})/(s+${k})`;
    });
    expectPromise(invert(terms.join('+'), 0.1), 15, D.sub(1, D.exp(-0.1)).pow(80));
  });
});

test('singularities are merged across the narrow ones that lie between them', () => {
  const at = (re: number, im: number, radius: number) =>
    singularityAt({ re, im, radius, multiplicity: 1 }, { ...REGULAR, order: 1 });
  const points = [at(0, 0, 1), at(5, -3, 0), at(-5, 3.5, 0), at(0.6, 0.6, 0), at(5, -3, 0)];
  expect(merged(points, () => 0).map(({ order }) => order)).toEqual([2, 2, 1]);
});

describe('long fractions', () => {
  const fibonacci = [0n, 1n];
  while (fibonacci.length <= 6000) fibonacci.push(fibonacci[fibonacci.length - 1] + fibonacci[fibonacci.length - 2]);

  test('have their greatest common divisor', () => {
    expect(Q.gcd(fibonacci[6000], -fibonacci[4500])).toBe(fibonacci[1500]);
    expect(Q.gcd(fibonacci[5999], fibonacci[6000])).toBe(1n);
    expect(Q.gcd(2n ** 9000n - 1n, 2n ** 2100n - 1n)).toBe(2n ** 300n - 1n);
    expect(Q.gcd(3n ** 900n * 7n ** 500n, 5n ** 1100n * 7n ** 400n)).toBe(7n ** 400n);
  });

  test('add and multiply to lowest terms', () => {
    const ks = Array.from({ length: 999 }, (_, k) => BigInt(k + 1));
    expect(Q.sum(ks.map((k) => Q.ratio(1n, k * (k + 1n))))).toEqual({ n: 999n, d: 1000n });
    expect(ks.map((k) => Q.ratio(-k, k + 1n)).reduce(Q.mul)).toEqual({ n: -1n, d: 1000n });
    expect(Q.mul(Q.ZERO, Q.HALF)).toEqual(Q.ZERO);
  });
});
