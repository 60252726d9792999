/** The two papers on transforms in two variables. */
import { fourierSum } from '../../src/bivariate/fourier-axis';
import { hoist, sumTensor } from '../../src/bivariate/tensor';
import { variable } from '../../src/formula/expression';
import { lower } from '../../src/formula/lower';
import { parse } from '../../src/formula/parse';
import { type Options2d, invert2d } from '../../src/index';
import { binary } from '../../src/numbers/binary';
import { double } from '../../src/numbers/double';
import { ratio } from '../../src/numbers/rational';
import { besselJ } from '../../src/numbers/special';
import { type Section, short, table } from './section';

/** Their (41) to (43). Z stands for the argument of the service time's transform. */
function workload(service: string): string {
  const [busy, h] = [`fixedpoint(x, ${service.replace('Z', '(s1+lambda-lambda*x)')})`, service.replace('Z', 's2')];
  return `(1/s1-(${h}-s2*${busy}/(s1+lambda-lambda*${busy}))/(s1-s2+lambda-lambda*${h}))/s2`;
}

/** t1, t2, the paper's exact value and its Laguerre value. */
type Printed = readonly [number, number, string, string];

const QUEUES: readonly { title: string; service: string; lambda: number; rows: readonly Printed[] }[] = [
  {
    title: 'Table 2: exponential service, ρ = 0.7.',
    service: '1/(1+Z)',
    lambda: 0.7,
    rows: [
      [0, 0, '1.0000000', '1.0000000'],
      [0, 5, '6.7379470e-3', '6.7379470e-3'],
      [0, 10, '4.5399930e-5', '4.5399774e-5'],
      [5, 0, '6.1864223e-1', '6.1864223e-1'],
      [5, 5, '6.1113935e-2', '6.1113935e-2'],
      [5, 10, '4.1009696e-3', '4.1009696e-3'],
      [10, 0, '6.5395600e-1', '6.5395600e-1'],
      [10, 5, '9.1511168e-2', '9.1511168e-2'],
      [10, 10, '9.7185771e-3', '9.7185771e-3'],
    ],
  },
  {
    title:
      'Table 3: exponential service, ρ = 2. The paper misprints the last t2 as 20, and its exact values for (10,' +
      ' 40) and (20, 0) are off in the last digit.',
    service: '1/(1+Z)',
    lambda: 2,
    rows: [
      [0, 0, '1.0000000', '1.000000'],
      [0, 20, '2.0611536e-9', '1.9103449e-9'],
      [10, 0, '9.9436312e-1', '9.9436312e-1'],
      [10, 20, '9.2662196e-2', '9.2662196e-2'],
      [10, 40, '1.5626542e-4', '1.5626546e-4'],
      [20, 0, '9.9954627e-1', '9.9954622e-1'],
      [20, 20, '5.4237295e-1', '5.4237295e-1'],
      [20, 40, '2.6159632e-2', '2.6159632e-2'],
    ],
  },
  {
    title:
      'Table 4: gamma service of shape 1/2, ρ = 0.7. The original has a root singularity at t2 = 0, so the ' +
      'series converges slowly. The exact value printed for (5, 0) has a wrong digit.',
    service: '1/sqrt(1+2*Z)',
    lambda: 0.7,
    rows: [
      [0, 0, '1.000000', '0.9696784'],
      [0, 5, '2.5347319e-2', '2.5347463e-2'],
      [0, 10, '1.5654023e-3', '1.5656101e-3'],
      [5, 0, '5.8817561e-1', '5.8123322e-1'],
      [5, 5, '1.0482486e-1', '1.0482486e-1'],
      [5, 10, '1.7541753e-2', '1.7541750e-2'],
      [10, 0, '6.2735311e-1', '6.2729503e-1'],
      [10, 5, '1.4833812e-1', '1.4833806e-1'],
      [10, 10, '3.2697995e-2', '3.2697984e-2'],
    ],
  },
];

export const abateChoudhuryWhitt: Section = {
  title: 'Abate, Choudhury and Whitt (1996): the transient M/G/1 workload',
  blocks: () => [
    'f(t1, t2) is the chance that the workload at time t1 exceeds t2. No parameter is set by hand.',
    ...QUEUES.flatMap(({ title, service, lambda, rows }) => {
      const cell = (t1: number, t2: number, digits: number, method: Options2d['method']): string =>
        invert2d(workload(service), t1, t2, { parameters: { lambda }, digits, method }).value.toExponential(digits - 1);
      const digits = service.includes('sqrt') ? 6 : 10;
      const cells = rows.map(([t1, t2, exact, series]) => [
        t1,
        t2,
        cell(t1, t2, 15, 'auto'),
        exact,
        cell(t1, t2, digits, 'laguerre'),
        series,
      ]);
      return [title, table(['t1', 't2', '`auto`', 'printed as exact', '`laguerre`', 'printed Laguerre'], cells)];
    }),
  ],
};

const PAIRS: readonly (readonly [string, (t1: number, t2: number) => number])[] = [
  ['1/((s1+1)*(s2+2))', (t1, t2) => Math.exp(-t1 - 2 * t2)],
  ['1/(s1*s2+1)', (t1, t2) => double.toComplex(besselJ(double, double.zero, double.of(2 * Math.sqrt(t1 * t2)))).re],
];
const STEPS = Array.from({ length: 64 }, (_, k) => k + 1);
const TIMES = STEPS.map((k) => k / 16);

function rootMeanSquare(values: readonly number[], f: (t1: number, t2: number) => number): string {
  const squares = values.map((value, k) => (value - f(TIMES[k >> 6], TIMES[k & 63])) ** 2);
  return short(Math.sqrt(squares.reduce((a, b) => a + b) / values.length));
}

/** The paper's setting in doubles: 256 terms, and the line of its (22) for a relative error of 10⁻⁸. */
function fixedRun(formula: string, order: number, byFraction: boolean): number[] {
  const F = lower(
    parse(formula, { variables: ['s1', 's2'] }),
    new Map([
      ['s1', variable(0)],
      ['s2', variable(1)],
    ]),
  );
  const series = { c: -Math.log(1e-8 / 2) / 8, terms: 256, accelerated: 2 * order + 1 };
  const axis = fourierSum(
    double,
    STEPS.map((k) => ratio(BigInt(k), 16n)),
    series,
    byFraction,
  );
  return sumTensor(double, hoist(F), [axis, axis], new Map(), true).values.map(
    ({ value }) => binary(53).toComplex(value).re,
  );
}

export const brancik: Section = {
  title: 'Brančík: a whole grid by FFT',
  blocks: () => [
    'The root-mean-square error, its (40), on a 64 × 64 grid up to t1 = t2 = 4, with 2P + 1 terms accelerated ' +
      'by ε or by the quotient-difference algorithm. The paper finds that the error stays above 10⁻⁵ without ' +
      'acceleration, that P = 3 is about best in doubles, and that the two accelerators gain about as much. Its ' +
      "test transforms appear only in a figure, so these are ours. The last column is `method: 'fft'` at 8 " +
      'digits, which chooses its own parameters.',
    table(
      ['F', 'P = 0', ...[1, 2, 3].flatMap((P) => [`ε, P = ${P}`, `q-d, P = ${P}`]), '`fft`'],
      PAIRS.map(([F, f]) => [
        `\`${F}\``,
        rootMeanSquare(fixedRun(F, 0, true), f),
        ...[1, 2, 3].flatMap((P) => [false, true].map((byFraction) => rootMeanSquare(fixedRun(F, P, byFraction), f))),
        rootMeanSquare(
          invert2d(F, TIMES, TIMES, { method: 'fft', digits: 8 })
            .flat()
            .map(({ value }) => value.toNumber()),
          f,
        ),
      ]),
    ),
  ],
};
