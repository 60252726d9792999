import { describe, expect, test } from 'vitest';
import { analyze, inverse } from '../src';
import { Wide, expectPromise } from './promise';

const productOf = (count: number, factor: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => factor(k + 1)).join('*');

describe('a product of many factors', () => {
  test('gives the distribution of the largest of 4096 exponential variables', () => {
    const f = inverse(`${productOf(4096, (k) => `${k}/(s+${k})`)}/s`);
    for (const t of [1, 30]) expectPromise(f(t), 15, Wide.sub(1, Wide.exp(-t)).pow(4096));
  });

  test('has its poles listed, but for those that cancel', () => {
    const { singularities } = analyze(`${productOf(1200, (k) => `1/(s+${k})`)}*(s^2+3*s+2)/(s+3)`);
    expect(singularities).toHaveLength(1198);
    expect(singularities[0]).toEqual({ re: -3, im: 0, kind: 'pole', order: 2 });
  });
});
