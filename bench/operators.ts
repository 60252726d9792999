/** Inversion beside time stepping and mathjs's expm, on two threads beside one, and on growing Toeplitz matrices. */
import { expm, inv, multiply } from 'mathjs';
import { expmv, expmvAsync, type Matrix } from '../src/operators';
import { heatProblem, TIMES } from './heat-problem';

const ACCURACY = 1e-8;

/** The least CPU time of several runs in milliseconds, and the outcome. */
function timed<Outcome>(runs: number, task: () => Outcome): [number, Outcome] {
  const all = Array.from({ length: runs }, (): [number, Outcome] => {
    const start = process.cpuUsage();
    const outcome = task();
    const { user, system } = process.cpuUsage(start);
    return [(user + system) / 1000, outcome];
  });
  return all.reduce((best, next) => (next[0] < best[0] ? next : best));
}

/** The mean of `count` calls, since one is shorter than the clock's tick. */
function timedShort<Outcome>(count: number, task: () => Outcome): [number, Outcome] {
  const [time, outcomes] = timed(5, () => Array.from({ length: count }, task));
  return [time / count, outcomes[0]];
}

const figure = (time: number, error: number): string => `${time.toPrecision(3)} ms, error ${error.toExponential(0)}`;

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

function besideCrankNicolson(): string {
  const { matrix, initial, error } = heatProblem(49);
  const worst = (values: ArrayLike<number>[]): number => Math.max(...values.map((u, k) => error(u, TIMES[k])));
  const [ours, results] = timedShort(20, () => expmv(matrix, initial, TIMES, { tolerance: ACCURACY }));
  for (let steps = 500; ; steps = Math.ceil(1.2 * steps)) {
    const step = TIMES[0] / steps;
    const stepMatrix = propagator(matrix, step);
    if (worst(crankNicolson(stepMatrix, initial, step)) > ACCURACY) continue;
    const [theirs, values] = timed(3, () => crankNicolson(stepMatrix, initial, step));
    return (
      `Heat at 8 times, n = 49: ${(theirs / ours).toFixed(0)}x Crank-Nicolson ` +
      `with ${Math.round(1 / step)} equal steps ` +
      `(${figure(ours, worst(results.map(({ value }) => value)))}; ${figure(theirs, worst(values))})`
    );
  }
}

/** At the first time only: at t = 1 the norm of tA is more than expm accepts. */
function besideExpm(): string {
  const [t] = TIMES;
  const { matrix, initial, error } = heatProblem(200);
  const [ours, { value }] = timed(3, () => expmv(matrix, initial, t, { tolerance: ACCURACY }));
  const [theirs, product] = timed(1, () => multiply(expm(multiply(t, matrix) as never), initial).toArray() as number[]);
  return (
    `Heat at t = ${t}, n = 200: ${(theirs / ours).toFixed(0)}x mathjs expm ` +
    `(${figure(ours, error(value, t))}; ${figure(theirs, error(product, t))})`
  );
}

/** The five-point Laplacian on a square. */
function plate(side: number): Matrix {
  const across = Array.from({ length: side * side - 1 }, (_, i) => ((i + 1) % side === 0 ? 0 : 1));
  return { size: side * side, diagonals: { [-side]: 1, '-1': across, 0: -4, 1: across, [side]: 1 } };
}

async function twoWorkers(): Promise<string> {
  const side = 100;
  const seconds = async (workers: number): Promise<number> => {
    const start = performance.now();
    await expmvAsync(plate(side), new Float64Array(side * side).fill(1), [20, 1000], { workers });
    return (performance.now() - start) / 1000;
  };
  const [one, two] = [await seconds(1), await seconds(2)];
  return (
    `Heat on a ${side} x ${side} grid: two workers ${(one / two).toFixed(2)}x one ` +
    `(${two.toFixed(1)} s; ${one.toFixed(1)} s by the clock, so it needs two idle cores)`
  );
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

function toeplitzGrowth(): string {
  const sizes = [2000, 5000, 10_000, 20_000];
  const times = sizes.map(toeplitzTime);
  const expected = (20_000 * Math.log(20_000)) / (2000 * Math.log(2000));
  return (
    `Toeplitz, n = ${sizes.join(', ')}: ${times.map((time) => time.toFixed(0)).join(', ')} ms, a growth of ` +
    `${(times[3] / times[0]).toFixed(1)}x (n log n gives ${expected.toFixed(1)}x, and n² 100x)`
  );
}

/** Prints one line for each comparison. In brackets our figures come first. */
export async function benchOperators(): Promise<void> {
  for (const comparison of [besideCrankNicolson, besideExpm, twoWorkers, toeplitzGrowth])
    console.log(await comparison());
}
