import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { toText } from '../../src/formula/print';
import { integer } from '../../src/numbers/rational';
import { closedFormCase, generate } from './cases';
import { tablePair } from './compose';
import { failures, keepsPromise } from './judge';
import { closedForm } from './oracle';
import { seeded, typed } from './random';
import { FAMILIES } from './table';
import { fill } from './trees';

describe('the promise', () => {
  test.each(FAMILIES)('holds for every table pair of the family "$name"', (family) => {
    const random = seeded(1);
    const cases = [...family.bounded, ...family.unbounded].map((row) => {
      const { transform, original } = tablePair(family, row, random);
      const expected = closedForm(original, typed(2.37, 3), 30)!;
      return closedFormCase({ formula: toText(transform), t: '2.37', digits: 15 }, family.name, expected);
    });
    expect(failures(cases)).toEqual([]);
  });

  test('holds for a seeded batch of composed and respelled pairs', () => {
    expect(failures([...generate(150, 1)])).toEqual([]);
  });
});

describe('the oracle', () => {
  const at = (original: string, t: number) => closedForm(fill(original, {}), integer(t), 20)?.toSignificantDigits(20);

  test('adds bits until cancellation is covered', () => {
    expect(at('cosh(t) - sinh(t)', 300)?.toString()).toBe(Decimal.exp(-300).toString());
  });

  test('gives no value, rather than a false zero, after total cancellation or underflow', () => {
    expect(at('cosh(t) - sinh(t)', 1e6)).toBeUndefined();
    expect(at('exp(-t)', 1e12)).toBeUndefined();
    expect(at('floor(t/3)', 6)).toBeUndefined();
  });

  test('is zero before a delay, whatever follows the step', () => {
    expect(at('step(t-2)*sqrt(t-2)', 1)?.isZero()).toBe(true);
  });
});

describe('the judge', () => {
  const keeps = (expected: string, value: string, error: string, imag = '0') =>
    keepsPromise(
      { value: new Decimal(value), imag: new Decimal(imag), error: new Decimal(error) },
      { value: new Decimal(expected), error: new Decimal(0) },
      4,
    );

  test('accepts an error that covers the miss and keeps the digits', () => {
    expect([keeps('1.2344', '1.234', '0.0005'), keeps('0', '0', '0.0001')]).toEqual([true, true]);
  });

  test('rejects too small an error, too large an error, and a stray imaginary part', () => {
    expect(keeps('1.2344', '1.234', '0.0003')).toBe(false);
    expect(keeps('1.2344', '1.234', '0.002')).toBe(false);
    expect(keeps('1e-50', '0', '1e-49')).toBe(false);
    expect(keeps('1.234', '1.234', '0.0005', '0.001')).toBe(false);
  });
});
