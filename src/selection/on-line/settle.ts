/**
 * Runs a rule in pairs with different parameters until the two agree. A pair that does not is followed by one with
 * more bits, if rounding is to blame, or else with a higher accuracy, which is what a small value needs. Where that
 * does not help the original has a kink nearby, and the nodes are doubled instead.
 */
import { InversionError } from '../../errors';
import type { Arithmetic, ArithmeticName, Binary } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { doubleDouble } from '../../numbers/double-double';
import { BITS_PER_DIGIT, type Bounded, logAdd } from '../../numbers/log-scale';
import { TooMuchWork } from '../../work';
import type { Estimate } from '../estimate';
import type { Effort } from './axis';

/** One run's values. Their errors are from rounding alone. */
export interface Run {
  readonly values: readonly Bounded<Binary>[];
  /** log₂ of the size of the terms summed, less the magnification. */
  readonly mass: number;
  readonly real: boolean;
  /** log₂ of a bound on what the run leaves out that no second run would show. */
  readonly neglected?: number;
  /** The values tend to 0 as a variable goes to infinity. */
  readonly vanishes?: boolean;
  readonly notes: readonly string[];
  readonly evaluations: number;
  readonly parameters: Readonly<Record<string, number>>;
}

/** Undefined where the run would cost too much. */
export type Runner = (effort: Effort) => Run | undefined;

export interface Aim {
  /** Relative bits wanted of each value. */
  readonly accuracy: number;
  /** Whether a variable goes to infinity, so that the values may tend to 0 or to infinity with it. */
  readonly isLimit?: boolean;
  /** Whether the rule gains from more nodes alone, as a Laguerre series does. */
  readonly wantsNodes?: boolean;
  /** Give up on values that are far off, as there are other ways to them. */
  readonly isTrial?: boolean;
  /** Stop once this share of the values is good. */
  readonly share?: number;
}

/**
 * The gap between two runs counts this many bits larger, since their errors may be alike. Once the nodes had to be
 * doubled the rule converges slowly, so that both runs err by as much, and agree by chance more often.
 */
const [GAP_MARGIN, SLOW_GAP_MARGIN] = [6, 11];
/** The first run aims this far past the goal, for that margin and a value somewhat below its neighbours. */
const HEADROOM = 14;
/** A value may be this many bits below the terms without needing more accuracy. */
const SPARE_BITS = 6;
const CHECK_BITS = 6;
/** A mass that changes by this many bits as s moves out goes to 0 or to infinity. */
const DRIFT = 12;
const MOST_ROUNDS = 12;
/** Rounding in the sums, and the conditioning of an ordinary formula. */
const GUARD_BITS = 10;

const sizeOf = (x: Binary): number => binary(0).log2Abs(x);
/** The bits by which a value misses its goal. */
export const shortfall = ({ value, error }: Bounded<Binary>, accuracy: number): number =>
  error === -Infinity ? -Infinity : error - sizeOf(value) + accuracy;

export const workingBits = ({ accuracy, extraBits }: Effort, magnification: number): number =>
  accuracy + magnification + GUARD_BITS + extraBits;

/** The shortest period of a Fourier series, in latest times, that keeps `lines` of them within a hardware format. */
export function periodsFor(name: ArithmeticName, effort: Effort, lines: number): number {
  if (name === 'double') return 12;
  const needed = (lines * effort.accuracy) / (doubleDouble.bits - 1 - workingBits(effort, 0));
  return name === 'auto' && needed > 2 && needed < 5 ? needed : 2;
}

/** Microseconds for one operation, roughly, which is what budgets are counted in. */
export const operationCost = ({ name, bits }: Arithmetic<unknown>): number =>
  name === 'binary' ? 0.4 + (bits / 500) ** 1.7 : name === 'decimal' ? 5 + (bits / 100) ** 1.7 : 0.08;
/** The most that one run may cost. Doubling the nodes may be in vain, so it gets less than a first try. */
export const budgetFor = ({ stretch }: Effort): number => (stretch === 1 ? 15e6 : 3e6);

function compare(
  first: Bounded<Binary>,
  second: Bounded<Binary>,
  margin: number,
  neglected = -Infinity,
): Bounded<Binary> {
  const gap = sizeOf(binary(64).sub(first.value, second.value));
  const isRounding = gap <= logAdd(first.error, second.error);
  return {
    value: second.value,
    error:
      first.error === Infinity ? Infinity : logAdd(logAdd(second.error, neglected), gap + (isRounding ? 0 : margin)),
  };
}

function limitOf(first: Run, second: Run, accuracy: number): Run | undefined {
  if (second.mass > first.mass + DRIFT && second.values.every((x) => shortfall(x, DRIFT) < 0)) {
    throw new InversionError(
      'singular',
      'The original is unbounded, or has an impulse, at time 0. Ask for a later time.',
    );
  }
  if (!(second.mass <= first.mass - DRIFT) || first.mass === Infinity) return undefined;
  const error = Math.max(second.mass, -4 * accuracy);
  return {
    ...second,
    vanishes: true,
    values: second.values.map(() => ({ value: binary(0).zero, error: Math.min(error, -accuracy - 8) })),
  };
}

/** The best values that the budget allows, with their whole errors; undefined if it allows no pair at all. */
export function settle(run: Runner, { accuracy, isLimit, wantsNodes, isTrial, share = 1 }: Aim): Run | undefined {
  let effort: Effort = { accuracy: accuracy + HEADROOM, stretch: 1, extraBits: 0, check: false };
  let best: Run | undefined;
  /** The worst error before the accuracy was last raised, and by how much it was. */
  let raised: { error: number; by: number } | undefined;
  /** The worst errors when bits, and when nodes, were last added. */
  let [rounding, before] = [Infinity, Infinity];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const second = run({ ...effort, accuracy: effort.accuracy + CHECK_BITS, check: true });
    const first = second && run(effort);
    if (!first || !second) break;
    const evaluations = (best?.evaluations ?? 0) + first.evaluations + second.evaluations;
    const limit = isLimit && limitOf(first, second, accuracy);
    if (limit) return { ...limit, evaluations };
    const margin = effort.stretch === 1 ? GAP_MARGIN : SLOW_GAP_MARGIN;
    const compared = second.values.map((x, k) => compare(first.values[k], x, margin, second.neglected));
    const values = compared.map((x, k) => (best && best.values[k].error < x.error ? best.values[k] : x));
    best = { ...second, values, evaluations };
    const open = values.flatMap((x, k) => (shortfall(x, accuracy) <= 0 ? [] : [k]));
    if (open.length <= (1 - share) * values.length) break;
    // Doubling the nodes doubles the bits of a series that converges geometrically.
    if (isTrial && open.filter((k) => shortfall(values[k], accuracy / 3) > 0).length > values.length / 2) break;
    if (isTrial && round > 0 && open.length > values.length / 2) break;
    const worst = open.reduce((a, b) => (shortfall(compared[b], accuracy) > shortfall(compared[a], accuracy) ? b : a));
    const { error } = compared[worst];
    const missing = shortfall(compared[worst], accuracy);
    const by = Math.ceil(missing < accuracy ? missing + HEADROOM : effort.accuracy);
    if (Math.max(first.values[worst].error, second.values[worst].error) > error - 2 && error < Infinity) {
      // What more bits do not lessen is noise in the data.
      if (error > rounding - 1) break;
      rounding = error;
      effort = { ...effort, extraBits: 2 * effort.extraBits + by };
    } else if (wantsNodes && error < Infinity) {
      // What the value is smaller than the terms takes accuracy, and the rest takes nodes.
      const smallness = Math.min(second.mass - sizeOf(compared[worst].value), 4 * accuracy);
      const needed = Math.max(effort.accuracy, accuracy + HEADROOM + smallness - SPARE_BITS);
      const isNear = effort.stretch > 2 && missing < accuracy / 4;
      const stretch = effort.stretch * (needed > effort.accuracy + SPARE_BITS ? 1 : isNear ? 1.5 : 2);
      const isSlow = effort.isSlow || (effort.stretch > 1 && error > before - SPARE_BITS);
      effort = isSlow
        ? { ...effort, isSlow, accuracy: accuracy + HEADROOM + 2 * SPARE_BITS, stretch: 2 * effort.stretch }
        : { ...effort, accuracy: needed + SPARE_BITS, stretch };
      before = error;
    } else if (error === Infinity || (raised && error > raised.error - raised.by / 2)) {
      effort = {
        ...effort,
        accuracy: effort.accuracy - (raised?.by ?? 0) + SLOW_GAP_MARGIN - GAP_MARGIN,
        stretch: 2 * effort.stretch,
      };
      raised = undefined;
    } else {
      effort = { ...effort, accuracy: effort.accuracy + by };
      raised = { error, by };
    }
  }
  return best;
}

export const isSettled = (run: Run, index: number, accuracy: number): boolean =>
  run.vanishes || shortfall(run.values[index], accuracy) <= 0;

/** Value `index` as it stands, with its share of the evaluations. */
export function valueOf(
  { values, real, vanishes, evaluations, parameters, notes }: Run,
  index: number,
  method: string,
): Estimate {
  const { value, error } = values[index];
  return {
    value,
    error,
    real,
    vanishes,
    method,
    evaluations: Math.ceil(evaluations / values.length),
    parameters,
    notes,
  };
}

/** The same if it meets the accuracy, and otherwise a refusal that says how far the run got. */
export function estimateOf(run: Run | undefined, index: number, method: string, accuracy: number): Estimate {
  if (!run) throw new TooMuchWork('This value needs more work than the limit allows.', 'Ask for an earlier time.');
  if (isSettled(run, index, accuracy)) return valueOf(run, index, method);
  const digits = Math.floor(-shortfall(run.values[index], 1) / BITS_PER_DIGIT);
  const causes = 'f may have a kink or a jump close to this time';
  throw new InversionError(
    'accuracy',
    digits > 0
      ? `Only about ${digits} digits could be confirmed: ${causes}. Ask for fewer digits.`
      : 'The value could not be told from zero, or f has a jump close to this time. Try another time.',
  );
}
