/** What can be read off a formula's structure, without evaluating it. */
import { type Call, type Expression, memoized, operandsOf } from '../formula/expression';
import * as Q from '../numbers/rational';

/**
 * A measure that behaves like a degree. It is 0 for a constant, and for a product it is the sum over the factors, each
 * times the `weight` of its exponent. For anything else `ofNode` gives it, from the largest among the operands.
 */
export function degreeBy(
  ofNode: (x: Expression, largest: number) => number,
  weight = (exponent: Q.Rational): number => Math.abs(Q.toNumber(exponent)),
): (x: Expression) => number {
  const degree = memoized((x): number => {
    if (x.variables === 0) return 0;
    if (x.kind === 'product')
      return x.factors.reduce((sum, { base, exponent }) => sum + (degree(base) && degree(base) * weight(exponent)), 0);
    const largest = operandsOf(x).reduce((most, operand) => Math.max(most, degree(operand)), 0);
    return ofNode(x, largest);
  });
  return degree;
}

/** A polynomial's degree as it is written, before any cancellation; NaN for what is no polynomial. */
export const degreeOf = (expression: Expression): number =>
  degreeBy(
    ({ kind }, largest) => (kind === 'sum' ? largest : kind === 'variable' ? 1 : NaN),
    ({ n, d }) => (d === 1n && n > 0n ? Number(n) : NaN),
  )(expression);

/** Bounds the c for which a formula grows like e^(c|s|), from the c of each call. */
export const totalRate = (rateOf: (call: Call) => number): ((x: Expression) => number) =>
  degreeBy((x, largest) => (x.kind === 'call' ? largest + rateOf(x) : largest));
