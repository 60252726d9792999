/** From the values on an axis to their positions and to round numbers that label them. */

export interface Axis {
  readonly low: number;
  readonly high: number;
  readonly ticks: readonly number[];
  /** 0 at the low end and 1 at the high end. */
  position(value: number): number;
}

/** Values that differ by less than this part of their size are drawn as equal: ticks could not tell them apart. */
const FLAT = 1e-11;

function extent(values: readonly number[]): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
  if (high - low > FLAT * Math.abs(high) + 1e-300) return [low, high];
  const room = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
  return [low - room, high + room];
}

/** Multiples of 1, 2 or 5 times a power of ten, about `count` of them. */
function roundNumbers(low: number, high: number, count: number, finest: number = 0): number[] {
  const rough = high / count - low / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(finest, decade * ([1, 2, 5].find((k) => rough <= 1.45 * k * decade) ?? 10));
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(14)));
}

/** An axis over the values, with `margin` times their range to spare at each end. */
export function linearAxis(values: readonly number[], ticks: number, margin: number = 0): Axis {
  const [least, most] = extent(values);
  const spare = margin * most - margin * least;
  const [low, high] = [Math.max(least - spare, -Number.MAX_VALUE), Math.min(most + spare, Number.MAX_VALUE)];
  const position = (value: number): number => (value / 2 - low / 2) / (high / 2 - low / 2);
  return { low, high, ticks: roundNumbers(low, high, ticks), position };
}

export function logAxis(values: readonly number[], ticks: number): Axis {
  const [from, to] = extent(values.map(Math.log10));
  const [low, high] = [10 ** from, Math.min(10 ** to, Number.MAX_VALUE)];
  const decades = roundNumbers(from, to, ticks, 1)
    .map((exponent) => Number(`1e${exponent}`))
    .filter((tick) => tick > 0 && tick < Infinity);
  const position = (value: number): number => (Math.log10(value) - from) / (to - from);
  const between = (): number[] => roundNumbers(low, high, ticks).filter((tick) => tick > 0);
  return { low, high, ticks: decades.length >= 2 ? decades : between(), position };
}

export function tickText(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? value.toExponential().replace('e+', 'e') : String(value);
}
