/** Worker threads. Nothing here loads until it is called, so the rest of the entry point bundles for a browser. */
import type { Piscina } from 'piscina';
import { refuseArgument } from './input/values';
import type { AsyncOptions } from './types';

export const ASYNC_OPTIONS = ['workers', 'onProgress', 'signal'];

/** Far more threads than cores only take memory: each holds a copy of the matrix. */
const MAX_WORKERS = 256;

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

/** The worker that solves with a matrix. It lies beside this file, in the sources and in either build. */
export function matrixWorker(): string {
  return import.meta.url.replace(/[^/]*(\.\w+)$/, 'operators-worker$1');
}

/** Lends `use` threads that run the default export of a file, and ends them however it ends. */
export async function withPool<Outcome>(
  filename: string, threads: number, workerData: unknown, use: (run: (task: unknown) => Promise<unknown>) => Promise<Outcome>,
): Promise<Outcome> {
  const piscina = await load<{ Piscina: typeof Piscina }>('piscina');
  let pool: Piscina | undefined;
  try {
    // The threads start with the first task, so a call that needs no solve starts none.
    return await use((task) => {
      pool ??= new piscina.Piscina({ filename, minThreads: threads, maxThreads: threads, workerData });
      return pool.run(task);
    });
  } finally {
    await pool?.destroy();
  }
}
