import { describe, expect, test } from 'vitest';
import { invert } from '../../src';
import { knowledge } from '../../src/analysis/locator';
import { readTransform } from '../../src/input';
import { bitsFor, resultOf } from '../../src/result';
import { approximateTime } from '../../src/selection/estimate';
import { onLine } from '../../src/selection/line/inverter';
import { CONTINUED } from '../../src/selection/line/rules';
import { Work } from '../../src/work';
import { Wide, expectPromise, expectRefusal } from '../promise';

const PI = Wide.acos(-1);

function byLine(F, t, digits, options = {}) {
  const exterior = knowledge().exterior(readTransform(F, {}));
  const goal = { bits: bitsFor(digits), arithmetic: 'auto', work: new Work() };
  return resultOf(onLine(exterior, approximateTime(t), goal, options), digits);
}

describe('a Bromwich line keeps the promise', () => {
  test.each([
    ['a growing original', '1/(s-3)^2', 20, Wide.exp(60).mul(20), 0],
    ['a decaying one', '1/sqrt(pi*(s+5))', 64, Wide.exp(-320).div(PI).div(8), 0],
    ['a tiny value at a saddle point', 'exp(-sqrt(s))/sqrt(pi*s)', 2 ** -10, Wide.exp(-256).mul(32).div(PI), 0],
    ['a complex one', '1/(s+7*i)', 2, Wide.cos(14), Wide.sin(-14)],
    ['faint, fast ringing', '1/s+0.03/(s^2+300^2)', 2, Wide.sin(600).div(1e4).add(1), 0],
    ['a root whose principal cut crosses the line', 's/sqrt((s^2+1)^2)', 9, Wide.cos(9), 0],
    ['a root that is negative at large s', '1/sqrt(-pi*s)', 4, 0, PI.mul(-2).pow(-1)],
    ['a Gaussian, which has no singularity', 'sqrt(pi)*erfcx(s)', 6, Wide.exp(-9), 0],
    ['delays that were not split off', '(1+exp(-s))/s^2', 3, 5, 0],
  ])('for %s', (_, F, t, re, im) => expectPromise(byLine(F, t, 12), 12, re, im));
});

test('a continued fraction on the line comes near the end of a bounded support', () => {
  const arcsine = PI.mul(Wide.sqrt(1.875 * 0.125)).pow(-1);
  expectPromise(byLine('exp(-s)*besseli(0,s)', 1.875, 10, { rule: CONTINUED }), 10, arcsine);
});

test.each([
  ['more frequencies than it has nodes', '1/(s^2+1e18)'],
  ['undamped poles without end', '1/(s*cosh(s))'],
  ['an F that grows to the right', 'exp(s)/s'],
])('a line refuses %s', (_, F) => expectRefusal(() => byLine(F, 2.5, 15), 'limit'));

test('a value from a line names its method, and where the line lay', () => {
  const { method, parameters } = invert('1/(s*cosh(s/sqrt(1+0.01*s)))', 10, { digits: 6 });
  expect(method).toBe('line');
  expect(parameters.line).toBeGreaterThan(0);
});
