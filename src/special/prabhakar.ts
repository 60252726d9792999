/**
 * Prabhakar's function E^γ_α,β(z) = Σ (γ)ₖ·zᵏ/(k!·Γ(αk+β)), the original of s^(−β)·(1 − z·s^(−α))^(−γ) at t = 1.
 * With γ = 1 it is the Mittag-Leffler function.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { pow } from '../numbers/elementary';
import * as Q from '../numbers/rational';
import * as series from '../numbers/series';
import { type FarField, farField } from './far-field';
import { exactReciprocalGamma, FULL_CANCELLATION, gammaSeries } from './gamma-series';
import { type Exact, type Expansions, valueOf } from './problem';

/**
 * At a root σ of s^α = z, with s = σ(1+u), the transform is σ^(−β)·(αu)^(−γ)·Σ hₖuᵏ, where
 * Σ hₖuᵏ = (1+u)^(−β)·((1 − (1+u)^(−α))/(αu))^(−γ). Term by term its original has aₖ = α^(−γ)·hₖ/Γ(γ−k).
 */
function rootCoefficients<T>(
  A: Arithmetic<T>,
  alpha: Q.Rational,
  beta: Q.Rational,
  gamma: Q.Rational,
  count: number,
): T[] {
  const [a, minusGamma] = [valueOf(A, alpha), valueOf(A, Q.neg(gamma))];
  const binomial = (exponent: T, length: number): T[] => series.power(A, [A.one, A.one], exponent, length, A.one);
  const quotient = series.scale(A, binomial(A.neg(a), count + 1).slice(1), A.neg(A.inv(a)));
  const singular = series.power(A, quotient, minusGamma, count, pow(A, a, minusGamma));
  const weights = [exactReciprocalGamma(A, gamma)];
  for (let k = 1; k < count; k++) weights.push(A.mul(weights[k - 1], valueOf(A, Q.sub(gamma, Q.integer(k)))));
  return series.mul(A, binomial(valueOf(A, Q.neg(beta)), count), singular, count).map((h, k) => A.mul(h, weights[k]));
}

/** The expansion for large z (Garra and Garrappa 2018). */
function largeArgument(alpha: Q.Rational, beta: Q.Rational, gamma: Q.Rational, z: Exact): FarField {
  const [a, b, g] = [alpha, beta, gamma].map(Q.toNumber);
  return {
    base: z,
    order: alpha,
    reach: 1,
    power: Q.sub(gamma, beta),
    rate: Q.ONE,
    coefficients: (A, count) => rootCoefficients(A, alpha, beta, gamma, count),
    length: gamma.d === 1n ? g : Infinity,
    // The nearest other singularity is the origin or, past α = 6, the next root.
    gap: a > 6 ? 2 * Math.sin(Math.PI / a) : 1,
    onset: Math.abs(b) + (1 + a) * Math.abs(g),
    swell: Math.abs(g * (b - ((a + 1) * g) / 2)),
    algebraic: {
      factor: (A) => pow(A, A.neg(z(A)), valueOf(A, Q.neg(gamma))),
      series: {
        z: (A) => A.inv(z(A)),
        slope: Q.neg(alpha),
        offset: Q.sub(beta, Q.mul(alpha, gamma)),
        rising: gamma,
        cancellation: FULL_CANCELLATION,
      },
    },
  };
}

/** The expansions of E^γ_α,β(z), for α > 0. */
export function prabhakarExpansions(alpha: Q.Rational, beta: Q.Rational, gamma: Q.Rational, z: Exact): Expansions {
  const isPolynomial = gamma.d === 1n && gamma.n <= 0n;
  return (A, budget) => {
    const keepsSign = A.arg(z(A)) === 0 && gamma.n >= 0n;
    const cancellation = keepsSign ? 0 : FULL_CANCELLATION;
    return [
      gammaSeries(A, { z, slope: alpha, offset: beta, rising: gamma, cancellation }, 'series', budget),
      isPolynomial ? undefined : farField(A, largeArgument(alpha, beta, gamma, z), budget),
    ];
  };
}
