import { type Expression, memoized, operandsOf } from '../../formula/expression';
import * as Q from '../../numbers/rational';

/**
 * Bounds the c in e^(c|s|) for each subexpression, from the c of each call: products add rates, and sums take the
 * largest.
 */
export function totalRate(rateOf: (call: Expression) => number): (x: Expression) => number {
  const total = memoized((x): number => {
    if (x.variables === 0) return 0;
    if (x.kind === 'product')
      return x.factors.reduce((sum, { base, exponent }) => sum + total(base) * Math.abs(Q.toNumber(exponent)), 0);
    const inner = operandsOf(x).reduce((most, operand) => Math.max(most, total(operand)), 0);
    return x.kind === 'call' ? inner + rateOf(x) : inner;
  });
  return total;
}
