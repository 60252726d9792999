import type { Arithmetic } from '../numbers/arithmetic';
import { unitRoots } from '../numbers/fft';
import type { Rule } from './rule';

/**
 * The trapezoidal rule on the Bromwich line z = γ/2 + ikπ, whose terms alternate in sign (Abate and Whitt 1995, (5)).
 * In full it gives f(t) + e^(−γ)·f(3t) + e^(−2γ)·f(5t) + …. The rule here is a weighted mean of its partial sums:
 * `shares[j]` is the weight of the sum of the first `direct` + j terms.
 *
 * With l > 1 the line and its step shrink by that factor, and l nodes make one term. The terms are then only
 * e^(γ/2l) times larger than their sum, which saves digits where the precision is fixed.
 */
export function lineRule<T>(
  A: Arithmetic<T>,
  gamma: number,
  direct: number,
  shares: readonly bigint[],
  l = 1,
): Rule<T> {
  const total = shares.reduce((sum, share) => sum + share);
  const abscissa = A.of(gamma / (2 * l));
  const full = A.divNumber(A.exp(abscissa), 2 * l);
  const unit = A.div(full, A.fromRatio(total, 1n));
  const step = A.mulI(A.divNumber(A.pi(), l));
  const phases = unitRoots(A, 2 * l, l);
  const [nodes, weights]: T[][] = [[], []];
  let remaining = total;
  for (let k = 0; k < direct + shares.length - 1; k++) {
    if (k >= direct) remaining -= shares[k - direct];
    const weight = k < direct ? full : A.mul(unit, A.fromRatio(remaining, 1n));
    phases.forEach((phase, j) => {
      nodes.push(A.add(abscissa, A.mulNumber(step, k * l + j)));
      weights.push(A.mul(k % 2 === 0 ? weight : A.neg(weight), phase));
    });
  }
  weights[0] = A.shift(weights[0], -1);
  return { nodes, weights };
}
