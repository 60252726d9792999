/** The algorithm EULER of Abate and Whitt (1995): a binomial mean of partial sums on a Bromwich line, (13) to (15). */
import type { Arithmetic } from '../numbers/arithmetic';
import { binomials } from './binomials';
import { lineRule } from './line-rule';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

export interface EulerParameters {
  /** The line lies at Re z = A/2, which makes aliasing of order e^(−A). */
  readonly A: number;
  /** The partial sums sₙ to sₙ₊ₘ are averaged. n must exceed |Im s|·t/π at every singularity. */
  readonly n: number;
  readonly m: number;
  /** Nodes to a term, 1 unless given: see line-rule.ts. */
  readonly l?: number;
}

/** The rule for E(m, n, t), with n + m + 1 terms. */
export function eulerRule<T>(arithmetic: Arithmetic<T>, { A, n, m, l }: EulerParameters): Rule<T> {
  return cachedRule(arithmetic, `euler ${A} ${n} ${m} ${l}`, () => lineRule(arithmetic, A, n + 1, binomials(m), l));
}
