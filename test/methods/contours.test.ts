import { describe, expect, test } from 'vitest';
import { solveFastestShape } from '../../bench/papers/talbot-shape';
import { fitCurve, optimalRate } from '../../src/methods/curve';
import { HYPERBOLAS, hyperbolaRule } from '../../src/methods/hyperbola';
import { sumRuleOver } from '../../src/methods/interval-rule';
import { PARABOLAS, parabolaRule } from '../../src/methods/parabola';
import { sumRule } from '../../src/methods/rule';
import {
  controlledTalbotShape,
  FASTEST_SHAPE,
  optimizedTalbotRule,
  talbotConstants,
} from '../../src/methods/talbot-optimized';
import { talbotRule, talbotStrategy } from '../../src/methods/talbot-strategy';
import { double } from '../../src/numbers/double';
import { A, branch, cosine, decayOf, pole, rateOf, ruleDecay, transformOf } from './transforms';

describe('the optimised Talbot contour', () => {
  test('has the constants that Dingfelder and Weideman print', () => {
    const { sigma, mu, nu } = talbotConstants(FASTEST_SHAPE);
    const constants = [sigma, mu, nu, FASTEST_SHAPE.alpha, FASTEST_SHAPE.c];
    expect(constants.map((x) => x.toFixed(4))).toEqual(['0.6122', '0.5017', '0.2645', '0.6407', '1.3580']);
  });

  test('uses the solution of their saddle-point equations in full', () => {
    const { alpha, c } = solveFastestShape();
    expect(FASTEST_SHAPE.alpha).toBeCloseTo(alpha, 8);
    expect(FASTEST_SHAPE.c).toBeCloseTo(c, 13);
  });

  test.each([
    ['a pole', pole(-1)],
    ['a branch point', branch],
    ['a complex original', pole(-1, 0.5)],
  ])('converges like e^(−1.358 N) for %s', (_, pair) => {
    expect(rateOf((N) => ruleDecay(pair, optimizedTalbotRule(A, N)), 100, 240)).toBeGreaterThan(1.3);
    expect(rateOf((N) => ruleDecay(pair, optimizedTalbotRule(A, N)), 100, 240)).toBeLessThan(1.38);
  });

  test('stays at the level of rounding in doubles under roundoff control, and not without it', () => {
    const F = transformOf((s) => double.inv(double.add(s, double.one)), true, double);
    const error = (N, shape?) =>
      Math.abs(sumRule(F, optimizedTalbotRule(double, N, shape), double.zero, double.one).value.re - Math.exp(-1));
    for (const N of [26, 40, 60, 100]) expect(error(N, controlledTalbotShape(N, 52))).toBeLessThan(2e-14);
    expect(error(100)).toBeGreaterThan(1e-11);
  });
});

describe("Talbot's strategy", () => {
  const origin = [{ re: 0, im: 0, multiplicity: 0 }];
  const above = (im, multiplicity = 0) => [{ re: 0, im, multiplicity }];

  test('gives the node counts of his Table 2', () => {
    expect([6, 8, 10, 11, 12].map((D) => talbotStrategy(origin, D, 14).n)).toEqual([11, 14, 18, 20, 22]);
    expect([12, 16, 20, 22, 24].map((D) => talbotStrategy(origin, D, 27).n)).toEqual([22, 28, 35, 39, 43]);
  });

  test('gives those of his Table 4 for branch points, simple poles and double poles', () => {
    const row = (t, order) => [6, 8, 10, 12].map((D) => talbotStrategy(above(t, order), D, 14).n);
    expect(row(200, 0)).toEqual([86, 100, 147, 170]);
    expect(row(50, 1)).toEqual([35, 52, 60, 69]);
    expect(row(100, 2)).toEqual([91, 106, 121, 135]);
  });

  test.each([
    [1, 20],
    [30, 20],
    [200, 20],
    [100, 60],
  ])('reaches its digits for cos(%d t) with D = %d', (omega, D) => {
    const rule = talbotRule(A, talbotStrategy(above(omega, 1), D, D / 0.75));
    expect(ruleDecay(cosine(omega), rule) / Math.LN10).toBeGreaterThan(D - 1);
  });

  test('gains 0.6 digits a node on real singularities', () => {
    const contour = talbotStrategy(origin, 90, 120);
    expect(ruleDecay(branch, talbotRule(A, contour)) / Math.LN10 / contour.n).toBeCloseTo(0.6, 1);
  });

  test('encloses a singularity that stands higher than the dominant one', () => {
    const singularities = [...above(300, 1), { re: -2000, im: 560, multiplicity: 1 }];
    const { tau, nu } = talbotStrategy(singularities, 20, 27);
    expect(tau * nu * Math.PI).toBeGreaterThan(560 * 1.25);
  });
});

describe('the hyperbola', () => {
  test.each([
    [1, 1.1721, 4.4921, 1.0818],
    [10, 1.0236, 0.8871, 3.3744],
    [50, 0.9381, 0.3452, 5.5582],
  ])("has Weideman and Trefethen's parameters for Λ = %d", (ratio, alpha, mu, h) => {
    const contour = HYPERBOLAS.optimum(1, ratio);
    [contour.alpha - alpha, contour.mu - mu, contour.step - h].forEach((miss) =>
      expect(Math.abs(miss)).toBeLessThan(1e-4),
    );
  });

  test('converges like e^(−2.315 M) at one time', () => {
    expect(rateOf((M) => ruleDecay(pole(-1), hyperbolaRule(A, HYPERBOLAS.optimum(M, 1))), 30, 110)).toBeCloseTo(
      2.315,
      1,
    );
  });

  test('converges like e^(−1.02 M) over a decade of t, from one set of evaluations', () => {
    let evaluations = 0;
    const F = transformOf((s) => (evaluations++, A.inv(A.add(s, A.one))));
    const sum = sumRuleOver(F, hyperbolaRule(A, HYPERBOLAS.optimum(60, 10)), A.zero, A.of(10));
    for (const t of [1, 2.5, 10]) expect(decayOf(sum(A.of(t)), pole(-1).f(A.of(t))) / 60).toBeGreaterThan(0.98);
    expect(evaluations).toBe(60);
  });
});

describe.each([
  ['hyperbola', HYPERBOLAS, hyperbolaRule, 2.315],
  ['parabola', PARABOLAS, parabolaRule, (2 * Math.PI) / 3],
])('a fitted %s', (_, family, ruleOf, publishedRate) => {
  test('widens to reach its accuracy round complex singularities', () => {
    const grid = fitCurve(family, { inside: [{ re: 0, im: 80 }], decay: 50 }, 90);
    expect(ruleDecay(cosine(80), ruleOf(A, { ...grid, nodes: Math.ceil(grid.nodes) }))).toBeGreaterThan(49);
  });

  test('knows the rate of its optimum', () => {
    expect(optimalRate(family, 1)).toBeCloseTo(publishedRate, 2);
  });

  test.each([20, 200, 2000])("is as short as Weideman and Trefethen's for the negative axis and e^(−%d)", (decay) => {
    expect(fitCurve(family, { inside: [], decay }, decay).nodes).toBeLessThan((1.01 * decay) / publishedRate);
  });
});
