import Decimal from 'decimal.js';
import { expect, it } from 'vitest';
import { invert } from '../src/index';

const Wide = Decimal.clone({ precision: 60 });

it('a time may be a constant formula, which is taken exactly', () => {
  const { value } = invert('1/(s^2+1)', 'pi/4', { digits: 50 });
  expect(Wide.sqrt(0.5).sub(value).abs().toNumber()).toBeLessThan(1e-49);
  expect(invert('1/(s^2+1)', 'pi').value.isZero()).toBe(true);
});

it('such a time can fall exactly on a jump, or before 0', () => {
  expect(invert('exp(-pi*s)/s', ['pi - 1e-40', 'pi', '-pi']).map(String)).toEqual(['0', '1', '0']);
});

it.each(['2*i', 'x', 'NaN'])('the time %s is refused', (t) => {
  expect(() => invert('1/s', t)).toThrow(expect.objectContaining({ code: 'argument' }));
});
