/**
 * Data known only by their values, times e^(−γt), as Legendre series on panels that are halved until they resolve the
 * data to rounding. Panels end at dyadic numbers, so that their widths and centres are exact.
 *
 * Data that stay smooth and bounded are followed until e^(−γt) has made them negligible. Any others are tapered off
 * soon after the last time: u(t) depends on nothing later than t, so it does not matter how they go on.
 */
import { InversionError } from '../../errors';
import { EPSILON, largestEntry } from '../../operators/linear/vector';
import { combination, largestOf } from '../vectors';
import {
  between,
  halves,
  isNoise,
  legendreValues,
  nodesOf,
  type Panel,
  PANEL_NODES,
  panelRule,
  PLATEAU_LENGTH,
} from './legendre';
import { taper } from './taper';

/** Positive times in ascending order, and the first and last of them. */
export interface SortedTimes {
  readonly times: readonly number[];
  readonly first: number;
  readonly last: number;
}

/** The line Re s = abscissa, for use at some times. */
export interface LineForTimes extends SortedTimes {
  readonly abscissa: number;
}

/** A vector that varies in time. */
export interface TimeData {
  /** Its name in a refusal. */
  readonly name: string;
  readonly at: (t: number) => Float64Array;
  /** Times at which it may have a peak narrow enough to pass between samples. */
  readonly landmarks: readonly number[];
  /** Whether it is a kernel, whose values at any time are felt at every later one. */
  readonly isKernel?: boolean;
}

export interface FittedPanel extends Panel {
  /** One vector for each Legendre polynomial that matters. */
  readonly coefficients: readonly Float64Array[];
  /** How far off a coefficient may be. */
  readonly slack: number;
}

type Sampled = readonly [Panel, Float64Array[]];

/** How the data are brought to an end: by a taper from `start` to `end`. */
interface Ending {
  readonly start: number;
  readonly end: number;
  /** How much larger than before it the data may be after the last time. */
  readonly overshoot: number;
  /** How many panels they may need after it. */
  readonly latePanels: number;
}

/** Tuned: γt from which e^(−γt) is negligible, and the panels that smooth data need up to there. */
const [DECAYED, SMOOTH_PANELS] = [36, 24];
/** Tuned: widths of the taper as shares of the last time. A narrower one suits faster growth, but needs more nodes. */
const TAPER_WIDTHS = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 64];
/** Tuned: rounding errors grow with the overshoot, so only the narrowest taper is allowed more. */
const OVERSHOOT = 8;
/** Tuned: a series is judged by its last few coefficients, and those within `ABOVE_TAIL` times them are dropped. */
const [TAIL_LENGTH, ABOVE_TAIL] = [4, 1.5];
/** Tuned: as shares of the first time: the end of the first panel, and the width below which a panel may err more. */
const [FIRST_PANEL, NEGLIGIBLE_WIDTH] = [1 / 16, 1 / 64];
/** Tuned: a series may be off at one point by this many times the error of a coefficient. */
const POINT_ERROR = 4 * PANEL_NODES;
/** Tuned: values sampled for one source, over all its entries; and panels, each of which costs time at every node. */
const [MOST_SAMPLES, MOST_PANELS] = [4e7, 6000];
/** Derived: a narrower panel would be near underflow. */
const NARROWEST = 1e-290;

function firstPanels({ first, last }: LineForTimes, end: number): Panel[] {
  const widest = 2 ** Math.floor(Math.log2(last / 2));
  const panels: Panel[] = [];
  for (let low = 0, width = 2 ** Math.floor(Math.log2(FIRST_PANEL * first)); low < end;) {
    panels.push(between(low, low + width));
    low += width;
    width = low > 2 * last && Number.isInteger(Math.log2(low)) ? low : Math.min(low, widest);
  }
  return panels;
}

function missesLandmark(piece: FittedPanel, { at, landmarks }: TimeData): boolean {
  const { centre, half, coefficients, slack } = piece;
  return landmarks.some((t) => {
    if (Math.abs(t - centre) > half) return false;
    const fitted = combination(legendreValues((t - centre) / half), coefficients);
    return at(t).some((value, i) => Math.abs(value - fitted[i]) > POINT_ERROR * slack);
  });
}

/** The series through the values, if it resolves the source. `scale` is the size of the data at the line's times. */
function resolved(
  panel: Panel,
  values: Float64Array[],
  source: TimeData,
  scale: number,
  line: LineForTimes,
): FittedPanel | undefined {
  const coefficients = panelRule().analysis.map((row) => combination(row, values));
  const sizes = coefficients.map(largestEntry);
  const [tail, earlier] = [sizes, sizes.slice(0, -PLATEAU_LENGTH)].map((list) => Math.max(...list.slice(-TAIL_LENGTH)));
  const size = Math.max(scale, largestOf(values));
  // A panel at a singularity is never resolved, but in the end it is too narrow to matter.
  const rounding = EPSILON * Math.max(4 * size, (scale * NEGLIGIBLE_WIDTH * line.first) / panel.half);
  if (!(tail <= rounding || isNoise(tail, earlier, size))) return undefined;
  const slack = Math.max(tail, rounding);
  if (missesLandmark({ ...panel, coefficients, slack }, source)) return undefined;
  const degree = sizes.findLastIndex((entry) => entry > Math.max(ABOVE_TAIL * tail, (EPSILON * size) / 2));
  return { ...panel, coefficients: coefficients.slice(0, Math.max(1, degree + 1)), slack };
}

/** The sizes of the source up to the last time and after it, from its values on the first panels. */
function sizesOf(samples: readonly Sampled[], { first, last }: LineForTimes): { scale: number; peak: number } {
  let [scale, peak] = [0, 0];
  for (const [panel, values] of samples) {
    nodesOf(panel).forEach((t, j) => {
      if (t > last) peak = Math.max(peak, largestEntry(values[j]));
      else if (t > FIRST_PANEL * first) scale = Math.max(scale, largestEntry(values[j]) || 0);
    });
  }
  return { scale, peak };
}

/** Pieces that cover the source, or the time at which none can. They are found from the last to the first. */
function fit(
  original: TimeData,
  line: LineForTimes,
  { start, end, overshoot, latePanels }: Ending,
): FittedPanel[] | number {
  const at = (t: number): Float64Array => {
    const factor = taper(t, start, end) * Math.exp(-line.abscissa * t);
    return original.at(Math.min(t, end)).map((value) => (t < end ? factor * value : 0));
  };
  const source = { ...original, at };
  const sampled = (panel: Panel): Sampled => [panel, nodesOf(panel).map(at)];
  const pending = firstPanels(line, end).map(sampled);
  const { scale, peak } = sizesOf(pending, line);
  if (peak > overshoot * scale) return line.last;
  const limit = Math.min(MOST_PANELS, MOST_SAMPLES / (PANEL_NODES * pending[0][1][0].length));
  const pieces: FittedPanel[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [panel, values] = next;
    const isTooNarrow = panel.half < Math.max(NARROWEST, 4 * EPSILON * panel.centre);
    const isTooMany = pieces.length > (panel.centre - panel.half > line.last ? Math.min(limit, latePanels) : limit);
    // What is left of a jump in a panel as narrow as the rounding of t does not matter; what is left of a pole does.
    if (isTooNarrow && largestOf(values) <= OVERSHOOT * Math.max(scale, peak)) continue;
    if (!(largestOf(values) < Infinity) || isTooNarrow || isTooMany) return panel.centre;
    const piece = resolved(panel, values, source, Math.max(scale, peak), line);
    if (piece) pieces.push(piece);
    else pending.push(...halves(panel).map(sampled));
  }
  return pieces;
}

function endingsFor({ isKernel }: TimeData, { abscissa, last }: LineForTimes): Ending[] {
  const tapers = TAPER_WIDTHS.map((width, k) => ({
    start: last,
    end: last * (1 + width),
    overshoot: k + 1 < TAPER_WIDTHS.length ? OVERSHOOT : Infinity,
    latePanels: MOST_PANELS,
  }));
  const start = Math.max(last, DECAYED / abscissa);
  // A kernel's poles are sought on several lines, and must be those of one function.
  return isKernel ? tapers : [{ start, end: 2 * start, overshoot: OVERSHOOT, latePanels: SMOOTH_PANELS }, ...tapers];
}

export function fitSource(source: TimeData, line: LineForTimes): FittedPanel[] {
  let trouble = 0;
  for (const ending of endingsFor(source, line)) {
    const pieces = fit(source, line, ending);
    if (typeof pieces !== 'number') return pieces;
    trouble = pieces;
    if (trouble < line.last / 2) break;
  }
  const place = trouble < Math.sqrt(NARROWEST) ? 0 : Number(trouble.toPrecision(3));
  throw new InversionError(
    place === 0 ? 'singular' : 'accuracy',
    `${source.name} cannot be integrated near t = ${place}: it is unbounded, not real, or varies too fast there.`,
  );
}
