/** The papers that put inversion in place of time stepping for a matrix. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expmv, type VectorResult } from '../../src/operators';
import { heatProblem, TIMES } from '../heat-problem';
import { beside, type Section, short, table } from './section';

const heat = heatProblem(49);

/** The numbers on each line that an example prints. It runs on the build in dist/. */
function printedBy(example: string): number[][] {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const output = execFileSync(process.execPath, [`examples/${example}.mjs`], { cwd: root, encoding: 'utf8' });
  return output.split('\n').map((line) => (line.match(/\d+\.\d+/g) ?? []).map(Number));
}

export const weideman: Section = {
  title: 'Weideman 2006: one solve per digit',
  blocks: () => [
    'The heat equation at t = 1, by Chebyshev collocation with 49 unknowns, through `expmv`. The error is the ' +
      'largest over the grid, against the sine series. The paper prints no table; its figure here is its rate, ' +
      'e^(−2.56·solves).',
    table(
      ['tolerance', 'contour', 'solves', 'error', 'digits per solve'],
      [1e-4, 1e-6, 1e-8, 1e-10, 1e-12].map((tolerance) => {
        const { value, solves, contour = '' } = expmv(heat.matrix, heat.initial, 1, { tolerance, contour: 'talbot' });
        const error = heat.error(value, 1);
        return [
          short(tolerance),
          contour,
          solves,
          beside(short(error), short(Math.exp(-2.56 * solves))),
          (-Math.log10(error) / solves).toFixed(2),
        ];
      }),
    ),
  ],
};

export const ngounda: Section = {
  title: 'Ngounda 2009: one contour for an interval of t',
  blocks() {
    const worst = (results: VectorResult[]): string =>
      short(Math.max(...results.map(({ value, t }) => heat.error(value, t))));
    const options = { tolerance: 2e-12 };
    const shared = expmv(heat.matrix, heat.initial, TIMES, options);
    const apart = TIMES.map((t) => expmv(heat.matrix, heat.initial, t, options));
    return [
      `The same problem at the eight times of Table 4.1, from 0.02 to 1, with a tolerance of ${options.tolerance}.`,
      table(
        ['contours', 'solves', 'largest error'],
        [
          ['one for all times', beside(shared[0].solves, 38), beside(worst(shared), '2.34e-12')],
          [
            'one for each time',
            beside(
              apart.reduce((sum, { solves }) => sum + solves, 0),
              96,
            ),
            beside(worst(apart), '1.26e-12'),
          ],
        ],
      ),
    ];
  },
};

/** From the Fourier integral of Heston's characteristic function, for S = 8 to 12 and v = 0.0625 and 0.25. */
const HESTON_PUTS = [
  1.838868085, 1.9773105365, 1.0483473493, 1.2799954279, 0.5014656907, 0.7696949857, 0.2081870103, 0.4360474501,
  0.08042850365, 0.2372584808,
];

export const heston: Section = {
  title: "Ngounda, Patidar and Pindza 2014: Heston's model",
  blocks() {
    const errors = printedBy('heston')
      .slice(1)
      .flat()
      .map((price, k) => Math.abs(price - HESTON_PUTS[k]));
    return [
      'Ten European puts from examples/heston.mjs, against the Fourier prices with κ = 5. The paper does not ' +
        'state κ, and measures its errors against prices of American options.',
      table(
        ['smallest error', 'largest error'],
        [[beside(short(Math.min(...errors)), 0.0106), beside(short(Math.max(...errors)), 0.1018)]],
      ),
    ];
  },
};

export const wu: Section = {
  title: 'Wu 2010: jump diffusions on a shifted parabola',
  blocks() {
    const [[merton]] = printedBy('merton');
    const [[kou]] = printedBy('kou');
    return [
      "The prices from examples/merton.mjs and examples/kou.mjs, to six decimals. Merton's reference is his " +
        "series, and Kou's comes from spectral elements with a Padé exponential.",
      table(
        ['option', 'price', 'reference', 'error'],
        [
          ["Merton's call", beside(merton, 24.503308), 24.5033084714, short(Math.abs(merton - 24.5033084714))],
          [
            "Kou's up-and-out put",
            beside(kou, 5.75775),
            5.757753812,
            beside(short(Math.abs(kou - 5.757753812)), '2e-6'),
          ],
        ],
      ),
    ];
  },
};
