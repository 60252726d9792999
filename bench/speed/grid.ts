/** What a 64 × 64 grid costs beside a single point, at 8 digits. */
import { table } from '../papers/section';
import { invert2d, ratio, warmSeconds } from './timing';

const BUSY = 'fixedpoint(x, 1/(1+s1+0.7-0.7*x))';
const TRANSFORMS = {
  'e^(−t1−2t2)': '1/((s1+1)*(s2+2))',
  'J0(2√(t1·t2))': '1/(s1*s2+1)',
  'e^(−t1−t2)·I0(2√(t1·t2))': '1/(s1*s2+s1+s2)',
  '₀F₂(1, 1; −t1·t2)': 'exp(-1/(s1*s2))/(s1*s2)',
  'M/M/1 workload': `(1/s1-(1/(1+s2)-s2*${BUSY}/(s1+0.7-0.7*${BUSY}))/(s1-s2+0.7-0.7/(1+s2)))/s2`,
  'min(t1, t2), with a kink': '1/(s1*s2*(s1+s2))',
  'cos(2√(t1·t2))/(π√(t1·t2)), unbounded': '1/sqrt(s1*s2+1)',
};
const TIMES = Array.from({ length: 64 }, (_, k) => (k + 1) / 16);
const OPTIONS = { digits: 8 };

export function gridTable(): string {
  const rows = Object.entries(TRANSFORMS).map(([name, F]) => {
    const runs = [() => invert2d(F, 2, 3, OPTIONS), () => invert2d(F, TIMES, TIMES, OPTIONS)[32][32]];
    const times = runs.map((run) => warmSeconds(run, 0.4));
    const cells = runs.map((run, k) => `${(1000 * times[k]).toFixed(1)} ms, ${run().method}`);
    return [name, ...cells, ratio(times[1] / times[0])];
  });
  return table(['original', 'point', 'grid', 'ratio'], rows);
}
