/**
 * The Laplace transform, on a vertical line, of data known only by their values.
 *
 * u(t) depends on nothing later than t, so the data are tapered off after the last time. What is left has an entire
 * transform however the data go on to grow or oscillate. It is fitted by Legendre series on panels, which are
 * halved until they resolve it to rounding, and integrated exactly. Panels end at dyadic numbers, so that their
 * widths and centres are exact.
 */
import { InversionError } from '../../errors';
import { type ComplexVector, EPSILON, largestEntry, realNorm, zeros } from '../../operators/linear/vector';
import { absorb, combination, largestOf, removeParts } from '../vectors';
import {
  between, fourierSum, halves, legendreValues, nodesOf, type Panel, PANEL_NODES, panelRule, phase,
  sphericalBessel,
} from './legendre';
import { taper } from './taper';

/** The line Re s = abscissa, for use at the times from `first` to `last`. */
export interface Line {
  readonly abscissa: number;
  readonly first: number;
  readonly last: number;
}

/** A vector that varies in time. */
export interface Source {
  /** Its name in a refusal. */
  readonly name: string;
  readonly at: (t: number) => Float64Array;
  /** Times at which it may have a peak narrow enough to pass between samples. */
  readonly landmarks: readonly number[];
}

/** A transform as Σ amplitudes[r]·shapes[r]. */
export interface SampledTransform {
  readonly shapes: readonly Float64Array[];
  /** At s = abscissa + iω. */
  readonly amplitudes: (omega: number) => ComplexVector;
  /** The highest frequency in the data near the times of the line. */
  readonly height: number;
}

interface Piece extends Panel {
  /** One vector for each Legendre polynomial that matters. */
  readonly coefficients: readonly Float64Array[];
  /** How far off the series may be. */
  readonly slack: number;
}

/** Widths of the taper as shares of the last time. A narrower one suits faster growth, but needs more nodes. */
const TAPER_WIDTHS = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 64];
/** How much larger than before it the data may be within the taper: rounding errors grow by as much. */
const OVERSHOOT = 8;
/** Coefficients that level off below this share of the data are the formula's own rounding errors. */
const NOISE = 1e-11;
/** Values sampled for one source, over all its entries; and panels, each of which costs time at every node. */
const [MOST_SAMPLES, MOST_PANELS] = [4e7, 6000];
const NARROWEST = 1e-290;

function firstPanels({ first, last }: Line, end: number): Panel[] {
  const widest = 2 ** Math.floor(Math.log2(last / 2));
  const panels: Panel[] = [];
  for (let low = 0, width = 2 ** Math.floor(Math.log2(first / 16)); low < end; width = Math.min(low, widest)) {
    panels.push(between(low, low + width));
    low += width;
  }
  return panels;
}

function missesLandmark(piece: Piece, { at, landmarks }: Source): boolean {
  const { centre, half, coefficients, slack } = piece;
  return landmarks.some((t) => {
    if (Math.abs(t - centre) > half) return false;
    const fitted = combination(legendreValues((t - centre) / half), coefficients);
    return at(t).some((value, i) => Math.abs(value - fitted[i]) > 4 * PANEL_NODES * slack);
  });
}

/** The series through the values, if it resolves the source. `scale` is the size of the data at the line's times. */
function resolved(panel: Panel, values: Float64Array[], source: Source, scale: number, line: Line): Piece | undefined {
  const coefficients = panelRule().analysis.map((row) => combination(row, values));
  const sizes = coefficients.map(largestEntry);
  const [tail, middle] = [Math.max(...sizes.slice(-4)), Math.max(...sizes.slice(-14, -10))];
  const size = Math.max(scale, largestOf(values));
  // A panel at a singularity is never resolved, but in the end it is too narrow to matter.
  const rounding = EPSILON * Math.max(4 * size, (scale * line.first) / (64 * panel.half));
  const levelledOff = tail <= NOISE * size && middle <= 8 * tail;
  if (!(tail <= rounding || levelledOff)) return undefined;
  const slack = Math.max(tail, rounding);
  if (missesLandmark({ ...panel, coefficients, slack }, source)) return undefined;
  const degree = sizes.findLastIndex((entry) => entry > Math.max(1.5 * tail, EPSILON * size / 2));
  return { ...panel, coefficients: coefficients.slice(0, Math.max(1, degree + 1)), slack };
}

/** Pieces that cover the source, or the time at which it defeats them. */
function fit(source: Source, line: Line, end: number, overshoot: number): Piece[] | number {
  const sampled = (panel: Panel): [Panel, Float64Array[]] => [panel, nodesOf(panel).map(source.at)];
  const pending = firstPanels(line, end).map(sampled);
  let [scale, peak] = [0, 0];
  for (const [panel, values] of pending) {
    nodesOf(panel).forEach((t, j) => {
      if (t > line.last) peak = Math.max(peak, largestEntry(values[j]));
      else if (t > line.first / 16) scale = Math.max(scale, largestEntry(values[j]) || 0);
    });
  }
  for (const t of source.landmarks) scale = Math.max(scale, largestEntry(source.at(t).filter(Number.isFinite)) * EPSILON);
  if (peak > overshoot * scale) return line.last;
  const limit = Math.min(MOST_PANELS, MOST_SAMPLES / (PANEL_NODES * pending[0][1][0].length));
  const pieces: Piece[] = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [panel, values] = next;
    const tooNarrow = panel.half < Math.max(NARROWEST, 4 * EPSILON * panel.centre);
    if (!(largestOf(values) < Infinity) || tooNarrow || pieces.length > limit) return panel.centre;
    const piece = resolved(panel, values, source, Math.max(scale, peak), line);
    if (piece) pieces.push(piece);
    else pending.push(...halves(panel).map(sampled));
  }
  return pieces;
}

function fitTapered(source: Source, line: Line): Piece[] {
  let trouble = 0;
  for (const width of TAPER_WIDTHS) {
    const end = line.last * (1 + width);
    const at = (t: number): Float64Array => {
      const factor = taper(t, line.last, end) * Math.exp(-line.abscissa * t);
      return source.at(Math.min(t, end)).map((value) => (t < end ? factor * value : 0));
    };
    const pieces = fit({ ...source, at }, line, end, width === TAPER_WIDTHS.at(-1) ? Infinity : OVERSHOOT);
    if (typeof pieces !== 'number') return pieces;
    trouble = pieces;
    if (trouble < line.last / 2) break;
  }
  const place = trouble < NARROWEST ** 0.5 ? 0 : Number(trouble.toPrecision(3));
  throw new InversionError(place === 0 ? 'singular' : 'accuracy',
    `${source.name} cannot be integrated near t = ${place}: it is unbounded, not real, or varies too fast there.`);
}

/** Few orthonormal vectors that span all coefficients to within their slack, by Gram-Schmidt with pivoting. */
function commonShapes(pieces: readonly Piece[]): Float64Array[] {
  let rests = pieces.flatMap(({ coefficients, slack }) => coefficients.map((vector) => vector.map((entry) => entry / slack)));
  const shapes: Float64Array[] = [];
  for (;;) {
    rests = rests.filter((rest) => largestEntry(rest) > 4);
    if (rests.length === 0 || shapes.length === rests[0].length) return shapes;
    const sizes = rests.map(realNorm);
    const [pivot] = rests.splice(sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0), 1);
    absorb(shapes, pivot);
    for (const rest of rests) removeParts(rest, shapes.slice(-1));
  }
}

export function sampledTransform(source: Source, line: Line): SampledTransform {
  const pieces = fitTapered(source, line);
  const shapes = commonShapes(pieces);
  const series = pieces.map(({ coefficients }) => {
    const parts = coefficients.map((vector) => removeParts(vector, shapes));
    return shapes.map((_, r) => Float64Array.from(parts, (part) => part[r]));
  });
  const moments = pieces.map(({ coefficients }) => new Float64Array(coefficients.length));
  const amplitudes = (omega: number): ComplexVector => {
    const sum = zeros(shapes.length);
    pieces.forEach(({ centre, half }, p) => {
      sphericalBessel(-omega * half, moments[p]);
      const turn = phase(-omega, centre);
      for (let r = 0; r < shapes.length; r++) {
        const { re, im } = fourierSum(moments[p], series[p][r]);
        sum.re[r] += 2 * half * (re * turn.re - im * turn.im);
        sum.im[r] += 2 * half * (re * turn.im + im * turn.re);
      }
    });
    return sum;
  };
  const frequencies = pieces.map(({ centre, half, coefficients }) =>
    (centre > line.first / 4 ? (coefficients.length - 1) / half : 0));
  return { shapes, amplitudes, height: Math.max(...frequencies) };
}
