/** The roots of a polynomial with their multiplicities, each ready to be refined to any precision. */
import { InversionError } from '../../errors';
import { ZERO, add, div, isZero, mul, neg, number, raise, sqrt, sub } from '../../formula/algebra';
import { approximate, constantIn, constantValue, isRealConstant, literalBits, vanishes } from '../../formula/constants';
import { type Expression, constant } from '../../formula/expression';
import { LIMITS } from '../../limits';
import type { Arithmetic, Binary } from '../../numbers/arithmetic';
import type { Bounded } from '../../numbers/log-scale';
import { memoize } from '../../numbers/memoize';
import { newtonStep } from '../../numbers/newton';
import { modulus } from '../../numbers/plane';
import { commonDenominator, ratio } from '../../numbers/rational';
import { type ValueAndSlope, horner } from './aberth';
import { isIsolated, isolate } from './isolate';
import { type NewtonStep, type Root, polisher } from './root';
import { squareFreeParts } from './square-free';

/**
 * Tuned: roots with inexact coefficients that do not part at this precision, beyond the literals' own, are a cluster.
 */
const CLUSTER_BITS = 400;
/** Tuned: the simple roots of an exact polynomial always part, but are given up past this precision. */
const MOST_ISOLATION_BITS = 20_000;
/** Derived: the relative error of a fraction as a double, and of another constant that is known to 40 bits. */
const [DOUBLE_ERROR, CONSTANT_ERROR] = [2 ** -51, 2 ** -39];

function exactRoot(value: Expression, multiplicity: number): Root {
  const point = approximate(value);
  const radius = modulus(point) * (value.kind === 'constant' ? DOUBLE_ERROR : CONSTANT_ERROR);
  let best: { value: Binary; bits: number } | undefined;
  const locate = (bits: number): Binary => {
    if (!best || best.bits < bits) best = { value: constantValue(value, bits), bits };
    return best.value;
  };
  return { re: point.re, im: point.im, radius, multiplicity, locate };
}

function quadraticRoots([c, b, a]: readonly Expression[], multiplicity: number): Root[] {
  const discriminant = sub(raise(b, 2), mul(number(4), mul(a, c)));
  const root = (offset: Expression): Expression => div(add(neg(b), offset), mul(number(2), a));
  if (vanishes(discriminant)) return [exactRoot(root(ZERO), 2 * multiplicity)];
  return [sqrt(discriminant), neg(sqrt(discriminant))].map((offset) => exactRoot(root(offset), multiplicity));
}

function stepFor(coefficients: readonly Expression[]): NewtonStep {
  const valuesIn = (A: Arithmetic<unknown>): unknown[] => coefficients.map((c) => constantIn(A, c));
  const polynomialIn = memoize(4, (A: Arithmetic<unknown>) => horner(A, valuesIn(A)));
  return <T>(A: Arithmetic<T>, z: T): Bounded<T> => {
    const { value, slope, error } = polynomialIn(A)(z) as ValueAndSlope<T>;
    return newtonStep(A, { value, error }, { value: slope, error: -Infinity });
  };
}

function numericalRoots(coefficients: readonly Expression[], multiplicity: number, mostBits: number): Root[] {
  const real = coefficients.every(isRealConstant);
  const step = stepFor(coefficients);
  const { arithmetic: A, discs } = isolate(coefficients, mostBits);
  return discs.map((disc) => {
    const value = real && A.log2Abs(A.im(disc.value)) < disc.error ? A.re(disc.value) : disc.value;
    const { re, im } = A.toComplex(value);
    const radius = 2 ** (disc.error + 1) + modulus({ re, im }) * DOUBLE_ERROR;
    const goodBits = Math.min(A.log2Abs(value) - disc.error, A.bits);
    return {
      re,
      im,
      radius,
      multiplicity,
      locate: isIsolated(A, disc) ? polisher(step, A.toBinary(value), goodBits) : undefined,
    };
  });
}

function simpleRoots(coefficients: readonly Expression[], multiplicity: number, mostBits: number): Root[] {
  if (coefficients.length <= 1) return [];
  if (coefficients.length === 2) return [exactRoot(neg(div(coefficients[0], coefficients[1])), multiplicity)];
  return coefficients.length === 3
    ? quadraticRoots(coefficients, multiplicity)
    : numericalRoots(coefficients, multiplicity, mostBits);
}

function nonzeroRoots(coefficients: readonly Expression[]): Root[] {
  if (coefficients.length <= 3) return simpleRoots(coefficients, 1, 0);
  const exact = coefficients.flatMap((c) => (c.kind === 'constant' ? [c.value] : []));
  if (exact.length < coefficients.length)
    return simpleRoots(coefficients, 1, CLUSTER_BITS + 2 * Math.max(...coefficients.map(literalBits)));
  const denominator = commonDenominator(exact);
  const parts = squareFreeParts(exact.map(({ n, d }) => n * (denominator / d)));
  return parts.flatMap((part, k) =>
    simpleRoots(
      part.map((c) => constant(ratio(c))),
      k + 1,
      MOST_ISOLATION_BITS,
    ),
  );
}

/** Coefficients run from the constant term up, as `coefficientsOf` gives them. */
export function polynomialRoots(coefficients: readonly Expression[]): Root[] {
  if (coefficients.length === 0)
    throw new InversionError('not-a-transform', 'The formula divides by zero, or takes a root or logarithm of it.');
  const atOrigin = coefficients.findIndex((c) => !isZero(c));
  const roots = nonzeroRoots(coefficients.slice(atOrigin));
  if (roots.some((root) => !(modulus(root) > 1 / LIMITS.magnitude && modulus(root) < LIMITS.magnitude))) {
    throw new InversionError(
      'limit',
      `A singularity's distance from 0 is outside ${1 / LIMITS.magnitude} to ${LIMITS.magnitude}. Rescale s and t.`,
    );
  }
  return atOrigin > 0 ? [exactRoot(ZERO, atOrigin), ...roots] : roots;
}
