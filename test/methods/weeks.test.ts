import { describe, expect, test } from 'vitest';
import { laguerreErrors, sumLaguerre } from '../../src/methods/laguerre';
import { designWeeks, weeksExpansion } from '../../src/methods/weeks';
import { weeksFromTaylor } from '../../src/methods/weeks-real';
import { powInt } from '../../src/numbers/elementary';
import { A, branch, cosine, decayOf, pole, rateOf, transformOf } from './transforms';

// With σ = 1 and b = 2 the pole at −1 lies at z = 3, so aₖ = 2·3^(−k−1).
const [sigma, b] = [A.one, A.of(2)];

describe("Weeks' method", () => {
  test('converges like R^(−m), where R is the radius of convergence of φ', () => {
    const decay = (m) => decayOf(sumLaguerre(weeksExpansion(pole(-1).F, sigma, b, m), A.zero), A.one);
    expect(rateOf(decay, 32, 128)).toBeCloseTo(Math.log(3), 3);
  });

  test('takes m/2 values of a real F for m coefficients', () => {
    let evaluations = 0;
    const F = transformOf((s) => (evaluations++, A.inv(s)));
    expect([weeksExpansion(F, sigma, b, 64).coefficients.length, evaluations]).toEqual([64, 32]);
  });

  test('finds K and R of the coefficients', () => {
    const { K, R } = laguerreErrors(weeksExpansion(pole(-1).F, sigma, b, 64));
    expect(2 ** K).toBeCloseTo(2 / 3, 6);
    expect(2 ** R).toBeCloseTo(3, 6);
  });

  test.each([
    ['real', cosine(2)],
    ['complex', pole(-1, 2)],
  ])('bounds the pseudo-error at every t for a %s original', (_, { F, f }) => {
    const expansion = weeksExpansion(F, sigma, A.of(5), 64);
    const bound = (laguerreErrors(expansion).truncation + 1) * Math.LN2;
    expect(bound).toBeLessThan(-20);
    for (const t of [0, 0.5, 3, 10]) {
      expect(-decayOf(sumLaguerre(expansion, A.of(t)), f(A.of(t))) - t).toBeLessThan(bound);
    }
  });

  test('reports a large error where f is singular at 0', () => {
    expect(laguerreErrors(weeksExpansion(branch.F, sigma, b, 256)).truncation).toBeGreaterThan(0);
  });

  test('chooses σ and b that reach the accuracy with the coefficients it predicts', () => {
    const design = designWeeks([{ re: 0, im: 50 }], 50);
    expect(design.m).toBeLessThan(128);
    const expansion = weeksExpansion(cosine(50).F, A.of(design.sigma), A.of(design.b), 128);
    expect(decayOf(sumLaguerre(expansion, A.one), cosine(50).f())).toBeGreaterThan(50);
  });
});

test("Weeks' coefficients from derivatives on the real axis are exact up to rounding", () => {
  const taylor = Array.from({ length: 40 }, (_, j) => A.neg(powInt(A, A.of(-3), -j - 1)));
  const { coefficients, noise } = weeksFromTaylor(A, taylor, sigma, b);
  expect(noise).toBeLessThan(-550);
  coefficients.forEach((a, k) =>
    expect(A.log2Abs(A.sub(a, A.shift(powInt(A, A.of(3), -k - 1), 1)))).toBeLessThan(noise),
  );
});
