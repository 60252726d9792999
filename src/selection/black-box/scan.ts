/**
 * Looks for the singularities of a black box that comes without a list. Every method on a Bromwich line would miss one
 * that lies above its last node, and all would agree on f without that oscillation.
 *
 * F is sampled on a segment beside each octave of the line. Its Chebyshev coefficients there fall by a factor of 6 each
 * if the nearest singularity is on the real axis, and by at most 1.7 if one lies on the line beside the segment. A
 * segment that is slow is halved and moved closer, until the singularity is either placed or too far left to count.
 */
import { InversionError } from '../../errors';
import type { Complex } from '../../numbers/arithmetic';
import { memoize } from '../../numbers/memoize';
import { modulus, plus, scaled } from '../../numbers/plane';
import { brief } from '../notes';
import { type Box, isFiniteValue } from './box';

/** Tuned: points to a segment: beside the line, where faint singularities count, and on the real axis, where gross ones do. */
const POINTS = { line: 22, axis: 12 };

/** Tuned: the octaves of |s|·t that are searched. The terms of any run reach past the first. */
const OCTAVES = { first: 4, last: 24, most: 64 };
/** Tuned: at a very late time the search goes on to this octave of |s| itself. */
const LEAST_TOP = 12;

const unitOf = (t: number): number => -Math.round(Math.log2(t));
const lastOctave = (t: number): number => Math.min(OCTAVES.most, Math.max(OCTAVES.last, LEAST_TOP - unitOf(t)));
/** The |s| up to which a search for time t looks. */
export const searchedHeight = (t: number): number => 2 ** (lastOctave(t) + 1 + unitOf(t));

/** Tuned: last coefficients below this share of F's size show nothing; rounding leaves about 10^−15. */
const SMOOTH = 1e-13;
/** Tuned: above this share F is plainly rough. */
const ROUGH = 1e-3;
/** Tuned: on a segment this many times shorter no singularity shows, only noise. A signal stands as many times above that. */
const ZOOM = 16;
/** Tuned: a singularity that is still seen from a segment of this half length, times t, can reach the digits. */
const SHORTEST = 32;

interface Reading {
  /** The last coefficients over the largest value. */
  readonly tail: number;
  /** |F| where the segment starts, and at most. */
  readonly first: number;
  readonly largest: number;
}

/** F on the segment centre ± half. Where it overflows there is nothing to read. */
function read(box: Box, centre: Complex, half: Complex, points: number): Reading {
  const angles = Array.from({ length: points }, (_, j) => (Math.PI * (j + 0.5)) / points);
  const values = angles.map((angle) => box.at(plus(centre, scaled(half, Math.cos(angle)))));
  const sizes = values.map(modulus);
  const largest = Math.max(...sizes);
  if (!values.every(isFiniteValue) || largest < 1e-290) return { tail: 0, first: 0, largest: 0 };
  const coefficient = (k: number): number =>
    modulus(values.map((value, j) => scaled(value, (2 / points) * Math.cos(k * angles[j]))).reduce(plus));
  const tail = (coefficient(points - 2) + coefficient(points - 1)) / largest;
  return { tail, first: sizes[points - 1], largest };
}

/** A finder of the highest singularity that can reach f at a time. What it reads of F serves later times too. */
export function scanner(box: Box): (t: number) => Complex[] {
  const isSlow = memoize(4096, (key: string) => {
    const [im, half] = key.split(' ').map(Number);
    const tailOver = (length: number): number =>
      read(box, { re: box.abscissa + half / 4, im }, { re: 0, im: length }, POINTS.line).tail;
    const tail = tailOver(half);
    return tail > SMOOTH && tail > ZOOM * tailOver(half / ZOOM);
  });
  const onAxis = memoize(256, (from: number) =>
    read(box, { re: box.abscissa + 1.5 * from, im: 0 }, { re: from / 2, im: 0 }, POINTS.axis),
  );

  function highest(im: number, half: number, t: number): number | undefined {
    if (!isSlow(`${im} ${half}`)) return undefined;
    const step = (Math.sign(im) * half) / 2;
    if (half * t <= SHORTEST) return Math.abs(im) + half;
    return highest(im + step, half / 2, t) ?? highest(im - step, half / 2, t);
  }

  function checkAbscissa(from: number): void {
    const { tail, first, largest } = onAxis(from);
    // A delay or an essential singularity makes F rough too, but not with a peak.
    if (tail < ROUGH || largest < 2 * first || largest < 2 * onAxis(4 * from).first) return;
    const where = brief(box.abscissa + 1.5 * from, 1);
    throw new InversionError(
      'argument',
      `The transform seems to be singular near s = ${where}, right of its abscissa. Raise the abscissa.`,
    );
  }

  return (t) => {
    const octave = (k: number): number => 2 ** (k + unitOf(t));
    for (let k = 1; k <= OCTAVES.last / 2; k++) checkAbscissa(octave(k));
    for (let k = lastOctave(t); k >= OCTAVES.first; k--) {
      const heights = (box.real ? [1] : [1, -1]).map((side) => highest(1.5 * side * octave(k), octave(k) / 2, t) ?? 0);
      if (Math.max(...heights) > 0) return [{ re: box.abscissa, im: Math.max(...heights) }];
    }
    return [{ re: box.abscissa, im: octave(OCTAVES.first) }];
  };
}
