/**
 * An endless row of simple poles along a vertical line, as the modes of a beam are. Each is found by Newton's method
 * from the three before it, in batches, and the argument principle then shows that none was passed over.
 */
import { InversionError } from '../../errors';
import { mul } from '../../formula/algebra';
import { derivative } from '../../formula/calculus';
import { evaluationCost } from '../../formula/cost';
import { Evaluator } from '../../formula/evaluator';
import type { Expression } from '../../formula/expression';
import { type Program, compile } from '../../formula/program';
import type { Sheet } from '../../formula/sheet';
import type { Arithmetic, Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { Cache } from '../../numbers/memoize';
import { newton, newtonStep } from '../../numbers/newton';
import { distance, minus, plus, scaled } from '../../numbers/plane';
import { chargeAnalysis } from '../../work';
import type { Locator } from '../locator';
import { ZeroFinder } from './zero-finder';

/** Tuned: the zeros are counted this far to the left for each unit of height. */
export const ROW_SLOPE = 0.23;
/** Tuned: a batch holds this share of the poles before it, and at least that many. */
const [BATCH_SHARE, SHORTEST_BATCH] = [1 / 8, 4];
/** Tuned: Newton's method is given up after this many steps. */
const MOST_STEPS_PER_POLE = 30;
/** Tuned: a pole must lie within this share of the gap from where it was expected. */
const LARGEST_MISS = 1 / 3;
/**
 * Tuned: the row is sampled up to this many times the listed poles, at that precision, and for that many values a pole.
 */
const [FARTHEST, FAR_BITS, FAR_EVALUATIONS] = [2 ** 40, 160, 8];
/** Tuned: where Newton's method starts, in gaps. Several poles are taken, since a mode may have a node at the point. */
const FAR_SHIFTS = [0, 1.3, 2.6, 3.9];
/** Tuned: over the gap between two poles, what gives their residues changes by less than this many bits of itself. */
const VARIATION_BITS = 5;

export interface RowPole<T> {
  readonly pole: Bounded<T>;
  readonly residue: Bounded<T>;
}

/**
 * The poles from a height up to where there are twice as many: log₂ of their residues together, and their real part.
 */
export interface FarStretch {
  readonly height: number;
  readonly mass: number;
  readonly re: number;
  /** The residues are lost in the rounding of other terms, and `mass` is only a bound. */
  readonly isLost: boolean;
}

export interface Batch<T> {
  readonly modes: readonly RowPole<T>[];
  /** Its last three poles. */
  readonly last: readonly Complex[];
}

export const irregularRow = (): InversionError =>
  new InversionError(
    'accuracy',
    'F has poles without end beside the imaginary axis, too unevenly spaced to be summed.',
  );

/** How many poles the next batch holds, when `count` are known. */
export const batchLength = (count: number): number => Math.max(SHORTEST_BATCH, Math.floor(BATCH_SHARE * count));

export class Row {
  /** F times the atom, the atom, and its derivative. */
  readonly program: Program;
  private readonly sheet: Sheet;
  private readonly finder: ZeroFinder;
  private far: readonly FarStretch[] | undefined;
  private readonly batches = new Cache<string, Batch<unknown>>();

  /** `F` has the reciprocal of `atom` as a factor. `listed` are the zeros already found, from the axis outwards. */
  constructor(
    F: Expression,
    private readonly atom: Expression,
    readonly listed: readonly Complex[],
    private readonly locator: Locator,
    /** The number of poles below a height grows like this power of it. */
    private readonly power: number,
  ) {
    this.program = compile(mul(F, atom), atom, derivative(atom));
    this.sheet = locator.sheetOf(this.program);
    this.finder = new ZeroFinder(atom, locator.sheetOf(compile(atom)), locator.resolution, locator.known.asymptotics);
  }

  /** The poles that follow the first `count`, of which `before` are the last three. */
  batch<T>(A: Arithmetic<T>, count: number, before: readonly Complex[]): Batch<T> {
    const key = `${count} ${A.name} ${A.bits}`;
    return this.batches.of(key, () => this.march(A, batchLength(count), before)) as Batch<T>;
  }

  private march<T>(A: Arithmetic<T>, length: number, before: readonly Complex[]): Batch<T> {
    const evaluator = new Evaluator(this.program, A);
    let [a, b, c] = before;
    const { angles } = this.sheet.enter(c).position;
    const modes: RowPole<T>[] = [];
    while (modes.length < length) {
      // The parabola through the last three poles.
      const guess = plus(a, scaled(minus(c, b), 3));
      const mode = modeNear(evaluator, angles, guess, Math.log2(distance(b, c)));
      if (!mode) throw irregularRow();
      [a, b, c] = [b, c, A.toComplex(mode.pole.value)];
      if (!(distance(c, guess) < LARGEST_MISS * distance(a, b))) throw irregularRow();
      modes.push(mode);
    }
    return { modes, last: [a, b, c] };
  }

  /**
   * Samples of the row far past the listed poles, each in a stretch that holds twice as many as the one before. A term
   * of F that falls off slowly shows here, however late it takes the lead.
   */
  farStretches(): readonly FarStretch[] {
    if (this.far) return this.far;
    const A = binary(FAR_BITS);
    const evaluator = new Evaluator(this.program, A);
    const [before, last] = this.listed.slice(-2);
    const { angles } = this.sheet.enter({ re: last.re, im: 4 * last.im }).position;
    const stretches: FarStretch[] = [];
    for (let times = 2; times < FARTHEST; times *= 2) {
      chargeAnalysis(FAR_SHIFTS.length * FAR_EVALUATIONS * evaluationCost(this.program, A));
      const height = last.im * times ** (1 / this.power);
      const gap = (distance(before, last) * height) / last.im / times;
      const found = FAR_SHIFTS.flatMap(
        (shift) =>
          modeNear(evaluator, angles, { re: last.re, im: height + shift * gap }, Math.log2(Math.abs(gap))) ?? [],
      );
      if (found.length === 0) throw irregularRow();
      const sizes = found.map(({ residue }) => logAdd(A.log2Abs(residue.value), residue.error));
      stretches.push({
        height: Math.abs(height),
        mass: Math.max(...sizes) + Math.log2(Math.abs(height / gap) / this.power),
        isLost: found.every(({ residue }) => A.log2Abs(residue.value) < residue.error + 2),
        re: Math.max(...found.map(({ pole }) => A.toComplex(A.re(pole.value)).re)),
      });
    }
    return (this.far = stretches);
  }

  /** Whether the first `count` poles, which end in `last`, are all that there are up to them. */
  isComplete(count: number, last: readonly Complex[]): boolean {
    const [low, high] = [this.listed.slice(-2), last.slice(-2)].map(([p, q]) => (p.im + q.im) / 2);
    const leftAt = (im: number): Complex => ({ re: this.locator.floor - ROW_SLOPE * Math.abs(im - low), im });
    const start = { re: Math.abs(low), im: low };
    const corners = [start, { re: Math.abs(high), im: high }, leftAt(high), leftAt(low)];
    const from = this.locator.sheetOf(compile(this.atom)).enter(start).position;
    return this.finder.countIn(low > 0 ? corners : corners.reverse(), from) === count - this.listed.length;
  }
}

/** Newton's method, until its step is lost in rounding. `gap` is log₂ of the distance between poles. */
function modeNear<T>(
  evaluator: Evaluator<T>,
  angles: readonly number[],
  guess: Complex,
  gap: number,
): RowPole<T> | undefined {
  const A = evaluator.arithmetic;
  const found = newton(A, A.of(guess.re, guess.im), MOST_STEPS_PER_POLE, (s) => {
    evaluator.evaluate([s], angles);
    return newtonStep(A, evaluator.output(1), evaluator.output(2));
  });
  if (!found?.hasConverged) return undefined;
  const pole = { value: found.point, error: found.step.error };
  // The residue is read where the last step began, which is within twice the pole's error of it.
  const [numerator, slope] = [evaluator.output(0), evaluator.output(2)];
  const [value, steepness] = [A.div(numerator.value, slope.value), A.log2Abs(slope.value)];
  const share = logAdd(slope.error - steepness, pole.error + 1 - gap + VARIATION_BITS);
  return { pole, residue: { value, error: logAdd(numerator.error - steepness, A.log2Abs(value) + share) } };
}
