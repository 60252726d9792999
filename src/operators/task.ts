/**
 * A task asks for solves by yielding batches of nodes, and is resumed with the solutions. So it is written
 * once, and runs in the calling thread, on an asynchronous solver or on a pool of workers.
 */
import type { Solved } from './linear/refine';
import type { Complex } from './linear/vector';
import type { AsyncOptions } from './types';

export interface SolveBatch {
  readonly nodes: readonly Complex[];
  /** The relative error that these solves should reach. */
  readonly accuracy: number;
  /** Solves already planned to follow this batch. */
  readonly following: number;
}

export type Task<Value> = Generator<SolveBatch, Value, Solved[]>;

/** The result of a task, and the solves that it took. */
export interface Finished<Value> {
  readonly result: Value;
  readonly solves: number;
}

export function run<Value>(task: Task<Value>, solve: (z: Complex, accuracy: number) => Solved): Finished<Value> {
  let solves = 0;
  let step = task.next();
  while (!step.done) {
    const { nodes, accuracy } = step.value;
    solves += nodes.length;
    step = task.next(nodes.map((z) => solve(z, accuracy)));
  }
  return { result: step.value, solves };
}

/** Keeps up to `lanes` solves in flight. After a failure or an abort no further solve starts. */
export async function runAsync<Value>(
  task: Task<Value>,
  solve: (z: Complex, accuracy: number) => Promise<Solved>,
  lanes: number,
  { onProgress, signal }: AsyncOptions,
): Promise<Finished<Value>> {
  signal?.throwIfAborted();
  let done = 0;
  let step = task.next();
  while (!step.done) {
    const { nodes, accuracy, following } = step.value;
    const total = done + nodes.length + following;
    const solutions = new Array<Solved>(nodes.length);
    // The lanes share one iterator, which a lane that throws closes for all.
    const queue = (function* () {
      yield* nodes.entries();
    })();
    const lane = async (): Promise<void> => {
      for (const [k, z] of queue) {
        solutions[k] = await solve(z, accuracy);
        signal?.throwIfAborted();
        done++;
        onProgress?.({ done, total });
      }
    };
    await Promise.all(Array.from({ length: Math.min(lanes, nodes.length) }, lane));
    step = task.next(solutions);
  }
  return { result: step.value, solves: done };
}
