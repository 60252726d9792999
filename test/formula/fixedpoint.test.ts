// Expected values are mpmath's: from the busy period's series, or from Euler's method at 110 digits.
import { describe, expect, it } from 'vitest';
import { analyze, invert } from '../../src/index';
import { expectPromise, expectRefusal } from '../promise';

const check = (digits) => (F, t, f) => expectPromise(invert(F, t, { digits }), digits, f);

describe('fixedpoint', () => {
  it.each([
    ['fixedpoint(x,1/(1+(s+2-2*x)))', '5', '0.00618943281668206553848862548731383281'],
    ['fixedpoint(x,1/(1+s+0.7-0.7*x))', '3000', '3.89041579842477059112858476001944685e-41'],
  ])('solves the quadratic %s in closed form', check(30));

  it('shows the branch points of a closed form', () => {
    expect(analyze('fixedpoint(x, 1/(1+s+0.25-0.25*x))').singularities.map(({ re }) => re)).toEqual([-0.25, -2.25]);
  });

  it.each([
    ['fixedpoint(x,(2/(2+(s+2-2*x)))^2)', '5', '0.00531466048007864265287'],
    ['fixedpoint(x,1/sqrt(1+2*(s+0.9-0.9*x)))', '200', '0.0000615261991882567553537'],
    ['fixedpoint(x,1/sqrt(1+2*(s+1-1*x)))', '0.01', '3.93249147131554949921'],
    ['fixedpoint(x,(2/(2+s+0.5-0.5*x))^2)', '400', '1.60572528569799710431e-25'],
    ['fixedpoint(x,(2/(2+s-30+0.5-0.5*x))^2)', '2', '1.67702818268489175201e+25'],
    ['fixedpoint(x,1/(2+s+0.5-0.5*x^2))', '0', '1'],
    ['fixedpoint(x,(2/(2+s+0.5-0.5*x))^2)', '0', '0'],
  ])('inverts %s at %s on a line', check(15));

  it.each([
    ['fixedpoint(x,1/sqrt(1+2*(s+0.7-0.7*x)))', '3', '0.04658772229571764413502378180259114898030662756206908849'],
  ])('gives 50 digits of %s', check(50));

  it('stands beside delays and fast oscillations', () => {
    check(15)('exp(-s)*fixedpoint(x,(2/(2+s+0.5-0.5*x))^2) + 1/(s^2+1e4)', 3, '0.136851594911244914075');
  });

  it('may be a constant', () => check(15)('fixedpoint(x, cos(x))/s', 1, '0.73908513321516064166'));

  it('notes an impulse', () => {
    expect(invert('1/(1-0.5*fixedpoint(x,(2/(3+s-x))^2))', 1, { digits: 5 }).notes.join()).toMatch(/impulse/);
  });

  it('refuses an iteration that runs away', () =>
    expectRefusal(() => invert('fixedpoint(x, s*x+1)', 1), 'not-a-transform'));

  it('refuses a named method without a closed form', () => {
    expectRefusal(() => invert('fixedpoint(x,(2/(3+s-x))^2)', 1, { method: 'talbot' }), 'argument');
  });
});
