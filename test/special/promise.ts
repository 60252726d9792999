import { Decimal } from 'decimal.js';
import { expect } from 'vitest';

export const Wide = Decimal.clone({ precision: 400 });

/** The result's error covers its distance from re + i·im, and is within the digits. */
export function expectPromise({ value, imag, error }, digits, re, im = 0) {
  const miss = Wide.hypot(Wide.sub(value, re), Wide.sub(imag ?? 0, im));
  expect(miss.lte(error), `${value} ± ${error} against ${re}`).toBe(true);
  expect(error.lte(Wide.hypot(re, im).times(`1e${1 - digits}`)), `${value} ± ${error}`).toBe(true);
}
