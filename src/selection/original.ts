/**
 * The original f of one transform. It splits the delays off, hands each term that has started to an
 * inverter, and adds the answers. At late times it looks for a way round the great number of terms.
 */
import { type RepeatedTerm, repetitionOf, runsUpTo } from '../analysis/delays/periodic';
import { DELAY_BLUR, type Delayed } from '../analysis/delays/series';
import { type Delays, delaysOf } from '../analysis/delays/split';
import { notATransform } from '../analysis/infinity/onset';
import { knowledge } from '../analysis/locator';
import { Part } from '../analysis/part';
import { ONE, S, mul, raise, sub, termsOf } from '../formula/algebra';
import { approximate, inputBits, signOf } from '../formula/constants';
import { type Expression, memoized } from '../formula/expression';
import { flattened } from '../formula/flatten';
import { type Work, withWork } from '../work';
import { type Summand, combine } from './combine';
import { type Estimate, type Goal, type Instant, type Inverter, ZERO_ESTIMATE, expressionOf, timeOf } from './estimate';
import { firstOf, unlessRefused } from './explained';
import { withFaintest } from './faintest';
import { LateTimes } from './late-times';
import { MOST_NODES, onLine } from './line/inverter';
import { arrivalNotes, brief, impulseNotes } from './notes';
import { type Piece, afterStart, atStart, withoutRealWeight } from './piece';
import { asPulses } from './pulse';

/** Tuned: this many terms are checked for being transforms before any time is asked for. */
const CHECKED_TERMS = 8;
/** Tuned: after this many delays, a repeating signal is cheaper in runs than term by term. */
const MANY_REPETITIONS = 100;

/** Tuned: past this many delayed terms, F is first tried whole on a line of at most that many nodes for each. */
const [MANY_TERMS, NODES_PER_TERM] = [24, 60];
/** Tuned: the share of the usual work that such a line may take. */
const LINE_SHARE = 0.6;

export const BEFORE_ZERO: Estimate = { ...ZERO_ESTIMATE, notes: ['f is zero before t = 0'] };

export const startsBeforeZero = (): Error =>
  notATransform('it has a factor e^(τs) with τ > 0, so f would start before t = 0');

function withNotes(estimate: Estimate, notes: readonly string[]): Estimate {
  return notes.length === 0 ? estimate : { ...estimate, notes: [...estimate.notes, ...notes] };
}

export class Original {
  private readonly known = knowledge();
  private readonly partOf = memoized((x) => new Part(x, this.known));
  private readonly repetitionOf = memoized((x) => repetitionOf(x, this.known));
  private readonly summandsOf = memoized((x) =>
    unlessRefused(() => termsOf(x).map((term) => new Original(term, this.derivative))),
  );
  private readonly pieces = new WeakMap<Delayed, Piece>();
  private readonly transform: Expression;
  private readonly late: LateTimes;
  /** The whole of an F that has no delays. */
  private readonly only: Part | undefined;
  readonly expression: Expression;
  readonly delays: Delays;
  /** The impulses of the first few terms. */
  readonly earlyNotes: readonly string[];

  /** `derivative` is the order of the derivative of f that is wanted; a negative one integrates. */
  constructor(
    transform: Expression,
    private readonly derivative = 0,
  ) {
    this.transform = flattened(transform);
    this.expression = mul(this.transform, raise(S, derivative));
    this.delays = delaysOf(this.expression, this.known.asymptotics);
    this.late = new LateTimes(this.expression, this.known, this.delays.reach);
    const first = this.delays
      .upTo(0)
      .terms.slice(0, CHECKED_TERMS)
      .map((term) => this.piece(term));
    if (first.length > 0 && signOf(first[0].delay) < 0) throw startsBeforeZero();
    this.only = this.delays.reach === 0 ? first[0]?.part : undefined;
    this.earlyNotes = impulseNotes(first);
  }

  private piece(term: Delayed & Partial<RepeatedTerm>): Piece {
    let piece = this.pieces.get(term);
    if (!piece) {
      const { delay, at, factor, cofactor } = term;
      const [weight, shape] = this.delays.reach > 0 ? withoutRealWeight(factor) : [ONE, factor];
      const part = cofactor ? new Part(shape, this.known, -Infinity, cofactor) : this.partOf(shape);
      // A derivative's own impulses, at the jumps of f, are none of the user's concern.
      const impulses = part.onset.impulses.filter(({ order }) => order >= this.derivative);
      piece = {
        delay,
        at,
        weight,
        part,
        impulses: impulses.map(({ order, coefficient }) => ({ order, coefficient: mul(weight, coefficient) })),
      };
      this.pieces.set(term, piece);
    }
    return piece;
  }

  private sumOf(
    terms: readonly Delayed[],
    t: Instant,
    goal: Goal,
    inverter: Inverter,
    automatic: boolean,
    notesOn: (arrived: Piece[]) => string[],
  ): Estimate {
    const time = timeOf(t);
    const elapsed = ({ at, delay }: Delayed | Piece): number =>
      Math.abs(time.value - at) > DELAY_BLUR * time.value ? time.value - at : signOf(sub(expressionOf(t), delay));
    const arrived = terms.filter((term) => elapsed(term) >= 0).map((term) => this.piece(term));
    if (arrived.length === 0)
      return { ...ZERO_ESTIMATE, notes: terms.length > 0 ? [`f is zero until t = ${brief(terms[0].at)}`] : [] };
    const summandOf = (piece: Piece): Summand =>
      elapsed(piece) === 0 ? atStart(piece) : afterStart(piece, t, inverter);
    const length = (): number => inputBits(this.expression) + time.literalBits();
    const byPulses = (): Estimate | undefined => {
      const pulses = automatic && arrived.every((piece) => elapsed(piece) > 0) ? asPulses(arrived) : undefined;
      const found = pulses && combine(pulses.map(summandOf), { ...goal, isTerm: true }, length);
      // A zero is for the terms themselves to show.
      return found && !found.vanishes && found.error > -Infinity ? found : undefined;
    };
    return withNotes(combine(arrived.map(summandOf), goal, length, byPulses), notesOn(arrived));
  }

  /** A sum whose terms have delays of their own can be late for one term and not for the whole. */
  private bySummands(t: Instant, goal: Goal, inverter: Inverter): Estimate | undefined {
    const time = timeOf(t);
    const endless = this.delays.upTo(0).horizon < Infinity && termsOf(this.transform).length > 1;
    const summands = (endless && this.summandsOf(this.transform)) || [];
    if (!summands.some(({ late }) => late.applies(time.value, goal))) return undefined;
    const each = summands.map((summand) => (finer: Goal) => summand.at(t, finer, inverter, true));
    return unlessRefused(() => combine(each, goal, () => inputBits(this.expression) + time.literalBits()));
  }

  private byRuns(t: Instant, now: number, goal: Goal, inverter: Inverter): Estimate | undefined {
    const repetition = now > MANY_REPETITIONS * this.delays.reach ? this.repetitionOf(this.expression) : undefined;
    if (!repetition) return undefined;
    const notes = [
      ...this.earlyNotes,
      `the delayed terms repeat with period ${brief(approximate(repetition.period).re)}`,
    ];
    return this.sumOf(runsUpTo(repetition, now), t, goal, inverter, true, () => notes);
  }

  /** f(t). `automatic` says that the inverter is ours to choose, so that the delays need not all be split off. */
  at(t: Instant, goal: Goal, inverter: Inverter, automatic: boolean): Estimate {
    if ('n' in t && t.n < 0n) return BEFORE_ZERO;
    const time = timeOf(t);
    if (this.only && time.value > 0) return withNotes(withFaintest(inverter)(this.only, time, goal), this.earlyNotes);
    const termsUpTo = (): readonly Delayed[] => this.delays.upTo(time.value).terms;
    const byTerms = (): Estimate => this.sumOf(termsUpTo(), t, goal, inverter, automatic, arrivalNotes);
    if (!automatic || this.delays.reach === 0 || time.value === 0) return byTerms();
    const whole = (estimate: Estimate | undefined): Estimate | undefined =>
      estimate && withNotes(estimate, this.earlyNotes);
    // A comb of jumps has lobes far apart in frequency, and between them a line would seem to have converged.
    const onOneLine = (work: Work, mostNodes?: number): Estimate | undefined =>
      whole(
        unlessRefused(() =>
          withWork(work, () =>
            onLine(this.known.exterior(this.expression), time, { ...goal, work }, { mostNodes, isStrict: true }),
          ),
        ),
      );
    const insteadOfManyTerms = (): Estimate | undefined => {
      const count = unlessRefused(() => termsUpTo().filter(({ at }) => at < time.value).length) ?? Infinity;
      return count > MANY_TERMS
        ? onOneLine(goal.work.aside(LINE_SHARE), Math.min(MOST_NODES, NODES_PER_TERM * count))
        : undefined;
    };
    return firstOf([
      () => (this.late.applies(time.value, goal) ? whole(this.late.at(t, goal)) : undefined),
      () => this.bySummands(t, goal, inverter),
      () => this.byRuns(t, time.value, goal, inverter),
      insteadOfManyTerms,
      byTerms,
      () => onOneLine(goal.work.aside(LINE_SHARE)),
    ]);
  }
}
