import { Decimal } from 'decimal.js';
import { expect, it } from 'vitest';
import { hantush, mittagLeffler, prabhakar, stableDensity, wright } from '../../src/special/index';
import { expectPromise, Wide } from '../promise';

it.each([['3+4i'], ['3 + 4*i'], ['(2+i)^2'], [{ re: 3, im: '4' }], [{ re: new Decimal(3), im: 4n }]])(
  'z may be given as %o',
  (z) => {
    expectPromise(mittagLeffler(1, 1, z), 15, Wide.exp(3).times(Wide.cos(4)), Wide.exp(3).times(Wide.sin(4)));
  },
);

it('an irrational argument is exact, however much the value magnifies it', () => {
  expectPromise(mittagLeffler(2, 1, '-(pi*(10^20+1/3))^2', { digits: 30 }), 30, 0.5);
  expectPromise(prabhakar(1, 1, 'pi/3-1', '1e-40', { digits: 50 }), 50, Wide.acos(0.5).minus(1).times('1e-40').plus(1));
});

it('a parameter that differs from a whole number by exp(−1000) is not taken for it', () => {
  expectPromise(mittagLeffler(1, 'exp(-1000)-1', 0), 15, Wide.exp(-1000).neg());
  expectPromise(mittagLeffler(1, '1+exp(-1000)', -1e30), 15, Wide.exp(-1000).times(1e-30));
});

it('real arguments give no imaginary part', () => {
  expect(prabhakar(0.7, 1, 0.5, 100)).not.toHaveProperty('imag');
});

it('a zero that is proved has no error and no note', () => {
  for (const result of [mittagLeffler(0.5, -2, 0), wright(0, 0, 3), stableDensity(0.5, 0), stableDensity(0.5, -1)]) {
    expect([result.value.isZero(), result.error.isZero(), result.notes]).toEqual([true, true, []]);
  }
});

it('a zero that comes from cancellation has a note', () => {
  const { value, error, notes } = prabhakar(1, 1, 2, -1, { digits: 20 });
  expect([value.isZero(), error.lte(1e-20)]).toEqual([true, true]);
  expect(notes.join()).toMatch(/zero/);
});

it('a value next to a zero keeps its relative digits', () => {
  expectPromise(prabhakar(1, 1, 2, '-1+1e-300'), 15, Wide.exp(-1).times('1e-300'));
});

it('W(u, b) is even in b', () => {
  expect(hantush(1, -2).value).toEqual(hantush(1, 2).value);
});

it.each([
  ['argument', /alpha must be greater than 0/, () => mittagLeffler(0, 1, 1)],
  ['argument', /beta must be real/, () => mittagLeffler(1, '2i', 1)],
  ['argument', /z must be a finite number/, () => mittagLeffler(1, 1, NaN)],
  ['argument', /lambda must be greater than -1/, () => wright(-1, 1, 0.5)],
  ['argument', /between 0 and 1/, () => stableDensity(1, 1)],
  ['argument', /u must not be negative/, () => hantush(-1, 1)],
  ['argument', /Unknown option/, () => hantush(1, 1, { digit: 5 })],
  ['argument', /Unknown method/, () => hantush(1, 1, { method: 'best' })],
  ['argument', /Leave out method/, () => hantush(0, 1, { method: 'cohen' })],
  ['singular', /infinite/, () => hantush(0, 0)],
  ['limit', /beta is/, () => mittagLeffler(1, 1e10, 1)],
  ['limit', /alpha is/, () => mittagLeffler(1e-200, 1, 1)],
  ['limit', /exponent may be/, () => mittagLeffler(1, 1, 'exp(1e9)')],
  ['limit', /too large/, () => mittagLeffler(1, 1, 1e30)],
  ['limit', /too small/, () => stableDensity(0.99, 0.1)],
  ['limit', /too small/, () => hantush(1e20, 1)],
  ['limit', /more work/, () => prabhakar(0.5, 1, 1e6, -30)],
])('refuses with the code %s and the words %s', (code, words, call) => {
  expect(call).toThrow(
    expect.objectContaining({ name: 'InversionError', code, message: expect.stringMatching(words) }),
  );
});
