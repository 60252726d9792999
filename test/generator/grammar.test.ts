import { describe, expect, test } from 'vitest';
import { generate, type Problem } from './grammar/cases';
import { FAMILIES } from './grammar/families';
import { follow, IDENTITIES } from './grammar/identities';
import { answerTo, failures, keepsPromise } from './judge';
import { seeded } from './random';
import { Wide } from '../promise';

describe('formulas drawn from the grammar', () => {
  const cases = [...generate(200, 1)];

  // A refusal keeps the promise. The long run counts those.
  test('give no wrong value and no crash, and at most one in a hundred is refused', () => {
    const found = failures(cases);
    expect(found.filter((line) => !line.startsWith('refused'))).toEqual([]);
    expect(found.length, found.join('\n')).toBeLessThanOrEqual(cases.length / 100);
  });

  test('are mostly judged by the line to all their digits', () => {
    expect(cases.filter(({ basis }) => basis === 'line').length).toBeGreaterThan(0.8 * cases.length);
  });
});

describe.each(Object.keys(IDENTITIES))('the identity "%s"', (name) => {
  const call = { formula: '(1+2i)/(s+1)/s', t: '2', digits: 12 };
  const size = Wide.sub(1, Wide.exp(-2));
  const f = { value: size, imag: size.times(2), error: new Wide('1e-40') };

  test('accepts the true original, and rejects one that is off in the ninth digit', () => {
    const random = seeded(1);
    const known = { abscissa: 0, height: 0 };
    const problem: Problem = { family: FAMILIES[0], draw: { random, t: 2 }, call, principal: call.formula, known };
    for (let k = 0; k < 10; k++) {
      const variant = IDENTITIES[name](problem);
      const answer = answerTo(variant.call);
      expect(keepsPromise(answer, follow(variant, f), 12)).toBe(true);
      expect(keepsPromise(answer, follow(variant, { ...f, value: size.plus('1e-8') }), 12)).toBe(false);
    }
  });
});
