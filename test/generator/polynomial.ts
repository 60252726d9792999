/** Polynomials in s with exact coefficients, lowest first: read from a tree, and written out term by term. */
import { integerValue, whole } from '../../src/formula/syntax/nodes';
import { childrenOf, type Formula } from '../../src/formula/tree';
import * as Q from '../../src/numbers/rational';
import { fill, number, sumOf } from './trees';

export type Polynomial = readonly Q.Rational[];

const add = (p: Polynomial, q: Polynomial): Polynomial =>
  p.length < q.length ? add(q, p) : p.map((c, k) => Q.add(c, q[k] ?? Q.ZERO));

const mul = (p: Polynomial, q: Polynomial): Polynomial =>
  p.reduceRight<Polynomial>(
    (higher, c) =>
      add(
        q.map((x) => Q.mul(c, x)),
        [Q.ZERO, ...higher],
      ),
    [],
  );

/** The coefficients of a formula that is a polynomial in s; undefined for any other. */
export function polynomialOf(formula: Formula): Polynomial | undefined {
  if (formula.kind === 'number') return [formula.value];
  if (formula.kind === 'symbol') return formula.name === 's' ? [Q.ZERO, Q.ONE] : undefined;
  if (formula.kind === 'call' || formula.kind === 'reciprocal') return undefined;
  const parts = childrenOf(formula).map(polynomialOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (formula.kind === 'sum') return parts.reduce(add);
  if (formula.kind === 'product') return parts.reduce(mul);
  if (formula.kind !== 'power') return parts[0].map(Q.neg);
  const exponent = integerValue(formula.exponent) ?? -1;
  return exponent < 0 ? undefined : new Array<Polynomial>(exponent).fill(parts[0]).reduce(mul, [Q.ONE]);
}

export const writtenOut = (p: Polynomial): Formula =>
  sumOf(p.map((c, k) => fill('c*s^k', { c: number(c), k: whole(k) })).reverse());

/** Whether a formula is a polynomial that is positive at large real s. */
export const isPositive = (formula: Formula): boolean =>
  (polynomialOf(formula)?.findLast((c) => c.n !== 0n)?.n ?? 0n) > 0n;
