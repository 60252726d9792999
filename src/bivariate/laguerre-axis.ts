/**
 * One variable of the Laguerre series of Abate, Choudhury and Whitt (1996). Reducing both variables is the
 * two-dimensional FFT of their (24), on the scaled generating function (35). Finishing both sums (37) and (38), with
 * Wynn's ε where the coefficients have not died out.
 */
import { laguerreFunctions } from '../methods/laguerre';
import { wynnEpsilon } from '../methods/wynn';
import type { Arithmetic } from '../numbers/arithmetic';
import { fft, powerOfTwoFrom, unitRoots } from '../numbers/fft';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { realMatrix } from '../numbers/real-matrix';
import { type Axis, type AxisPlan, type Span, latestOf } from '../selection/line/axis';
import { type LineEffort } from '../selection/line/pairs';

interface LaguerreSeries {
  readonly sigma: number;
  readonly b: number;
  /** Points on the circle, and its radius. */
  readonly points: number;
  readonly radius: number;
  readonly terms: number;
}

/** Sums the series at each time. Coefficients that are `depth` bits below the largest are dropped. */
function summation<T>(
  A: Arithmetic<T>,
  times: readonly Rational[],
  series: LaguerreSeries,
  depth: number,
): Axis<T>['finish'] {
  const functions = times.map(({ n, d }) => {
    const t = A.fromRatio(n, d);
    const growth = A.exp(A.mulNumber(t, series.sigma));
    return laguerreFunctions(A, A.mulNumber(t, series.b), series.terms).map((l) => A.mul(l, growth));
  });
  const multiply = realMatrix(A, functions);
  return (coefficients) => {
    const sizes = coefficients.map(A.log2Abs);
    const floor = Math.max(...sizes) - depth;
    const kept = sizes.findLastIndex((size) => size > floor) + 1;
    if (series.radius === 1 || kept < series.terms) return multiply(coefficients.slice(0, kept));
    const first = series.terms - 2 * Math.ceil(Math.min(depth / 4, series.terms / 6));
    return multiply(coefficients.slice(0, first)).map((head, j) => {
      const sums = [head];
      for (let n = first; n < series.terms; n++)
        sums.push(A.add(sums[n - first], A.mul(coefficients[n], functions[j][n])));
      return wynnEpsilon(A, sums);
    });
  };
}

function laguerreSum<T>(A: Arithmetic<T>, times: readonly Rational[], series: LaguerreSeries, depth: number): Axis<T> {
  const { sigma, b, points, radius, terms } = series;
  // The midpoints of the circle's arcs spare F its value at infinity, z = 1.
  const roots = unitRoots(A, 2 * points, points);
  const factors = Array.from({ length: points / 2 }, (_, k) =>
    A.div(A.of(b), A.sub(A.one, A.mulNumber(roots[points - 1 - 2 * k], radius))),
  );
  let scale = A.divNumber(A.of(radius), points);
  const unscaling = roots.slice(0, terms).map((root) => A.mul(A.conj(root), (scale = A.divNumber(scale, radius))));
  return {
    nodes: factors.map((factor) => A.add(A.of(sigma), A.sub(factor, A.of(b / 2)))),
    scales: factors.map(A.log2Abs),
    gains: times.map((t) => sigma * Q.toNumber(t) * Math.LOG2E - terms * Math.log2(radius)),
    reduce(upper, lower) {
      const circle = [
        ...upper.map((x, k) => A.mul(x, factors[k])).reverse(),
        ...lower.map((x, k) => A.mul(x, A.conj(factors[k]))),
      ];
      const sums = fft(A, circle, -1);
      return unscaling.map((factor, n) => A.mul(sums[n], factor));
    },
    finish: summation(A, times, series, depth),
  };
}

export function laguerreAxis(
  { times, abscissa, frequency }: Span,
  { accuracy, stretch, isSlow, check }: LineEffort,
): AxisPlan {
  const latest = latestOf(times);
  // A larger σ makes the coefficients fall faster and multiplies their errors by e^(σt). This share of the digits
  // suits an original that is entire; b sends the singularities near 0 and those at its frequency about equally far.
  const damping = (accuracy * Math.LN2 * (check ? 0.2 : 0.18)) / latest;
  const points = powerOfTwoFrom(accuracy / 2 + 2 * Math.max(0, frequency - damping) * latest) * stretch;
  // Fast coefficients do not alias. Slow ones take the paper's smaller circle (19), of which half the terms are good,
  // and a b at which the last terms turn by about a right angle each, where ε gains most.
  const series = {
    sigma: abscissa + damping,
    b:
      (check ? (isSlow ? 1.2 : 1.07) : 1) *
      Math.max(3 * Math.hypot(damping, frequency / 1.5), isSlow ? (0.75 * points) / latest : 0),
    points,
    radius: isSlow ? 2 ** (-accuracy / points) : 1,
    terms: isSlow ? points / 2 : points,
  };
  const loss = damping * latest * Math.LOG2E;
  return {
    count: points / 2,
    real: series.sigma,
    magnification: loss + (isSlow ? accuracy / 2 : 0),
    cost: 4 * Math.log2(points),
    parameters: { sigma: series.sigma, b: series.b, terms: series.terms },
    build: (A) => laguerreSum(A, times, series, accuracy + loss),
  };
}
