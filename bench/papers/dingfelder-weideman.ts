/** The constants, the rate and Tables I and II of Dingfelder and Weideman (2015). */
import { invert } from '../../src/index';
import { sumRule } from '../../src/methods/rule';
import { optimizedTalbotRule, talbotConstants } from '../../src/methods/talbot-optimized';
import { double, type WideDouble } from '../../src/numbers/double';
import { abscissaOf, subjectOf } from '../../src/selection/named/problem';
import { beside, type Section, table } from './section';
import { saddle, solveFastestShape } from './talbot-shape';
import { reference, surveyAt } from './transforms';

function constants(): string {
  const shape = solveFastestShape();
  const { sigma, mu, nu } = talbotConstants(shape);
  const { at } = saddle(shape);
  const ours = [shape.alpha, shape.c, sigma, mu, nu, at.re, at.im];
  const printed = ['0.6407', '1.3580', '0.6122', '0.5017', '0.2645', '3.4208', '-2.3438'];
  return table(
    ['α', 'c', 'σ', 'μ', 'ν', 'saddle x', 'saddle y'],
    [ours.map((x, k) => beside(x.toFixed(7), printed[k]))],
  );
}

function rates(): string {
  const logError = (formula: string, nodes: number): number =>
    invert(formula, 1, { method: 'talbot-optimized', nodes, digits: 260 }).error.ln().toNumber();
  const formulas = ['1/(s+1)', '1/sqrt(s)', 'exp(-0.5*sqrt(s*(1+s)/(1+0.4*s)))/s'];
  const rate = (formula: string): string => ((logError(formula, 100) - logError(formula, 400)) / 300).toFixed(3);
  return table(
    ['F', 'rate from N = 100 to 400'],
    formulas.map((formula) => [`\`${formula}\``, beside(rate(formula), 1.358)]),
  );
}

const MOST_NODES = 100;

/** Their code's loop, in doubles: N grows by 2 until the sum changes by less than the tolerance. */
function nodesNeeded(formula: string, t: number, tolerance: number, floor: number): number | string {
  const survey = surveyAt(formula, t);
  const F = subjectOf(survey).on(double);
  const shift = double.of(Math.max(0, abscissaOf(survey)));
  let previous = double.zero;
  for (let N = 2; N <= MOST_NODES; N += 2) {
    const { value } = sumRule(F, optimizedTalbotRule(double, N), shift, double.of(t));
    const scale = Math.max(double.log2Abs(value), Math.log2(floor));
    const isNear = (other: WideDouble, share: number): boolean =>
      double.log2Abs(double.sub(value, other)) <= scale + Math.log2(share);
    if (N > 2 && isNear(previous, tolerance)) {
      return isNear(reference(double, formula, t), 10 * tolerance) ? N : `wrong at ${N}`;
    }
    previous = value;
  }
  return '–';
}

function nodeTable(times: number[], tolerance: number, floor: number, rows: Record<string, string>): string {
  const cells = Object.entries(rows).map(([formula, printed]) => [
    `\`${formula}\``,
    ...printed.split(' ').map((N, k) => beside(nodesNeeded(formula, times[k], tolerance, floor), N)),
  ]);
  return table(['F', ...times.map((t) => `t = ${t}`)], cells);
}

const TABLE_I = {
  '1/s^2': '18 18 16 16 16',
  'log(s)/s': '14 18 14 14 14',
  'exp(-4*sqrt(s))': '16 14 12 12 10',
  'atan(1/s)': '16 20 46 – –',
  'log((s^2+1)/(s^2+4))': '18 22 78 – –',
  's^2/(s^3+8)': '18 26 80 – –',
};

const TABLE_II = {
  'exp(-sqrt(s))/s': '40 24 22 20 20',
  'exp(-5*sqrt(s))/s': '– – 26 22 20',
  'exp(-1/s)/s': '20 22 24 28 44',
  'exp(-5/s)/s': '22 22 28 38 70',
  'sqrt(s)/(s-1)': '20 20 20 20 20',
  'sqrt(s)/(s-25)': '20 20 20 20 –',
  '1/(sqrt(s-3)*sqrt(s+4))': '20 18 20 20 20',
  'sqrt(s-5)-sqrt(s+1)': '18 20 22 22 24',
  '1/sqrt(s^2+1)': '20 22 28 64 –',
  '1/sqrt(s^2+4)': '20 22 34 – –',
  '1/sqrt(s^2+100)': '22 28 64 – –',
};

export const dingfelderWeideman: Section = {
  title: 'Dingfelder and Weideman (2015): the truncated Talbot contour',
  blocks: () => [
    'The constants, from the saddle-point equations (13):',
    constants(),
    'The rate c in an error of e^(−cN), at t = 1:',
    rates(),
    `Table I, the N for an error of 10⁻⁶, absolute where |f| < 1. A dash means no convergence by N = ${MOST_NODES}:`,
    nodeTable([0.1, 1, 10, 100, 1000], 1e-6, 1, TABLE_I),
    'Table II, the N for a relative error of 10⁻¹⁰:',
    nodeTable([0.01, 0.1, 1, 10, 100], 1e-10, 0, TABLE_II),
    'Both tables come from the stopping rule of their code, run in doubles without roundoff control: stop when N − ' +
      '2 and N nodes agree. Where we differ: the paper does not say how Table I applies that rule to values below 1, ' +
      'and we stop up to six nodes sooner. "Wrong at N" marks two sums that agree and are both off. In Table I they ' +
      'miss the same singularities, which is why `invert` never rests on agreement alone. Their code fails for ' +
      '`sqrt(s)/(s-25)` at t = 100, where e^2500 overflows a double; our doubles have a wider exponent.',
  ],
};
