import { describe, expect, test } from 'vitest';
import { invert } from '../../src/index';
import { plus, polar, reciprocal, scaled, times } from '../../src/numbers/plane';

const real = (re) => ({ re, im: 0 });
const exp = ({ re, im }) => polar(Math.exp(re), im);
const sqrt = ({ re, im }) => polar(Math.sqrt(Math.hypot(re, im)), Math.atan2(im, re) / 2);
const decay = (s) => reciprocal(plus(s, real(1)));
const sine = (s) => reciprocal(plus(times(s, s), real(1)));
const heat = (s) => times(exp(scaled(sqrt(s), -1)), reciprocal(s));
const ERFC_HALF = 0.4795001221869535;

const refusal = (code, words = /./) =>
  expect.objectContaining({ name: 'InversionError', code, message: expect.stringMatching(words) });

function expectWithin(result, exact, tolerance) {
  expect(Math.abs(result.value.toNumber() - exact)).toBeLessThanOrEqual(result.error.toNumber());
  expect(result.error.toNumber()).toBeLessThan(tolerance);
}

describe('a black box on complex doubles', () => {
  test('gives about twelve digits, and says what was assumed', () => {
    const result = invert({ evaluate: heat, abscissa: 0 }, 1);
    expectWithin(result, ERFC_HALF, 1e-12);
    expect(result.imag).toBeUndefined();
    expect(result.notes.join()).toMatch(/assumed: F is analytic right of Re s = 0/);
  });

  test('is evaluated right of its abscissa only, and each call is counted', () => {
    const seen: number[] = [];
    const result = invert({ evaluate: (s) => (seen.push(s.re), reciprocal(plus(s, real(-2)))), abscissa: 2 }, 3);
    expectWithin(result, Math.exp(6), 1e-9);
    expect(Math.min(...seen)).toBeGreaterThan(2);
    expect(seen.length - result.evaluations).toBeLessThanOrEqual(3);
  });

  test.each([30, 1000])('finds an oscillation that nobody listed, at t = %d', (t) => {
    const evaluate = (s) => plus(reciprocal(s), scaled(sine(s), 1e-7));
    expectWithin(invert({ evaluate, abscissa: 0 }, t), 1 + 1e-7 * Math.sin(t), 1e-10);
  });

  test('does not take cancellation in the code for an oscillation', () => {
    const evaluate = (s) => plus(sqrt(plus(times(s, s), real(1))), scaled(s, -1));
    expectWithin(invert({ evaluate }, 1), 0.4400505857449335, 1e-8); // J1(t)/t
  });

  test('does not take an essential singularity for a wrong abscissa', () => {
    const evaluate = (s) => times(exp(scaled(reciprocal(s), -9)), reciprocal(s));
    expectWithin(invert({ evaluate }, 100), -0.09147180408906187, 1e-10); // J0(2√(9t))
  });

  test('gives fewer digits from a less accurate solver', () => {
    const evaluate = (s) => scaled(decay(s), 1 + 1e-9 * Math.sin(1e6 * (s.re + s.im)));
    const result = invert({ evaluate }, 1);
    expectWithin(result, Math.exp(-1), 1e-5);
    expect(result.value.sd()).toBeLessThan(11);
  });

  test('has an imaginary part if its original has', () => {
    const { value, imag, error } = invert({ evaluate: (s) => reciprocal(plus(s, { re: 0, im: 3 })) }, 20);
    expect(Math.hypot(value.toNumber() - Math.cos(60), imag!.toNumber() + Math.sin(60))).toBeLessThan(error.toNumber());
  });

  test('keeps the promise for the digits asked for, or says how many can be had', () => {
    expectWithin(invert({ evaluate: decay }, 1, { digits: 6 }), Math.exp(-1), 3.7e-6);
    expect(() => invert({ evaluate: decay }, 1, { digits: 30 })).toThrow(
      refusal('accuracy', /gives 1\d digits here, not 30/),
    );
  });

  test('is zero before 0 and before a delay, and has a limit at 0', () => {
    const delayed = (s) => times(exp(scaled(s, -2)), reciprocal(s));
    expect(invert({ evaluate: delayed }, [-1, 0, 1]).map(String)).toEqual(['0', '0', '0']);
    expectWithin(invert({ evaluate: delayed }, 5), 1, 1e-8);
    expectWithin(invert({ evaluate: decay }, 0), 1, 1e-12);
    expect(() => invert({ evaluate: (s) => reciprocal(sqrt(s)) }, 0)).toThrow(refusal('singular'));
  });

  test('has derivatives and integrals', () => {
    expectWithin(invert({ evaluate: sine }, 2, { derivative: 1 }), Math.cos(2), 1e-10);
    expectWithin(invert({ evaluate: decay, abscissa: -1 }, 2, { derivative: -1 }), 1 - Math.exp(-2), 1e-10);
  });

  test('is refused next to a jump, where the methods disagree', () => {
    const delayed = (s) => times(exp(scaled(s, -2)), reciprocal(s));
    expect(() => invert({ evaluate: delayed }, 2.001)).toThrow(refusal('accuracy', /disagree/));
  });

  test.each([3, 30])('is refused at t = %d if its abscissa is too small', (t) => {
    expect(() => invert({ evaluate: (s) => reciprocal(plus(s, real(-1))), abscissa: 0 }, t)).toThrow(/abscissa/);
  });
});

describe('a named method on a black box', () => {
  const box = { evaluate: heat, singularities: [0] };

  test.each([
    ['talbot', 1e-9],
    ['talbot-optimized', 1e-11],
    ['hyperbola', 1e-11],
    ['parabola', 1e-11],
    ['euler', 1e-11],
    ['cohen', 1e-11],
    ['fft', 1e-11],
    ['post-widder', 1e-5],
    ['stehfest', 1e-3],
    ['gaver-wynn', 1e-3],
  ] as const)('%s runs, within %f', (method, tolerance) => {
    const result = invert(box, 1, { method });
    expectWithin(result, ERFC_HALF, tolerance);
    expect(result.method).toBe(method);
  });

  test('shares the values of F between times on a hyperbola', () => {
    const ts = Array.from({ length: 50 }, (_, k) => (k + 1) / 10);
    const results = invert({ evaluate: decay, singularities: [-1] }, ts, { method: 'hyperbola' });
    results.forEach((result, k) => expectWithin(result, Math.exp(-ts[k]), 1e-10));
    expect(results.reduce((sum, { evaluations }) => sum + evaluations, 0)).toBeLessThan(300);
  });

  test('is refused if its contour crosses a cut of the code', () => {
    const bessel = { evaluate: (s) => sqrt(sine(s)), singularities: [{ re: 0, im: 1 }] };
    expect(() => invert(bessel, 50, { method: 'talbot' })).toThrow(refusal('accuracy', /disagree/));
  });

  test('with `nodes` has an error that covers the truth', () => {
    expectWithin(invert(box, 1, { method: 'talbot-optimized', nodes: 8 }), ERFC_HALF, 1e-3);
  });
});

describe('a black box on the real axis', () => {
  test('gives about five digits of a smooth original', () => {
    expectWithin(invert({ evaluateReal: (s) => 1 / (s + 1) }, 1), Math.exp(-1), 2e-5);
    expectWithin(
      invert({ evaluateReal: (s) => 1 / Math.sqrt(s) }, 2, { method: 'gaver-wynn' }),
      1 / Math.sqrt(2 * Math.PI),
      1e-4,
    );
  });

  test.each([10, 100, 10000])('is refused for an oscillation at t = %d, also where the sums no longer see it', (t) => {
    expect(() => invert({ evaluateReal: (s) => 1 / (s * (s * s + 1)) }, t)).toThrow(refusal('accuracy', /oscillate/));
  });
});

test.each([
  ['a function that is none', { evaluate: 1 }, {}, /must be a function/],
  ['a result of the wrong kind', { evaluate: () => '1' }, {}, /must return \{ re, im \}/],
  ['a promise', { evaluateReal: async () => 1 }, {}, /must return a number at once/],
  ['an exception', { evaluate: () => JSON.parse('{') }, {}, /evaluate failed at/],
  ['an abscissa that is no number', { evaluate: decay, abscissa: NaN }, {}, /abscissa must be a finite number/],
  [
    'a singularity right of the abscissa',
    { evaluate: decay, abscissa: 0, singularities: [1] },
    {},
    /right of the abscissa/,
  ],
  ['a contour without singularities', { evaluate: decay }, { method: 'talbot' }, /List them/],
  ['a line for a real box', { evaluateReal: (s) => 1 / s }, { method: 'euler' }, /off the real axis/],
  ['derivatives of a box', { evaluate: decay }, { method: 'weeks-real' }, /derivatives/],
])('%s is refused', (_, box, options, words) => {
  expect(() => invert(box, 1, options)).toThrow(refusal('argument', words));
});

test('NaN from a black box is refused', () => {
  expect(() => invert({ evaluate: () => real(NaN) }, 1)).toThrow(refusal('accuracy', /not finite/));
});
