/** Wynn's two rhombus rules (1956), which estimate the limit of a sequence from its terms. */
import type { Arithmetic } from '../numbers/arithmetic';

/** The last entry of the last even column. Two equal neighbours end the table: that column has converged. */
function rhombus<T>(A: Arithmetic<T>, sequence: readonly T[], numerator: (column: number) => T): T {
  let before = sequence.map(() => A.zero);
  let current = sequence;
  let limit = sequence[sequence.length - 1];
  for (let column = 1; current.length > 1; column++) {
    const top = numerator(column);
    const next: T[] = [];
    for (let k = 1; k < current.length; k++) {
      const difference = A.sub(current[k], current[k - 1]);
      if (A.isZero(difference)) return limit;
      next.push(A.add(before[k], A.div(top, difference)));
    }
    if (column % 2 === 0) limit = next[next.length - 1];
    [before, current] = [current as T[], next];
  }
  return limit;
}

/** The ε algorithm, for errors that are sums of geometric terms. An odd number of partial sums uses them all. */
export const wynnEpsilon = <T>(A: Arithmetic<T>, partialSums: readonly T[]): T => rhombus(A, partialSums, () => A.one);

/** The ρ algorithm, for errors that are series in 1/n. An odd number of terms uses them all. */
export const wynnRho = <T>(A: Arithmetic<T>, sequence: readonly T[]): T => rhombus(A, sequence, (k) => A.of(k));
