import { describe, expect, test } from 'vitest';
import { COHEN_RATE, cohenRule } from '../../src/methods/cohen';
import { deHoog } from '../../src/methods/dehoog';
import { eulerRule } from '../../src/methods/euler';
import { fourierGrid } from '../../src/methods/fft';
import { fourierSeries } from '../../src/methods/fourier-series';
import { A, branch, cosine, decayOf, pole, rateOf, ruleDecay } from './transforms';

describe('Euler summation', () => {
  test("has Abate and Whitt's aliasing error e^(−A)·f(3t)", () => {
    expect(ruleDecay(pole(-1), eulerRule(A, { A: 18.4, n: 40, m: 30 }))).toBeCloseTo(18.4 + 3, 3);
  });

  test('gains 0.6 digits for each m when n = m, as Abate and Whitt (2006) state', () => {
    const digits = (m) => ruleDecay(branch, eulerRule(A, { A: (2 * m * Math.LN10) / 3, n: m, m })) / Math.LN10;
    expect(rateOf(digits, 20, 80)).toBeCloseTo(0.6, 1);
  });
});

describe("Cohen's acceleration", () => {
  test('divides the truncation error by 3 + √8 with each term', () => {
    expect(rateOf((n) => ruleDecay(branch, cohenRule(A, { gamma: 200, direct: 0, n })), 100, 160)).toBeCloseTo(
      COHEN_RATE,
      1,
    );
  });

  test('needs direct terms that reach past a singularity', () => {
    expect(ruleDecay(cosine(300), cohenRule(A, { gamma: 40, direct: 0, n: 35 }))).toBeLessThan(5);
    expect(ruleDecay(cosine(300), cohenRule(A, { gamma: 40, direct: 97, n: 35 }))).toBeGreaterThan(38);
  });
});

describe("de Hoog's continued fraction", () => {
  test.each([
    ['a branch point', branch],
    ['a complex original', pole(-1, 2)],
  ])('gains a digit for each M on %s', (_, { F, f }) => {
    const digits = (M) => decayOf(deHoog(F, { gamma: 2.35 * M, direct: 0, M }, A.zero, A.one), f()) / Math.LN10;
    expect(rateOf(digits, 10, 40)).toBeCloseTo(1, 1);
  });
});

describe('the FFT method', () => {
  test.each([
    ['real', cosine(3)],
    ['complex', pole(-0.5, 3)],
  ])("has Brančík's error e^(−cτ) all over a grid, for a %s original", (_, { F, f }) => {
    const series = fourierSeries(F, { c: A.of(30 / 16), period: A.of(16), direct: 100, P: 16 });
    const at = fourierGrid(series, A.of(0.375), 64);
    for (let k = 0; k < 32; k++) expect(decayOf(at(k), f(A.of(0.375 + k / 4)))).toBeGreaterThan(29);
  });
});
