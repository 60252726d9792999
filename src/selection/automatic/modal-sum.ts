/**
 * Inverts a transform with endless rows of poles by summing their residues, which fall off only like a power. What the
 * poles past the last add is not bounded. It is estimated from the last three octaves, and from samples far beyond.
 */
import { type Modes, modesOf } from '../../analysis/modes';
import type { Part } from '../../analysis/part';
import { type Batch, type Row, batchLength, irregularRow } from '../../analysis/zeros/row';
import { evaluationCost } from '../../formula/cost';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { arithmeticFor } from '../../numbers/choose';
import { double } from '../../numbers/double';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { Cache, Slot } from '../../numbers/memoize';
import { modulus } from '../../numbers/plane';
import { accepted } from '../../refinement/driver';
import { type Attempt, effortFor } from '../../refinement/scheme';
import { TooMuchWork } from '../../work';
import { type Estimate, type Goal, type Time, searchDepth } from '../estimate';
import { unlessRefused } from '../explained';
import { byContours } from './contours';

/** Tuned: the tail is taken to be this many bits above its trend, which must fall by that many bits in each octave. */
const [TAIL_MARGIN, LEAST_FALL] = [0.3, 0.5];
/** Tuned: the trend is first read from this many poles. */
const LEAST_POLES = 128;
/** Derived: the error of pole n is kept below 2^−this/n of the tolerance, so that a million of them add up to little. */
const ROUNDING_SHARE_BITS = 8;
/** Tuned: the bits that a residue and its phase lose to rounding. */
const TERM_ROUNDING_BITS = 7;
/** Tuned: the head, which is all but the rows' later poles, is found to this many bits past the rows. */
const HEAD_BITS = 8;
/** Tuned: past this many poles, a last digit that is in doubt is not worth several times as many. */
const MANY_POLES = 10_000;
/** Tuned: the search for the rows is tried this often, each time reaching that many times further left. */
const [MOST_FLOORS, FLOOR_GROWTH] = [5, 12];
/** Measured: finding a pole and adding its term costs as much as this many values of F. */
const EVALUATIONS_PER_POLE = 2;
/** Tuned: the search is made this many times as wide in turn, until the head's contours fit into it. */
const SEARCH_FACTORS = [1, 4, 16];
const MOST_RUNS = 4;

/** `mass` is log₂ of the sum of the terms' moduli. */
interface Sum extends Bounded<Binary> {
  readonly mass: number;
}

function sumBatch<T>(A: Arithmetic<T>, { modes }: Batch<T>, time: Time): Sum {
  const [t, logT] = [time.in(A), Math.log2(time.value)];
  let [total, error, mass] = [A.zero, -Infinity, -Infinity];
  for (const { pole, residue } of modes) {
    const wave = A.exp(A.mul(pole.value, t));
    const size = logAdd(A.log2Abs(residue.value), residue.error) + A.log2Abs(wave);
    const phaseError = logAdd(pole.error, A.log2Abs(pole.value) + 3 - A.bits) + logT;
    total = A.add(total, A.mul(residue.value, wave));
    error = logAdd(error, logAdd(residue.error + A.log2Abs(wave), size + phaseError));
    mass = logAdd(mass, size);
  }
  return { value: A.toBinary(total), error: logAdd(error, mass + Math.log2(modes.length) + 3 - A.bits), mass };
}

/** Derived: a batch is an eighth of the poles before it, so that this many make about an octave. */
const BATCHES_PER_OCTAVE = 6;

/** log₂ of what the terms after the last add, and the bits by which that falls in each octave. */
function trendOf(batches: readonly Sum[]): { tail: number; fall: number } {
  const [earliest, middle, latest] = [3, 2, 1].map((back) =>
    batches
      .slice(-back * BATCHES_PER_OCTAVE)
      .slice(0, BATCHES_PER_OCTAVE)
      .reduce((total, { mass }) => logAdd(total, mass), -Infinity),
  );
  const fall = Math.min(earliest - middle, middle - latest);
  return { tail: fall > LEAST_FALL ? latest - Math.log2(2 ** fall - 1) + TAIL_MARGIN : Infinity, fall };
}

/** Tuned: the samples count from this many times the height of the last pole. Below that, the trend is the closer estimate. */
const FAR_FACTOR = 8;

/** log₂ of what the samples show far above a height; infinite if the last of them do not fall. */
function farTail(row: Row, height: number, t: number): number {
  const masses = row
    .farStretches()
    .filter((stretch) => stretch.height > FAR_FACTOR * height)
    .map(({ mass, re }) => mass + re * t * Math.LOG2E);
  const [earlier, latest] = [masses.slice(-8, -4), masses.slice(-4)].map((part) => Math.max(...part));
  return latest < earlier - 1 || row.farStretches().at(-1)?.isLost ? masses.reduce(logAdd, latest + 1) : Infinity;
}

const tooManyModes = (): TooMuchWork =>
  new TooMuchWork(
    'F has poles without end beside the imaginary axis, and their sum converges too slowly for the limit on work.',
    'Add damping that grows with the frequency, or invert an integral of f.',
  );

/** The sum over a row's poles past those that are listed, to within 2^tolerance. */
function sumRow(row: Row, time: Time, tolerance: number, goal: Goal): Bounded<Binary> & { count: number } {
  const { arithmetic, work } = goal;
  const costOf = (A: Arithmetic<unknown>): number => EVALUATIONS_PER_POLE * evaluationCost(row.program, A);
  const sums: Sum[] = [];
  let [count, last]: [number, readonly Complex[]] = [row.listed.length, row.listed.slice(-3)];
  // Until a batch has shown the size of the terms, they are taken to be as large as the value.
  for (let relative = goal.bits + HEAD_BITS, tail = Infinity; !(tail < tolerance - TAIL_MARGIN);) {
    const length = batchLength(count);
    const bits = relative + Math.log2(modulus(last[2]) * time.value + count) + TERM_ROUNDING_BITS;
    const A = arithmeticFor(arithmetic === 'auto' && bits <= double.bits ? 'double' : arithmetic, bits);
    work.spend(length * costOf(A));
    const batch = row.batch(A, count, last);
    const sum = sumBatch(A, batch, time);
    const allowed = tolerance - ROUNDING_SHARE_BITS + Math.log2(length / count);
    const isRough = sum.error > allowed + TERM_ROUNDING_BITS / 2 && A.bits >= bits && sum.error < Infinity;
    relative = isRough ? A.bits + sum.error - allowed : sum.mass - allowed;
    if (isRough) continue;
    [count, last] = [count + length, batch.last];
    sums.push(sum);
    if (count < LEAST_POLES || sums.length < 3 * BATCHES_PER_OCTAVE) continue;
    const trend = trendOf(sums);
    tail = trend.tail < tolerance ? logAdd(trend.tail, farTail(row, Math.abs(last[2].im), time.value)) : trend.tail;
    const needed = tail < Infinity ? count * 2 ** ((tail - tolerance) / trend.fall) : count ** 2 / LEAST_POLES;
    if (tail === Infinity && count > 16 * LEAST_POLES) throw tooManyModes();
    if (!work.affords((needed - count) * costOf(double))) throw tooManyModes();
    if (tail < tolerance - TAIL_MARGIN) sums.push({ value: binary(64).zero, error: tail, mass: tail });
  }
  if (!row.isComplete(count, last)) throw irregularRow();
  const mass = sums.reduce((total, sum) => logAdd(total, sum.mass), -Infinity);
  const B = binary(Math.max(64, Math.ceil(mass - tolerance) + 32));
  const value = sums.reduce((total, sum) => B.add(total, sum.value), B.zero);
  return { value, error: sums.reduce((total, sum) => logAdd(total, sum.error), -Infinity), count };
}

const known = new Slot<Part, Cache<number, Modes | undefined>>();

/** A head that reaches `depth` past the rightmost singularity at time t. */
function modesFor(part: Part, t: number, depth: number): Modes | undefined {
  const byFloor = known.of(part, () => new Cache());
  for (let left = depth / t, round = 0; round < MOST_FLOORS; round++) {
    const floor = -(2 ** Math.ceil(Math.log2(left)));
    const modes = byFloor.of(floor, () => modesOf(part, floor, t));
    const abscissa = Math.min(0, modes?.head.survey(t).singularities[0].re ?? 0);
    if (modes && (abscissa - floor) * t >= depth) return modes;
    // A damped row may lie left of the floor.
    left = modes ? depth / t - abscissa : FLOOR_GROWTH * left;
  }
  return undefined;
}

const headOf = (modes: Modes, time: Time, goal: Goal, bits: number): Estimate =>
  byContours(modes.head, time, { ...goal, bits: bits + HEAD_BITS, shared: undefined });

/** The rows are summed to `accuracy` bits of the head, which is too few where they cancel it. */
function sumOverModes(modes: Modes, time: Time, goal: Goal, first: Estimate): Estimate {
  const A = binary(Math.ceil(2 * goal.bits) + 64);
  const found = accepted<Attempt & { estimate: Estimate }>({
    first: effortFor(goal.bits),
    mostRuns: MOST_RUNS,
    spareBits: 1,
    run({ accuracy }, { last }) {
      const head = last ? headOf(modes, time, goal, accuracy) : first;
      if (head.vanishes) return undefined;
      // For a real F, each row stands for its mirror image too.
      const doubling = head.real ? 1 : 0;
      const tolerance = A.log2Abs(head.value) - accuracy - Math.log2(modes.rows.length) - doubling - TAIL_MARGIN;
      const sums = modes.rows.map((row) => sumRow(row, time, tolerance, goal));
      const value = sums.reduce(
        (total, sum) => A.add(total, head.real ? A.shift(A.re(sum.value), 1) : sum.value),
        head.value,
      );
      const error = sums.reduce((total, sum) => logAdd(total, sum.error + doubling), head.error);
      const poles = sums.reduce((total, { count }) => total + count, 0);
      const estimate = {
        ...head,
        value,
        error,
        method: 'residues',
        evaluations: head.evaluations + poles,
        parameters: { ...head.parameters, poles },
        notes: [...head.notes, `${poles} modes were summed; the later ones are taken to fall off as these do`],
        isDear: poles > MANY_POLES,
      };
      return { error, size: A.log2Abs(value), tolerance: A.log2Abs(value) - goal.bits, estimate };
    },
  });
  if (!found) throw tooManyModes();
  return found.estimate;
}

/** Undefined where F has no such rows. */
export function byModes(part: Part, time: Time, goal: Goal): Estimate | undefined {
  // Enclosures cannot bound F along the imaginary axis where poles come ever closer to it.
  if (!part.growth?.mayOscillate || part.exterior.sides.every((side) => part.exterior.isTameRightOf(0, side)))
    return undefined;
  const depth = searchDepth(goal);
  for (const factor of SEARCH_FACTORS) {
    const modes = modesFor(part, time.value, factor * depth);
    if (!modes) return undefined;
    const fits = unlessRefused(() => headOf(modes, time, goal, goal.bits));
    if (fits) return sumOverModes(modes, time, goal, fits);
  }
  return undefined;
}
