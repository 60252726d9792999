/** The one decision on what a run that fell short needs next: more working bits, a higher accuracy or more nodes. */
import { nextBits } from '../numbers/precision';
import { isLost } from '../numbers/log-scale';
import { GAP_MARGIN } from './margins';
import type { Attempt, Effort, Traits } from './scheme';

/** Tuned: rounding is to blame for an error that it comes within this many bits of. */
const BLAME_BITS = 3;
/** Tuned: working bits rise with the accuracy only so far as to keep rounding this many bits below the aim. */
const ROUNDING_ROOM = 8;
/** Tuned: a run gains at least this share of the bits that it aims to gain, or it is pushed as if it did. */
const SLOWEST_RATE = 0.3;
/** Tuned: one step adds at most this many times the bits that the run had. */
const LARGEST_STEP = 3;
/** Tuned: the first effort has room for a value that is this many bits smaller than its terms. */
const SMALLNESS_ROOM = 6;
/** Tuned: once the nodes have been doubled twice, a run that lacks less than this share of its bits gets half as many more. */
const NEARLY_THERE = 1 / 5;

/** What the driver did before a run, so that the run shows what it was worth. */
export interface Step {
  readonly effort: Effort;
  readonly raised: 'precision' | 'accuracy' | 'nodes';
  /** The bits that the step was meant to gain, and the error or the rounding that it started from. */
  readonly bits: number;
  readonly from: number;
}

/** A run that fell short, with what led to it. */
export interface Shortfall {
  readonly attempt: Attempt;
  readonly effort: Effort;
  readonly step: Step | undefined;
  readonly hasStalled: boolean;
  readonly traits: Omit<Traits<Attempt>, 'passesAudit'>;
}

/** The bits to gain, for a run that had `bits`: those that are missing, or as many again if the value is lost. */
function bitsToGain({ attempt, traits }: Shortfall, bits: number): number {
  const { error, tolerance, size, decisiveError = -Infinity } = attempt;
  if (size === undefined || !isLost({ size, error })) {
    return Math.min(nextBits(bits, Math.max(0, error - tolerance), traits.spareBits) - bits, LARGEST_STEP * bits);
  }
  const wanted = size > -Infinity ? size - tolerance : bits / 2;
  return Math.min(nextBits(bits, Infinity) - bits, Math.max(wanted, error - decisiveError) || bits);
}

function morePrecision(shortfall: Shortfall, isFruitless: boolean): Step {
  const { attempt, effort } = shortfall;
  // A back end's precision rises in steps, so a small rise may have changed nothing.
  const bits = isFruitless ? effort.precision : bitsToGain(shortfall, effort.precision);
  const { rounding: from = -Infinity } = attempt;
  return { effort: { ...effort, precision: effort.precision + bits }, raised: 'precision', bits, from };
}

function withAccuracy(effort: Effort, accuracy: number, { rounding = -Infinity }: Attempt, aim: number): Effort {
  const needed = Math.min(accuracy - effort.accuracy, rounding - aim + ROUNDING_ROOM);
  return { ...effort, accuracy, precision: effort.precision + (needed > 0 ? needed : 0) };
}

/** Aims past the shortfall by as much as the scheme has proved slower than its model. */
function moreAccuracy(shortfall: Shortfall): Step {
  const { attempt, effort, step, hasStalled } = shortfall;
  const { error } = attempt;
  const gain = bitsToGain(shortfall, effort.accuracy);
  const rate = step?.raised === 'accuracy' ? (step.from - error) / step.bits : 1;
  const bits = Math.min(
    gain / (rate > SLOWEST_RATE ? Math.min(rate, 1) : SLOWEST_RATE),
    Math.max(gain, effort.accuracy),
  );
  const next = withAccuracy(effort, effort.accuracy + bits, attempt, error - gain);
  // A stall may be due to rounding that the run cannot see, as in a continued fraction.
  const isSuspect = hasStalled && step?.raised === 'accuracy';
  const precision = isSuspect ? Math.max(next.precision, next.accuracy + effort.accuracy) : next.precision;
  return { effort: { ...next, precision }, raised: 'accuracy', bits, from: error };
}

/** Where a higher accuracy has not gained half its bits, it is taken back and the nodes are doubled. */
function accuracyOrNodes(shortfall: Shortfall): Step {
  const { attempt, effort, step } = shortfall;
  const tried = step?.raised === 'accuracy' ? step.bits : 0;
  const hasFailed = attempt.error === Infinity || (step && tried > 0 && attempt.error > step.from - tried / 2);
  if (!hasFailed) return moreAccuracy({ ...shortfall, step: undefined, hasStalled: false });
  const accuracy = effort.accuracy - tried + GAP_MARGIN.slow - GAP_MARGIN.alike;
  const next = { ...effort, accuracy, precision: Math.max(effort.precision, accuracy), stretch: 2 * effort.stretch };
  return { effort: next, raised: 'nodes', bits: 0, from: attempt.error };
}

function moreNodes({ attempt, effort, step, traits: { first } }: Shortfall): Step {
  const { error, tolerance, size = 0, mass = size } = attempt;
  const isSlow =
    effort.isSlow || (effort.stretch > 1 && step?.raised === 'nodes' && error > step.from - SMALLNESS_ROOM);
  const smallness = Math.min(mass - size, LARGEST_STEP * first.accuracy) || 0;
  const needed = isSlow
    ? first.accuracy + SMALLNESS_ROOM
    : Math.max(effort.accuracy, first.accuracy + smallness - SMALLNESS_ROOM);
  const isNear = effort.stretch > 2 && error - tolerance < NEARLY_THERE * first.accuracy;
  const factor = isSlow ? 2 : needed > effort.accuracy + SMALLNESS_ROOM ? 1 : isNear ? 1.5 : 2;
  const accuracy = needed + SMALLNESS_ROOM;
  const precision = accuracy + Math.max(0, effort.precision - effort.accuracy);
  return {
    effort: { accuracy, precision, stretch: factor * effort.stretch, isSlow },
    raised: 'nodes',
    bits: 0,
    from: error,
  };
}

/** The next step; undefined where rounding is to blame and more working bits cannot remove it. */
export function nextStep(shortfall: Shortfall): Step | undefined {
  const { attempt, effort, step } = shortfall;
  const { improvesBy = 'accuracy', bits } = shortfall.traits;
  const { error, tolerance, rounding = -Infinity } = attempt;
  if (rounding === Infinity || rounding > error - BLAME_BITS) {
    const isFruitless = step?.raised === 'precision' && !(rounding < step.from - 1);
    if (bits === 'fixed' ? rounding > tolerance : bits === 'noisy' && isFruitless) return undefined;
    if (bits !== 'fixed') return morePrecision(shortfall, isFruitless);
  }
  if (improvesBy === 'accuracy') return moreAccuracy(shortfall);
  if (improvesBy === 'levels') return { effort, raised: 'nodes', bits: 0, from: error };
  return improvesBy === 'nodes' && error < Infinity ? moreNodes(shortfall) : accuracyOrNodes(shortfall);
}
