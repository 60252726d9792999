import { describe, expect, test } from 'vitest';
import { invert, invert2d } from '../../src/index';
import { expectPromise } from '../promise';

// The references are sums of images at early times, and of modes at late ones, in mpmath.
const TINY = [
  ['an early time in a slab', '(1-tanh(sqrt(s)))/s', '0.005', '1.10144964744249347803024911234e-88'],
  ['a much earlier one', '(1-tanh(sqrt(s)))/s', '0.0002', '5.37671630697679322029232066854e-2174'],
  ['two slabs that differ late', '(tanh(2*sqrt(s))-tanh(sqrt(s)))/s', '0.0005', '6.49931743726160036637508640172e-871'],
  [
    'a slab less its first image',
    '(cosh(sqrt(s)/2)/cosh(sqrt(s))-exp(-sqrt(s)/2))/s',
    '0.0005',
    '4.40924118665668307729482264772e-491',
  ],
  ['a function of a tiny argument', '(exp(exp(-2*sqrt(s)))-1)/s', '0.005', '5.50724823721246739015124556171e-89'],
  ['a pulse through a slab', '(1-exp(-s))/(s*cosh(sqrt(s/100)))', '2', '8.85200946460467137071099606949e-108'],
  ['the same much later', '(1-exp(-s))/(s*cosh(sqrt(s/100)))', '19', '1.83350304736019320216679626341e-1929'],
  ['a pulse through a cylinder', '(1-exp(-s))/(s*besseli(0,sqrt(s/40)))', '6', '7.64725102783641727679214329672e-503'],
  [
    'a pulse through a sphere',
    '(1-exp(-s))*sqrt(s/25)/(s*sinh(sqrt(s/25)))',
    '3',
    '9.66703959929710686398048615176e-215',
  ],
  [
    'a doublet through a lag',
    '(1-2*exp(-s/2)+exp(-s))/(s*(1+s/250)^2.5)',
    '3',
    '-6.01007768792080426624416720147e-214',
  ],
  ['a pulse through a Gaussian', '(1-exp(-s))*exp(s^2/400)*erfc(s/20)/s', '4', '2.5646562037561116000333972775e-393'],
  ['the tail of a front', '1/s-exp(30*(1-sqrt(1+s/9)))/s', '100', '3.55449123589045239818152189022e-382'],
  ['a front beside a crossing', 'pi/(s^2+pi^2)+exp(-100*sqrt(s))', '1', '5.17833699372297751099082157524e-1085'],
  [
    'a Gaussian beside a crossing',
    'pi/(s^2+pi^2)+exp(s^2/10000)*erfc(s/100)',
    '1',
    '1.03566739874459550219816431505e-1084',
  ],
  ['a high power beside a crossing', 'pi/(s^2+pi^2)+1/(s+1)^200', '1', '9.32925306129688744981803090738e-374'],
  [
    'a hidden mode beside a crossing',
    'pi/(s^2+pi^2)+1/s-1/(s*cosh(sqrt(s/100)))',
    '1',
    '8.85200946460467137071099606949e-108',
  ],
  ['a series less its first terms', '1/(s^2+1)-1/s^2+1/s^4-1/s^6', '1e-100', '-1.98412698412698412698412698413e-704'],
  [
    'a formula that nearly cancels to nothing',
    '(exp(exp(-400*sqrt(s)))-1)/s',
    '100',
    '5.39586561160790092893499916791e-176',
  ],
  ['a weight that is nearly 1', '(1-exp(-s)*exp(exp(-500)))/s', '2', '-7.12457640674128553154915737712e-218'],
  ['a time that is nearly a crossing', '1/(s^2+1)', 'pi+exp(-500)', '-7.12457640674128553154915737712e-218'],
];

const ZEROS = [
  ['a double zero', '1/(s*(s^2+1))', '2*pi'],
  ['a peak of a diffusion', 's*exp(-sqrt(s))', '1/6'],
  ['a crossing beside an essential singularity', 'exp(-1/s)/sqrt(s)', 'pi^2/16'],
  ['a peak of a beta distribution', 's*gamma(s+1)/gamma(s+3.5)', 'log(2.5)'],
  ['a crossing of delayed terms', '(1-2*exp(-s))/s^1.5', '4/3'],
  ['a decaying pulse after its end', '(1-exp(-s-1000))/(s+1000)', '2'],
  ['a half wave after its end', '(1+exp(-pi*s))/(s^2+1)', '5'],
  ['terms that are entire together', '(expint(s)+log(s)+EulerGamma)/s', '2'],
  ['a pulse with a denominator that cancels', '(1-exp(-s))*(s^0.3/(s*(s^0.3+1))+1/(s*(s^0.3+1)))', '2'],
];

describe.each([6, 15])('to %i digits', (digits) => {
  test.each(TINY)('a tiny value is computed: %s', (_, F, t, f) => expectPromise(invert(F, t, { digits }), digits, f));

  test.each(ZEROS)('a true zero is zero: %s', (_, F, t) => {
    const result = invert(F, t, { digits });
    expect(result.value.isZero()).toBe(true);
    expectPromise(result, digits, 0);
  });
});

test('a term too small to compute does not hold up a sum that does not need it', () => {
  expectPromise(invert('1/s+exp(-s)*(exp(exp(-2*sqrt(s)))-1)/s', '1.0000001'), 15, 1);
});

test('the tail of a pulse in two variables is computed, and its end is zero', () => {
  const tail = invert2d('(1-exp(-s1))/(s1*s2*cosh(sqrt(s1/100)))', 2, 1, { digits: 15 });
  expectPromise(tail, 15, '8.85200946460467137071099606949e-108');
  expect(invert2d('(1-exp(-s1))/(s1*(s2+1))', 2, 1).value.isZero()).toBe(true);
});

test('a value out of reach is refused with the bound that was reached', () => {
  expect(() => invert('(sech(sqrt(s/1e6))-exp(-s)*sech(sqrt(s/2e6)))/s', 2)).toThrow(
    /cannot be told from zero.* smaller than [\d.]+e-\d{3}/,
  );
});
