/**
 * Locates the singularities of a transform that can only be sampled. Two contours that miss the same pole agree, so
 * something else must look for poles: the transform is sampled up a vertical line, at heights in geometric
 * progression, and a rational function is fitted to one mixture of its components. A fit with far fewer parameters
 * than samples has poles wherever the transform has singularities that matter, cuts and pseudospectra included.
 */
import { InversionError } from '../../errors';
import type { TimeSpan } from '../../refinement/windows';
import { unsolved } from '../contour-sum';
import { abscissaOf } from '../contour/region';
import type { SingularRegion } from '../converge';
import { type Complex, type ComplexVector, fromReal, inner, modulus, norm, times, ZERO } from '../linear/vector';
import type { Task } from '../task';
import { type FoundPoles, FIT_TARGET, genuinePoles } from './genuine-poles';
import { type WeightedPole, pointsOfModes } from './modes';
import type { FitSample } from './rational-fit';

/** Tuned: the line lies this far right of the supposed abscissa, in units of 1/t. */
const CLEARANCE = 2;
/** Tuned: the highest sample, in units of 1/t. No contour could enclose a pole that high. */
const HIGHEST = 1e7;
/** Tuned: above this height a formula may overflow, and the line just ends there. */
const ESSENTIAL_HEIGHT = 100;
/** Tuned: the step in the logarithm of the height. A cut along the whole negative axis needs about this. */
const STEP = 0.25;
/** Tuned: the fit is untested in a gap if it interpolates at `count` of the samples within `reach` on either side. */
const CROWD = { reach: 4, count: 6 };
/** Tuned: rounds of added samples, and their total, which keep a hopeless search to a few seconds. */
const [MAX_ROUNDS, MAX_SAMPLES] = [8, 400];
/** Tuned: a pole whose whole contribution is below this share of the tolerance needs no contour. */
const IGNORED = 1e-3;
/** Tuned: times that the line is moved right of the poles that it has found. */
const MAX_MOVES = 4;
/** Tuned: the solves must be more accurate than the fit. */
const SOLVE_ACCURACY = FIT_TARGET / 10;

export function* locateSingularities(interval: TimeSpan, tolerance: number): Task<SingularRegion> {
  const [first, last] = interval;
  const modes: WeightedPole[] = [{ ...ZERO, weight: 1 }];
  for (let moves = 0; moves <= MAX_MOVES; moves++) {
    const abscissa = abscissaOf(modes);
    const { poles, noise } = yield* polesSeenFrom(abscissa, interval, tolerance);
    // The samples are of z·U(z), whose residues are z times those of U.
    const seen = poles.map((p) => ({
      re: abscissa + p.re / last,
      im: p.im / last,
      weight: p.residue / Math.max(1, modulus(p)),
    }));
    modes.push(
      ...seen.filter(({ re, weight }) => weight * Math.exp(Math.max(re * first, re * last)) > IGNORED * tolerance),
    );
    // Poles right of the line may hide others behind them.
    const settled = abscissaOf(modes) < abscissa + CLEARANCE / last;
    if (settled) return { points: pointsOfModes(modes, first, tolerance), noise };
  }
  throw unlocated();
}

/** The poles count from the abscissa, in units of 1/t. */
function* polesSeenFrom(abscissa: number, interval: TimeSpan, tolerance: number): Task<FoundPoles> {
  const [first, last] = interval;
  const count = Math.ceil(Math.asinh((HIGHEST * last) / (CLEARANCE * first)) / STEP);
  let heights = Array.from({ length: count }, (_, k) => CLEARANCE * Math.sinh((k + 0.5) * STEP));
  const readings: Reading[] = [];
  for (let round = 0; round < MAX_ROUNDS && readings.length + heights.length <= MAX_SAMPLES; round++) {
    const nodes = heights.map((im) => ({ re: CLEARANCE, im }));
    readings.push(...(yield* read(nodes, abscissa, interval)));
    readings.sort((a, b) => a.z.im - b.z.im);
    const scale = Math.max(
      ...readings.filter(({ z }) => z.im * first < ESSENTIAL_HEIGHT * last).map(({ size }) => size),
    );
    if (scale === 0) return { poles: [], noise: 0, support: [] };
    const samples = readings.map(({ z, value, size }): FitSample => ({
      z,
      value: { re: value.re / scale, im: value.im / scale },
      scale: Math.max(1, size / scale),
    }));
    const finding = genuinePoles(samples, tolerance);
    heights = untestedHeights(samples, finding?.support ?? samples);
    if (finding && heights.length === 0) return finding;
  }
  throw unlocated();
}

/**
 * A fit interpolates at its support, so only the other samples test it. Where the support is crowded, the heights
 * between the samples are wanted.
 */
function untestedHeights(samples: readonly FitSample[], support: readonly FitSample[]): number[] {
  const used = samples.map((sample) => support.includes(sample));
  const crowded = (k: number): boolean =>
    used.slice(Math.max(0, k - CROWD.reach), k + CROWD.reach).filter(Boolean).length >= CROWD.count;
  return samples.flatMap(({ z }, k) => (k > 0 && crowded(k) ? [(z.im + samples[k - 1].z.im) / 2] : []));
}

/** z·U at a node z, which counts from the supposed abscissa in units of 1/t: one mixture of it, and its norm. */
interface Reading {
  readonly z: Complex;
  readonly value: Complex;
  readonly size: number;
}

function* read(nodes: readonly Complex[], abscissa: number, [first, last]: TimeSpan): Task<Reading[]> {
  const actual = nodes.map((z) => ({ re: abscissa + z.re / last, im: z.im / last }));
  const solutions = yield { nodes: actual, accuracy: SOLVE_ACCURACY, following: 0 };
  const mixture = mixtureOf(solutions[0].x.re.length);
  const readings = solutions.map(({ x, error }, k) => ({
    z: nodes[k],
    value: times(nodes[k], inner(mixture, x)),
    size: modulus(nodes[k]) * (norm(x) + error),
  }));
  const failed = readings.findIndex(({ size }) => !Number.isFinite(size));
  if (failed < 0) return readings;
  if (actual[failed].im * first > ESSENTIAL_HEIGHT) return readings.slice(0, failed);
  throw unsolved(actual[failed]);
}

/** Fixed weights between 1/2 and 3/2 in size, with no pattern that a mode could be orthogonal to. */
function mixtureOf(length: number): ComplexVector {
  return fromReal(Array.from({ length }, (_, i) => Math.sin((i + 1) ** 2)).map((wave) => wave + Math.sign(wave) / 2));
}

function unlocated(): InversionError {
  return new InversionError(
    'accuracy',
    'The singularities of the transform could not be located: it has a delay or very many poles, or its values are ' +
      'noisy. Pass them as the option `singularities`, or try a larger tolerance.',
  );
}
