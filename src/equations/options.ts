/** Checks the options of `solve`. */
import { InversionError } from '../errors';
import { toNumber } from '../numbers/rational';
import { checkOptionNames, readCount, readRational, shown } from '../options';
import type { Overrides } from './grid-sequence';
import { isRecord } from './problem/model';
import type { SolveOptions } from './types';

interface Settings {
  /** Distinct and ascending. */
  readonly times: readonly number[];
  readonly tolerance?: number;
  readonly parameters: SolveOptions['parameters'];
  readonly overrides: Overrides;
}

const NAMES = ['times', 'tolerance', 'parameters', 'resolution', 'stencil', 'shape'];

/** Tuned: each time keeps a value at every node, and takes a weight for every value of s. */
const MOST_TIMES = 10_000;
/** Tuned: the range of positive times in which s² and the powers of t in the data stay within doubles. */
const [EARLIEST, LATEST] = [1e-30, 1e30];
/** Tuned: the two coarser grids that the error is estimated with must still have nodes inside. */
const LEAST_RESOLUTION = 6;
/** Tuned: no grid could afford more. */
const [HIGHEST_RESOLUTION, WIDEST_STENCIL] = [2000, 300];

/** A finite number in any of the library's forms, as a double. */
export const readReal = (name: string, value: unknown): number =>
  Number.isFinite(value) ? (value as number) : toNumber(readRational(name, value));

function readPositive(name: string, value: unknown): number {
  const number = readReal(name, value);
  if (number > 0 && number < Infinity) return number;
  throw new InversionError('argument', `${name} must be a positive number, not ${shown(value)}.`);
}

/** A time at which an equation can be solved. */
export function readTime(value: unknown): number {
  const t = readReal('A time', value);
  if (t < 0) throw new InversionError('argument', `The equation starts at t = 0, so a time cannot be ${t}.`);
  if (t === 0 || (t >= EARLIEST && t <= LATEST)) return t;
  throw new InversionError('limit', `A time must be 0, or from ${EARLIEST} to ${LATEST}.`);
}

function readTimes(given: unknown): number[] {
  const times: unknown[] = ArrayBuffer.isView(given) ? Array.from(given as Float64Array) : [given ?? []].flat();
  if (times.length === 0) {
    throw new InversionError('argument', 'options.times must list the times at which u is wanted.');
  }
  if (times.length > MOST_TIMES) {
    throw new InversionError('limit', `There are ${times.length} times; the limit is ${MOST_TIMES}.`);
  }
  return [...new Set(times.map(readTime))].sort((a, b) => a - b);
}

export function readOptions(options: SolveOptions): Settings {
  if (!isRecord(options)) throw new InversionError('argument', 'solve needs options such as { times: [1] }.');
  checkOptionNames(options, NAMES);
  const optional = (name: string, read: (name: string, value: unknown) => number): number | undefined =>
    options[name] === undefined ? undefined : read(name, options[name]);
  return {
    times: readTimes(options.times),
    tolerance: optional('tolerance', readPositive),
    parameters: options.parameters,
    overrides: {
      resolution: optional('resolution', (name, value) => readCount(name, value, LEAST_RESOLUTION, HIGHEST_RESOLUTION)),
      stencil: optional('stencil', (name, value) => readCount(name, value, 3, WIDEST_STENCIL)),
      shape: optional('shape', readPositive),
    },
  };
}
