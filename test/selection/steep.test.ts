import { describe, test } from 'vitest';
import { invert } from '../../src';
import { expectPromise } from '../promise';

describe('two rules that agree by chance on a high power are not believed', () => {
  // n·Jₙ(t)/t, and mpmath's de Hoog at 60 digits.
  test.each([
    ['(sqrt(s^2+1)-s)^25', 7.5, 3, '2.790643584594988e-11'],
    ['(sqrt(s^2+1)-s)^25', 6.89, 6, '3.970574561228035e-12'],
    ['(sqrt(s^2+1)-s)^40', 5.167, 1, '2.481291081078111e-31'],
    ['(sqrt(s^2+1)-s)^60', 10, 1, '4.145659949663977e-40'],
    ['atan(1/s)^60', 5.41, 1, '1.114374819616643e-37'],
    ['atan(1/s)^40', 11.4, 2, '2.769975879595194e-6'],
  ])('%s at t = %d to %d digits', (F, t, digits, f) => expectPromise(invert(F, t, { digits }), digits, f));

  test('among many times', () => {
    const times = Array.from({ length: 12 }, (_, k) => (5 + k / 6).toFixed(3));
    expectPromise(invert('(sqrt(s^2+1)-s)^40', times, { digits: 1 })[1], 1, '2.481291081078111e-31');
  });
});
