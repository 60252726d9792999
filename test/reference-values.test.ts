import { describe, test } from 'vitest';
import { invert } from '../src';
import { casesIn, expectPromise, expectRefusal } from './promise';

const published = casesIn('bench/accuracy/cases.jsonl');

describe.each([15, 50])('the transforms of the papers, tables and reports at %i digits', (digits) => {
  test.each(published)('$F at $t', ({ F, t, f }) => expectPromise(invert(F, t, { digits }), digits, f));
});

describe('decimal.js as the arithmetic', () => {
  test.each(published.filter((_, k) => k % 9 === 0))('$F at $t', ({ F, t, f }) => {
    expectPromise(invert(F, t, { digits: 12, arithmetic: 'decimal' }), 12, f);
  });
});

test.each(casesIn('test/cases/hard.jsonl'))('$kind: $F at $t', ({ F, t, digits, f, imag }) => {
  expectPromise(invert(F, t, { digits }), digits, f, imag);
});

test.each(casesIn('test/cases/edges.jsonl'))('$family: $F at $t', ({ F, t, f, imag, options, refuse }) => {
  if (refuse) expectRefusal(() => invert(F, t, options), ...refuse);
  else expectPromise(invert(F, t, options), options?.digits ?? 15, f, imag);
});
