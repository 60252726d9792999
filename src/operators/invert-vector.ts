/** Inversion from the caller's own solver. */
import { isRecord, refuseArgument } from './input/values';
import type { Complex } from './linear/vector';
import { ASYNC_OPTIONS, countWorkers, withPool } from './pool';
import { shapedLike } from './results';
import type { AsyncOptions, AsyncSolve, Each, Numbers, Solve, SolveModule, TransformOptions } from './types';
import { transformJob } from './user-transform';
import { run, runAsync } from './task';

/** Tuned: calls of an asynchronous solver that are in flight at once, unless `workers` says otherwise. */
const DEFAULT_LANES = 8;

/** The function u(t) whose Laplace transform is `solve(z)`. Several times share their solves. */
export function invertVector<T extends Numbers>(solve: Solve, t: T, options: TransformOptions = {}): Each<T> {
  if (typeof solve !== 'function') refuseArgument('solve must be a function from { re, im } to a vector.');
  const { task, read, results } = transformJob(t, options, []);
  return shapedLike(t, results(run(task, (z) => read(solve({ ...z })))));
}

/** `invertVector` for a solver that returns a promise, or for a module whose solver runs on worker threads. */
export async function invertVectorAsync<T extends Numbers>(
  solve: AsyncSolve | SolveModule,
  t: T,
  options: TransformOptions & AsyncOptions = {},
): Promise<Each<T>> {
  const { task, read, results } = transformJob(t, options, ASYNC_OPTIONS);
  const workers = await countWorkers(options);
  const finish = async (send: (z: Complex) => unknown, lanes: number): Promise<Each<T>> =>
    shapedLike(t, results(await runAsync(task, async (z) => read(await send({ ...z })), Math.max(1, lanes), options)));
  if (typeof solve === 'function') return finish(solve, options.workers ?? DEFAULT_LANES);
  if (!isRecord(solve) || !(typeof solve.module === 'string' || solve.module instanceof URL)) {
    refuseArgument('solve must be a function, or { module } with the URL or absolute path of a file that exports one.');
  }
  if (workers === 0) refuseArgument('A module needs worker threads. Import its solver and pass that instead.');
  return withPool({ filename: String(solve.module), name: 'default' }, workers, (send) => finish(send, workers));
}
