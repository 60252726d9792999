import Decimal from 'decimal.js';
import { describe, expect, test } from 'vitest';
import { inverse, invert, METHODS } from '../../src/index';

const Wide = Decimal.clone({ precision: 90 });
const exp = (x) => Wide.exp(x);
const sin = (x) => Wide.sin(x);
const cos = (x) => Wide.cos(x);
const refusal = (code, words = /./) =>
  expect.objectContaining({ name: 'InversionError', code, message: expect.stringMatching(words) });

function expectPromise(result, exact, digits = 15) {
  expect(Wide.sub(result.value, exact).abs().lte(result.error)).toBe(true);
  expect(result.error.lte(Wide.abs(exact).times(`1e${1 - digits}`))).toBe(true);
}

const NAMED = METHODS.filter((method) => method !== 'auto');
const SHARING = ['parabola', 'hyperbola', 'weeks', 'weeks-real', 'fft'] as const;
const total = (results) => results.reduce((sum, { evaluations }) => sum + evaluations, 0);

describe.each(NAMED)('%s', (method) => {
  test('keeps the promise, and reports its own name', () => {
    const result = invert('1/((s+1)*(s+2))', 1.5, { method, digits: 30 });
    expectPromise(result, exp(-1.5).minus(exp(-3)), 30);
    expect(result.method).toBe(method);
    expect(invert('exp(-s)/(s+1) + 1/s', 2, { method }).method).toBe(method);
  });

  test('gives its name to a value that needs no sum', () => {
    for (const [F, t] of [
      ['1/(s+1)', -1],
      ['1/(s+1)', 0],
      ['exp(-2*s)/s', 1],
      ['s+1', 1],
    ] as const) {
      expect(invert(F, t, { method }).method).toBe(method);
    }
  });

  test('runs on decimal.js', () => {
    expectPromise(invert('3/(s^2-9)', 5, { method, digits: 8, arithmetic: 'decimal' }), Wide.sinh(15), 8);
  });

  test('sees a weak, fast oscillation', () => {
    expectPromise(invert('1/s + 1e-9/(s^2+1)', 40, { method }), sin(40).times('1e-9').plus(1));
  });

  test('inverts a complex transform', () => {
    const { value, imag, error } = invert('1/(s+1-2i)', 2, { method });
    expect(Wide.hypot(cos(4).times(exp(-2)).minus(value), sin(4).times(exp(-2)).minus(imag!)).lte(error)).toBe(true);
  });

  test('handles delays, tiny values and zeros', () => {
    expectPromise(invert('(1-exp(-s))/(s*(s+1))', 1.5, { method }), exp(-0.5).minus(exp(-1.5)));
    expectPromise(invert('1/(s+1)', 5000, { method }), exp(-5000));
    expect(invert('1/s^2-1/s', 1, { method }).value.isZero()).toBe(true);
  });

  test('leaves impulses out', () => {
    expectPromise(invert('s^3/(s^2+1)', 2, { method }), cos(2).neg());
    expect(invert('s+1', 2, { method }).value.isZero()).toBe(true);
  });

  test('with `nodes` has an error that covers the truth, even where the run misses a pole', () => {
    for (const [t, nodes] of [
      [1, 12],
      [60, 16],
    ]) {
      const { value, error } = invert('1/(s*(s^2+1))', t, { method, nodes });
      const miss = cos(t).neg().plus(1).minus(value).abs();
      expect(miss.lte(error) && miss.times(3).plus('1e-14').gte(error)).toBe(true);
    }
  });

  test('refuses at once a time that would take too many nodes', () => {
    expect(() => invert('1/(s^2+1)', 1e9, { method })).toThrow(refusal('limit', new RegExp(method)));
  });
});

describe('parameters', () => {
  test("Talbot's n is within a quarter of the paper's 35 and 164", () => {
    expect(invert('exp(-sqrt(s))/s', 1, { method: 'talbot', digits: 20 }).parameters.n).toBeLessThanOrEqual(35 * 1.25);
    const bessel = invert('1/sqrt(s^2+1)', 200, { method: 'talbot', digits: 20 });
    expectPromise(bessel, '-1.54374399305650915919228472313e-2', 20);
    expect(bessel.parameters.n).toBeLessThanOrEqual(164 * 1.25);
  });

  test.each([
    ['1/(s+1)', (s) => s.plus(1).pow(-1)],
    ['1/(s+s^0.7+1)', (s) => s.plus(s.pow(0.7)).plus(1).pow(-1)],
    ['1/(s^4+3*s^2+1)', (s) => s.pow(4).plus(s.pow(2).times(3)).plus(1).pow(-1)],
  ])('14 nodes give the classical Stehfest sum of %s', (formula, F) => {
    const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
    let sum = new Wide(0);
    for (let k = 1; k <= 14; k++) {
      for (let j = Math.ceil(k / 2); j <= Math.min(k, 7); j++) {
        const divisor = [7 - j, j, j - 1, k - j, 2 * j - k].reduce((product, n) => product * factorial(n), 1);
        const weight = Wide.mul(j ** 7, factorial(2 * j))
          .div(divisor)
          .times((-1) ** (k + 7));
        sum = sum.plus(weight.times(Wide.ln(2)).times(F(Wide.ln(2).times(k))));
      }
    }
    expect(invert(formula, 1, { method: 'stehfest', nodes: 14 }).value.toString()).toBe(sum.toSD(15).toString());
  });

  test.each(NAMED.filter((method) => !method.startsWith('weeks')))(
    'with `nodes`, %s takes no notice of singularities that might have been there',
    (method) => {
      const [plain, doubtful] = ['1/s^0.7', '1/(s+s^0.7+1)'].map((F) => invert(F, 1, { method, nodes: 14 }).parameters);
      expect(doubtful).toEqual(plain);
    },
  );

  test("27 and 216 nodes give Abate and Whitt's two programs", () => {
    expect(invert('1/(s+1)', 1, { method: 'euler', nodes: 27 }).parameters).toMatchObject({ A: 18.4, n: 15, m: 11 });
    expect(invert('1/(s+1)', 1, { method: 'post-widder', nodes: 216 }).parameters).toMatchObject({
      j: 10,
      m: 6,
      gamma: 8,
    });
  });

  test.each([
    ['talbot-optimized', 1.358],
    ['parabola', (2 * Math.PI) / 3],
    ['hyperbola', 2.315],
  ] as const)('with `nodes`, %s converges at the rate %f of its paper', (method, rate) => {
    const exact = Wide.acos(-1).sqrt().pow(-1);
    const logError = (nodes) =>
      exact
        .minus(invert('1/sqrt(s)', 1, { method, nodes, digits: 80 }).value)
        .abs()
        .ln()
        .toNumber();
    expect((logError(20) - logError(70)) / 50).toBeCloseTo(rate, 1);
  });

  test.each([
    [{ nodes: 10 }, 'argument'],
    [{ method: 'stehfest', nodes: 7 }, 'argument'],
    [{ method: 'euler', nodes: 1 }, 'argument'],
    [{ method: 'euler', nodes: 1e7 }, 'limit'],
    [{ method: 'toString' }, 'argument'],
  ])('%j is refused', (options, code) => {
    expect(() => invert('1/s', 1, options)).toThrow(refusal(code));
  });
});

describe.each(SHARING)('many times by %s', (method) => {
  test('share their evaluations', () => {
    const times = Array.from({ length: 100 }, (_, k) => `${k + 1}/10`);
    const results = invert('1/(s^2+1)', times, { method });
    results.forEach((result, k) => expectPromise(result, sin((k + 1) / 10)));
    expect(total(results)).toBeLessThan(1200);
  });

  test('count a pole far to the left whose weight is huge', () => {
    const [first] = invert('1/s + 1e40/((s+100)^2+200^2)', [1, 1.5], { method });
    expectPromise(first, exp(-100).times(sin(200)).times('5e37').plus(1));
  });

  test('do not agree on a value without the oscillation from an essential singularity', () => {
    // 1 + J0(2√(300 t)) at t = 3.
    const [, late] = invert('1/s + exp(-300/s)/s', [2, 3], { method });
    expectPromise(late, '0.908528195910938130468');
  });
});

test("`inverse` reuses Weeks' expansion for earlier times", () => {
  const f = inverse('1/(s^2+1)', { method: 'weeks' });
  expect(f(5).evaluations).toBeGreaterThan(0);
  expectPromise(f(2), sin(2));
  expect(f(4).evaluations).toBe(0);
});

test.each(['weeks', 'weeks-real'] as const)('%s refuses an original that is singular at 0', (method) => {
  expect(() => invert('1/sqrt(s)', 1, { method })).toThrow(refusal('accuracy', /not smooth at t = 0/));
});

describe('in doubles', () => {
  test.each([
    ['talbot', 10],
    ['talbot-optimized', 12],
    ['hyperbola', 12],
    ['euler', 11],
    ['dehoog', 10],
    ['stehfest', 4],
  ] as const)('%s gives %d digits, and refuses 20', (method, digits) => {
    expectPromise(invert('1/(s*(s+1))', 1, { method, digits, arithmetic: 'double' }), exp(-1).neg().plus(1), digits);
    expect(() => invert('1/(s*(s+1))', 1, { method, digits: 20, arithmetic: 'double' })).toThrow(
      refusal('accuracy', /Doubles/),
    );
  });
});

test('a traced callback gets the full analysis', () => {
  expectPromise(
    invert((s) => s.pow(2).add(1).sqrt().inv(), 200, { digits: 25 }),
    '-1.54374399305650915919228472313e-2',
    25,
  );
  expectPromise(
    invert((s, of) => of('a').div(s.add({ re: 1, im: 0 })), 1, { parameters: { a: 2 } }),
    exp(-1).times(2),
  );
});

test('a traced fixed point is the M/M/1 busy period', () => {
  const busy = (s) => s.fixedpoint((x) => s.add(1.7).sub(x.mul(0.7)).inv());
  expectPromise(invert(busy, 1), '0.2545330680422334613904261'); // e^(−1.7)·I1(2√0.7)/√0.7
});
