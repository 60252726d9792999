/**
 * The term that one pole adds to f. Its Laurent coefficients are found on two circles, compared, and kept for later
 * times.
 */
import type { Sampler } from '../../analysis/sampler';
import type { Singularity } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { evaluationCost } from '../../formula/cost';
import { principalPart, residueAt } from '../../methods/laurent';
import type { Arithmetic, Binary } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { convert } from '../../numbers/elementary';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { Slot } from '../../numbers/memoize';
import { modulus, nearest } from '../../numbers/plane';
import { missingBits, withEnoughBits } from '../../numbers/precision';
import { productCost } from '../../work';
import type { Goal } from '../estimate';

interface Expansion {
  readonly bits: number;
  readonly evaluations: number;
  readonly arithmetic: Arithmetic<unknown>;
  readonly coefficients: readonly Bounded<unknown>[];
  /** The pole and the coefficients as the last sum needed them. */
  converted?: {
    readonly arithmetic: unknown;
    readonly pole: unknown;
    readonly coefficients: readonly Bounded<unknown>[];
  };
}

export interface Residue<T> extends Bounded<T> {
  readonly mass: number;
  readonly evaluations: number;
}

/**
 * Tuned: F on the circle is wanted to this many extra bits, and first worked out with that many more against
 * cancellation.
 */
const [SAMPLE_GUARD_BITS, CANCELLATION_GUARD_BITS] = [4, 10];
/** Tuned: where F cancels further, the precision rises at most this many times over. */
const MOST_RISE = 8;
/** Tuned: a neighbour counts as no further than this many resolutions for each order of the pole. */
const WIDEST_ROOM = 1024;
/** Tuned: the branches are read this share of the room above the pole, which may lie on a cut. */
const ABOVE_CUT = 2 ** -10;
/** Tuned: the points on each circle, for every two orders of the pole. */
const POINTS_PER_TWO_ORDERS = 4;
/** Tuned: hardware doubles have no bits to spare for a small circle, so they take many points on a wide one. */
const DOUBLE_POINTS = 32;

/** Parts can share a singularity, so each function has its own table. */
const tables = new Slot<Sampler, Map<Singularity, Expansion>>();

const locate = (pole: Singularity, bits: number): Binary => (pole.locate as (bits: number) => Binary)(bits);

function expand({ sampler, singularities, locator }: Survey, pole: Singularity, bits: number, goal: Goal): Expansion {
  const { order } = pole;
  const points = POINTS_PER_TWO_ORDERS * Math.ceil(order / 2) + (goal.arithmetic === 'double' ? DOUBLE_POINTS : 0);
  const gap = nearest(
    pole,
    singularities.filter((p) => p !== pole && p.height < Infinity),
  );
  const room = Math.min(gap, WIDEST_ROOM * order * locator.resolution);
  const closeness = Math.ceil(bits / points) + (order > 1 ? 2 : 1);
  const scale = Math.floor(Math.log2(room)) - closeness;
  const angles = sampler.anglesAt({ re: pole.re, im: pole.im + Math.min(ABOVE_CUT * room, locator.resolution) });
  // The first coefficient is the smallest term on the circle.
  const sampleBits = bits + (order - 1) * (closeness + 1) + SAMPLE_GUARD_BITS;

  const first = sampleBits + Math.max(0, Math.log2(modulus(pole)) - scale) + CANCELLATION_GUARD_BITS;
  let evaluations = 2 * points;
  const { A, F, centre } = withEnoughBits(first, MOST_RISE * first, (working) => {
    const A = arithmeticFor(goal.arithmetic, working);
    const evaluator = sampler.evaluator(A);
    const F = (s: unknown): Bounded<unknown> => evaluator.evaluate([s], angles);
    goal.work.spend(2 * points * (evaluationCost(sampler.program, A) + order * productCost(A)));
    const centre = A.fromBinary(locate(pole, A.bits));
    const { value, error } = F(A.add(centre, A.shift(A.one, scale)));
    evaluations++;
    const missing = A.name === 'double' ? 0 : missingBits(A.log2Abs(value), error, sampleBits);
    return { A, F, centre, missing, bits: A.bits };
  });
  const [check, found] = [scale + 1, scale].map((size) => principalPart(A, F, { centre, scale: size, points }, order));
  const coefficients = found.map(({ value, error }, j) => ({
    value,
    error: logAdd(error, A.log2Abs(A.sub(value, check[j].value))),
  }));
  return { bits, arithmetic: A, coefficients, evaluations };
}

/** The least that the residues at these poles will cost, so that a hopeless number of them is refused at once. */
export function leastResidueCost<T>(A: Arithmetic<T>, { sampler }: Survey, poles: readonly Singularity[]): number {
  const fresh = poles.filter((pole) => !tables.get(sampler)?.has(pole));
  return fresh.length * 2 * POINTS_PER_TWO_ORDERS * evaluationCost(sampler.program, A);
}

/** The residue of e^(st)·F(s) at an isolated pole, from coefficients good to about `bits`. */
export function residue<T>(
  A: Arithmetic<T>,
  survey: Survey,
  pole: Singularity,
  t: T,
  bits: number,
  goal: Goal,
): Residue<T> {
  const expansions = tables.get(survey.sampler) ?? new Map<Singularity, Expansion>();
  const known = expansions.get(pole);
  const expansion = known && known.bits >= bits ? known : expand(survey, pole, bits, goal);
  if (expansion !== known) tables.set(survey.sampler, expansions.set(pole, expansion));
  if (expansion.converted?.arithmetic !== A) {
    const from = expansion.arithmetic;
    const coefficients = expansion.coefficients.map(({ value, error }) => ({
      value: from === A ? value : convert(from, A, value),
      error,
    }));
    expansion.converted = { arithmetic: A, pole: A.fromBinary(locate(pole, A.bits)), coefficients };
  }
  goal.work.spend((pole.order + 10) * productCost(A));
  const { value, error, mass } = residueAt(
    A,
    expansion.converted.pole as T,
    expansion.converted.coefficients as Bounded<T>[],
    t,
  );
  return { value, error, mass, evaluations: expansion === known ? 0 : expansion.evaluations };
}
