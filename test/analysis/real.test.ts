import { expect, test } from 'vitest';
import { asymptotics } from '../../src/analysis/infinity/asymptotics';
import { isRealTransform } from '../../src/analysis/real';
import { regionOf } from '../../src/analysis/region/convergence';
import { readTransform } from '../../src/input';

const isReal = (text) => isRealTransform(readTransform(text, {}), asymptotics());

test.each([
  '1/sqrt(s^2-1)',
  'exp(-s)/(s+exp(-2*s))',
  'sin(1/s)/sqrt(s)+cos(2/s)/s+tan(1/sqrt(s))',
  'atan(1/s)',
  'atan(s)/s',
  'asin(1/s)',
  'asin(2/sqrt(s^2+9))+acsc(s+1)',
  'acos(1/(s+2))/s',
  'acoth(s)+acosh(s)/s',
  'exp(-s)*erfi(sqrt(s))/sqrt(s)',
  '(2+i)/(s+1-3*i)+(2-i)/(s+1+3*i)',
  'i/((s+i)*(i*s+1))',
  '1/((s-exp(3*i*pi/4))*(s-exp(5*i*pi/4)))',
  '1/(sqrt(s+i)*sqrt(s-i))',
  '(exp(-sqrt(i)*sqrt(s))+exp(-sqrt(s)/sqrt(i)))/s',
  '(besselk(0,sqrt(i*s))-besselk(0,sqrt(-i*s)))/i',
  'i/sqrt(-s)',
  'sqrt(i)/sqrt(i*s)',
  '(log(i*s)-i*pi/2)/s',
  'exp(-i/s)*(1+exp(2*i/s))/s',
  '(log(-s)-i*pi)/s',
  'sin(sqrt(-s))/(sqrt(-s)*cos(sqrt(-s)))',
  'besselj(0,i*sqrt(s))/besselj(0,2*i*sqrt(s))',
  'besselj(1,sqrt(-s))/(sqrt(-s)*besselj(0,sqrt(-s)))',
  '(loggamma(s+1+i)-loggamma(s+1-i))/(i*s)',
  'log(log(log(s)))/s',
  'exp(i*pi)/s+abs(1+i)/s^2',
])('%s is real', (text) => expect(isReal(text)).toBe(true));

test.each([
  '1/(s-i)',
  '1/sqrt(-s)',
  'log(1e9-s)/s',
  'sqrt(1-pi)*1e-400/s+1/s^2',
  '1/(s+1e4)+exp(-s)/(s-i)',
  '(1+i*exp(5e4*(1-sqrt(1+4*s/1e5))))/s',
  '(1+1e-300*i)/s',
  '(1+i*exp(-1e4))/s',
  '(1+i*erfc(1e3*sqrt(s)))/s',
  '(1+i*(erf(1e3*sqrt(s))-1))/s',
  '1/(s+1e-200*i)+1/(s-1.0000000000000000000001e-200*i)',
  '1/s+i*(sqrt((s-1e9)^2)+s-1e9)/s^3',
  '1/s+i*(exp(exp(-1e3*s))-1-exp(-1e3*s))/s',
  'besselk(0,-sqrt(s))',
])('%s is not real', (text) => expect(isReal(text)).toBe(false));

test.each([
  ['fixedpoint(x, exp(-sqrt(s+1-x)))/s', true],
  ['fixedpoint(x, 1/(2+s-x)^3)*atan(1/s)', true],
  ['fixedpoint(x, 1/(2+s-x)^3)+i*exp(-400*sqrt(s))/s', false],
  ['fixedpoint(x, 1/(2+s-x)^3+1e-100*i/s)', false],
])('whether the opaque %s is real is %s', (text, expected) => {
  expect(regionOf(readTransform(text, {}), [1], 40).real).toBe(expected);
});
