/**
 * An ill-conditioned polynomial in a form that doubles can handle. Given its monic values at points b_j
 * near its roots, it equals Π(z − b_j)·(1 + Σ w_j/(z − b_j)), which is well conditioned near those points.
 * Only the values need high precision, and the iteration runs in doubles (Bini and Robol 2014).
 */
import type { Arithmetic } from '../../numbers/arithmetic';
import { logAdd } from '../../numbers/log-scale';
import type { ValueAndSlope } from './aberth';

/** Tuned: this many of the last bits of a weight are taken to be wrong. */
const WEIGHT_ERROR_BITS = 12;

/** The polynomial divided by the product, at any z but the points themselves. */
export function secularForm<T>(
  A: Arithmetic<T>,
  points: readonly T[],
  values: readonly T[],
): (z: T) => ValueAndSlope<T> {
  const weights = points.map((b, j) =>
    A.div(
      values[j],
      points.reduce((total, other, k) => (k === j ? total : A.mul(total, A.sub(b, other))), A.one),
    ),
  );
  return (z) => {
    let [value, fall, ofProduct, mass] = [A.one, A.zero, A.zero, 0];
    for (let j = 0; j < points.length; j++) {
      const reciprocal = A.inv(A.sub(z, points[j]));
      const term = A.mul(weights[j], reciprocal);
      value = A.add(value, term);
      fall = A.add(fall, A.mul(term, reciprocal));
      ofProduct = A.add(ofProduct, reciprocal);
      mass = logAdd(mass, A.log2Abs(term));
    }
    return { value, slope: A.sub(A.mul(value, ofProduct), fall), error: mass + WEIGHT_ERROR_BITS - A.bits };
  };
}
