import { expect, test } from 'vitest';
import { continuedFraction, evaluateFraction } from '../../src/methods/quotient-difference';
import { wynnEpsilon, wynnRho } from '../../src/methods/wynn';
import { A, decayOf } from './transforms';

const partialSums = (terms) => terms.reduce((sums, term) => [...sums, A.add(sums.at(-1) ?? A.zero, term)], []);
const logSeries = Array.from({ length: 31 }, (_, k) => A.fromRatio(k % 2 ? -1n : 1n, BigInt(k + 1)));

test("Wynn's ε sums the alternating series of ln 2", () => {
  expect(decayOf({ value: wynnEpsilon(A, partialSums(logSeries)) }, A.log(A.of(2)))).toBeGreaterThan(50);
});

test("Wynn's ε stops at a column that has converged", () => {
  const halves = Array.from({ length: 9 }, (_, k) => A.shift(A.one, -k));
  expect(A.toComplex(wynnEpsilon(A, partialSums(halves))).re).toBe(2);
});

test("Wynn's ρ sums the series of π²/6", () => {
  const terms = Array.from({ length: 21 }, (_, k) => A.fromRatio(1n, BigInt((k + 1) ** 2)));
  expect(decayOf({ value: wynnRho(A, partialSums(terms)) }, A.divNumber(A.square(A.pi()), 6))).toBeGreaterThan(45);
});

test('the continued fraction of ln(1 + z)/z converges outside the disc of its series', () => {
  const value = evaluateFraction(A, continuedFraction(A, logSeries), A.of(3));
  expect(decayOf({ value }, A.divNumber(A.log(A.of(4)), 3))).toBeGreaterThan(33);
});

test('the continued fraction of a geometric series ends, and is exact', () => {
  const fraction = continuedFraction(
    A,
    Array.from({ length: 9 }, (_, k) => A.shift(A.one, -k)),
  );
  expect(A.toComplex(evaluateFraction(A, fraction, A.of(-6))).re).toBe(0.25);
});
