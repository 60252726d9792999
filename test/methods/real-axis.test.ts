import { describe, expect, test } from 'vitest';
import { gaverWynn } from '../../src/methods/gaver-wynn';
import { postWidderNodes, postWidderRule } from '../../src/methods/post-widder';
import { stehfestRule } from '../../src/methods/stehfest';
import { A, branch, decayOf, pole, rateOf, ruleDecay } from './transforms';

describe("Stehfest's sum", () => {
  test('has the classical weights', () => {
    const V = stehfestRule(A, 6)
      .weights.map((weight) => (2 * A.toComplex(weight).re) / Math.LN2)
      .reverse();
    [1, -49, 366, -858, 810, -270].forEach((weight, k) => expect(V[k]).toBeCloseTo(weight, 10));
  });

  test('gains 0.9 digits for two terms, as Abate and Valkó found', () => {
    expect(rateOf((M) => ruleDecay(branch, stehfestRule(A, 2 * M)) / Math.LN10, 20, 60)).toBeCloseTo(0.9, 1);
  });
});

describe('Gaver-Wynn', () => {
  test.each([
    ['a branch point', branch],
    ['a complex original', pole(-1, 1)],
  ])("gains at least Valkó and Abate's 0.8 digits a functional on %s", (_, { F, f }) => {
    expect(rateOf((M) => decayOf(gaverWynn(F, M, A.zero, A.one), f()) / Math.LN10, 15, 45)).toBeGreaterThan(0.8);
  });

  test('returns a constant original although the ρ table breaks down', () => {
    expect(decayOf(gaverWynn(pole(0).F, 21, A.zero, A.one), A.one)).toBeGreaterThan(300);
  });
});

describe('Post-Widder', () => {
  test.each([1, 3, 6])('has an error of order j^(−m) with m = %d approximants', (m) => {
    const decay = (logJ) => ruleDecay(pole(-1), postWidderRule(A, { j: Math.round(Math.exp(logJ)), m, gamma: 40 }));
    expect(rateOf(decay, Math.log(40), Math.log(80))).toBeCloseTo(m, 0);
  });

  test("takes 216 values of F with Abate and Whitt's parameters", () => {
    const parameters = { j: 10, m: 6, gamma: 8 };
    expect([postWidderRule(A, parameters).nodes.length, postWidderNodes(parameters)]).toEqual([216, 216]);
  });
});
