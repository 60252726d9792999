import { test } from 'vitest';
import { invert } from '../src';
import { casesIn, expectPromise } from './promise';

/** Transforms whose samples suggest a false claim, and ordinary ones for which no contour is easily justified. */
test.each(casesIn('test/cases/claims.jsonl'))('$kind: $F at $t', ({ F, t, digits, f, imag }) => {
  expectPromise(invert(F, t, { digits }), digits, f, imag);
});
