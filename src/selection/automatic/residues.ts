/**
 * The term that one pole adds to f. Its Laurent coefficients are found on two circles, compared, and kept for later
 * times.
 */
import type { Sampler } from '../../analysis/sampler';
import type { Singularity } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { evaluationCost } from '../../formula/cost';
import { type Circle, principalPart, residueAt } from '../../methods/laurent';
import type { Arithmetic, Binary } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { convert } from '../../numbers/elementary';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { Slot } from '../../numbers/memoize';
import { modulus, nearest } from '../../numbers/plane';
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

const GUARD_BITS = 10;
/** Hardware doubles have no bits to spare for a small circle, so they take many points on a wide one. */
const DOUBLE_POINTS = 32;

/** Parts can share a singularity, so each function has its own table. */
const tables = new Slot<Sampler, Map<Singularity, Expansion>>();

const locate = (pole: Singularity, bits: number): Binary => (pole.locate as (bits: number) => Binary)(bits);

function expand({ sampler, singularities, locator }: Survey, pole: Singularity, bits: number, goal: Goal): Expansion {
  const { order } = pole;
  const points = 4 * Math.ceil(order / 2) + (goal.arithmetic === 'double' ? DOUBLE_POINTS : 0);
  const gap = nearest(
    pole,
    singularities.filter((p) => p !== pole && p.height < Infinity),
  );
  const room = Math.min(gap, 1024 * order * locator.resolution);
  const closeness = Math.ceil(bits / points) + (order > 1 ? 2 : 1);
  const scale = Math.floor(Math.log2(room)) - closeness;
  const angles = sampler.anglesAt({ re: pole.re, im: pole.im + Math.min(room * 2 ** -10, locator.resolution) });
  // The first coefficient is the smallest term on the circle.
  const sampleBits = bits + (order - 1) * (closeness + 1) + 4;

  let working = sampleBits + Math.max(0, Math.log2(modulus(pole)) - scale) + GUARD_BITS;
  for (let attempt = 0; ; attempt++) {
    const A = arithmeticFor(goal.arithmetic, working);
    const evaluator = sampler.evaluator(A);
    const F = (s: unknown): Bounded<unknown> => evaluator.evaluate([s], angles);
    goal.work.spend(2 * points * (evaluationCost(sampler.program, A) + order * productCost(A)));
    const circle: Circle<unknown> = { centre: A.fromBinary(locate(pole, A.bits)), scale, points };
    const trial = F(A.add(circle.centre, A.shift(A.one, scale)));
    const shortfall = trial.error - A.log2Abs(trial.value) + sampleBits;
    if (shortfall > 0 && attempt < 3 && A.name !== 'double') {
      working = A.bits + Math.min(shortfall + GUARD_BITS, A.bits);
      continue;
    }
    const [check, value] = [scale + 1, scale].map((size) => principalPart(A, F, { ...circle, scale: size }, order));
    const coefficients = value.map((c, j) => ({
      value: c.value,
      error: logAdd(c.error, A.log2Abs(A.sub(c.value, check[j].value))),
    }));
    return { bits, arithmetic: A, coefficients, evaluations: 2 * points + attempt + 1 };
  }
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
