import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze, forward, invert } from '../../src/index';
import { expectPromise, expectRefusal } from '../promise';

const solve = (F, f, t, options = {}) => invert(F, t, { ...options, parameters: { G: forward(f) } });
const tenths = (min, max) => fc.integer({ min, max }).map((n) => n / 10);

/** Positive functions, each as a formula and in doubles. */
const TABLED = [
  (a) => [`t^${a}`, (t) => t ** a],
  (a) => [`1/(${a}+t)`, (t) => 1 / (a + t)],
  (a) => [`tanh(${a}*t)`, (t) => Math.tanh(a * t)],
  (a) => [`exp(-${a}/t)`, (t) => Math.exp(-a / t)],
  (a) => [`(2+sin(${a}*sqrt(t)))`, (t) => 2 + Math.sin(a * Math.sqrt(t))],
  (a) => [`(1-exp(-${a}*t))/t`, (t) => -Math.expm1(-a * t) / t],
  (a) => [`(1+log(${a}*t)^2)`, (t) => 1 + Math.log(a * t) ** 2],
];
const UNTABLED = [
  (a) => [`1/(${a}+t^2)`, (t) => 1 / (a + t * t)],
  (a) => [`log(2+${a}*t)/sqrt(t)`, (t) => Math.log(2 + a * t) / Math.sqrt(t)],
  (a) => [`1/(2+sin(${a}*t))`, (t) => 1 / (2 + Math.sin(a * t))],
];

describe('inverting a forward transform returns f', () => {
  const roundTrip = (kinds, form, numRuns) => {
    const property = fc.property(
      fc.constantFrom(...kinds),
      tenths(2, 30),
      tenths(-20, 20),
      tenths(0, 50),
      tenths(1, 40),
      (kind, a, rate, w, t) => {
        const [text, g] = kind(a);
        const f = {
          formula: `${text}*exp(${rate}*t)*(3+cos(${w}*t))`,
          callback: (x) => g(x) * Math.exp(rate * x) * (3 + Math.cos(w * x)),
        };
        const { value, error } = solve('G', f[form], t, { digits: 8 });
        expect(Math.abs(value.toNumber() - f.callback(t))).toBeLessThanOrEqual(error.toNumber());
        expect(error.toNumber()).toBeLessThanOrEqual(1e-7 * f.callback(t));
      },
    );
    fc.assert(property, { seed: 2023, numRuns });
  };

  it('through the table', () => roundTrip(TABLED, 'formula', 20));
  it('through quadrature', () => roundTrip(UNTABLED, 'formula', 4));
  it('through a callback', () => roundTrip([...TABLED, ...UNTABLED], 'callback', 6));
  it('at t = 0', () => expectPromise(solve('G', '1/(2+t^2)', 0), 15, 0.5));
  it('beyond the digits of a double', () => expectPromise(solve('G', '1/(1+t^2)', 2, { digits: 20 }), 20, '0.2'));
});

describe('a forward transform as a parameter', () => {
  const J1_OF_10 = '0.043472746168861436669748768';

  it('may stand under a root', () => {
    expectPromise(solve('(1-sqrt(1-4*G))/2', 'sin(2*t)/2', 5, { digits: 20 }), 20, J1_OF_10);
    expectPromise(
      solve('(1-sqrt(1-4*G))/2', (t) => Math.sin(2 * t) / 2, 5, { digits: 11 }),
      11,
      J1_OF_10,
    );
  });

  it('may make a pole in the right half plane', () => {
    expectPromise(
      solve('G/(1-G)', (t) => 5 * Math.exp(-t), 3, { digits: 10 }),
      10,
      5 * Math.exp(12),
    );
  });

  it('keeps a faint, fast oscillation', () => {
    expectPromise(
      solve('G', (t) => 1 + 1e-5 * Math.sin(150 * t), 1, { digits: 8 }),
      8,
      1 + 1e-5 * Math.sin(150),
    );
  });

  it('may be delayed and repeated', () => {
    expectPromise(
      solve('G/(1-exp(-s))', (t) => Math.exp(-t), 1.5, { digits: 8 }),
      8,
      Math.exp(-1.5) + Math.exp(-0.5),
    );
  });

  it('may come from data with a step', () => {
    expectPromise(
      solve('G/(s+1)', (t) => (t < 1 ? 1 : 0), 3, { digits: 7 }),
      7,
      Math.exp(-2) - Math.exp(-3),
    );
  });

  it('gives the digits that a callback allows, unless more are demanded', () => {
    expectPromise(solve('G/s', Math.cos, 2), 12, Math.sin(2));
    expectRefusal(() => solve('G/s', Math.cos, 2, { digits: 20 }), 'accuracy');
  });

  it('gives a zero of a callback as zero', () =>
    expectPromise(
      solve('G', (t) => 1 - t, 1),
      12,
      0,
    ));

  it('is analysed where the table has it', () => {
    expect(analyze('G/s', { parameters: { G: forward('exp(3*t)') } }).abscissa).toBe(3);
    expectRefusal(() => analyze('G/s', { parameters: { G: forward(Math.sin) } }), 'accuracy');
  });
});
