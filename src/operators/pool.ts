/** Worker threads. Nothing here loads until it is called, so the rest of the entry point bundles for a browser. */
import type { Piscina } from 'piscina';
import { refuseArgument } from './input/values';
import type { ResolventSystem } from './system';
import type { AsyncOptions } from './types';

export const ASYNC_OPTIONS = ['workers', 'onProgress', 'signal'];

/** Tuned: far more threads than cores only take memory: each holds a copy of the matrix. */
const MAX_WORKERS = 256;
/** Tuned: milliseconds for which solves may hold the calling thread. */
const TIME_SLICE = 50;

/** A name passed as a value is one that bundlers leave alone. */
function load<Module>(name: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}

/** The number of threads to start, which is 0 where there are none. */
export async function countWorkers({ workers, onProgress, signal }: AsyncOptions): Promise<number> {
  if (onProgress !== undefined && typeof onProgress !== 'function') refuseArgument('onProgress must be a function.');
  if (signal !== undefined && !(signal instanceof AbortSignal)) refuseArgument('signal must be an AbortSignal.');
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 0 && workers <= MAX_WORKERS)) {
    refuseArgument(`workers must be a whole number from 0 to ${MAX_WORKERS}.`);
  }
  if (!globalThis.process?.versions?.node) return 0;
  return workers ?? (await load<typeof import('node:os')>('node:os')).availableParallelism();
}

/** A function for threads to run: an export of a file, and the data that each thread is given once. */
export interface Handler {
  readonly filename: string;
  readonly name: string;
  readonly workerData?: unknown;
}

/** Solves with a matrix. Its file lies beside this one, in the sources and in either build. */
export function systemHandler(system: ResolventSystem): Handler {
  const filename = import.meta.url.replace(/[^/]*(\.\w+)$/, 'operators-worker$1');
  return { filename, name: 'solveNode', workerData: system };
}

/** Lends `use` some threads, and ends them however it ends. */
export async function withPool<Value>(
  handler: Handler,
  threads: number,
  use: (send: (task: unknown) => Promise<unknown>) => Promise<Value>,
): Promise<Value> {
  const { default: Pool } = await load<{ default: typeof Piscina }>('piscina');
  let pool: Piscina | undefined;
  try {
    // The threads start with the first task, so a call that needs no solve starts none.
    return await use((task) => (pool ??= new Pool({ ...handler, minThreads: threads, maxThreads: threads })).run(task));
  } finally {
    await pool?.destroy();
  }
}

/** Runs `solve` on the calling thread, which now and then gets to draw a page or notice an abort. */
export function politely<Args extends unknown[], Result>(
  solve: (...args: Args) => Result,
): (...args: Args) => Promise<Result> {
  let paused = Date.now();
  return async (...args) => {
    if (Date.now() - paused > TIME_SLICE) {
      await new Promise((resume) => setTimeout(resume));
      paused = Date.now();
    }
    return solve(...args);
  };
}
