/** Wright's function W_λ,μ(z) = Σ zᵏ/(k!·Γ(λk+μ)), the original of s^(−μ)·exp(z·s^(−λ)) at t = 1, for λ > −1. */
import type { Arithmetic } from '../numbers/arithmetic';
import { pow } from '../numbers/elementary';
import * as Q from '../numbers/rational';
import * as series from '../numbers/series';
import { rounded, widened } from '../numbers/special/accuracy';
import { type FarField, farField } from './far-field';
import { exactReciprocalGamma, FULL_CANCELLATION, gammaSeries } from './gamma-series';
import { type Exact, type Expansion, type Expansions, gammaCost, type Sum, UNDERFLOW, valueOf } from './problem';

/**
 * The path through a saddle σ as s = σ·y(v), on which the exponent exceeds its value at σ by κσv²/2, κ = 1 + λ.
 * With p = (1 − y^(−κ))/κ, y solves p·y′ = v and y·p′ = (1 − κp)·y′. The newest coefficient of y is tried as
 * zero, and then corrected: it enters that of p once, and the first equation k + 1 times.
 */
function steepestPath<T>(A: Arithmetic<T>, kappa: T, count: number): { y: T[]; slope: T[] } {
  const [y, slope, p, pSlope] = [[A.one, A.one], [A.one], [A.zero, A.one], [A.one]];
  for (let k = 2; k <= count; k++) {
    const known = A.add(A.mul(kappa, series.convolution(A, p, slope, k - 1)), series.convolution(A, y, pSlope, k - 1));
    const trial = A.divNumber(known, -k);
    y.push(A.divNumber(A.add(trial, series.convolution(A, p, slope, k)), -k - 1));
    p.push(A.add(trial, y[k]));
    slope.push(A.mulNumber(y[k], k));
    pSlope.push(A.mulNumber(p[k], k));
  }
  return { y, slope };
}

/** The Gaussian moments of y^(−μ)·y′: aₖ = g₂ₖ·(2k−1)!!·(−κ)^(−k)/√(2πκ). */
function saddleCoefficients<T>(A: Arithmetic<T>, kappa: T, mu: T, count: number): T[] {
  const { y, slope } = steepestPath(A, kappa, 2 * count);
  const amplitude = series.power(A, y, A.neg(mu), 2 * count, A.one);
  let moment = A.inv(A.sqrt(A.mul(A.shift(A.pi(), 1), kappa)));
  return Array.from({ length: count }, (_, k) => {
    if (k > 0) moment = A.div(A.mulNumber(moment, 1 - 2 * k), kappa);
    return A.mul(moment, series.convolution(A, amplitude, slope, 2 * k));
  });
}

/** For λ < 0, the origin's part: a series in falling powers of z^(1/|λ|), from expanding eˢ. */
function originPart(lambda: Q.Rational, mu: Q.Rational, z: Exact): FarField['algebraic'] {
  const slope = Q.inv(lambda);
  const exponent = Q.mul(Q.sub(Q.ONE, mu), slope);
  return {
    factor: (A) => A.mul(pow(A, z(A), valueOf(A, exponent)), valueOf(A, Q.neg(slope))),
    series: {
      z: (A) => pow(A, z(widened(A, 64)), valueOf(A, slope)),
      slope,
      offset: Q.add(Q.ONE, exponent),
      cancellation: FULL_CANCELLATION,
    },
  };
}

/**
 * The expansion for large z (Wright 1935, 1940), from the saddles s^κ = λz. A saddle joins in on the Stokes line of
 * its neighbour, arg s = ±π(½ + 1/κ). For λ < 0 the origin joins in where the first saddle passes arg s = ±π.
 */
function largeArgument<T>(A: Arithmetic<T>, lambda: Q.Rational, mu: Q.Rational, z: Exact): FarField {
  const order = Q.add(Q.ONE, lambda);
  const [kappa, width] = [Q.toNumber(order), Math.abs(Q.toNumber(lambda))];
  const base: Exact = (W) => W.mul(valueOf(W, lambda), z(W));
  return {
    base,
    order,
    reach: Math.min(2, Math.max(1, 0.5 + 1 / kappa)),
    power: Q.sub(Q.HALF, mu),
    rate: Q.div(order, lambda),
    coefficients: (W, count) => saddleCoefficients(W, valueOf(W, order), valueOf(W, mu), count),
    length: Infinity,
    gap: (kappa / width) * Math.min(1, 2 * Math.PI * width, (2 * Math.PI) / kappa),
    onset: Math.abs(Q.toNumber(mu)),
    swell: Q.toNumber(mu) ** 2 / (2 * kappa),
    algebraic: lambda.n < 0n && Math.abs(A.arg(base(A))) > Math.PI * kappa ? originPart(lambda, mu, z) : undefined,
  };
}

/** The terms rise as e^|x| where the sum is e^x, for x the first saddle's exponent; twice that allows for μ. */
function cancellationAt<T>(A: Arithmetic<T>, lambda: Q.Rational, z: Exact): number {
  const turned = Math.abs(A.arg(z(A))) + Math.max(0, -Q.toNumber(lambda)) * Math.PI;
  const angle = Math.min(Math.PI, turned / Q.toNumber(Q.add(Q.ONE, lambda)));
  return Math.min(FULL_CANCELLATION, 2 * (1 - Math.cos(angle)));
}

/** W_0,μ(z) = e^z/Γ(μ). */
function exponential<T>(A: Arithmetic<T>, mu: Q.Rational, z: Exact): Expansion<T> {
  const sum = (): Sum<T> => {
    const weight = exactReciprocalGamma(A, mu);
    if (A.isZero(weight)) return { value: weight, error: -Infinity, terms: 1 };
    const { value, error } = rounded(A, A.mul(A.exp(z(widened(A, A.log2Abs(z(A))))), weight), 4);
    return { value, error: Math.max(error, UNDERFLOW), terms: 1 };
  };
  return { method: 'series', cost: gammaCost(A.bits), sum };
}

/** The expansions of W_λ,μ(z). */
export function wrightExpansions(lambda: Q.Rational, mu: Q.Rational, z: Exact): Expansions {
  if (lambda.n === 0n) return (A) => [exponential(A, mu, z)];
  return (A, budget) => [
    gammaSeries(A, { z, slope: lambda, offset: mu, cancellation: cancellationAt(A, lambda, z) }, 'series', budget),
    farField(A, largeArgument(A, lambda, mu, z), budget),
  ];
}
