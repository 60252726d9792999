import { Decimal } from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { parseRational } from '../../src/numbers/decimal-io';
import { Wide } from '../promise';
import { hasDigits, lineFor, randomProblem } from './grammar/cases';
import { modulusOf } from './grammar/evaluate';
import { FAMILIES } from './grammar/families';
import { randomLaw, randomPlant } from './grammar/laws';
import { bromwichLine, WORK } from './grammar/line';
import type { Answer } from './judge';
import { closedForm } from './oracle';
import { seeded } from './random';
import { fill } from './trees';

const overlap = (x: Answer, y: Answer): boolean =>
  Wide.hypot(Wide.sub(x.value, y.value), Wide.sub(x.imag ?? 0, y.imag ?? 0)).lte(Wide.add(x.error, y.error));

function expectValue(line: Answer | undefined, digits: number, re: Decimal.Value, im: Decimal.Value = 0): void {
  const expected = { value: new Wide(re), imag: new Wide(im), error: Wide.hypot(re, im).times(`1e-${digits + 7}`) };
  expect(line && hasDigits(line, digits) && overlap(line, expected), `${line?.value} ± ${line?.error}`).toBe(true);
}

describe('the Bromwich line', () => {
  test.each([
    ['1/(s-2)', 'exp(2*t)', '30', 2, 0],
    ['1/(s+1)', 'exp(-t)', '40', 0, 0],
    ['s/(s+1)', '-exp(-t)', '2', 0, 0],
    ['1/sqrt(s)+1/(s^2+10000)', '1/sqrt(pi*t)+sin(100*t)/100', '5.47', 0, 120],
    ['exp(-sqrt(s))/s', 'erfc(1/(2*sqrt(t)))', '0.001', 0, 0],
    ['1/(s*(exp(s)-1))', 'floor(t)', '4.3', 0, 27],
    ['1/(1e-9*s+1)^2', '1e18*t*exp(-1e9*t)', '3e-9', 0, 0],
  ])('gives 6, 15 and 40 digits of the closed form of %s', (formula, original, t, abscissa, height) => {
    const expected = closedForm(fill(original, {}), parseRational(t)!, 60)!;
    for (const digits of [6, 15, 40]) {
      expectValue(bromwichLine(formula, { abscissa, height }, t, digits, 50 * WORK), digits, expected);
    }
  });

  // Each value is from mpmath, by the route beside it.
  test.each([
    ['1/(s*log(s))', '50', 1, 0, '5.184705528587072464087252e+21', '0'], // its defining integral, and Ramanujan's
    ['exp(30*(exp(-s)-1))/s', '30.5', 0, 16, '5.483515125779114261505738e-1', '0'], // finite sum
    ['exp(5*((1+s/10)^(-10)-1))/s', '7', 0, 16, '8.090601611259831592313882e-1', '0'], // Poisson mixture of incomplete gammas
    ['exp(exp(50*(1-sqrt(1+s/25)))-1)/s', '2.4', 0, 20, '9.143557252093400367499861e-1', '0'], // mixture of Ogata-Banks fronts
    ['1/(s+1e4)+exp(-s)/(s-i)', '100', 0, 1.2, '3.982088039313889816180442e-2', '-9.992068341863536944327220e-1'], // closed form
    [
      '1/((s+1+0.5*i*exp(-s))*(1+s/1e4))',
      '30',
      0,
      16,
      '1.802049262529457908697375e-7',
      '-6.636479441834195082346098e-8',
    ], // method of steps
    ['(1-tanh(sqrt(s)))/s', '0.005', 0, 0, '1.101449647442493478030249e-88', '0'], // images
    ['1/(s*cosh(s*sqrt((1+0.01*s)/(1+0.04*s))))', '20', 0, 20, '3.929952147752881378411636e-1', '0'], // residues at counted zeros; Bromwich line at t = 17.0
    ['1/(s*(exp(200*(sqrt(1+s/100)-1))-1))', '8.3', 0, 27, '7.931569650500298248638591e+0', '0'], // sum of fronts; Bromwich line
    ['erfcx(sqrt(i)*s)', '1', 0, 9, '4.852400307118617503354700e-1', '-2.878402313411767268512005e-1'], // closed form
    ['log(log(s))/s', '2', 1, 0, '-4.317548275538204780641181e+0', '0'], // Cohen on a line with 500 terms, and an Euler sum
  ])('gives 16 digits of %s', (formula, t, abscissa, height, re, im) => {
    expectValue(bromwichLine(formula, { abscissa, height }, t, 16, 50 * WORK), 16, re, im);
  });

  test('gives no value where the work does not reach the height', () => {
    expect(bromwichLine('1/(s^2+1e12)', { abscissa: 0, height: 1.2e6 }, '1', 6)).toBeUndefined();
  });
});

describe('what the grammar knows', () => {
  test.each(FAMILIES)('holds for the family "$name": a line further right and much higher agrees', (family) => {
    const random = seeded(1);
    for (let compared = 0; compared < 2;) {
      const problem = randomProblem(random, family);
      const { principal, known, draw, call } = problem;
      const line = lineFor({ ...problem, call: { ...call, digits: 6 } });
      const cautious = { abscissa: 1.2 * known.abscissa + 4 / draw.t, height: 3 * known.height + 300 / draw.t };
      const other = line && hasDigits(line, 6) && bromwichLine(principal, cautious, call.t, 7, 10 * WORK);
      if (!other || !hasDigits(other, 6)) continue;
      expect(overlap(line, other), `${principal} at ${call.t}`).toBe(true);
      compared++;
    }
  });

  test('bounds each plant, and each law by 1 and by its mean', () => {
    const draw = { random: seeded(1), t: 10 };
    for (let k = 0; k < 400; k++) {
      const [plant, law] = [randomPlant(draw), randomLaw(draw)];
      const [x, y] = [draw.random.across(0.01, 10), draw.random.pick([1, -1]) * draw.random.across(0.01, 50)];
      expect(modulusOf(plant.text)(x, y), plant.text).toBeLessThanOrEqual(plant.bound(x) * (1 + 1e-6));
      expect(modulusOf(law.text)(x, y), law.text).toBeLessThan(1);
      expect(modulusOf(`(1-${law.text})/s`)(x, y), law.text).toBeLessThan(law.mean);
    }
  });
});
