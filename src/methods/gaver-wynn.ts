/** Valkó and Abate (2004): Gaver's functionals from F on the real axis, extrapolated by Wynn's ρ algorithm. */
import { type Bounded, logAdd } from '../numbers/log-scale';
import { OPERATION_ROUNDING } from './rule';
import type { Transform } from './transform';
import { wynnRho } from './wynn';

/** Derived: the M-th functional is a difference of order M, with weights that add up to about 2^(3M). */
const FUNCTIONAL_LOSS = 3;

/**
 * f(t) from M functionals, which take 2M values of F right of the real `centre`. `error` is the rounding of the
 * functionals; the ρ algorithm amplifies it.
 */
export function gaverWynn<T>(
  F: Transform<T>,
  M: number,
  centre: T,
  t: T,
): Bounded<T> & { readonly evaluations: number } {
  const A = F.arithmetic;
  const step = A.div(A.log(A.of(2)), t);
  const at = F.path();
  const table = new Array<T>(2 * M + 1);
  let noise = -Infinity;
  for (let k = 2 * M; k > 0; k--) {
    const sample = at(A.add(centre, A.mulNumber(step, k)));
    table[k] = sample.value;
    noise = logAdd(noise, logAdd(sample.error, A.log2Abs(sample.value) + OPERATION_ROUNDING - A.bits));
  }
  // After pass n, table[k] is the n-th difference that starts at k, and functional n is n·C(2n, n) times table[n].
  const functionals: T[] = [];
  let central = step;
  for (let n = 1; n <= M; n++) {
    for (let k = n; k <= 2 * M - n; k++) table[k] = A.sub(table[k], table[k + 1]);
    central = A.divNumber(A.mulNumber(central, 4 * n - 2), n);
    functionals.push(A.mul(A.mulNumber(central, n), table[n]));
  }
  const growth = A.exp(A.mul(centre, t));
  const error = noise + A.log2Abs(step) + FUNCTIONAL_LOSS * M + A.log2Abs(growth);
  return { value: A.mul(growth, wynnRho(A, functionals)), error, evaluations: 2 * M };
}
