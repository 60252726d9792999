import { readFileSync } from 'node:fs';
import { Decimal } from 'decimal.js';
import { expect } from 'vitest';

export const Wide = Decimal.clone({ precision: 400 });

/** The result's error covers its distance from re + i·im, and is within the digits. */
export function expectPromise({ value, imag, error }, digits, re, im = 0) {
  const miss = Wide.hypot(Wide.sub(value, re), Wide.sub(imag ?? 0, im));
  const size = Wide.hypot(re, im);
  expect(miss.lte(error), `${value} ± ${error} against ${re}`).toBe(true);
  expect(error.lte(size.isZero() ? `1e-${digits}` : size.times(`1e${1 - digits}`)), `${value} ± ${error}`).toBe(true);
}

export function expectRefusal(run, ...codes) {
  expect(run).toThrow(expect.objectContaining({ name: 'InversionError', code: expect.toBeOneOf(codes) }));
}

/** The cases of a JSON Lines file, named from the project's root. */
export const casesIn = (path) =>
  readFileSync(new URL(`../${path}`, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
