/**
 * Locates the singularities of a transform that can only be sampled. Two contours that miss the same pole agree, so
 * something else must look for poles: the transform is sampled up a vertical line, at heights in geometric
 * progression, and a rational function is fitted to one mixture of its components. A fit with far fewer parameters
 * than samples has poles wherever the transform has singularities that matter, cuts and pseudospectra included.
 */
import { InversionError } from '../../errors';
import { unsolved } from '../contour-sum';
import { abscissaOf } from '../contour/region';
import type { Enclosure } from '../converge';
import { type Complex, type ComplexVector, fromReal, inner, modulus, norm, times, ZERO } from '../linear/vector';
import type { Work } from '../work';
import { type Finding, FIT_TARGET, genuinePoles } from './genuine-poles';
import { type Mode, pointsOfModes } from './modes';
import type { Sample } from './rational-fit';

type Interval = readonly [number, number];

/** The line lies this far right of the supposed abscissa, in units of 1/t. */
const CLEARANCE = 2;
/** The highest sample, in units of 1/t. No contour could enclose a pole that high. */
const HIGHEST = 1e7;
/** Above this height a formula may overflow, and the line just ends there. */
const ESSENTIAL_HEIGHT = 100;
/** The step in the logarithm of the height. A cut along the whole negative axis needs about this. */
const FIRST_STEP = 0.25;
const HALVINGS = 2;
/** Times that the line is moved right of the poles that it has found. */
const MAX_MOVES = 4;

export function* survey(interval: Interval, tolerance: number): Work<Enclosure> {
  const [first, last] = interval;
  const modes: Mode[] = [{ ...ZERO, weight: 1 }];
  for (let moves = 0; moves <= MAX_MOVES; moves++) {
    const abscissa = abscissaOf(modes);
    const { poles, noise } = yield* polesSeenFrom(abscissa, interval, tolerance);
    // The samples are of z·U(z), whose residues are z times those of U.
    modes.push(...poles.map((p) => ({
      re: abscissa + p.re / last,
      im: p.im / last,
      weight: p.residue / Math.max(1, modulus(p)),
    })));
    // Poles right of the line may hide others behind them.
    const settled = abscissaOf(modes) < abscissa + CLEARANCE / last;
    if (settled) return { points: pointsOfModes(modes, first, tolerance), noise };
  }
  throw unlocated();
}

/** The poles count from the abscissa, in units of 1/t. */
function* polesSeenFrom(abscissa: number, interval: Interval, tolerance: number): Work<Finding> {
  const [first, last] = interval;
  const top = Math.asinh((HIGHEST * last) / (CLEARANCE * first));
  const readings: Reading[] = [];
  for (let level = 0; level <= HALVINGS; level++) {
    // Each level's heights lie midway between those taken so far.
    const step = FIRST_STEP / 2 ** Math.max(0, level - 1);
    const offset = FIRST_STEP / 2 + (level === 0 ? 0 : step / 2);
    const heights = Array.from({ length: Math.ceil(top / step) }, (_, k) => CLEARANCE * Math.sinh(offset + k * step));
    readings.push(...(yield* read(heights.map((im) => ({ re: CLEARANCE, im })), abscissa, interval)));
    const scale = Math.max(...readings.filter(({ z }) => z.im * first < ESSENTIAL_HEIGHT * last).map(({ size }) => size));
    if (scale === 0) return { poles: [], noise: 0 };
    const samples = readings.map(({ z, value, size }): Sample => ({
      z,
      value: { re: value.re / scale, im: value.im / scale },
      scale: Math.max(1, size / scale),
    }));
    const finding = genuinePoles(samples, tolerance);
    if (finding) return finding;
  }
  throw unlocated();
}

/** z·U at a node z, which counts from the supposed abscissa in units of 1/t: one mixture of it, and its norm. */
interface Reading {
  readonly z: Complex;
  readonly value: Complex;
  readonly size: number;
}

function* read(nodes: readonly Complex[], abscissa: number, [first, last]: Interval): Work<Reading[]> {
  const actual = nodes.map((z) => ({ re: abscissa + z.re / last, im: z.im / last }));
  const solutions = yield { nodes: actual, accuracy: FIT_TARGET / 10, following: 0 };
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
