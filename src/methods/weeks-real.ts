/**
 * Weeks' method from the real axis alone (Cuomo, D'Amore, Rizzardi and Murli 2008): the Laguerre coefficients follow
 * from the derivatives of F at the one point σ + b/2. Their b is half of ours.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { logAdd } from '../numbers/log-scale';
import type { LaguerreExpansion } from './laguerre';
import { OPERATION_ROUNDING } from './rule';

/**
 * As many coefficients as `taylor` has, which is F's series about σ + b/2 with errors of the order of rounding.
 * There s − σ − b/2 = bz/(1 − z), so aₖ = Σⱼ C(k, j)·b^(j+1)·taylor[j]: Pascal's triangle, built by additions.
 */
export function weeksFromTaylor<T>(A: Arithmetic<T>, taylor: readonly T[], sigma: T, b: T): LaguerreExpansion<T> {
  let power = A.one;
  const row = taylor.map((c) => A.mul(c, (power = A.mul(power, b))));
  const masses = row.map((term) => A.log2Abs(term));
  const coefficients: T[] = [];
  for (let length = row.length; length > 0; length--) {
    coefficients.push(row[0]);
    for (let j = 0; j + 1 < length; j++) {
      row[j] = A.add(row[j], row[j + 1]);
      masses[j] = logAdd(masses[j], masses[j + 1]);
    }
  }
  // The paper finds that the error of coefficient k grows like k².
  const noise = masses[0] + 2 * Math.log2(row.length) + OPERATION_ROUNDING - A.bits;
  return { arithmetic: A, sigma, b, coefficients, noise };
}
