/**
 * The forward transform by Weeks' formulas (Weideman and Fornberg 2023, section 2.1). The Laguerre coefficients of f,
 * (8), are the Taylor coefficients of (1 − w)⁻¹·F in w = (s − σ − b)/(s − σ + b), (4). Padé summation, done here by
 * Wynn's ε, carries that series past its circle of convergence and so left of the abscissa.
 */
import { laguerreFunctions } from '../methods/laguerre';
import { wynnEpsilon } from '../methods/wynn';
import type { Arithmetic } from '../numbers/arithmetic';
import type { Integrand } from './quadrature';
import { overRealAxis } from './real-axis';
import { type Setting, type Source, damped } from './source';

/** A rational function that stands for a transform. */
export interface Approximant<T> {
  at(s: T): T;
  /** Values of f that it took. */
  readonly evaluations: number;
}

export interface WeeksSeries {
  readonly sigma: number;
  readonly b: number;
  readonly terms: number;
}

/** Tuned: each value of f gets this many extra bits, since the errors of all nodes add up. */
const SUM_GUARD_BITS = 8;

/** The rule is fitted to the last coefficient's integrand, which oscillates most and reaches furthest. */
function coefficientsOf<T>(
  setting: Setting<T>,
  source: Source,
  { sigma, b, terms }: WeeksSeries,
): { a: T[]; evaluations: number } | undefined {
  const { A, accuracy } = setting;
  const f = damped(A, source.values(setting), A.of(sigma));
  const functions = (t: T): T[] => laguerreFunctions(A, A.mulNumber(t, 2 * b), terms);
  const last: Integrand<T> = (t, tolerance) => {
    const l = functions(t)[terms - 1];
    const { value, error } = f(t, tolerance - A.log2Abs(l));
    return { value: A.mul(value, l), error: error + A.log2Abs(l) };
  };
  const rule = overRealAxis(A, last, sigma + b, accuracy);
  if (!rule) return undefined;
  const a = Array<T>(terms).fill(A.zero);
  for (const { at, weight } of rule.nodes) {
    const mass = A.mul(
      A.mulNumber(weight, 2 * b),
      f(at, rule.mass - accuracy - SUM_GUARD_BITS - A.log2Abs(weight)).value,
    );
    functions(at).forEach((l, n) => (a[n] = A.add(a[n], A.mul(mass, l))));
  }
  return { a, evaluations: rule.nodes.length };
}

function partialSums<T>(A: Arithmetic<T>, a: readonly T[], w: T): T[] {
  let [sum, power] = [A.zero, A.one];
  return a.map((coefficient) => {
    [sum, power] = [A.add(sum, A.mul(coefficient, power)), A.mul(power, w)];
    return sum;
  });
}

/** Undefined where σ + b is not right of the abscissa. Without `pade` the series is summed as it stands. */
export function weeksApproximant<T>(
  setting: Setting<T>,
  source: Source,
  series: WeeksSeries,
  pade = true,
): Approximant<T> | undefined {
  const { A } = setting;
  const found = coefficientsOf(setting, source, series);
  const [sigma, b] = [A.of(series.sigma), A.of(series.b)];
  return (
    found && {
      evaluations: found.evaluations,
      at(s) {
        const pole = A.inv(A.add(A.sub(s, sigma), b));
        const sums = partialSums(A, found.a, A.mul(A.sub(A.sub(s, sigma), b), pole));
        return A.mul(pole, pade ? wynnEpsilon(A, sums) : sums[sums.length - 1]);
      },
    }
  );
}
