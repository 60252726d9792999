/**
 * Stehfest (1970): f(t) ≈ (ln 2/t)·Σ Vₖ·F(k·ln 2/t) for k = 1 … N. The sum extrapolates Gaver's first N/2
 * functionals by Salzer's weights, and needs F on the real axis only.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { factorial } from '../numbers/rational';
import { salzerWeights } from './binomials';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

/** Tuned: bits gained for each term on a smooth original: 0.45 digits (Abate and Valkó 2004). */
export const STEHFEST_GAIN = 1.5;
/** Derived: bits lost to cancellation for each term: the largest weight is below 2^(2.25·N). */
export const STEHFEST_LOSS = 2.25;

/** (N/2)! times V₁ … V_N, exactly. Gaver's functional n is n·C(2n, n)·Σ (−1)^j·C(n, j)·F((n + j)·ln 2/t). */
function scaledWeights(N: number): bigint[] {
  const salzer = salzerWeights(N / 2);
  const weights = new Array<bigint>(N).fill(0n);
  let central = 1n;
  for (let n = 1; n <= N / 2; n++) {
    central = (central * BigInt(4 * n - 2)) / BigInt(n);
    let term = salzer[n] * BigInt(n) * central;
    for (let j = 0; j <= n; j++) {
      weights[n + j - 1] += term;
      term = (term * BigInt(j - n)) / BigInt(j + 1);
    }
  }
  return weights;
}

/** The rule with an even number N of nodes, from the right towards the singularities. */
export function stehfestRule<T>(A: Arithmetic<T>, N: number): Rule<T> {
  return cachedRule(A, `stehfest ${N}`, () => {
    const ln2 = A.log(A.of(2));
    const unit = A.div(ln2, A.fromRatio(2n * factorial(N / 2).n, 1n));
    const weights = scaledWeights(N).map((weight) => A.mul(unit, A.fromRatio(weight, 1n)));
    return { nodes: weights.map((_, k) => A.mulNumber(ln2, N - k)), weights: weights.reverse() };
  });
}
