/** Keeps the evaluations that a named method has made for each window of times, so that later times reuse them. */
import * as Q from '../../numbers/rational';
import { spanOf, windowOf } from '../../refinement/windows';
import type { Goal, Time } from '../estimate';
import type { PreparedSum, Scaling } from './run';

export interface Window extends Omit<Scaling, 'shift'> {
  readonly earliest: number;
  /** By the accuracy that each aims at. */
  readonly runs: Map<string, PreparedSum>;
  /** Whether two of those runs that agree are enough, once that has been asked. */
  selfChecking?: boolean;
}

const KEPT_WINDOWS = 8;
/** Tuned: past this many steps to the latest time, most of an FFT would be wasted. */
const MOST_STEPS = 2 ** 20;
/** Tuned: times are compared as doubles, after a delay may have been subtracted. */
const SLACK = 1 + 2 ** -30;

function newWindow(
  time: Time,
  { interval, step }: Goal,
  widestRatio: number,
  known: readonly Window[],
): Window | undefined {
  const t = time.value;
  if (widestRatio === Infinity) {
    // Times that come one by one, each later than the last, would otherwise need a new expansion each.
    return { earliest: 0, latest: Math.max(t, interval?.[1] ?? (known.length > 0 ? 2 * t : t)), runs: new Map() };
  }
  if (!interval || widestRatio === 1) return undefined;
  const { earliest, latest } = windowOf(t, widestRatio, spanOf([...interval, t]));
  const grid = step && latest / Q.toNumber(step) <= MOST_STEPS ? { start: time, step } : undefined;
  return { earliest: earliest / SLACK, latest, grid, runs: new Map() };
}

/** A finder of the window that holds a time, for a method that serves times within `widestRatio` of each other. */
export function windowFinder(widestRatio: number): (transform: object, time: Time, goal: Goal) => Window | undefined {
  const windows = new WeakMap<object, Window[]>();
  return (transform, time, goal) => {
    const known = windows.get(transform) ?? [];
    const found = known.find(({ earliest, latest }) => time.value >= earliest && time.value <= latest * SLACK);
    const window = found ?? newWindow(time, goal, widestRatio, known);
    if (window && !found) windows.set(transform, [window, ...known.slice(0, KEPT_WINDOWS - 1)]);
    return window;
  };
}
