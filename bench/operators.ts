/** Inversion beside time stepping and mathjs's expm, on two threads beside one, and on growing Toeplitz matrices. */
import { expm, inv, multiply } from 'mathjs';
import { expmv, expmvAsync, type Matrix } from '../src/operators';
import { heatProblem, TIMES } from './heat-problem';
import { table } from './papers/section';

const ACCURACY = 1e-8;

/** The least CPU time of several runs in milliseconds, and the outcome. */
function timed<Value>(runs: number, task: () => Value): [number, Value] {
  const all = Array.from({ length: runs }, (): [number, Value] => {
    const start = process.cpuUsage();
    const outcome = task();
    const { user, system } = process.cpuUsage(start);
    return [(user + system) / 1000, outcome];
  });
  return all.reduce((best, next) => (next[0] < best[0] ? next : best));
}

/** The mean of `count` calls, since one is shorter than the clock's tick. */
function timedShort<Value>(count: number, task: () => Value): [number, Value] {
  const [time, outcomes] = timed(5, () => Array.from({ length: count }, task));
  return [time / count, outcomes[0]];
}

/** The problem, our figure, what we are set beside with its figure, and the ratio. */
type Row = [string, string, string, string];

const figure = (time: number, error: number): string => `${time.toFixed(0)} ms, error ${error.toExponential(0)}`;

/** One step is one product with this matrix, (I − hA/2)⁻¹(I + hA/2). Making it is not timed. */
function propagator(matrix: number[][], step: number): Float64Array {
  const shifted = (sign: number): number[][] =>
    matrix.map((row, i) => row.map((a, j) => +(i === j) + (sign * step * a) / 2));
  return Float64Array.from(multiply(inv(shifted(-1)), shifted(1)).flat());
}

function crankNicolson(stepMatrix: Float64Array, initial: number[], step: number): Float64Array[] {
  const n = initial.length;
  let [u, next] = [Float64Array.from(initial), new Float64Array(n)];
  return TIMES.map((t, k) => {
    for (let count = Math.round((t - (TIMES[k - 1] ?? 0)) / step); count > 0; count--) {
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let j = 0; j < n; j++) sum += stepMatrix[i * n + j] * u[j];
        next[i] = sum;
      }
      [u, next] = [next, u];
    }
    return u.slice();
  });
}

function besideCrankNicolson(): Row {
  const { matrix, initial, error } = heatProblem(49);
  const worst = (values: ArrayLike<number>[]): number => Math.max(...values.map((u, k) => error(u, TIMES[k])));
  const [ours, results] = timedShort(20, () => expmv(matrix, initial, TIMES, { tolerance: ACCURACY }));
  for (let steps = 500; ; steps = Math.ceil(1.2 * steps)) {
    const step = TIMES[0] / steps;
    const stepMatrix = propagator(matrix, step);
    if (worst(crankNicolson(stepMatrix, initial, step)) > ACCURACY) continue;
    const [theirs, values] = timed(3, () => crankNicolson(stepMatrix, initial, step));
    return [
      'heat, 49 points, 8 times',
      figure(ours, worst(results.map(({ value }) => value))),
      `Crank-Nicolson in ${Math.round(1 / step)} equal steps: ${figure(theirs, worst(values))}`,
      `${(theirs / ours).toFixed(0)}x faster`,
    ];
  }
}

/** At the first time only: at t = 1 the norm of tA is more than expm accepts. */
function besideExpm(): Row {
  const [t] = TIMES;
  const { matrix, initial, error } = heatProblem(200);
  const [ours, { value }] = timed(3, () => expmv(matrix, initial, t, { tolerance: ACCURACY }));
  const [theirs, product] = timed(1, () => multiply(expm(multiply(t, matrix) as never), initial).toArray() as number[]);
  return [
    `heat, 200 points, t = ${t}`,
    figure(ours, error(value, t)),
    `the expm of mathjs: ${figure(theirs, error(product, t))}`,
    `${(theirs / ours).toFixed(0)}x faster`,
  ];
}

/** The five-point Laplacian on a square. */
function plate(side: number): Matrix {
  const across = Array.from({ length: side * side - 1 }, (_, i) => ((i + 1) % side === 0 ? 0 : 1));
  return { size: side * side, diagonals: { [-side]: 1, '-1': across, 0: -4, 1: across, [side]: 1 } };
}

async function twoWorkers(): Promise<Row> {
  const side = 100;
  const seconds = async (workers: number): Promise<number> => {
    const start = performance.now();
    await expmvAsync(plate(side), new Float64Array(side * side).fill(1), [20, 1000], { workers });
    return (performance.now() - start) / 1000;
  };
  const [one, two] = [await seconds(1), await seconds(2)];
  return [
    `heat, ${side} × ${side} points, two workers`,
    `${two.toFixed(1)} s`,
    `one worker: ${one.toFixed(1)} s`,
    `${(one / two).toFixed(2)}x faster`,
  ];
}

/** Diffusion with drift and normal jumps on [−3, 3], with Wu's (2010) parameters for Merton's model. */
function toeplitzTime(n: number): number {
  const h = 6 / n;
  const local = [0.005 / h ** 2 - 0.21 / h, -0.01 / h ** 2 - 2.05, 0.005 / h ** 2 + 0.21 / h];
  const weight = (k: number): number => 2 * h * Math.exp(-(((k * h + 0.3) / 0.4) ** 2) / 2) + (local[k + 1] ?? 0);
  const list = (entry: (k: number) => number): number[] => Array.from({ length: n }, (_, k) => entry(k));
  const matrix = { column: list((k) => weight(-k)), row: list(weight) };
  return timed(2, () =>
    expmv(
      matrix,
      list((k) => Math.max(1 - Math.exp(k * h - 3), 0)),
      1,
      { tolerance: ACCURACY },
    ),
  )[0];
}

function toeplitzGrowth(): Row {
  const [small, large] = [2000, 20_000].map(toeplitzTime);
  const ratio = `${(large / small).toFixed(1)}x slower`;
  return [
    'a Toeplitz matrix, 20,000 unknowns',
    `${large.toFixed(0)} ms`,
    `2000 unknowns: ${small.toFixed(0)} ms`,
    ratio,
  ];
}

export async function benchOperators(): Promise<void> {
  const rows = [besideCrankNicolson(), besideExpm(), await twoWorkers(), toeplitzGrowth()];
  console.log(table(['problem', 'bromwich', 'beside', 'ratio'], rows));
}
