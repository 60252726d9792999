import { ONE, add, mul, raise, sum } from '../algebra';
import { bigO } from './elementary';
import type { Expression } from '../expression';

/** Σ c_k x^k + O(x^terms) with c_0 = 1 and c_k = c_(k−1)·ratio(k), each c_k times an optional weight. */
export function ratioSeries(
  x: Expression,
  terms: number,
  ratio: (k: number) => Expression,
  weight: (k: number) => Expression = () => ONE,
): Expression {
  const parts: Expression[] = [];
  let coefficient: Expression = ONE;
  for (let k = 0; k < terms; k++) {
    if (k > 0) coefficient = mul(coefficient, ratio(k));
    parts.push(mul(mul(coefficient, weight(k)), raise(x, k)));
  }
  return add(sum(parts), bigO(raise(x, terms)));
}
