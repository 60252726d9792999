/** The forward transforms of Weideman and Fornberg (2023). */
import { exponentialSum } from '../../src/forward/exponential-sum';
import { callbackSource } from '../../src/forward/source';
import { type Approximant, weeksApproximant } from '../../src/forward/weeks-pade';
import { forward, invert } from '../../src/index';
import type { Binary, Complex } from '../../src/numbers/arithmetic';
import { binary } from '../../src/numbers/binary';
import { double } from '../../src/numbers/double';
import { besselJ } from '../../src/numbers/special';
import { type Section, beside, short, table } from './section';

const A = binary(128);
const SETTING = { A, name: 'binary', accuracy: 64 } as const;
const J0 = (x: number): number => double.toComplex(besselJ(double, double.zero, double.of(x))).re;

/** Formula, callback, and the length of the paper's exponential sum. */
const TESTS: readonly (readonly [string, (t: number) => number, number])[] = [
  ['besselj(0,t)', J0, 5],
  ['1/(1+t)', (t) => 1 / (1 + t), 6],
  ['sin(sqrt(t))', (t) => Math.sin(Math.sqrt(t)), 13],
];
const POINTS: readonly Complex[] = [
  { re: 5, im: 0 },
  { re: 0, im: 10 },
  { re: -10, im: 10 },
];

const EXAMPLES: readonly (readonly [string, string, string, (t: number) => number])[] = [
  ['integral equation', '(1-sqrt(1-4*G))/2', 'sin(2*t)/2', (t) => Math.sin(2 * t) / 2],
  ['Bagley-Torvik, ν = 1/2', 'G/(s^2+sqrt(s)+1)', 'besselj(0,2*t)', (t) => J0(2 * t)],
  ['heat equation at x = 1/2', 'G*sinh(sqrt(s)/2)/sinh(sqrt(s))', '1/(1+t)', (t) => 1 / (1 + t)],
];

function errorAt(f: string, approximant: Approximant<Binary> | undefined, s: Complex): number {
  if (!approximant) throw new Error(`The Laguerre coefficients of ${f} diverge.`);
  const [{ value, imag }, { re, im }] = [forward(f, s, { digits: 20 }), A.toComplex(approximant.at(A.of(s.re, s.im)))];
  return Math.hypot(value.minus(re).toNumber(), imag?.minus(im).toNumber() ?? im);
}

function examples(): string {
  const rows = EXAMPLES.flatMap(([name, F, formula, callback]) =>
    [1, 10].map((t) => {
      const exact = invert(F, t, { parameters: { G: forward(formula) }, digits: 20 });
      const { value, error } = invert(F, t, { parameters: { G: forward(callback) } });
      return [name, t, `${exact}`, short(value.minus(exact.value).abs().toNumber()), short(error.toNumber())];
    }),
  );
  return table(['problem', 't', 'u(t), data as a formula', 'error, data as a callback', 'its bound'], rows);
}

function alongParabola(): string {
  const nodes = [0, 3, 6, 9]
    .map((j) => ((j + 0.5) * 3) / 12)
    .map((phi) => ({ re: Math.PI * (1 - phi * phi), im: 2 * Math.PI * phi }));
  const [f, callback] = TESTS[1];
  const rows = [false, true].map((pade) => {
    const approximant = weeksApproximant(SETTING, callbackSource(callback), { sigma: 1, b: 1, terms: 23 }, pade);
    return [pade ? 'Padé' : 'direct', ...nodes.map((s) => short(errorAt(f, approximant, s)))];
  });
  return table(['summation', ...nodes.map(({ re, im }) => `s = ${re.toFixed(1)} + ${im.toFixed(1)}i`)], rows);
}

function inThePlane(): string {
  const rows = TESTS.flatMap(([f, callback, printed]) => {
    const weeks = weeksApproximant(SETTING, callbackSource(callback), { sigma: 1, b: 1, terms: 51 });
    const sum = exponentialSum(SETTING, callbackSource(callback), 51, 1);
    return [
      [`\`${f}\``, 'Weeks with Padé', 51, ...POINTS.map((s) => short(errorAt(f, weeks, s)))],
      ['', 'exponential sum', beside(sum.terms, printed), ...POINTS.map((s) => short(errorAt(f, sum, s)))],
    ];
  });
  return table(['f', 'method', 'terms', 's = 5', 's = 10i', 's = −10 + 10i'], rows);
}

export const weidemanFornberg: Section = {
  title: 'Weideman and Fornberg (2023): the forward transform',
  blocks: () => [
    'The three problems of its section 3, with `forward` of the data as a parameter. The paper plots its ' +
      'errors and prints no values.',
    examples(),
    'Figure 7: the error in the transform of 1/(1 + t) from 23 Laguerre coefficients, at nodes of the parabola' +
      ' for J = 12 and t = 1. The paper finds Padé summation 4 to 5 orders better along the contour.',
    alongParabola(),
    'Figures 8 to 10: errors with σ = b = 1, and with 102 samples on [0, 1]. The paper fits its sums to 10⁻¹² ' +
      "by the method of Beylkin and Monzón; ours are de Prony's, with as many terms as stand clear of the " +
      'rounding in doubles.',
    inThePlane(),
  ],
};
