import { expect, test } from 'vitest';
import { analyze, invert } from '../../src';
import { Locator, knowledge } from '../../src/analysis/locator';
import { isNil } from '../../src/analysis/nil';
import { isSingleValued, isZeroFreeAround } from '../../src/analysis/removable';
import { Sampler } from '../../src/analysis/sampler';
import { surveyOf } from '../../src/analysis/survey';
import { readTransform } from '../../src/input';
import { binary } from '../../src/numbers/binary';
import { Wide, expectPromise } from '../promise';

const locator = () => new Locator(knowledge(), 1e-6);
const samplerOf = (text) => new Sampler(readTransform(text, {}), locator());
const origin = (room) => ({ re: 0, im: 0, room, locate: (bits) => binary(bits).zero });

test.each([
  'tanh(sqrt(s))/sqrt(s)',
  '(exp(-0.001*sqrt(s))+exp(-1.999*sqrt(s)))/(1+exp(-2*sqrt(s)))',
  'cosh(300*sqrt(s))/cosh(1000*sqrt(s))',
  '1/(sqrt(s)*sinh(sqrt(s))+3*cosh(sqrt(s)))',
  'besseli(1,sqrt(s))/(sqrt(s)*besseli(0,sqrt(s)))',
  'besseli(0.3,sqrt(s))/besseli(0.3,2*sqrt(s))',
  'besseli(sqrt(2),sqrt(s))/s^(sqrt(2)/2)',
  'besselj(1,sqrt(-s))/sqrt(-s)',
  'besselk(0,sqrt(s))*besseli(1,2*sqrt(s))*sqrt(s)+besseli(0,sqrt(s))*besselk(1,2*sqrt(s))*sqrt(s)',
  'besselk(1/3,sqrt(s))*besseli(1/3,2*sqrt(s))-besseli(1/3,sqrt(s))*besselk(1/3,2*sqrt(s))',
  'bessely(2,sqrt(s))*besselj(2,3*sqrt(s))-besselj(2,sqrt(s))*bessely(2,3*sqrt(s))',
  'besselk(0,sqrt(s))+log(s)*besseli(0,sqrt(s))/2',
  'erf(sqrt(s))/sqrt(s)',
  'expint(s)+log(s)',
  'asinh(sqrt(s))/sqrt(s)',
  'atan(sqrt(s))/sqrt(s)',
  'asinh(sqrt(s/3))^2',
  'acosh(s+1)/sqrt(s^2+2*s)',
  'acos(s+1)/sqrt(-s^2-2*s)',
  'log((s+3+sqrt(s^2+6*s))/3)/sqrt(s^2+6*s)',
  'sqrt(s+s^2)/sqrt(s)',
  'sinh(sqrt(s/(s+2)))*sqrt(s+2)/sqrt(s)',
  's^(1/3)*(s+s^2)^(2/3)',
  'besseli(1/3,s^1.5)/sqrt(s)',
  'log(sinh(sqrt(s)))-log(s)/2',
  'sqrt(1+sqrt(s))-i*sqrt(sqrt(s)-1)',
  '(1+sqrt(s))^3-3*sqrt(s)-s^1.5',
])('a turn round 0 leaves %s as it was', (text) => expect(isSingleValued(samplerOf(text), origin(1e-6))).toBe(true));

test.each([
  's^10*besselk(20,sqrt(s))',
  's^100*besselk(200,sqrt(s))',
  's^30.25*besselk(60.5,sqrt(s))',
  's^25*bessely(50,sqrt(s))',
  'exp(s^100.5)',
  'sqrt(s)*(sqrt((s+1)^2)+s+1)*1e-30+1',
  'sqrt(s)*(sqrt(s^2+3*s+2)+sqrt(s+1)*sqrt(s+2))*1e-30+1',
  'erfc(s^100.5)',
  'erfc(sqrt(s)-100)',
  'tanh(sqrt(s))/sqrt(s)+1e-500*sqrt(s)',
  '1+exp(-1e4/(s+1))*sqrt(s)',
  'expint(s)+(1+1e-200)*log(s)',
  'exp(exp(-3000)*sqrt(s))',
])('a turn round 0 changes %s, however little', (text) => {
  expect(isSingleValued(samplerOf(text), origin(1e-6))).toBe(false);
});

test.each([
  ['cosh(sqrt(s))', true],
  ['sinh(sqrt(s))', true],
  ['1+exp(-2*sqrt(s))', true],
  ['besseli(0.3,sqrt(s))', true],
  ['cosh(10*sqrt(s))', false],
  // The exponential makes up for the growth that the zero brings in the one direction that is sampled.
  ['(s+0.01)*exp(-7.2*s)', false],
])('whether %s has no zero within 0.2 of 0 is %s', (text, expected) => {
  expect(isZeroFreeAround(samplerOf(text), origin(0.5), 0.2)).toBe(expected);
});

test.each([
  ['s^5*besselk(10,sqrt(s))', 0],
  ['exp(s^40.5/(s+1)^41)/(s+2)', 0],
  ['log(gamma(s+1)/gamma(s+1.5))/(s+9)', -1],
  ['(loggamma(s)+log(s))/(s+9)^2', 0],
  ['1/(s+1)+exp(-3000)/s', 0],
  ['(exp(exp(-3000)*s/(s+2))-1)/s^2+1/(s+1)', 0],
  ['erf(sqrt(s))/sqrt(s)/(s+2)', -2],
  ['acosh(s)/sqrt(s^2-1)', -1],
  ['(expint(s)+log(s))/(s+3)', -3],
])('the abscissa of %s is no less than that of its true singularities, %s', (text, abscissa) => {
  expect(analyze(text).abscissa).toBeCloseTo(abscissa, 5);
});

test('a weak branch point gives the tail of an inverse gamma density', () => {
  // The convolution of the density with exp(−t), by quadrature in mpmath.
  const exact = '4.898867221927138532004006642e-59';
  expectPromise(invert('s^10*besselk(20,sqrt(s))/(s+1)', 300, { digits: 15 }), 15, exact);
});

test.each([
  ['(s+1)/(s^2-1)-1/(s-1)', true],
  ['sqrt(s^2+2*s+1)-s-1', true],
  ['gamma(s+1)/gamma(s)-s', true],
  ['1/cosh(sqrt(s))^2+tanh(sqrt(s))^2-1', true],
  ['erf(sqrt(s))+erf(-sqrt(s))', true],
  ['1-tanh(1e4*sqrt(s+1))', false],
  ['erfc(-1e3*sqrt(s+1))-2', false],
  ['exp(exp(-1e4*sqrt(s+1)))-1', false],
  ['exp((s+1e3)^-1000)-1', false],
])('whether %s is zero everywhere is %s', (text, expected) => {
  expect(isNil(surveyOf(readTransform(text, {}), locator()), 50)).toBe(expected);
});

test.each([
  ['pi/(2*sinh(pi*s/2)*gamma(1+i*s/2)*gamma(1-i*s/2))', 1],
  ['gamma(1/2+i*s)*gamma(1/2-i*s)*cosh(pi*s)/s', Wide.acos(-1)],
  ['gamma(i*s)*gamma(-i*s)*sinh(pi*s)', Wide.acos(-1)],
  ['gamma(3/2+i*s)*cosh(pi*s)/(pi*s^3)*gamma(3/2-i*s)', 1.5],
  ['(gamma(2+i*s)*gamma(2-i*s)*sinh(pi*s)/(pi*s*(1+s^2)))^2/s', 1],
  ['gamma(1/3+i*s)*gamma(2/3-i*s)*sin(pi*(1/3+i*s))/(pi*s)', 1],
  // This is sech(s/2)/s, a square wave.
  ['gamma(1/2+i*s/(2*pi))*gamma(1/2-i*s/(2*pi))*exp(-s)/(pi*s)', 2],
])('the reflection formula gives %s its value at t = 2', (text, value) => {
  expectPromise(invert(text, 2, { digits: 15 }), 15, value);
});
