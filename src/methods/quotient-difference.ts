/**
 * Rutishauser's quotient-difference algorithm turns a power series into the continued fraction
 * d₀/(1 + d₁z/(1 + d₂z/(1 + …))). It gives the same Padé approximants as Wynn's ε, but its table does not depend
 * on z, so each further point costs only one pass through the fraction.
 */
import type { Arithmetic } from '../numbers/arithmetic';

/** d₀, d₁, …: as many as there are coefficients, or fewer if a zero ends the table. */
export function continuedFraction<T>(A: Arithmetic<T>, coefficients: readonly T[]): T[] {
  const fraction = [coefficients[0]];
  const ratios = (column: readonly T[]): T[] => {
    const end = column.findIndex((entry) => A.isZero(entry));
    return column.slice(1, end < 0 ? undefined : end + 1).map((entry, i) => A.div(entry, column[i]));
  };
  let q = ratios(coefficients);
  let e = coefficients.map(() => A.zero);
  while (q.length > 0) {
    fraction.push(A.neg(q[0]));
    e = q.slice(1).map((entry, i) => A.add(A.sub(entry, q[i]), e[i + 1]));
    if (e.length > 0) fraction.push(A.neg(e[0]));
    q = ratios(e).map((ratio, i) => A.mul(q[i + 1], ratio));
  }
  return fraction;
}

/**
 * The fraction's value at z. Its last level is replaced by the value that it would have if the last two
 * coefficients repeated for ever (de Hoog, Knight and Stokes 1982).
 */
export function evaluateFraction<T>(A: Arithmetic<T>, fraction: readonly T[], z: T): T {
  const last = fraction.length - 1;
  let rest = last > 0 ? A.mul(fraction[last], z) : A.zero;
  if (last > 1) {
    const h = A.shift(A.add(A.one, A.sub(A.mul(fraction[last - 1], z), rest)), -1);
    if (!A.isZero(h)) rest = A.div(rest, A.mul(h, A.add(A.one, A.sqrt(A.add(A.one, A.div(rest, A.square(h)))))));
  }
  for (let k = last - 1; k > 0; k--) rest = A.div(A.mul(fraction[k], z), A.add(A.one, rest));
  return A.div(fraction[0], A.add(A.one, rest));
}
