/** Checks the options of `solve`. */
import { InversionError } from '../errors';
import type { Overrides } from './ladder';
import { isRecord } from './problem/model';
import type { SolveOptions } from './types';

interface Settings extends Pick<SolveOptions, 'tolerance' | 'parameters'> {
  /** Distinct and ascending. */
  readonly times: readonly number[];
  readonly overrides: Overrides;
}

const NAMES = ['times', 'tolerance', 'parameters', 'resolution', 'stencil', 'shape'];

/** Each time keeps a value at every node, and a weight for every value of s. */
const MOST_TIMES = 10_000;
/** The range of positive times in which s² and the powers of t in the data stay within doubles. */
const [EARLIEST, LATEST] = [1e-30, 1e30];
/** The two coarser grids that the error is estimated with must still have nodes inside. */
const LEAST_RESOLUTION = 6;
const WIDEST_STENCIL = 300;

function check(name: string, value: unknown, isValid: (value: number) => boolean, expected: string): void {
  if (value === undefined || (typeof value === 'number' && isValid(value))) return;
  throw new InversionError('argument', `options.${name} must be ${expected}, not ${String(value)}.`);
}

function readTimes(given: unknown): number[] {
  const times: unknown[] = ArrayBuffer.isView(given) ? Array.from(given as Float64Array) : [given ?? []].flat();
  if (times.length === 0) throw new InversionError('argument', 'options.times must list the times at which u is wanted.');
  if (times.length > MOST_TIMES) throw new InversionError('limit', `There are ${times.length} times; the limit is ${MOST_TIMES}.`);
  for (const t of times) check('times', t ?? null, (value) => value >= 0 && value < Infinity, 'finite numbers from 0 up');
  const distinct = [...new Set(times as number[])].sort((a, b) => a - b);
  if (distinct.every((t) => t === 0 || (t >= EARLIEST && t <= LATEST))) return distinct;
  throw new InversionError('limit', `A time must be 0, or from ${EARLIEST} to ${LATEST}.`);
}

export function readOptions(options: SolveOptions): Settings {
  if (!isRecord(options)) throw new InversionError('argument', 'solve needs options with the times, such as { times: [1] }.');
  const stray = Object.keys(options).find((name) => !NAMES.includes(name));
  if (stray) throw new InversionError('argument', `There is no option ${stray}. The options are ${NAMES.join(', ')}.`);
  const { times, tolerance, parameters, resolution, stencil, shape } = options as SolveOptions;
  const isPositive = (value: number): boolean => value > 0 && value < Infinity;
  check('tolerance', tolerance, isPositive, 'a positive number');
  check('shape', shape, isPositive, 'a positive number');
  check('resolution', resolution, (n) => Number.isInteger(n) && n >= LEAST_RESOLUTION, `a whole number from ${LEAST_RESOLUTION} up`);
  check('stencil', stencil, (n) => Number.isInteger(n) && n >= 3 && n <= WIDEST_STENCIL, `a whole number from 3 to ${WIDEST_STENCIL}`);
  return { times: readTimes(times), tolerance, parameters, overrides: { resolution, stencil, shape } };
}
