/** One delayed term of a transform, weight·e^(−delay·s)·part, and what it adds to f. */
import type { Onset } from '../analysis/infinity/onset';
import type { Part } from '../analysis/part';
import { InversionError } from '../errors';
import { ONE, coefficientOf, factorsOf, mul, power, product } from '../formula/algebra';
import { constantValue, isRealConstant } from '../formula/constants';
import { type Expression, constant } from '../formula/expression';
import { LIMITS } from '../limits';
import { binary } from '../numbers/binary';
import { logAdd } from '../numbers/log-scale';
import type { Summand } from './combine';
import { type Estimate, type Instant, type Inverter, ZERO_ESTIMATE, timeOf } from './estimate';
import { withFaintest } from './faintest';
import { brief } from './notes';

export interface Piece {
  /** An exact constant, and its value as a double. */
  readonly delay: Expression;
  readonly at: number;
  readonly weight: Expression;
  readonly part: Part;
  readonly impulses: Onset['impulses'];
}

/** Takes a real constant factor off, so that terms which differ only by it can share one analysis. */
export function withoutRealWeight(x: Expression): [weight: Expression, rest: Expression] {
  const powers = factorsOf(x).map(({ base, exponent }) => power(base, exponent));
  const weight = product([constant(coefficientOf(x)), ...powers.filter(({ variables }) => variables === 0)]);
  return isRealConstant(weight) ? [weight, product(powers.filter(({ variables }) => variables !== 0))] : [ONE, x];
}

function weighted(estimate: Estimate, weight: Expression, bits: number): Estimate {
  if (weight.id === ONE.id) return estimate;
  const A = binary(32 * Math.ceil(bits / 32 + 1));
  const factor = constantValue(weight, A.bits);
  const [value, size] = [A.mul(estimate.value, factor), A.log2Abs(factor)];
  const unweighted = estimate.faintest;
  const faintest = unweighted && ((): number => unweighted() + size);
  return { ...estimate, value, error: logAdd(estimate.error + size, A.log2Abs(value) + 3 - A.bits), faintest };
}

/** The piece at the very time it starts: its limit from the right. */
export function atStart({ at, weight, part, impulses }: Piece): Summand {
  const { value } = part.onset;
  const where = `t = ${brief(at)}`;
  if (impulses.length > 0) throw new InversionError('singular', `f has an impulse at ${where}. Ask for a later time.`);
  if (value === 'unbounded')
    throw new InversionError('singular', `f has no finite limit at ${where}. Ask for a later time.`);
  if (value === 'unknown')
    throw new InversionError('accuracy', `The limit of f at ${where} cannot be found. Ask for a slightly later time.`);
  const limit = mul(weight, value);
  return ({ bits }) => {
    const result = constantValue(limit, bits + 16);
    const notes = [`the value at ${where} is the limit from the right`];
    return {
      ...ZERO_ESTIMATE,
      value: result,
      error: binary(64).log2Abs(result) - bits - 12,
      real: isRealConstant(limit),
      notes,
      faintest: () => Infinity,
    };
  };
}

/** The piece at a time after its start. */
export function afterStart({ delay, at, weight, part }: Piece, t: Instant, inverter: Inverter): Summand {
  const time = timeOf(t, delay);
  if (!(time.value >= 1 / LIMITS.magnitude))
    throw new InversionError('limit', `t is less than ${1 / LIMITS.magnitude} past the start of a term.`);
  return (goal) => {
    const interval =
      goal.interval && ([Math.max(goal.interval[0] - at, 0) || time.value, goal.interval[1] - at] as const);
    const estimate = withFaintest(inverter)(part, time, interval && at > 0 ? { ...goal, interval } : goal);
    return weighted(estimate, weight, goal.bits);
  };
}
