import { describe, expect, test } from 'vitest';
import { invert } from '../../src';
import { expectPromise, expectRefusal } from '../promise';

/** The tip of a cantilever under a load there, where z⁴ is −s² if nothing damps it. */
const tip = (z) => `(sin(${z})*cosh(${z})-cos(${z})*sinh(${z}))/(${z}^3*(1+cos(${z})*cosh(${z})))`;
const Z = 'sqrt(i*s)';
const DAMPED = 'sqrt(i*sqrt(s)*sqrt(s+0.5))';
const SUPPORTED = `(1-1/(2*cosh(${Z}/2))-1/(2*cos(${Z}/2)))/s^3`;

// Each reference is a sum over the exact modes in mpmath, of 20,000 terms or more.
describe('a sum over modes', () => {
  test.each([
    ['a simply supported beam under an even load', SUPPORTED, '0.3', 15, '0.0258818885768724803'],
    ['a cantilever under a step', `${tip(Z)}/s`, '0.3', 10, '0.164943341901582'],
    ['the same with a fourth root', `${tip('((-s^2)^(1/4))')}/s`, '0.3', 6, '0.164943341901582'],
    ['a cantilever under a delayed step', `exp(-s)*${tip(Z)}/s`, '1.3', 6, '0.164943341901582'],
    ['a cantilever under a sine', `${tip(Z)}*5/(s^2+25)`, '0.3', 12, '0.085386877409429221'],
    ['a viscously damped cantilever', `${tip(DAMPED)}/s`, '2.2', 10, '0.296032146802359'],
    ['the same late', `${tip(DAMPED)}/s`, '40', 10, '0.333339277494816'],
    ['the same after every mode has died', `${tip(DAMPED)}/s`, '2000', 15, '0.33333333333333333333'],
  ])('gives %s', (_, F, t, digits, f) => expectPromise(invert(F, t, { digits }), digits, f));

  test('gives a particle in a box, whose poles lie below the axis alone', () => {
    const result = invert('(1/4-2*i/s*(1-1/cosh(sqrt(-i*s)/2)))/s', '0.3', { digits: 6 });
    expectPromise(result, 6, '-0.2547419866812', '-0.0345858228395');
    expect(result.notes.join()).toMatch(/modes were summed/);
  });

  // A contour through a saddle point reaches past the first poles, which must not be counted twice.
  test('gives the far end at an early time, as the method of images does', () => {
    const result = invert('1/cosh(sqrt(i*s))/s^4', '0.001', { digits: 4 });
    expectPromise(result, 4, '-2.5709832216e-18', '3.7708771487e-18');
  });

  test('refuses digits that would take too many modes, and advises fewer', () => {
    expect(() => invert(`${tip(Z)}/s`, 0.3, { digits: 30 })).toThrow(/converges too slowly.*fewer digits/);
  });

  test('refuses where a small term that falls off slowly takes the lead past the last mode', () => {
    const F = 'tanh(pi*sqrt(i*s)/2)/sqrt(i*s)*(s^-2+1e-7*s^-0.6)';
    expectRefusal(() => invert(F, '2*pi', { digits: 9 }), 'limit');
  });

  test('refuses the velocity after an impulse, whose sum does not converge', () => {
    expectRefusal(() => invert(`s*${tip(Z)}`, 0.3, { digits: 3 }), 'limit');
  });
});
