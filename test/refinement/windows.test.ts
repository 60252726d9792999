import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inWindows, spanOf, windowOf } from '../../src/refinement/windows';

const times = fc.array(fc.double({ min: 1e-150, max: 1e150, noNaN: true }), { minLength: 1 });
const ratios = fc.double({ min: 1.1, max: 1e6, noNaN: true });
const BLUR = 1 + 1e-9;

test('a window holds its time and is no wider than asked, with a span or without', () => {
  const property = fc.property(times, ratios, fc.boolean(), (list, ratio, hasSpan) => {
    const { earliest, latest } = windowOf(list[0], ratio, hasSpan ? spanOf(list) : undefined);
    return earliest <= list[0] * BLUR && list[0] <= latest * BLUR && latest <= earliest * ratio * BLUR;
  });
  expect(fc.check(property, { seed: 1 }).failed).toBe(false);
});

test('a span is cut into windows of equal ratio, and time 0 stands alone', () => {
  expect(inWindows([100, 0, 1, 20, 9, 2], (t) => t, 50)).toEqual([[0], [1, 2, 9], [20, 100]]);
  expect(inWindows([3, 0, 1e9], (t) => t, Infinity)).toEqual([[0], [3, 1e9]]);
});
