/**
 * The algorithm POST-WIDDER of Abate and Whitt (1995). The n-th Post-Widder approximant is a Taylor coefficient of F
 * about (n + 1)/t, found by the trapezoidal rule on a circle (24). It is off by a series in 1/n, so the approximants
 * j, 2j, … mj are extrapolated (34).
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { factorial } from '../numbers/rational';
import { salzerWeights } from './binomials';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

export interface PostWidderParameters {
  readonly j: number;
  readonly m: number;
  /** Each circle has the relative radius r = 10^(−γ/2n): aliasing of 10^(−γ), and γ/2 digits of cancellation. */
  readonly gamma: number;
}

/** How many nodes the rule has. */
export const postWidderNodes = ({ j, m }: PostWidderParameters): number => (j * m * (m + 1)) / 2 + m;

function buildRule<T>(A: Arithmetic<T>, { j, m, gamma }: PostWidderParameters): Rule<T> {
  const logGain = A.mulNumber(A.log(A.of(10)), gamma / 2);
  const unit = A.div(A.exp(logGain), A.fromRatio(factorial(m).n, 1n));
  const salzer = salzerWeights(m);
  const [nodes, weights]: T[][] = [[], []];
  for (let circle = 1; circle <= m; circle++) {
    const n = j * circle;
    const weight = A.mul(unit, A.fromRatio(salzer[circle] * BigInt(n + 1), BigInt(2 * n)));
    const turn = A.exp(A.mulI(A.divNumber(A.pi(), -n)));
    let point = A.exp(A.divNumber(logGain, -n));
    for (let k = 0; k <= n; k++, point = A.mul(point, turn)) {
      nodes.push(A.mulNumber(A.sub(A.one, point), n + 1));
      weights.push(A.mulNumber(weight, (k % 2 === 0 ? 1 : -1) * (k === 0 || k === n ? 0.5 : 1)));
    }
  }
  return { nodes, weights };
}

/** The upper halves of the m circles as one rule. All of them lie right of the centre. */
export function postWidderRule<T>(A: Arithmetic<T>, parameters: PostWidderParameters): Rule<T> {
  const { j, m, gamma } = parameters;
  return cachedRule(A, `post-widder ${j} ${m} ${gamma}`, () => buildRule(A, parameters));
}
