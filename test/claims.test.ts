import { test } from 'vitest';
import { invert } from '../src';
import { casesIn, expectPromise } from './promise';

/** Transforms whose samples suggest a false claim, and ordinary ones for which no contour is easily justified. */
test.each(casesIn('test/cases/claims.jsonl'))('$kind: $F at $t', ({ F, t, digits, f, imag }) => {
  expectPromise(invert(F, t, { digits }), digits, f, imag);
});

// The reference is mpmath's Talbot and Cohen sums, which agree.
test('two rules that agree by chance beside a pole of high order are not believed', () => {
  const F = 'sinh(0.6*sqrt(s))/sinh(sqrt(s))/(1+0.002*s)*(1+s/15)^(-18)*(10.5/(s+10.5))^2';
  const results = invert(F, ['0.08636286', '1.741862', '3.334187', '1.12'], { digits: 6 });
  expectPromise(results[3], 6, '0.4360367295365');
});
