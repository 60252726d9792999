/** Splits a polynomial with integer coefficients, lowest first, into parts that have only simple roots. */
import { type Polynomial, derivative } from '../../numbers/polynomial';
import { divideExactly, polynomialGcd } from '../../numbers/polynomial-gcd';
import { INTEGERS } from '../../numbers/ring';

/** Part k has the roots of multiplicity k + 1; it is a constant where there are none. */
export function squareFreeParts(polynomial: Polynomial<bigint>): Polynomial<bigint>[] {
  const over = (p: Polynomial<bigint>, q: Polynomial<bigint>): Polynomial<bigint> =>
    divideExactly(p, q) as Polynomial<bigint>;
  let repeated = polynomialGcd(polynomial, derivative(INTEGERS, polynomial));
  let distinct = over(polynomial, repeated);
  const parts: Polynomial<bigint>[] = [];
  while (repeated.length > 1) {
    const again = polynomialGcd(distinct, repeated);
    parts.push(over(distinct, again));
    [distinct, repeated] = [again, over(repeated, again)];
  }
  return [...parts, distinct];
}
