import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { boundToDecimal, parseRational, toDecimal } from '../../src/numbers/decimal-io';
import { ratio } from '../../src/numbers/rational';

const Long = Decimal.clone({ precision: 120 });

afterEach(() => Decimal.set({ defaults: true }));

describe('parseRational', () => {
  test.each([0.1, '0.1', ' +.10 ', '1e-1', '100E-3', '1/10', '0.2 / 2', new Decimal(0.1), new Long('0.1')])(
    'reads %s as one tenth',
    (input) => expect(parseRational(input)).toEqual({ n: 1n, d: 10n }),
  );

  test('gives lowest terms with the sign on top', () => {
    const property = fc.property(fc.integer(), fc.nat(40), fc.nat(40), fc.nat(50), (n, twos, fives, places) => {
      const digits = BigInt(n) * 2n ** BigInt(twos) * 5n ** BigInt(fives);
      expect(parseRational(`${digits}e-${places}`)).toEqual(ratio(digits, 10n ** BigInt(places)));
    });
    fc.assert(property, { seed: 3 });
    expect(parseRational('2/-6')).toEqual({ n: -1n, d: 3n });
  });

  test('reads large numbers as they were typed', () => {
    for (const input of [1e23, '1e23', 10n ** 23n]) expect(parseRational(input)).toEqual({ n: 10n ** 23n, d: 1n });
  });

  test.each(['', '.', 'e5', '1e', '0x10', '1 2', '1/0', '1/2/3', NaN, Infinity, new Decimal(NaN), null, {}, true])(
    'finds no number in %j',
    (input) => expect(parseRational(input as string)).toBeUndefined(),
  );

  test.each(['1e100001', '1e-100001', '1e99999999999999999999', new Decimal('1e9000000000')])(
    'refuses %s as past the limit',
    (input) => expect(() => parseRational(input)).toThrow(expect.objectContaining({ code: 'limit' })),
  );

  test('accepts the limit itself, and zero with any exponent', () => {
    expect(parseRational('1e-100000')?.d === 10n ** 100_000n).toBe(true);
    expect(parseRational('0e999999999')).toEqual({ n: 0n, d: 1n });
  });
});

describe('toDecimal', () => {
  test('is within 0.51 units in the last place, at any exponent', () => {
    const exponent = fc.oneof(...[3000, 2 ** 52 - 300].map((max) => fc.integer({ min: -max, max })));
    const mantissa = fc.bigInt(-(1n << 200n), 1n << 200n).filter((n) => n !== 0n);
    const property = fc.property(mantissa, exponent, fc.integer({ min: 1, max: 80 }), (n, exp, digits) => {
      const exact = Long.pow(2, exp).times(n.toString());
      const value = toDecimal(n, exp, digits);
      expect(value.precision()).toBeLessThanOrEqual(digits);
      expect(
        exact
          .minus(value)
          .abs()
          .div(`1e${exact.e + 1 - digits}`)
          .toNumber(),
      ).toBeLessThan(0.51);
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  test('keeps all its digits on both sides of a power of ten', () => {
    const power = 10n ** 30n;
    expect([-1n, 0n, 10n].map((step) => toDecimal(power + step, 0, 30).toFixed())).toEqual(
      [-1n, 0n, 10n].map((step) => String(power + step)),
    );
    expect(toDecimal(power - 1n, 0, 29).toString()).toBe('1e+30');
    expect(toDecimal(0n, 7, 5).isZero()).toBe(true);
  });

  test('gives a Decimal that follows the global precision but that no global range has flushed to zero', () => {
    Decimal.set({ precision: 3, minE: -5 });
    expect(toDecimal(1n, -100, 5).toExponential()).toBe('7.8886e-31');
    expect(toDecimal(1n, 0, 5).div(3).toString()).toBe('0.333');
  });
});

describe('boundToDecimal', () => {
  test('rounds up to two digits', () => {
    const property = fc.property(fc.integer({ min: -1e9, max: 1e9 }), (log2) => {
      const bound = boundToDecimal(log2);
      expect(bound.precision()).toBeLessThanOrEqual(2);
      expect(Long.div(bound, Long.pow(2, log2)).toNumber()).toSatisfy((excess) => excess >= 1 && excess < 1.11);
    });
    fc.assert(property, { seed: 3, examples: [[0], [1], [-1]] });
    expect(boundToDecimal(Math.log2(1.234e-20)).toString()).toBe('1.3e-20');
  });

  test('is 0 for an exact value', () => expect(boundToDecimal(-Infinity).isZero()).toBe(true));
});
