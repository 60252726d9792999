import { describe, expect, test } from 'vitest';
import { inverse, invert } from '../src';
import { Original } from '../src/selection/original';
import { readTransform } from '../src/input';
import { automatic } from '../src/selection/automatic';
import { unlessRefused } from '../src/selection/explained';
import { bitsFor, resultOf } from '../src/result';
import { Work, chargeAnalysis, withWork } from '../src/work';
import { Wide, expectPromise } from './promise';

describe('the analysis', () => {
  test('is charged to the request in progress, and to nothing outside one', () => {
    expect(() => withWork(new Work(), () => chargeAnalysis(1e9))).toThrow(/analysis of this formula needs more work/);
    expect(() => chargeAnalysis(1e9)).not.toThrow();
  });

  test('that runs out of work is not taken for a route that does not apply', () => {
    expect(() => withWork(new Work(), () => unlessRefused(() => chargeAnalysis(1e9)))).toThrow(/analysis/);
  });

  test.each(['1/(s^7+s+1)', '1/(s*(1+sqrt(s)*tanh(sqrt(s))))', '1/(s+exp(-s))'])(
    'of %s gives the same value after it was cut short',
    (F) => {
      const original = new Original(readTransform(F, {}));
      const at = (work: Work) =>
        withWork(work, () =>
          original.at({ n: 9n, d: 1n }, { bits: bitsFor(15), arithmetic: 'auto', work }, automatic, true),
        );
      let refusals = 0;
      while (!unlessRefused(() => at(new Work(1e-7 * 1.5 ** refusals)))) refusals++;
      expect(refusals).toBeGreaterThan(2);
      expect(`${resultOf(at(new Work()), 15)}`).toBe(`${invert(F, 9)}`);
    },
  );
});

describe('a refusal for work', () => {
  test('advises fewer digits where they can be had', () => {
    expect(() => invert('besselk(0,sqrt(s))', 1, { digits: 10_000 })).toThrow(/Ask for fewer digits/);
    expectPromise(invert('besselk(0,sqrt(s))', 1, { digits: 3 }), 3, Wide.exp(-0.25).div(2));
  });

  test('does not where 3 digits fail too', () => {
    for (const digits of [3, 15]) {
      const [refusal] = inverse('exp(-1/s)/s', { digits }).each([1e30]);
      expect(`${refusal}`).toMatch(/limit on work/);
      expect(`${refusal}`).not.toMatch(/digits/);
    }
  });
});
