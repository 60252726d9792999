/** The two programs of Abate and Whitt (1995) on their M/G/1 queue. */
import { invert } from '../../src/index';
import { type Section, short, table } from './section';

const EXCESS = '(1-1/sqrt(1+2*s))/s';
/** Their (38) to (40): the chance that a customer who has to wait waits longer than t. */
const WAITING = `(1-${EXCESS})/(s*(1-0.75*${EXCESS}))`;
const TIMES = [0.1, 0.5, 1, 2, 6, 12, 18, 24, 30];

export const abateWhitt: Section = {
  title: 'Abate and Whitt (1995): waiting in the M/G/1 queue',
  blocks() {
    const exact = invert(WAITING, TIMES, { digits: 20 });
    const runs = [
      invert(WAITING, TIMES, { method: 'euler', nodes: 27 }),
      invert(WAITING, TIMES, { method: 'post-widder', nodes: 216 }),
    ];
    const cells = (k: number): string[] =>
      runs.flatMap((run) => [run[k].value.toFixed(7), short(run[k].value.minus(exact[k].value).toNumber())]);
    return [
      'Service times are gamma with shape 1/2, and ρ = 0.75. EULER runs with A = 18.4, n = 15 and m = 11, and ' +
        'POST-WIDDER with j = 10, m = 6 and γ = 8. The paper prints the programs but no values, and claims seven ' +
        'decimals with a discretisation error of about 10⁻⁸. The second column is the automatic choice.',
      table(
        ['t', 'f(t)', 'EULER', 'error', 'POST-WIDDER', 'error'],
        TIMES.map((t, k) => [t, exact[k].value.toFixed(12), ...cells(k)]),
      ),
    ];
  },
};
