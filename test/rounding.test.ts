import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { type Result, inverse, invert } from '../src';
import { binary } from '../src/numbers/binary';
import { type Finding, correctlyRounded } from '../src/result';
import { expectPromise } from './promise';

const D = Decimal.clone({ precision: 40 });
const printed = (result: Result): string => `${result} ± ${result.error}`;

/** n/d, claimed to `bits` relative bits. */
function finding(n: bigint, d: bigint, bits: number): Finding {
  const A = binary(256);
  const value = A.fromRatio(n, d);
  return { value, error: A.log2Abs(value) - bits, real: true, method: '', evaluations: 1, parameters: {}, notes: [] };
}

describe('a value', () => {
  test('whose last digit is clear is not computed again', () => {
    const result = correctlyRounded(finding(1234n, 1000n, 12), 3, () => expect.unreachable());
    expect(printed(result)).toBe('1.23 ± 0.0052');
  });

  test('whose last digit is in doubt takes it from a finer one', () => {
    const result = correctlyRounded(finding(12351n, 10000n, 12), 3, (bits) => finding(12349n, 10000n, bits));
    expect([printed(result), result.evaluations]).toEqual(['1.23 ± 0.0052', 2]);
  });

  test('is in doubt just above a power of ten, since the places below it are finer', () => {
    const result = correctlyRounded(finding(100001n, 100000n, 11), 3, (bits) => finding(99949n, 100000n, bits + 8));
    expect(`${result}`).toBe('0.999');
  });

  test('stands with its own error where more bits are refused', () => {
    const result = correctlyRounded(finding(12351n, 10000n, 12), 3, () => undefined);
    expect(`${result}`).toBe('1.24');
    expectPromise(result, 3, '1.2348');
  });
});

describe('beside a tie', () => {
  test.each([
    ['1/s^2', '0.125', 2, '0.13'],
    ['-1/s^2', '0.135', 2, '-0.14'],
    ['1/s^2', '9.95', 2, '10'],
    ['sqrt(pi)/2/s^1.5', '1.5625', 2, '1.3'],
    ['(1+0.35*i)/s^2', '1', 2, '1 + 0.4i'],
    ['1/s^2', '1.000000000000005', 15, '1.00000000000001'],
    ['1/s^2', '1.000000000000004999999999', 15, '1'],
    ['2.5/(s*(s+1))', '20', 1, '2'],
  ])('%s at %s to %i digits is %s', (F, t, digits, expected) => {
    for (const method of ['auto', 'talbot', 'euler'] as const)
      expect(`${invert(F, t, { digits, method })}`, method).toBe(expected);
  });
});

describe('the digits and the error', () => {
  const times = Array.from({ length: 120 }, (_, k) => (k + 1) / 8);
  const shuffled = times.map((_, k) => (k * 49) % times.length);

  test.each([
    ['1/sqrt(s^2+1)', 15],
    ['exp(-sqrt(s))/s', 4],
    ['1/sqrt(s-i)+exp(-s)/s^2', 3],
    ['1/s^2+1/(s*(s+9))', 2],
    ['1/(s*(1+exp(-s/4)/2))', 6],
  ])('of %s to %i digits do not depend on the other calls', (F, digits) => {
    const fresh = times.map((t) => printed(invert(F, t, { digits })));
    const f = inverse(F, { digits });
    expect(shuffled.map((k) => printed(f(times[k])))).toEqual(shuffled.map((k) => fresh[k]));
    expect(f(times).map(printed)).toEqual(fresh);
    expect(f(shuffled.map((k) => times[k])).map(printed)).toEqual(shuffled.map((k) => fresh[k]));
  });

  test.each([1, 2, 3, 15])('of √t to %i digits are those of the closed form, rounded', (digits) => {
    const many = Array.from({ length: 1600 }, (_, k) => (k + 1) / 400);
    const expected = many.map((t) => D.sqrt(t).toSD(digits, Decimal.ROUND_HALF_UP).toString());
    expect(invert('sqrt(pi)/2/s^1.5', many, { digits }).map(String)).toEqual(expected);
  });
});
