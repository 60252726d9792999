import { isMainThread } from 'node:worker_threads';

/** The transform of e^(−t), which insists on a worker thread. */
export default function solve({ re, im }) {
  if (isMainThread) throw new Error('called on the main thread');
  const size = (re + 1) ** 2 + im ** 2;
  return { re: Float64Array.of((re + 1) / size), im: Float64Array.of(-im / size) };
}
