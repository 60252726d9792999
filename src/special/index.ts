/**
 * `bromwich/special`: functions that are defined as the originals of Laplace transforms. Each gives a `Result`
 * under the same promise as `invert`, at any precision.
 * @module bromwich/special
 */
import { InversionError } from '../errors';
import { neg } from '../formula/algebra';
import { signOf } from '../formula/constants';
import type { ParameterValue } from '../options';
import type { Result } from '../result';
import { exactly, readComplex, readOrder, readParameter, readReal, withFractions } from './arguments';
import { evaluate, type SpecialOptions } from './evaluate';
import { hantushExpansions } from './hantush';
import { prabhakarExpansions } from './prabhakar';
import type { Expansions } from './problem';
import { stableExpansions } from './stable';
import { wrightExpansions } from './wright';

export type { ParameterValue, Result, SpecialOptions };

const ZERO: Expansions = (A) => [
  { method: 'series', cost: 0, sum: () => ({ value: A.zero, error: -Infinity, terms: 0 }) },
];

/** The Mittag-Leffler function E_α,β(z) = Σ zᵏ/Γ(αk+β), for α > 0, real β and complex z. */
export function mittagLeffler(
  alpha: ParameterValue,
  beta: ParameterValue,
  z: ParameterValue,
  options?: SpecialOptions,
): Result {
  return prabhakar(alpha, beta, 1, z, options);
}

/** Prabhakar's function E^γ_α,β(z) = Σ (γ)ₖ·zᵏ/(k!·Γ(αk+β)), for α > 0, real β and γ, and complex z. */
export function prabhakar(
  alpha: ParameterValue,
  beta: ParameterValue,
  gamma: ParameterValue,
  z: ParameterValue,
  options?: SpecialOptions,
): Result {
  const args = [
    readOrder('alpha', alpha, 0),
    readParameter('beta', beta),
    readParameter('gamma', gamma),
    readComplex('z', z),
  ];
  const expansions = withFractions(args.slice(0, 3), (a, b, g) => prabhakarExpansions(a, b, g, exactly(args[3])));
  const transform = { formula: 's^(α*γ-β)/(s^α-z)^γ', parameters: { α: alpha, β: beta, γ: gamma, z } };
  return evaluate({ args, expansions, transform }, options);
}

/** Wright's function W_λ,μ(z) = Σ zᵏ/(k!·Γ(λk+μ)), for λ > −1, real μ and complex z. */
export function wright(
  lambda: ParameterValue,
  mu: ParameterValue,
  z: ParameterValue,
  options?: SpecialOptions,
): Result {
  const args = [readOrder('lambda', lambda, -1), readParameter('mu', mu), readComplex('z', z)];
  const expansions = withFractions(args.slice(0, 2), (l, m) => wrightExpansions(l, m, exactly(args[2])));
  const transform = { formula: 's^(-μ)*exp(z*s^(-λ))', parameters: { λ: lambda, μ: mu, z } };
  return evaluate({ args, expansions, transform, essential: true }, options);
}

/** The density at x of the one-sided stable law whose transform is exp(−s^α), for 0 < α < 1. It is 0 for x ≤ 0. */
export function stableDensity(alpha: ParameterValue, x: ParameterValue, options?: SpecialOptions): Result {
  const args = [readOrder('alpha', alpha, 0, 1), readReal('x', x)];
  if (signOf(args[1]) <= 0) return evaluate({ args, expansions: ZERO }, options);
  const expansions = withFractions(args, stableExpansions);
  const transform = { formula: 'exp(-(s/x)^α)/x', parameters: { α: alpha, x } };
  return evaluate({ args, expansions, transform, essential: true }, options);
}

/** Hantush's well function for a leaky aquifer, W(u, b) = ∫ exp(−y − b²/4y)/y dy from u to ∞, for u ≥ 0 and b = r/B. */
export function hantush(u: ParameterValue, b: ParameterValue, options?: SpecialOptions): Result {
  const [lower, signed] = [readReal('u', u), readReal('b', b)];
  if (signOf(lower) < 0)
    throw new InversionError('argument', 'u must not be negative: it is r²S/(4Tt), for a time t after pumping starts.');
  if (signOf(lower) === 0 && signOf(signed) === 0) {
    throw new InversionError(
      'singular',
      'W(0, 0) is infinite: without leakage there is no steady state. Make u or b positive.',
    );
  }
  const args = [lower, signOf(signed) < 0 ? neg(signed) : signed];
  const expansions = withFractions(args, hantushExpansions);
  const transform = signOf(lower) > 0 ? { formula: '2*besselk(0,sqrt(4*u*s+b^2))/s', parameters: { u, b } } : undefined;
  return evaluate({ args, expansions, transform }, options);
}
