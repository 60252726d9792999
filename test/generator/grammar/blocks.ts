/** Transforms that carry what is known of them by construction, and the ways to join them. */
import type { Random } from '../random';
import { modulusOf } from './evaluate';
import type { Known } from './line';

/** A time at which f is not smooth, or nearly so: it changes over a span of `blur`. */
export interface Break {
  readonly time: number;
  readonly blur: number;
}

export interface Transform extends Known {
  /** Safe to use as a factor: a sum is in brackets. */
  readonly text: string;
  /** All breaks after 0, up to the horizon. The height leaves out what these explain. */
  readonly breaks: readonly Break[];
  /** The same function for the oracle, where the principal value of `text` jumps right of the abscissa. */
  readonly principal?: string;
}

/** A transform that is analytic for Re s > 0, and so can stand inside another. */
export interface Block extends Transform {
  /** A bound on the modulus over Re s ≥ x > 0, which falls as x grows. */
  bound(x: number): number;
  /** The real part is positive for Re s > 0, so negative feedback is stable at any gain. */
  readonly passive?: boolean;
}

/** The time comes first, so that a formula's breaks can be listed up to it. */
export interface Draw {
  readonly random: Random;
  readonly t: number;
}

/** The draw is of no use, and another is made. */
export class Redraw extends Error {}

/** Breaks are listed up to this many times t. */
const HORIZON = 1.5;
const MOST_BREAKS = 1500;
/** A break at a distance d shows in the sum from a height of this over d. That also passes the first two side lobes. */
const HEIGHT_PER_BREAK = 8;

export const rounded = (x: number, digits = 2): number => Number(x.toPrecision(digits));
/** A constant as a person would type it. */
export const constant = ({ random }: Draw, low: number, high: number): number =>
  rounded(random.across(low, high), random.pick([1, 2, 2, 3]));

export function weighted<V>(random: Random, options: readonly (readonly [number, V])[]): V {
  let left = random.between(
    0,
    options.reduce((total, [weight]) => total + weight, 0),
  );
  return (options.find(([weight]) => (left -= weight) < 0) ?? options[0])[1];
}

export const sharp = (...times: number[]): Break[] => times.map((time) => ({ time, blur: 0 }));

/** A bump in f of the given place and width. A broad one needs no break, only the height of its side lobes. */
export const bump = (time: number, width: number): Pick<Transform, 'height' | 'breaks'> =>
  width > time / 6
    ? { height: (2 * HEIGHT_PER_BREAK) / time, breaks: [] }
    : { height: 0, breaks: [{ time, blur: width }] };

export const transform = (text: string, known: Partial<Transform> = {}): Transform => ({
  text,
  abscissa: 0,
  height: 0,
  breaks: [],
  ...known,
});

/** The transform of a function that is nowhere negative. It is largest on the real axis. */
export const positive = (text: string, known: Partial<Block> = {}): Block => ({
  ...transform(text),
  bound: modulusOf(text),
  ...known,
});

/** Every sum of a break from each list, where a list may also give none, or any number if it `repeats`. */
function sums({ t }: Draw, first: readonly Break[], second: readonly Break[], repeats: boolean): Break[] {
  const found = new Map<number, Break>();
  const queue = [...sharp(0), ...first];
  const add = (next: Break): boolean => {
    const key = rounded(next.time, 10);
    if (next.time === 0 || next.time > HORIZON * t || (found.get(key)?.blur ?? Infinity) <= next.blur) return false;
    if (found.set(key, next).size > MOST_BREAKS) throw new Redraw();
    return true;
  };
  first.forEach(add);
  for (const x of queue) {
    for (const y of second) {
      const next = { time: x.time + y.time, blur: Math.max(x.blur, y.blur) };
      if (add(next) && repeats) queue.push(next);
    }
  }
  return [...found.values()];
}

/** The breaks of any power series in a transform that has these. */
export const repeated = (draw: Draw, breaks: readonly Break[]): Break[] => sums(draw, [], breaks, true);

/** The product, whose original is the convolution. */
export const product = (draw: Draw, F: Transform, G: Transform): Transform => ({
  text: G.text.startsWith('1/') ? F.text + G.text.slice(1) : `${F.text}*${G.text}`,
  abscissa: Math.max(F.abscissa, G.abscissa),
  height: Math.max(F.height, G.height),
  breaks: sums(draw, F.breaks, G.breaks, false),
});

export const series = (draw: Draw, F: Block, G: Block): Block => ({
  ...product(draw, F, G),
  bound: (x) => F.bound(x) * G.bound(x),
});

export const sum = (F: Transform, G: Transform): Transform => ({
  text: `(${F.text}+${G.text})`,
  abscissa: Math.max(F.abscissa, G.abscissa),
  height: Math.max(F.height, G.height),
  breaks: [...F.breaks, ...G.breaks],
});

/** A point past which a condition holds, for one that stays true once it is; within a few per cent of the least. */
export function threshold({ t }: Draw, holds: (x: number) => boolean): number {
  let [low, high] = [0.1 / t, 0.1 / t];
  for (; !holds(high); high *= 4) {
    if (high * t > 1e9) throw new Redraw();
    low = high;
  }
  while (high > 1.03 * low) {
    const middle = Math.sqrt(low * high);
    [low, high] = holds(middle) ? [low, middle] : [middle, high];
  }
  return high;
}

/** A height above the last at which gain·|G| nears 1 beside the imaginary axis, where a loop round G can ring. */
function crossover({ t }: Draw, G: Block, gain: number): number {
  const modulus = modulusOf(G.text);
  const isLarge = (y: number): boolean => gain * Math.max(modulus(0.1 / t, y), modulus(0.1 / t, -y)) > 0.7;
  let y = 1e5 / t;
  // Behind a dead time, a gain that does not fall only makes the breaks.
  if (isLarge(y)) return G.breaks.length > 0 ? 0 : Infinity;
  while (y * t > 10 && !isLarge(y)) y /= 1.5;
  return 2 * y;
}

/** `text` is a function of w = k·G that is analytic for |w| < radius, and `gain` is |k|. */
export function powerSeries(draw: Draw, text: string, G: Block, gain: number, radius = 1): Transform {
  return {
    text,
    abscissa: radius === Infinity ? 0 : threshold(draw, (x) => gain * G.bound(x) < 0.98 * radius),
    height: Math.max(G.height, crossover(draw, G, gain)),
    breaks: repeated(draw, G.breaks),
  };
}

/** What the oracle needs at this time. At a break f has no one value, so the draw is made again. */
export function knownAt({ t }: Draw, { abscissa, height, breaks }: Transform): Known {
  const distance = Math.min(t, ...breaks.map(({ time, blur }) => Math.max(Math.abs(t - time), blur)));
  if (distance < 1e-9 * t) throw new Redraw();
  return { abscissa, height: Math.max(height, HEIGHT_PER_BREAK / distance) };
}
