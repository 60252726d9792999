/** What 1/Γ, log Γ and the polygammas share: Stirling's series (DLMF 5.11) and the distance to the poles. */
import type { Complex } from '../../numbers/arithmetic';
import { modulus } from '../../numbers/plane';
import * as Q from '../../numbers/rational';
import { evenBernoulliFraction } from '../../numbers/special';
import { mul, raise, scale, sub, sum } from '../algebra';
import type { Expression } from '../expression';
import type { Sector } from './bounds';
import { bigO, log } from './elementary';

/** log √(2π). */
export const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2;
/** Tuned: the bounds on Stirling's remainder are used up to this angle from the positive axis. */
const WIDEST_ANGLE = (15 * Math.PI) / 16;
/** Derived: no double is nearer to a pole than 2^−1074 without being on it, so this only caps an infinite bound. */
const LARGEST_DIGAMMA_BITS = 1100;

/** The distance to the nearest of 0, −1, −2, …. */
export const poleDistance = (z: Complex): number => Math.hypot(z.re - Math.min(0, Math.round(z.re)), z.im);

/** log₂ of a bound on |ψ(z)|. */
export const digammaSize = (z: Complex): number =>
  Math.min(Math.log2(4 + Math.log1p(modulus(z)) + 1 / poleDistance(z)), LARGEST_DIGAMMA_BITS);

/** Σ B_2k·weight(2k)/z^2k with its remainder: the tail of Stirling's series and of its derivatives. */
export function bernoulliTail(z: Expression, terms: number, weight: (m: number) => Q.Rational): Expression {
  const term = (k: number): Expression =>
    scale(raise(z, -2 * k), Q.mul(Q.ratio(...evenBernoulliFraction(k)), weight(2 * k)));
  return sum([...Array.from({ length: terms }, (_, k) => term(k + 1)), bigO(raise(z, -2 * terms - 2))]);
}

/** z·log z − z, the part of log Γ that outgrows log z. */
export const stirlingExponent = (z: Expression): Expression => sub(mul(z, log(z)), z);

/** The part of log Γ that vanishes at infinity. */
export function stirlingTail(z: Expression, terms: number): Expression {
  const weight = (m: number): Q.Rational => Q.ratio(1n, BigInt(m * (m - 1)));
  return mul(z, bernoulliTail(z, terms, weight));
}

/** sec(φ/2) for the widest angle φ, by which the remainders grow towards the poles; infinite too near them. */
export function secant({ angle, width }: Sector): number {
  const widest = Math.abs(angle) + width;
  return widest <= WIDEST_ANGLE ? 1 / Math.cos(widest / 2) : Infinity;
}

/** A bound on `stirlingTail` (5.11.11). */
export const stirlingRest = (z: Sector): number => (secant(z) ** 2 * Math.exp(-z.inner)) / 12;
