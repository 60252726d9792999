/** What the inverters of a part are asked, and what they answer. */
import type { Part } from '../analysis/part';
import { InversionError } from '../errors';
import { ZERO, sub } from '../formula/algebra';
import { approximate, constantIn, inputBits } from '../formula/constants';
import { type Expression, constant } from '../formula/expression';
import type { Arithmetic, ArithmeticName, Complex } from '../numbers/arithmetic';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { type TimeSpan } from '../refinement/windows';
import type { Finding } from '../result';
import type { Work } from '../work';

/** An exact time. A part's own time, counted from its delay, is positive and may be irrational. */
export interface Time {
  readonly value: number;
  in<T>(A: Arithmetic<T>): T;
  /** The bits it takes to write it down. */
  literalBits(): number;
}

/** A time as the user gave it: a fraction, or a positive constant that is none, such as π/4. */
export type Instant = Rational | Expression;

export const expressionOf = (t: Instant): Expression => ('kind' in t ? t : constant(t));

export function timeOf(t: Instant, delay: Expression = ZERO): Time {
  if (delay.kind === 'constant' && !('kind' in t)) {
    const since = delay.value.n === 0n ? t : Q.sub(t, delay.value);
    return { value: Q.toNumber(since), in: (A) => A.fromRatio(since.n, since.d), literalBits: () => Q.height(since) };
  }
  const since = sub(expressionOf(t), delay);
  return { value: approximate(since).re, in: (A) => constantIn(A, since), literalBits: () => inputBits(since) };
}

/** A double as a time, for trials whose exact time does not matter. */
export const approximateTime = (value: number): Time => ({ value, in: (A) => A.of(value), literalBits: () => 0 });

export interface Goal {
  /** The error must be at most 2^−bits of the value. */
  readonly bits: number;
  readonly arithmetic: ArithmeticName;
  readonly work: Work;
  /**
   * The value is a term of a sum, which may not need it. One that stays lost far below its own contributions may then
   * come back as one that `vanishes`, with no claim but its error: the sum asks again if that is too large.
   */
  readonly isTerm?: boolean;
  /** The earliest and the latest of the part's times in this call, where it has several. */
  readonly interval?: TimeSpan;
  /** Tries a time from evaluations that it shares with others of its call. */
  readonly shared?: { estimate(part: Part, time: Time, goal: Goal): Estimate | undefined };
  /** The distance between those times, where they are equally spaced. */
  readonly step?: Rational;
}

/** Where F was used in the s-plane. */
export interface Footprint {
  readonly paths: Complex[][];
  readonly residues: Complex[];
}

/** A finding on its way to a Result. One that `vanishes` need not meet the goal. */
export interface Estimate extends Finding {
  /** For a term: log₂ of the smallest contribution that may be in it, or −∞ where that is unknown. */
  readonly faintest?: () => number;
  /** The value stands as it is, though it may miss the goal: the user fixed the nodes. */
  readonly final?: boolean;
  footprint?(): Footprint;
}

/** An exact zero that no method had to compute. */
export const ZERO_ESTIMATE: Estimate = {
  value: { re: 0n, im: 0n, exp: 0 },
  error: -Infinity,
  real: true,
  method: 'limit',
  evaluations: 0,
  parameters: {},
  notes: [],
};

/** Meets the goal or refuses. */
export type Inverter = (part: Part, t: Time, goal: Goal) => Estimate;

/** Tells the driver that doubles have no more bits to give. */
export const bitsIn = ({ arithmetic }: Pick<Goal, 'arithmetic'>): 'fixed' | undefined =>
  arithmetic === 'double' ? 'fixed' : undefined;

export const tooFewBits = (): InversionError =>
  new InversionError('accuracy', 'Doubles cannot give this value to that many digits. Leave the arithmetic to "auto".');

/** Tuned: poles left of a search are not known, so it goes this many times as far as the goal needs, and that many bits more. */
const [SEARCH_SAFETY, SEARCH_SPARE_BITS] = [1.3, 40];

/** How far left of the rightmost pole a search for poles must reach, times t. */
export const searchDepth = ({ bits }: Goal): number => (SEARCH_SAFETY * bits + SEARCH_SPARE_BITS) * Math.LN2;
