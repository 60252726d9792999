import { expect, test } from 'vitest';
import { invert } from '../../src';
import { expectRefusal } from '../promise';

const evaluateReal = (s: number): number => 1 / Math.sqrt(s) + 145 / ((s + 0.039) ** 2 + 580 ** 2);

test('a black box on the real axis says that it cannot see ringing', () => {
  const { notes } = invert({ evaluateReal }, 5.474);
  expect(notes.join()).toMatch(/cannot show ringing: if f rings, the value may be wrong by far more than its error/);
});

test('it is refused once the poles that ring are listed', () => {
  expectRefusal(() => invert({ evaluateReal, singularities: [0, { re: -0.039, im: 580 }] }, 5.474), 'accuracy');
});
