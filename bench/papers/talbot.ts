/** Tables 2 and 4 of Talbot (1979): the nodes that his strategy takes, and whether they give the digits. */
import { sumRule } from '../../src/methods/rule';
import { talbotRule, talbotStrategy } from '../../src/methods/talbot-strategy';
import { binary } from '../../src/numbers/binary';
import { BITS_PER_DIGIT } from '../../src/numbers/log-scale';
import { abscissaOf, pointsOf, subjectOf } from '../../src/selection/named/problem';
import { beside, type Section, table } from './section';
import { exactly, reference, surveyAt } from './transforms';

const A = binary(160);

/** The digits wanted, D, and the working digits, c: single and then double precision on his computer. */
const COLUMNS = [
  [6, 14],
  [8, 14],
  [10, 14],
  [11, 14],
  [12, 14],
  [12, 27],
  [16, 27],
  [20, 27],
  [22, 27],
  [24, 27],
];
const HEADER = COLUMNS.map(([D, c]) => `D = ${D}${c === 27 ? '†' : ''}`);

/** For each column, n and the decimal place of the error in e^(−σ₀t)·f(t). */
function experiment(formula: string, t: number): { n: number; digits: number }[] {
  const survey = surveyAt(formula, t);
  const shift = Math.max(0, abscissaOf(survey));
  const points = pointsOf(survey, { shift, latest: t }, 0);
  const exact = reference(A, formula, t);
  return COLUMNS.map(([D, c]) => {
    const contour = talbotStrategy(points, D, c);
    const { value } = sumRule(subjectOf(survey).on(A), talbotRule(A, contour), A.of(shift), exactly(A, t));
    return { n: contour.n, digits: (shift * t * Math.LOG2E - A.log2Abs(A.sub(value, exact))) / BITS_PER_DIGIT };
  });
}

const cell = (n: number, printed: number): string => (n === printed ? `${n}` : beside(n, printed));

const REAL = [
  '1/sqrt(s^2-1)',
  'exp(-s/sqrt(s+1))/s',
  'exp(-sqrt(s))',
  '1/(s+1)^5',
  '999/((s+1)*(s+1000))',
  '-(EulerGamma+log(s))/s',
  '2/(sqrt(s)+sqrt(s+1))',
  'exp(-1/s)/sqrt(s)',
];
const TABLE_2 = [11, 14, 18, 20, 22, 22, 28, 35, 39, 43];

function table2(): string {
  const runs = REAL.flatMap((formula) => [1, 5].map((t) => experiment(formula, t)));
  const sorted = (k: number): number[] => runs.map((run) => run[k].digits).sort((a, b) => a - b);
  return table(
    ['', ...HEADER],
    [
      ['n', ...TABLE_2.map((printed, k) => cell(runs[0][k].n, printed))],
      ['median digits', ...COLUMNS.map((_, k) => sorted(k)[runs.length / 2].toFixed(1))],
      ['fewest digits', ...COLUMNS.map((_, k) => sorted(k)[0].toFixed(1))],
    ],
  );
}

const TIMES = [5, 10, 20, 50, 100, 200];
/** One transform of each part of Table 4, and the part's rows. */
const TABLE_4: readonly (readonly [string, string, string])[] = [
  [
    'a',
    '1/sqrt(s^2+1)',
    `12 15 18 19 21 23 28 34 38 42, 17 22 27 29 32 25 30 35 38 41, 21 26 31 34 37 34 44 55 61 67,
    32 38 52 56 60 47 57 69 77 84, 50 62 91 99 106 71 87 102 110 118, 86 100 147 159 170 114 139 164 177 190`,
  ],
  [
    'b',
    's^3/(s^4+4)',
    `13 15 18 19 21 23 28 34 38 42, 17 22 27 29 32 25 30 36 39 43, 21 26 31 34 37 34 44 55 61 67,
    35 52 60 64 69 47 57 69 77 84, 62 91 106 113 121 79 94 110 118 125, 100 147 170 182 194 127 152 177 189 202`,
  ],
  [
    'c',
    '1/(s^2+1)^2',
    `14 17 20 22 24 24 28 34 38 42, 17 22 27 29 32 27 34 41 44 48, 23 27 31 34 37 34 44 55 61 67,
    52 60 69 73 77 51 60 69 77 84, 91 106 121 128 135 91 106 122 129 137, 147 170 194 206 218 146 170 195 208 220`,
  ],
  [
    'd',
    's^2/(s^3+8)',
    `17 22 28 30 33 25 29 35 38 41, 20 25 30 33 36 33 42 53 59 66, 27 38 44 47 50 40 50 62 69 76,
    55 82 95 101 108 71 84 98 105 112, 92 135 157 167 178 116 139 162 174 185, 146 216 251 268 286 187 224 267 291 316`,
  ],
  [
    'e',
    'log((s^2+1)/(s^2+4))',
    `17 22 27 29 32 25 30 35 38 41, 21 26 31 34 37 34 44 55 61 67, 29 34 43 46 50 43 53 65 71 79,
    50 62 91 99 106 71 87 102 110 118, 86 100 147 159 170 114 139 164 177 190, 156 174 244 263 283 202 239 282 306 331`,
  ],
];

function table4([part, formula, printed]: readonly [string, string, string]): string[] {
  const rows = printed.split(',').map((row, i) => {
    const ours = experiment(formula, TIMES[i]);
    const cells = row
      .trim()
      .split(' ')
      .map((n, k) => cell(ours[k].n, Number(n)));
    return [TIMES[i], ...cells, Math.min(...ours.map(({ digits }, k) => digits - COLUMNS[k][0])).toFixed(1)];
  });
  return [`Table 4(${part}), \`${formula}\`:`, table(['t', ...HEADER, 'least digits − D'], rows)];
}

export const talbot: Section = {
  title: 'Talbot (1979): the nodes that the strategy takes',
  blocks: () => [
    'The strategy promises an error below 10^(1−D) in e^(−σ₀t)·f(t). Columns marked † assume c = 27 working digits ' +
      'and the others c = 14. A cell with one figure agrees with the paper. Our sums run at 160 bits, so rounding ' +
      'plays no part.',
    'Table 2, the eight transforms with real singularities, at t = 1 and 5:',
    table2(),
    ...TABLE_4.flatMap(table4),
    'Where we differ: for c = 27 the paper takes ω between 11 and 19 from its (76), and we take its general ' +
      'formula (77), which gives 11.2 to 18.7. That moves n by up to 3. For the double pole of Table 4(c) the ' +
      'printed counts at c = 27 are up to 5 higher than the formulas give. From t = 50 on the strategy can fall ' +
      'short of its promise, as the paper also reports; `method: "talbot"` then raises D until the check passes.',
  ],
};
