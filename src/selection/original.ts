/**
 * The original f of one transform. It splits the delays off, deals with the times at which a term starts,
 * hands each term that has started to an inverter, and adds the answers.
 */
import { type Repetition, type Run, repetitionOf, runsUpTo } from '../analysis/delays/periodic';
import { DELAY_BLUR, type Delayed } from '../analysis/delays/series';
import { type Delays, delaysOf } from '../analysis/delays/split';
import { notATransform } from '../analysis/infinity/onset';
import { NoExpansion } from '../analysis/infinity/series';
import { knowledge } from '../analysis/locator';
import { Part } from '../analysis/part';
import { InversionError } from '../errors';
import { ONE, S, coefficientOf, factorsOf, mul, power, product, raise, sub } from '../formula/algebra';
import { approximate, constantValue, isRealConstant, literalBits, signOf } from '../formula/constants';
import { type Expression, constant, memoized } from '../formula/expression';
import { Obstructed } from '../formula/sheet';
import { LIMITS } from '../limits';
import { binary } from '../numbers/binary';
import { logAdd } from '../numbers/log-scale';
import { type Summand, combine } from './combine';
import { type Estimate, type Goal, type Instant, type Inverter, ZERO_ESTIMATE, expressionOf, timeOf } from './estimate';
import { LateTimes } from './late-times';
import { brief, counted, impulseNote } from './notes';

/** weight·e^(−delay·s)·part. */
interface Piece extends Delayed {
  readonly weight: Expression;
  readonly part: Part;
}

/** This many terms are checked for being transforms before any time is asked for. */
const CHECKED_TERMS = 8;
const LISTED_IMPULSES = 4;
/** After this many delays, a repeating signal is cheaper in runs than term by term. */
const MANY_REPETITIONS = 100;

export const BEFORE_ZERO: Estimate = { ...ZERO_ESTIMATE, notes: ['f is zero before t = 0'] };

/** Turns the analysis's own signals into refusals. */
export function explained<R>(run: () => R): R {
  try {
    return run();
  } catch (error) {
    if (error instanceof NoExpansion && error.reason === 'zero') throw notATransform('it divides by zero');
    if (error instanceof NoExpansion && error.reason === 'oscillating') throw notATransform('it has singularities arbitrarily far to the right');
    if (error instanceof NoExpansion) throw new InversionError('accuracy', 'The behaviour of the formula at large s cannot be worked out. Simplify it.');
    if (error instanceof Obstructed) throw new InversionError('accuracy', 'A branch of the formula cannot be followed along the contour. Simplify it.');
    throw error;
  }
}

function weighted(estimate: Estimate, weight: Expression, bits: number): Estimate {
  if (weight.id === ONE.id) return estimate;
  const A = binary(32 * Math.ceil(bits / 32 + 1));
  const factor = constantValue(weight, A.bits);
  const [value, size] = [A.mul(estimate.value, factor), A.log2Abs(factor)];
  const faintest = estimate.faintest === undefined ? undefined : estimate.faintest + size;
  return { ...estimate, value, error: logAdd(estimate.error + size, A.log2Abs(value) + 3 - A.bits), faintest };
}

function withoutRealWeight(x: Expression): [weight: Expression, rest: Expression] {
  const powers = factorsOf(x).map(({ base, exponent }) => power(base, exponent));
  const weight = product([constant(coefficientOf(x)), ...powers.filter(({ variables }) => variables === 0)]);
  return isRealConstant(weight) ? [weight, product(powers.filter(({ variables }) => variables !== 0))] : [ONE, x];
}

export class Original {
  private readonly known = knowledge();
  private readonly partOf = memoized((x) => new Part(x, this.known));
  private readonly repetitionOf = memoized((x) => repetitionOf(x, this.known));
  private readonly pieces = new WeakMap<Delayed, Piece>();
  private readonly late: LateTimes;
  /** The whole of an F that has no delays, and its impulses. */
  private readonly only: { readonly part: Part; readonly notes: readonly string[] } | undefined;
  readonly expression: Expression;
  readonly delays: Delays;

  /** `derivative` is the order of the derivative of f that is wanted; a negative one integrates. */
  constructor(transform: Expression, private readonly derivative = 0) {
    this.expression = mul(transform, raise(S, derivative));
    this.delays = delaysOf(this.expression, this.known.asymptotics);
    this.late = new LateTimes(this.expression, this.known, this.delays.reach);
    const { terms } = this.delays.upTo(0);
    terms.slice(0, CHECKED_TERMS).forEach((term) => this.piece(term));
    if (terms.length > 0 && signOf(terms[0].delay) < 0) throw notATransform('it has a factor e^(τs) with τ > 0, so f would start before t = 0');
    if (this.delays.reach === 0 && terms.length === 1) this.only = { part: this.piece(terms[0]).part, notes: this.impulseNotes() };
  }

  /** Terms that differ by a real constant share one analysis, as all those of a periodic signal do. */
  private piece(term: Delayed & Partial<Run>): Piece {
    let piece = this.pieces.get(term);
    if (!piece) {
      const { delay, at, factor, cofactor = ONE } = term;
      const [weight, shape] = this.delays.reach > 0 ? withoutRealWeight(factor) : [ONE, factor];
      piece = { delay, at, factor, weight, part: cofactor.id === ONE.id ? this.partOf(shape) : new Part(shape, this.known, -Infinity, cofactor) };
      this.pieces.set(term, piece);
    }
    return piece;
  }

  /** A derivative's own impulses, at the jumps of f, are none of the user's concern. */
  private impulsesOf({ part, weight }: Piece): { order: number; coefficient: Expression }[] {
    const own = part.onset.impulses.filter(({ order }) => order >= this.derivative);
    return own.map(({ order, coefficient }) => ({ order, coefficient: mul(weight, coefficient) }));
  }

  /** A term at the very time it starts: its limit from the right. */
  private start(piece: Piece): Summand {
    const { value } = piece.part.onset;
    const where = `t = ${brief(piece.at)}`;
    if (this.impulsesOf(piece).length > 0) throw new InversionError('singular', `f has an impulse at ${where}. Ask for a later time.`);
    if (value === 'unbounded') throw new InversionError('singular', `f has no finite limit at ${where}. Ask for a later time.`);
    if (value === 'unknown') throw new InversionError('accuracy', `The limit of f at ${where} cannot be found. Ask for a slightly later time.`);
    const limit = mul(piece.weight, value);
    return ({ bits }) => {
      const result = constantValue(limit, bits + 16);
      const notes = [`the value at ${where} is the limit from the right`];
      return { ...ZERO_ESTIMATE, value: result, error: binary(64).log2Abs(result) - bits - 12, real: isRealConstant(limit), notes };
    };
  }

  private summand(piece: Piece, t: Instant, inverter: Inverter): Summand {
    const time = timeOf(t, piece.delay);
    if (!(time.value >= 1 / LIMITS.magnitude)) throw new InversionError('limit', `t is less than ${1 / LIMITS.magnitude} past the start of a term.`);
    return (goal) => {
      const interval = goal.interval && ([Math.max(goal.interval[0] - piece.at, 0) || time.value, goal.interval[1] - piece.at] as const);
      return weighted(inverter(piece.part, time, piece.at === 0 ? goal : { ...goal, interval }), piece.weight, goal.bits);
    };
  }

  /** The impulses of some terms; by default, of the first few. */
  impulseNotes(pieces: readonly Piece[] = this.delays.upTo(0).terms.slice(0, CHECKED_TERMS).map((term) => this.piece(term))): string[] {
    const impulsive = pieces.filter((piece) => piece.part.onset.impulses.length > 0 && this.impulsesOf(piece).length > 0);
    const notes = impulsive.slice(0, LISTED_IMPULSES).map((piece) => impulseNote(this.impulsesOf(piece), piece.at));
    if (impulsive.length > LISTED_IMPULSES) notes.push(`and impulses at ${counted(impulsive.length - LISTED_IMPULSES, 'later time')}`);
    return notes;
  }

  private notes(arrived: readonly Piece[]): string[] {
    const delayed = arrived.filter(({ at }) => at > 0);
    const last = delayed.at(-1);
    return [...this.impulseNotes(arrived), ...(last ? [`${counted(delayed.length, 'delayed term')} arrived, the last at t = ${brief(last.at)}`] : [])];
  }

  private repetitionNotes({ period }: Repetition): string[] {
    return [...this.impulseNotes(), `the delayed terms repeat with period ${brief(approximate(period).re)}`];
  }

  /** f(t). `automatic` says that the inverter is ours to choose, so that the delays may be left unsplit. */
  at(t: Instant, goal: Goal, inverter: Inverter, automatic: boolean): Estimate {
    if ('n' in t && t.n < 0n) return BEFORE_ZERO;
    const time = timeOf(t);
    const now = time.value;
    if (this.only && now > 0) return withNotes(inverter(this.only.part, time, goal), this.only.notes);
    const late = automatic && this.late.applies(now, goal) ? this.late.at(t, goal) : undefined;
    if (late) return withNotes(late, this.impulseNotes());

    const elapsed = ({ at, delay }: Delayed): number => (Math.abs(now - at) > DELAY_BLUR * now ? now - at : signOf(sub(expressionOf(t), delay)));
    const repeats = automatic && this.delays.reach > 0 && now > MANY_REPETITIONS * this.delays.reach;
    const repetition = repeats ? this.repetitionOf(this.expression) : undefined;
    const terms = repetition ? runsUpTo(repetition, now) : this.delays.upTo(now).terms;
    const arrived = terms.filter((term) => elapsed(term) >= 0).map((term) => this.piece(term));
    if (arrived.length === 0) return { ...ZERO_ESTIMATE, notes: terms.length > 0 ? [`f is zero until t = ${brief(terms[0].at)}`] : [] };
    const summands = arrived.map((piece) => (elapsed(piece) === 0 ? this.start(piece) : this.summand(piece, t, inverter)));
    return withNotes(combine(summands, goal, () => literalBits(this.expression) + time.literalBits()), repetition ? this.repetitionNotes(repetition) : this.notes(arrived));
  }
}

function withNotes(estimate: Estimate, notes: readonly string[]): Estimate {
  return notes.length === 0 ? estimate : { ...estimate, notes: [...estimate.notes, ...notes] };
}
