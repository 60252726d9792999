import { expect, test } from 'vitest';
import { invert } from '../../src';
import { angleAtInfinity } from '../../src/analysis/infinity/angle';
import { asymptotics } from '../../src/analysis/infinity/asymptotics';
import { Locator, knowledge } from '../../src/analysis/locator';
import { Sampler } from '../../src/analysis/sampler';
import { readTransform } from '../../src/input';
import { Wide, expectPromise, expectRefusal } from '../promise';

const angleOf = (text) => angleAtInfinity(readTransform(text, {}), asymptotics());

test.each([
  ['s-5', 0],
  ['i*s+3', 0.5],
  ['-s', 1],
  ['-(s+i)*(s-i)', 1],
  ['-atan(s)', 1],
  ['-s+1e-5*i', 1],
  ['-s-1e-300*i', -1],
  ['(-1-1e-300*i)*s', -1],
  ['(i*s-0.005)^2-4', -1],
  ['-sqrt(s+1)-i*exp(-1000*s)', -1],
  ['i*sqrt(-s-i)-2*sqrt(s)', 1],
  ['i*sqrt(-s+i)', 1],
  ['i*sqrt(-s+i)-2*i', -1],
  ['log(-1-i/s)', -0.5],
  ['log(log(log(s)))', 0],
  ['-log(log(s+i))', -1],
])('the principal argument of %s tends to %s·π', (text, share) => {
  expect(angleOf(text)).toBeCloseTo(share * Math.PI, 12);
});

test.each(['exp(i*sqrt(s))', 'gamma(s+i)', 's^i'])('%s has no angle at infinity', (text) => {
  expectRefusal(() => angleOf(text), 'not-a-transform');
});

test.each([
  ['(s+i)^1000', (s) => 1000 * Math.atan(1 / s)],
  ['-(s+i)^1000', (s) => 1000 * Math.atan(1 / s) - Math.PI],
  ['(sqrt(s)+9*i)^20', (s) => 20 * Math.atan(9 / Math.sqrt(s))],
  ['(1+9*i*s^(-0.01))^5', (s) => 5 * Math.atan(9 * s ** -0.01)],
  ['exp(50*i*s^(-0.001))', (s) => 50 * s ** -0.001],
])('the angle of %s at a finite point is continuous with its limit', (text, angleAt) => {
  const { base } = new Sampler(readTransform(`log(${text})`, {}), new Locator(knowledge(), 0.01)).sheet;
  expect(base.angles.at(-1)).toBeCloseTo(angleAt(base.point.re), 8);
});

test.each(['1e-9', '1', '1e9'])('1/sqrt(-s-1e-5*i) is i·exp(-1e-5·it)/√(πt) at t = %s', (t) => {
  const [phase, size] = [Wide.mul(t, '1e-5'), Wide.acos(-1).times(t).sqrt()];
  expectPromise(invert('1/sqrt(-s-1e-5*i)', t, { digits: 15 }), 15, phase.sin().div(size), phase.cos().div(size));
});

// From de Hoog's method in mpmath at 60 digits.
test.each([
  ['log(-s-i)/s', '-0.3374039229009681346626462', '-2.19550958322261022352129'],
  ['1/(s*sqrt(-sqrt(s)-i))', '0.394773699165448852720834', '0.8570650673314154172686305'],
])('%s takes the branch below the cut', (F, re, im) => expectPromise(invert(F, 1, { digits: 15 }), 15, re, im));

test('f(0+) is on the same branch', () => {
  expectPromise(invert('1/sqrt((i*s-0.005)^2-4)', 0, { digits: 15 }), 15, 0, 1);
});

test('so is the sign of a delay', () => {
  expect(invert('exp(-i*sqrt((i*s-1)^2))/s', 0.5).value.isZero()).toBe(true);
  expectPromise(invert('exp(-i*sqrt((i*s-1)^2))/s', 2, { digits: 15 }), 15, Wide.cos(1), Wide.sin(-1));
});

test.each([
  ['sqrt(-1-1e-40*i)/s', '5e-41', -1],
  ['(-4-1e-40*i)^(-1/2)/s', 0, 0.5],
  ['log(-1-1e-40*i)/s', 0, Wide.acos(-1).neg()],
])('the constant in %s stays below the cut at low precision', (F, re, im) => {
  expectPromise(invert(F, 1, { digits: 10 }), 10, re, im);
});
