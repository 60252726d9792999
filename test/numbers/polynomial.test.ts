import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coefficientOf } from '../../src/formula/algebra';
import { fractionIn } from '../../src/formula/fraction';
import { readTransform } from '../../src/input';
import { derivative, mul, trimmed, valueAt } from '../../src/numbers/polynomial';
import { RATIONALS as R, commonDenominator, factorial, inv, ratio } from '../../src/numbers/rational';
import { INTEGERS as Z, powerBySquaring } from '../../src/numbers/ring';
import * as series from '../../src/numbers/series';

const integers = fc.bigInt({ min: -5n, max: 5n });
const polynomials = fc.array(integers, { maxLength: 6 });
const whole = (...list) => list.map((n) => ratio(BigInt(n)));

test('the value of a product is the product of the values', () => {
  fc.assert(
    fc.property(polynomials, polynomials, integers, (p, q, x) => {
      expect(valueAt(Z, mul(Z, p, q), x)).toBe(valueAt(Z, p, x) * valueAt(Z, q, x));
    }),
    { seed: 1 },
  );
});

test('the derivative of (1 + x)^5 is 5(1 + x)^4', () => {
  const fifth = powerBySquaring((p, q) => mul(Z, p, q), [1n, 1n], 5n);
  expect(derivative(Z, fifth)).toEqual([5n, 20n, 30n, 20n, 5n]);
});

test('leading zeros are trimmed, and no others', () => expect(trimmed(Z, [0n, 1n, 0n])).toEqual([0n, 1n]));

test('series over the fractions are exact', () => {
  expect(series.div(R, whole(1), whole(1, -1, -1), 7)).toEqual(whole(1, 1, 2, 3, 5, 8, 13));
  expect(series.exp(R, whole(0, 1), 25, R.one)[24]).toEqual(inv(factorial(24)));
  expect(series.power(R, whole(1, -4), ratio(-1n, 2n), 5, R.one)).toEqual(whole(1, 2, 6, 20, 70));
});

test('the common denominator is the least', () => expect(commonDenominator([ratio(1n, 4n), ratio(5n, 6n)])).toBe(12n));

test('a formula is multiplied out as a fraction, up to a degree', () => {
  const fractionOf = (text, degree) => fractionIn(R, coefficientOf, readTransform(text, {}), 0, degree);
  expect(fractionOf('1/s+2/(s+1)^2', 3)).toEqual({ numerator: whole(1, 4, 1), denominator: whole(0, 1, 2, 1) });
  expect(fractionOf('1/s+2/(s+1)^2', 2)).toBeUndefined();
  expect(fractionOf('1+sqrt(s)', 9)).toBeUndefined();
});
