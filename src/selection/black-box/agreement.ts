/**
 * The value of a black box as two unlike methods give it, after Abate and Whitt (1995). Their difference, with a
 * margin, is the error. It is evidence and not proof, which is why the notes say what was assumed.
 */
import { InversionError } from '../../errors';
import type { Complex } from '../../numbers/arithmetic';
import { logAdd } from '../../numbers/log-scale';
import { modulus } from '../../numbers/plane';
import { refine } from '../../refinement/driver';
import { GAP_MARGIN } from '../../refinement/margins';
import { type Attempt, effortFor } from '../../refinement/scheme';
import { distanceOf, sizeOf } from '../../refinement/sizes';
import type { Time } from '../estimate';
import { dehoog, euler } from '../named/lines';
import { heightOf } from '../named/plan';
import { gaverWynn, stehfest } from '../named/real-axis';
import { type MethodSum } from '../named/run';
import { type Box, disagreement, sumOn, problemOn } from './box';

/** A sample with its whole error, and the part of that which doubles cannot avoid. */
export interface Agreed extends MethodSum {
  readonly method: string;
  readonly noise: number;
}

/** Tuned: an error within this many bits of the noise is all that doubles can give. */
const NEAR_NOISE = 7;

export function agreed(method: string, value: MethodSum, ...checks: MethodSum[]): Agreed {
  const differences = checks.map((check) => distanceOf(value.value, check.value));
  const noise = logAdd(value.error, checks[0].error);
  return { ...value, method, noise, error: logAdd(Math.max(...differences) + GAP_MARGIN.unlike, noise) };
}

export const isAtNoise = ({ error, noise }: Agreed): boolean => error <= noise + NEAR_NOISE;
export const bitsOf = ({ value, error }: MethodSum): number => sizeOf(value) - error;

/** Tuned: methods that share fewer bits than this have not converged, and their difference says little. */
export const TRUSTED_BITS = { line: 13, axis: 5 };
/** Tuned: each retry doubles the accelerated terms, which a jump or kink before t calls for. */
const MOST_RUNS = 4;

/** The best of a sequence of runs. It ends at one that has `bits` good bits, or is as near its noise as can be. */
export function bestAgreed(
  bits: number,
  mostRuns: number,
  run: (level: number, best: Agreed | undefined, stalls: number) => Agreed | undefined,
): Agreed | undefined {
  return refine<Attempt & { found: Agreed }>({
    first: effortFor(bits),
    improvesBy: 'levels',
    mostRuns,
    run(_, { runs, best, stalls }) {
      const found = run(runs, best?.found, stalls);
      return (
        found && {
          found,
          error: found.error,
          tolerance: Math.max(sizeOf(found.value) - bits, found.noise + NEAR_NOISE),
        }
      );
    },
  }).best?.found;
}

/** Tuned: the longest period of a series is about this many times t. */
const LONGEST_PERIOD = 16;

/** log₂ of what aliasing adds where f grows after t: F there is a mean of f over one period. */
function aliasing(box: Box, t: number, decay: number): number {
  const s = 1 / (LONGEST_PERIOD * t);
  return Math.log2(s * modulus(box.at({ re: box.abscissa + s, im: 0 })) || 0) + (box.abscissa * t - decay) * Math.LOG2E;
}

/** De Hoog's continued fraction against Euler summation on another line, which goes twice as high. */
export function onLine(box: Box, found: readonly Complex[], time: Time, decay: number, bits: number): Agreed {
  const scaling = { latest: time.value };
  const problem = problemOn(box, found, time.value, decay);
  const higher = { ...problem, points: [{ re: 0, im: 2 * heightOf(problem), multiplicity: 0 }] };
  const best = bestAgreed(bits, MOST_RUNS, (level, soFar, stalls) => {
    if (stalls > 0 && soFar && bitsOf(soFar) > TRUSTED_BITS.line) return undefined;
    const stretch = 2 ** level;
    const check = sumOn(box, euler.plan({ ...higher, stretch }, decay + 1), scaling)(time);
    const pair = agreed('dehoog', sumOn(box, dehoog.plan({ ...problem, stretch }, decay), scaling)(time), check);
    return { ...pair, noise: logAdd(pair.noise, aliasing(box, time.value, decay)) };
  });
  if (best && (isAtNoise(best) || bitsOf(best) > TRUSTED_BITS.line)) return best;
  throw disagreement(
    'dehoog',
    'euler',
    'f may jump near t, or the values or the abscissa may be inaccurate. A formula would do better.',
  );
}

/** Tuned: in doubles, rounding overtakes Stehfest's sum past 16 terms and the ρ algorithm past 7 functionals. */
const AXIS_NODES = { stehfest: [16, 14], gaver: 14 };

function axisAgreement(box: Box, time: Time): Agreed {
  const problem = problemOn(box, [], time.value, 0);
  const plans = [
    ...AXIS_NODES.stehfest.map((N) => stehfest.classical(problem, N)),
    gaverWynn.classical(problem, AXIS_NODES.gaver),
  ];
  const [value, ...checks] = plans.map((plan) => sumOn(box, plan, { latest: time.value })(time));
  return agreed('stehfest', value, ...checks);
}

/** Tuned: these sums follow an oscillation up to about this ωt, and then lose sight of it. */
const VISIBLE_HEIGHT = 4;
/** Tuned: an oscillation that is out of sight at t shows as a disagreement at one of this many earlier octaves. */
const EARLIER_OCTAVES = 16;
/** Tuned: it must be this many bits below the largest value of f to pass for mere inaccuracy. */
const CALM_BITS = 4;

function oscillates(box: Box, time: Time): boolean {
  if (box.singularities) return heightOf(problemOn(box, [], time.value, AXIS_NODES.gaver)) > VISIBLE_HEIGHT;
  const undamped = Array.from({ length: EARLIER_OCTAVES + 1 }, (_, k) => {
    const t = time.value / 2 ** k;
    const { value, error } = axisAgreement(box, { ...time, value: t, in: (A) => A.shift(time.in(A), -k) });
    const growth = box.abscissa * t * Math.LOG2E;
    return { size: sizeOf(value) - growth, error: error - growth };
  });
  // An original that is singular at 0 is large early on, which must not excuse a later disagreement.
  return undamped.some(
    ({ error }, k) => k > 0 && error > Math.max(...undamped.slice(0, k + 3).map(({ size }) => size)) - CALM_BITS,
  );
}

/** Stehfest's sum against a shorter one and against Gaver-Wynn, all on the same values. */
export function onAxis(box: Box, time: Time): Agreed {
  const advice =
    'Values on the real axis in doubles suit only a smooth f that does not oscillate. Give { evaluate } or a formula.';
  const result = axisAgreement(box, time);
  if (!(bitsOf(result) > TRUSTED_BITS.axis)) throw disagreement('stehfest', 'gaver-wynn', advice);
  if (oscillates(box, time)) {
    throw new InversionError('accuracy', `f seems to oscillate or jump before this time. ${advice}`);
  }
  return result;
}
