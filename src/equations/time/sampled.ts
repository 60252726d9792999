/** The Laplace transform, on a vertical line, of data known only by their values: the exact integral of their fit. */
import { type ComplexVector, largestEntry, realNorm, zeros } from '../../operators/linear/vector';
import { absorb, removeParts } from '../vectors';
import { fitSource, type LineForTimes, type FittedPanel, type TimeData } from './fit';
import { fourierSum, phase, sphericalBessel } from './legendre';
import { TAPER_BANDWIDTH } from './taper';

/** A transform as Σ amplitudes[r]·shapes[r]. */
export interface SampledTransform {
  readonly shapes: readonly Float64Array[];
  /** At s = abscissa + iω. */
  readonly amplitudes: (omega: number) => ComplexVector;
  /** The highest frequency in the data that can be felt at the line's times. */
  readonly height: number;
}

/** Tuned: what the shapes leave of a coefficient may be this many times its slack. */
const SLACK_MARGIN = 4;

/** Few orthonormal vectors that span all coefficients to within their slack, by Gram-Schmidt with pivoting. */
function commonShapes(pieces: readonly FittedPanel[]): Float64Array[] {
  let rests = pieces.flatMap(({ coefficients, slack }) =>
    coefficients.map((vector) => vector.map((entry) => entry / slack)),
  );
  const shapes: Float64Array[] = [];
  for (;;) {
    rests = rests.filter((rest) => largestEntry(rest) > SLACK_MARGIN);
    if (rests.length === 0 || shapes.length === rests[0].length) return shapes;
    const sizes = rests.map(realNorm);
    const largest = sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0);
    absorb(shapes, rests.splice(largest, 1)[0]);
    for (const rest of rests) removeParts(rest, shapes.slice(-1));
  }
}

/**
 * The frequency up to which a piece must pass the line's taper. That is its own highest, unless it lies so far from
 * every time that a lower taper, which averages u over a longer time, still does not reach it.
 */
function heightOf(
  { centre, half, coefficients }: FittedPanel,
  { isKernel }: TimeData,
  { times, first }: LineForTimes,
): number {
  const distance = times.reduce((least, t) => Math.min(least, Math.abs(t - centre) - half), Infinity);
  const reach = isKernel && centre > first / 4 ? 0 : Math.max(0, distance);
  return Math.min((coefficients.length - 1) / half, TAPER_BANDWIDTH / reach);
}

export function sampledTransform(source: TimeData, line: LineForTimes): SampledTransform {
  const pieces = fitSource(source, line);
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
  return { shapes, amplitudes, height: Math.max(...pieces.map((piece) => heightOf(piece, source, line))) };
}
