import fc from 'fast-check';
import { expect, test } from 'vitest';
import { missingBits, withEnoughBits } from '../../src/numbers/precision';

/** The precisions tried for a value of size 1 whose error at each precision is given. */
function precisionsTried(errorAt: (bits: number) => number, wanted: number, most: number): number[] {
  const tried: number[] = [];
  withEnoughBits(wanted + 10, most, (bits) => {
    tried.push(bits);
    return { missing: missingBits(0, errorAt(bits), wanted) };
  });
  return tried;
}

test('an exact value lacks nothing, and one that is lost in its error lacks an unknown amount', () => {
  expect(missingBits(-Infinity, -Infinity, 50)).toBeLessThanOrEqual(0);
  expect(missingBits(0, -30, 50)).toBe(20);
  for (const error of [-1, Infinity, NaN]) expect(missingBits(0, error, 50)).toBe(Infinity);
  expect(missingBits(-Infinity, -100, 50)).toBe(Infinity);
});

test('any fixed loss is made up for, and one that shows takes a single retry', () => {
  const property = fc.property(fc.integer({ min: 10, max: 500 }), fc.nat(5000), (wanted, lost) => {
    const tried = precisionsTried((bits) => lost - bits, wanted, 1e5);
    expect(tried.at(-1)).toBeGreaterThanOrEqual(wanted + lost);
    expect(tried.at(-1)).toBeLessThanOrEqual(2 * (wanted + lost + 10));
    if (lost < wanted) expect(tried.length).toBeLessThanOrEqual(2);
  });
  fc.assert(property, { seed: 1 });
});

test.each([0, -49])('an error that stays at 2^%d reaches the ceiling in a few attempts', (error) => {
  const tried = precisionsTried(() => error, 50, 1e5);
  expect(tried.at(-1)).toBe(1e5);
  expect(tried.length).toBeLessThan(20);
});
