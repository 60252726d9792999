import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Locator, knowledge } from '../../src/analysis/locator';
import { Sampler } from '../../src/analysis/sampler';
import { Evaluator } from '../../src/formula/evaluator';
import { compile } from '../../src/formula/program';
import { readTransform } from '../../src/input';
import { binary } from '../../src/numbers/binary';
import { double } from '../../src/numbers/double';

const expression = (text) => readTransform(text, {});

test.each([
  ['s*s/s^3', '1/s'],
  ['2*(s+1)-s', 's+2'],
  ['sqrt(s+1)^4', '(s+1)^2'],
  ['e^(-s)*exp(s)', '1'],
  ['i^2*sqrt(4*s)', '-2*s^0.5'],
])('%s and %s have one normal form', (a, b) => expect(expression(a).id).toBe(expression(b).id));

test('a root of a product is not split, since that could change its branch', () => {
  expect(expression('sqrt((1-s)*(2-s))').id).not.toBe(expression('sqrt(1-s)*sqrt(2-s)').id);
});

test.each([
  'sqrt(s+1e-12)-sqrt(s)',
  '(1-exp(-1e-9*s))/s',
  'log(1+1e-7/s)',
  'besselk(0,s)/besseli(1,s)',
  'gamma(s)/gamma(s+0.5)-digamma(s)',
  'erf(s/1000)*expint(s)',
])('the error bound of %s in doubles covers its distance from a wide evaluation', (text) => {
  const [program, A] = [compile(expression(text)), binary(256)];
  const part = fc.double({ min: 0.01, max: 30, noNaN: true });
  fc.assert(
    fc.property(part, part, (re, im) => {
      const rough = new Evaluator(program, double).evaluate([double.of(re, im)]);
      const { value } = new Evaluator(program, A).evaluate([A.of(re, im)]);
      expect(A.log2Abs(A.sub(double.toBinary(rough.value), value))).toBeLessThan(rough.error);
    }),
    { seed: 2, numRuns: 25 },
  );
});

test.each([
  ['sqrt(s^2+1)', 'sqrt(s+i)*sqrt(s-i)'],
  ['log(s^3)', '3*log(s)'],
  ['sqrt(s*exp(sqrt(s)))', 'sqrt(s)*exp(sqrt(s)/2)'],
])('%s is continued from the right, where it equals the principal %s', (text, principal) => {
  const sampler = new Sampler(expression(text), new Locator(knowledge(), 2 ** -10));
  for (const s of [double.of(-3, 2), double.of(-300, -40), double.of(-0.5, 0.5)]) {
    const { value } = new Evaluator(compile(expression(principal)), double).evaluate([s]);
    expect(double.log2Abs(double.sub(sampler.path(double)(s).value, value))).toBeLessThan(double.log2Abs(value) - 40);
  }
});
