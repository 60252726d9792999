/**
 * The alternating series on a Bromwich line, accelerated by the Chebyshev weights of Cohen, Rodriguez Villegas and
 * Zagier (2000, Algorithm 1). Each accelerated term divides the error by 3 + √8, provided that the terms before them
 * reach past every singularity: `direct` must exceed |Im s|·t/π.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { lineRule } from './line-rule';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

export interface CohenParameters {
  /** The line lies at Re z = γ/2: aliasing is of order e^(−γ), and the terms are e^(γ/2) times too large. */
  readonly gamma: number;
  /** Terms that are summed as they are. */
  readonly direct: number;
  /** Terms that are accelerated. */
  readonly n: number;
  /** Nodes to a term, 1 unless given: see line-rule.ts. */
  readonly l?: number;
}

/** Derived: the natural logarithm of the factor gained by one more accelerated term. */
export const COHEN_RATE = Math.log(3 + Math.sqrt(8));

/** The coefficients of the Chebyshev polynomial Tₙ(1 + 2x). */
function chebyshevCoefficients(n: number): bigint[] {
  const coefficients = [1n];
  for (let m = 0; m < n; m++) {
    coefficients.push((coefficients[m] * BigInt(2 * (n + m) * (n - m))) / BigInt((2 * m + 1) * (m + 1)));
  }
  return coefficients;
}

/** The rule with `direct` + n terms. Its last weights are tapered, so the sum's `tail` says nothing. */
export function cohenRule<T>(A: Arithmetic<T>, { gamma, direct, n, l }: CohenParameters): Rule<T> {
  return cachedRule(A, `cohen ${gamma} ${direct} ${n} ${l}`, () =>
    lineRule(A, gamma, direct, chebyshevCoefficients(n), l),
  );
}
