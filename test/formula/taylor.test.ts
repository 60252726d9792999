import { describe, expect, it } from 'vitest';
import { S } from '../../src/formula/algebra';
import { Evaluator } from '../../src/formula/evaluator';
import { lower } from '../../src/formula/lower';
import { parse } from '../../src/formula/parse';
import { compile } from '../../src/formula/program';
import { taylorCoefficients } from '../../src/formula/taylor';
import { OutOfRange } from '../../src/numbers/arithmetic';
import { binary } from '../../src/numbers/binary';
import { decimal } from '../../src/numbers/decimal';
import { parseRational } from '../../src/numbers/decimal-io';

const expression = (text) => lower(parse(text), new Map([['s', S]]));
const relativeError = (A, x, y) => A.log2Abs(A.sub(x, y)) - A.log2Abs(y);
const B = binary(128);

/** Coefficients 1 and 12 about s = 2.5, from mpmath's numerical differentiation. */
const REFERENCES = [
  [
    'sqrt(s^2+1)*exp(-1/s)/(s+1)^3',
    '-0.014831276971406959322858042186735',
    '-0.00000036951847225348445927599917914731',
  ],
  [
    's^0.75/(s^1.75+2)+log(s)*atan(1/s)',
    '-0.03098640829965138589669009744948',
    '-0.0000024048244082759546226202739629799',
  ],
  ['exp(s^2)*erfc(s)+erf(1/s)', '-0.22819395460408391671613721645315', '-0.0000050003918745092466665227358472267'],
  ['exp(sqrt(s))*expint(sqrt(s))', '-0.063627419140515168690587159074087', '0.00000042692917995596053492793796192402'],
  ['gamma(sqrt(s))/gamma(s+0.5)', '-0.39587725700768131613724511797424', '0.00000069995265238131335921857451261621'],
  ['digamma(s^2+1)/s', '-0.0099140979835334252369250176345245', '-0.0000028706289118484589074966946065227'],
  [
    'besselk(0,sqrt(s))/besselk(1,sqrt(s))',
    '0.031619179894456522199094624151987',
    '-0.00000016000179043082927161769340113327',
  ],
  ['besseli(0.25,sqrt(s))', '0.35357153526227441203706701071507', '-0.00000011685376148870894372183053861325'],
  [
    'besselj(1,1/s)*bessely(-1.5,sqrt(s))',
    '0.015345508775670849840392852042036',
    '0.00000054637007742473134543382115483767',
  ],
];

describe.each([B, decimal(128)])('on $name arithmetic', (A) => {
  it.each(REFERENCES)('the coefficients of %s agree with mpmath', (text, first, twelfth) => {
    const coefficients = taylorCoefficients(A, expression(text), A.of(2.5), 13);
    for (const [k, expected] of [
      [1, first],
      [12, twelfth],
    ]) {
      const { n, d } = parseRational(expected);
      expect(relativeError(A, coefficients[k], A.fromRatio(n, d))).toBeLessThan(-98);
    }
  });
});

it.each(REFERENCES.map(([text]) => text))('the series of %s sums to its value, also on another sheet', (text) => {
  const evaluator = new Evaluator(compile(expression(text)), B);
  const angles = evaluator.program.radicands.map(() => 2 * Math.PI);
  const [point, step] = [B.of(2.5, 0.125), B.of(0.0625, 0.03125)];
  const sum = taylorCoefficients(B, expression(text), point, 40, angles).reduceRight((total, c) =>
    B.add(B.mul(total, step), c),
  );
  expect(relativeError(B, sum, evaluator.evaluate([B.add(point, step)], angles).value)).toBeLessThan(-110);
});

it('a polynomial ends in exact zeros, even about its own root', () => {
  const coefficients = taylorCoefficients(B, expression('(s-1)^3'), B.one, 6);
  expect(coefficients.map((c) => B.toComplex(c).re)).toEqual([0, 0, 0, 1, 0, 0]);
});

it('the 500th coefficient of 1/s^2 about 1 is 501', () => {
  expect(B.toComplex(taylorCoefficients(B, expression('1/s^2'), B.one, 501)[500])).toEqual({ re: 501, im: 0 });
});

it.each(['1/(s-1)', 'sqrt(s-1)', 'log(s-1)'])('%s has no series about 1', (text) => {
  expect(() => taylorCoefficients(B, expression(text), B.one, 3)).toThrow(OutOfRange);
});
