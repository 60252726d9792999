/**
 * Respells the roots and logarithms of a u that lies just below the negative axis in terms of −u. The value is the same,
 * but it no longer hangs on an imaginary part that rounding, or a series in the delays, can lose.
 */
import * as Q from '../numbers/rational';
import { I, ONE, mul, neg, power, product, sub } from './algebra';
import { rewrite } from './calculus';
import { type Expression, type Factor, constant, memoized } from './expression';
import { LOG, PI, log } from './functions/elementary';

/** `isBelow` may accept any radicand in the lower half plane. */
export function awayFromCut(expression: Expression, isBelow: (radicand: Expression) => boolean): Expression {
  const isTurned = ({ base, exponent }: Factor): boolean => exponent.d !== 1n && isBelow(base);
  const ofFactor = ({ base, exponent }: Factor): Expression =>
    isTurned({ base, exponent })
      ? mul(power(neg(respell(base)), exponent), power(neg(ONE), Q.neg(exponent)))
      : power(respell(base), exponent);
  const respell: (x: Expression) => Expression = memoized((whole) =>
    rewrite(whole, (x) => {
      if (x.kind === 'call' && x.entry === LOG && isBelow(x.args[0]))
        return sub(log(neg(respell(x.args[0]))), mul(PI, I));
      const isAffected = x.kind === 'product' && x.factors.some(isTurned);
      return isAffected ? product([constant(x.coefficient), ...x.factors.map(ofFactor)]) : undefined;
    }),
  );
  return respell(expression);
}
