/** The example of NAG's routine C06LBF, and the errors of Cuomo, D'Amore, Rizzardi and Murli (2008). */
import { type LaguerreExpansion, laguerreErrors, sumLaguerre } from '../../src/methods/laguerre';
import { weeksExpansion } from '../../src/methods/weeks';
import { weeksFromTaylor } from '../../src/methods/weeks-real';
import { binary } from '../../src/numbers/binary';
import { double, type WideDouble } from '../../src/numbers/double';
import { convert } from '../../src/numbers/elementary';
import { subjectOf } from '../../src/selection/named/problem';
import { beside, type Section, short, table } from './section';
import { surveyAt } from './transforms';

const valueAt = (expansion: LaguerreExpansion<WideDouble>, t: number): number =>
  sumLaguerre(expansion, double.of(t)).value.re;

const NAG = {
  sigma: 3.7,
  b: 1.75,
  tolerance: 1e-5,
  errors: ['1.5e-9', '1.7e-9', '1.2e-10', '9.8e-10', '3.0e-10', '1.7e-9'],
};
const NAG_VALUES = ['1.5129e-9', '1.0018e+1', '2.0171e+2', '4.0515e+3', '8.1377e+4', '1.6345e+6'];

export const nag: Section = {
  title: "NAG's C06LBF: Weeks' method for sinh 3t",
  blocks() {
    const F = subjectOf(surveyAt('3/(s^2-9)', 1)).on(double);
    const expand = (m: number): LaguerreExpansion<WideDouble> =>
      weeksExpansion(F, double.of(NAG.sigma), double.of(NAG.b), m);
    const estimate = (m: number): number =>
      2 * 2 ** laguerreErrors(expand(m)).truncation + 2 ** laguerreErrors(expand(m)).condition;
    let m = 8;
    while (estimate(m) > NAG.tolerance) m *= 2;
    const rows = NAG_VALUES.map((printed, t) => {
      const value = valueAt(expand(m), t);
      return [
        t,
        beside(value.toExponential(4), printed),
        beside(short(Math.abs(value - Math.sinh(3 * t)) / Math.exp(NAG.sigma * t)), NAG.errors[t]),
      ];
    });
    return [
      `With the routine's defaults σ = ${NAG.sigma} and b = ${NAG.b}, in doubles, a pseudo-error of ` +
        `${NAG.tolerance} takes m = ${beside(m, 64)} coefficients. ` +
        `The estimate of the pseudo-error is then ${short(estimate(m))}.`,
      table(['t', 'f(t)', 'pseudo-error'], rows),
      'Where we differ: at t = 0 only. We sample the unit circle at its midpoints, which spares F its value at ' +
        'infinity. Aliasing then adds to the truncation error at t = 0, and at later times it has decayed.',
    ];
  },
};

/** The first N terms for s/(s² + 1)², with b as they define it. They are summed in doubles, as theirs are. */
function cuomoExpansion(sigma: number, b: number, N: number): LaguerreExpansion<WideDouble> {
  const A = binary(256);
  const taylor =
    subjectOf(surveyAt('s/(s^2+1)^2', 1))
      .on(A)
      .taylor?.(A.add(A.of(sigma), A.of(b)), N) ?? [];
  const { coefficients, noise } = weeksFromTaylor(A, taylor, A.of(sigma), A.of(2 * b));
  const rounded = coefficients.map((a) => convert(A, double, a));
  return { arithmetic: double, sigma: double.of(sigma), b: double.of(2 * b), coefficients: rounded, noise };
}

const cuomoError = (expansion: LaguerreExpansion<WideDouble>, t: number): number =>
  Math.abs(valueAt(expansion, t) - (t * Math.sin(t)) / 2);

const TABLE_3 = [
  [1, '3.5e-5', '3.5e-8'],
  [1.5, '3.2e-5', '3.3e-7'],
  [2, '4.5e-5', '4.5e-6'],
  [7, '1.2e-3', '5.2'],
  [9, '7.2e-3', '2.2'],
] as const;
const TABLE_4 = [
  [28, 3, 6, '9e-5'],
  [50, 0.7, 1.4, '2.1e-6'],
] as const;

export const cuomo: Section = {
  title: "Cuomo, D'Amore, Rizzardi and Murli (2008): Weeks' method from the real axis",
  blocks() {
    const [low, high] = [cuomoExpansion(0.7, 1.7, 20), cuomoExpansion(2.5, 5, 20)];
    const largest = (expansion: LaguerreExpansion<WideDouble>): number =>
      Math.max(...Array.from({ length: 141 }, (_, k) => cuomoError(expansion, k / 20)));
    return [
      'Table 3, the absolute error for `s/(s^2+1)^2` with N = 20. Its original is t·sin(t)/2, not the cos 2t that ' +
        'is printed.',
      table(
        ['t', 'σ = 0.7, b = 1.7', 'σ = 2.5, b = 5'],
        TABLE_3.map(([t, first, second]) => [
          t,
          beside(short(cuomoError(low, t)), first),
          beside(short(cuomoError(high, t)), second),
        ]),
      ),
      'Table 4, the largest error for t from 0 to 7:',
      table(
        ['N', 'σ', 'b', 'error'],
        TABLE_4.map(([N, sigma, b, printed]) => [
          N,
          sigma,
          b,
          beside(short(largest(cuomoExpansion(sigma, b, N))), printed),
        ]),
      ),
      'Where we differ: most of our errors are lower, by up to six orders of magnitude. Ours are the truncation ' +
        'errors of the series with coefficients right to the last bit. Theirs were computed in doubles, and the ' +
        'paper reports an error of 6·10⁻¹¹ in one, which e^(σt) magnifies. That may not account for ' +
        'all of the gap.',
    ];
  },
};
