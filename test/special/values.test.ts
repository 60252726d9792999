import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as special from '../../src/special/index';
import { hantush, mittagLeffler, prabhakar, stableDensity, wright } from '../../src/special/index';
// Rows of name, arguments and value, from the defining series or integral in mpmath at 125 digits and more.
import rows from './mpmath-values.json';
import { expectPromise, Wide } from '../promise';

describe.each(Object.keys(special))('%s agrees with mpmath', (name) => {
  const own = rows.filter((row) => row[0] === name);

  it.each([6, 40])('at %i digits', (digits) => {
    for (const [, args, re, im] of own) expectPromise(special[name](...args, { digits }), digits, re, im);
  });

  it.each(['decimal', 'double'])('with %s arithmetic', (arithmetic) => {
    for (const [, args, re, im] of own.slice(0, 2)) {
      expectPromise(special[name](...args, { digits: 10, arithmetic }), 10, re, im);
    }
  });
});

// The values are mpmath's, for the closed form in the title.
it.each(
  [
    ['a tiny exponential', mittagLeffler, [1, 1, -1e6], '3.296831478088558578968907969107724208561e-434295'],
    ['cos(10^40)', mittagLeffler, [2, 1, '-1e80'], '-0.8218988919070239214448025364432557517345'],
    [
      'exp(z²)·erfc(−z) at z = 10⁶i',
      mittagLeffler,
      [0.5, 1, '1e6i'],
      0,
      '5.641895835480383817398537528464342874449e-7',
    ],
    ['z⁵¹·exp(z), for β = −50', mittagLeffler, [1, -50, -1e4], '-1.135483865314736098540938875066248401957e-4139'],
    ['₁F₁ for β a hair from 1', mittagLeffler, [1, '1+1e-60', -130], '3.481114592315612865836230726706580914855e-57'],
    [
      "mpmath's own inversion for α = 0.001",
      mittagLeffler,
      [0.001, 1, -1],
      '0.4998556960785242979550277765513057953634',
    ],
    ['a Laguerre polynomial of degree 500', prabhakar, [1, 1, -500, 30], '33004.73156071416149208113220894749718503'],
    [
      '₁F₁(½, 3/2, 10⁸i)',
      prabhakar,
      [1, 1.5, 0.5, '1e8i'],
      '7.071593432901222207526156143281497848724e-5',
      '7.071272829945078190079001963749155929402e-5',
    ],
    ['J₀(2·10¹⁰)', wright, [1, 1, -1e20], '-1.303050817952390807986768724487854521636e-6'],
    ['a Gaussian far in its tail', wright, [-0.5, 0.5, 1e4], '5.056427305978737437020299205802567058695e-10857363'],
    [
      "Airy's function where it oscillates",
      wright,
      ['-1/3', '2/3', 1e6],
      '0.03979935193663452066339870536835900089527',
    ],
    ['exp(z), for λ = 0', wright, [0, 1, -1e5], '3.562949565309373121071174418748652368609e-43430'],
    ["Lévy's density near 0", stableDensity, [0.5, 1e-12], '4.339484637253182473693472958951616433964e-108573620459'],
    ["Lévy's density far out", stableDensity, [0.5, 1e300], '2.82094791773878143474039725780386292922e-451'],
    [
      '12,000 terms of the series for α = 0.999',
      stableDensity,
      [0.999, 1.01],
      '4.224220194215137243262281324456465050437',
    ],
    ['2K₀(b), the steady state', hantush, [0, 1], '0.8420488764814166666712547584252180722724'],
    ["E₁(u), Theis's function", hantush, [1, 0], '0.219383934395520273677163775460121649031'],
    ['K₀(b), at u = b/2', hantush, [5e5, 1e6], '4.131964983339750413629511379912781546508e-434298'],
  ].map(([title, f, args, re, im]) => ({ title, f, args, re, im })),
)('gives $title', ({ f, args, re, im }) => {
  expectPromise(f(...args, { digits: 30 }), 30, re, im);
});

it('reaches 300 digits', () => {
  expectPromise(mittagLeffler(2, 1, -49, { digits: 300 }), 300, Wide.cos(7));
  expectPromise(wright(-0.5, 0.5, -6, { digits: 300 }), 300, Wide.exp(-9).div(Wide.acos(-1).sqrt()));
});

it('next to α = 1 the stable density has the tail (1−α)/(x−1)²', () => {
  expectPromise(stableDensity('1-1e-20', 1.01, { digits: 10 }), 10, '1e-16');
});

it('E_α,β(z) = 1/Γ(β) + z·E_α,α+β(z) at any size of z, whichever way each side is computed', () => {
  const hundredths = (min, max) => fc.integer({ min, max }).map((k) => k / 100);
  fc.assert(
    fc.property(hundredths(5, 300), hundredths(-100, 400), (alpha, decades) => {
      const z = -(10 ** (alpha * decades)).toPrecision(3);
      const next = mittagLeffler(alpha, `2+${alpha}`, z, { digits: 32 });
      expectPromise(mittagLeffler(alpha, 2, z, { digits: 12 }), 12, Wide.mul(z, next.value).plus(1));
    }),
    { seed: 4, numRuns: 25 },
  );
});

it.each([
  ['prabhakar', [0.6, 0.9, 1.2, -5]],
  ['wright', [0.4, 1.5, -10]],
  ['stableDensity', [0.75, 2]],
  ['hantush', [0.01, 0.5]],
])('a named method inverts the transform of %s, and agrees with its series', (name, args) => {
  const [inverted, summed] = [special[name](...args, { method: 'cohen' }), special[name](...args, { digits: 30 })];
  expect([inverted.method, summed.method]).toEqual(['cohen', 'series']);
  expectPromise(inverted, 15, summed.value);
});
