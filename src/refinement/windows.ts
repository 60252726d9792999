/** The one way to cut times into windows, each of which is served by one set of evaluations of F. */

export interface TimeWindow {
  /** Neighbouring windows have consecutive indices. */
  readonly index: number;
  readonly earliest: number;
  readonly latest: number;
}

/** The earliest and the latest of some positive times. */
export type TimeSpan = readonly [number, number];

export function spanOf(times: Iterable<number>): TimeSpan {
  let [earliest, latest] = [Infinity, 0];
  for (const t of times) [earliest, latest] = [Math.min(earliest, t), Math.max(latest, t)];
  return [earliest, latest];
}

/**
 * The window that holds t > 0. With a `span` that holds t, the span is cut into the fewest windows of equal ratio that
 * `widestRatio` allows. Without, windows end at the powers of that ratio, so that separate calls find the same ones.
 */
export function windowOf(t: number, widestRatio: number, span?: TimeSpan): TimeWindow {
  if (!span) {
    const index = Math.ceil(Math.log2(t) / Math.log2(widestRatio));
    return { index, earliest: widestRatio ** (index - 1), latest: widestRatio ** index };
  }
  const width = Math.log2(span[1]) - Math.log2(span[0]);
  const count = Math.max(1, Math.ceil(width / Math.log2(widestRatio)));
  const back = Math.min(count - 1, Math.floor((count * (Math.log2(span[1]) - Math.log2(t))) / width) || 0);
  const edge = (steps: number): number => (steps === count ? span[0] : span[1] * 2 ** ((-width * steps) / count));
  return { index: count - 1 - back, earliest: edge(back + 1), latest: edge(back) };
}

/** The items window by window, all in order of time. Those at time 0 have a window of their own. */
export function inWindows<Item>(items: readonly Item[], timeOf: (item: Item) => number, widestRatio: number): Item[][] {
  const span = spanOf(items.map(timeOf).filter((t) => t > 0));
  const groups = new Map<number, Item[]>();
  for (const item of [...items].sort((a, b) => timeOf(a) - timeOf(b))) {
    const index = timeOf(item) > 0 ? windowOf(timeOf(item), widestRatio, span).index : -1;
    if (groups.has(index)) groups.get(index)?.push(item);
    else groups.set(index, [item]);
  }
  return [...groups.values()];
}
