/** The page's side of a worker. A computation cannot be interrupted, so cancelling replaces the worker. */
import type { Refusal, Tasks } from './worker';

export type Reply<T> =
  { readonly answer: T; readonly refusal?: undefined } | { readonly answer?: undefined; readonly refusal: Refusal };

export interface Engine {
  /** Cancels the task that is running, if any. The promise of a cancelled task gives undefined. */
  run<K extends keyof Tasks>(task: K, ...args: Parameters<Tasks[K]>): Promise<Reply<ReturnType<Tasks[K]>> | undefined>;
  cancel(): void;
  isBusy(): boolean;
}

export function createEngine(onActivity: () => void): Engine {
  let worker: Worker | undefined;
  let pending: ((reply?: Reply<never>) => void) | undefined;

  function settle(reply?: Reply<never>): void {
    pending?.(reply);
    pending = undefined;
    onActivity();
  }

  function cancel(): void {
    if (!pending) return;
    worker?.terminate();
    worker = undefined;
    settle();
  }

  return {
    cancel,
    isBusy: () => pending !== undefined,
    run: (task, ...args) =>
      new Promise((resolve) => {
        cancel();
        worker ??= Object.assign(new Worker('worker.js'), {
          onmessage: ({ data }: MessageEvent<Reply<never>>) => settle(data),
          onerror: () =>
            settle({
              refusal: { code: 'fault', message: 'The worker failed. Serve this page over HTTP, and reload it.' },
            }),
        });
        pending = resolve;
        worker.postMessage({ task, args });
        onActivity();
      }),
  };
}
