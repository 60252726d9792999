import type { Arithmetic } from '../numbers/arithmetic';
import type { Rule } from './rule';

/**
 * The trapezoidal rule on the Bromwich line z = γ/2 + ikπ, whose terms alternate in sign (Abate and Whitt 1995, (5)).
 * In full it gives f(t) + e^(−γ)·f(3t) + e^(−2γ)·f(5t) + …. The rule here is a weighted mean of its partial sums:
 * `shares[j]` is the weight of the sum of the first `direct` + j terms.
 */
export function lineRule<T>(A: Arithmetic<T>, gamma: number, direct: number, shares: readonly bigint[]): Rule<T> {
  const total = shares.reduce((sum, share) => sum + share);
  const abscissa = A.of(gamma / 2);
  const full = A.shift(A.exp(abscissa), -1);
  const unit = A.div(full, A.fromRatio(total, 1n));
  const step = A.mulI(A.pi());
  const [nodes, weights]: T[][] = [[], []];
  let remaining = total;
  for (let k = 0; k < direct + shares.length - 1; k++) {
    if (k >= direct) remaining -= shares[k - direct];
    const weight = k < direct ? full : A.mul(unit, A.fromRatio(remaining, 1n));
    nodes.push(A.add(abscissa, A.mulNumber(step, k)));
    weights.push(k === 0 ? A.shift(weight, -1) : k % 2 === 0 ? weight : A.neg(weight));
  }
  return { nodes, weights };
}
