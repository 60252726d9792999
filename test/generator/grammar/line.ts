/**
 * The oracle for formulas with no closed form: the trapezoid rule on two Bromwich lines.
 *
 * On Re s = c the rule with step 2π/P gives Σ e^(−cnP)·f(t + nP), so a line far enough to the right leaves f(t) alone.
 * The sum is ended by a Gaussian mean of its partial sums. That smooths f with a kernel that passes all frequencies
 * below the taper and is itself a Gaussian in time, so it converges quickly wherever f is smooth, however slowly F decays.
 */
import type { Arithmetic, Binary } from '../../../src/numbers/arithmetic';
import { binary } from '../../../src/numbers/binary';
import { arithmeticFor } from '../../../src/numbers/choose';
import { boundToDecimal, parseRational, toDecimal } from '../../../src/numbers/decimal-io';
import { double } from '../../../src/numbers/double';
import { BITS_PER_DIGIT, type Bounded, logAdd } from '../../../src/numbers/log-scale';
import type { Answer } from '../judge';
import { evaluatorOf, isComplex } from './evaluate';

/** What the oracle must be told, since no sample of F can show it. */
export interface Known {
  /** Right of this, F is analytic, of at most polynomial growth, and equal to its principal value. */
  readonly abscissa: number;
  /** Above this, F has no isolated resonance or lobe: what is left at this t fades steadily with the height. */
  readonly height: number;
}

/** The work for one value, in units of about a microsecond. Tuned. */
export const WORK = 150_000;
/** The error claimed is 2^this times the disagreement seen. Tuned. */
const SAFETY_BITS = 6;
/** The periods of the two lines, in units of t. Their ratio is far from any simple fraction. */
const PERIODS = [2.71, 3.19];
/** Each taper ends this many times higher than the one before. */
const GROWTH = 1.6;

interface Job extends Known {
  readonly formula: string;
  readonly t: string;
  /** Takes the cost of so many nodes from the allowance, or says that it is too much. */
  afford(nodes: number, bits: number): boolean;
}

interface Line extends Bounded<Binary> {
  /** The height at which the last taper but one ended. */
  readonly top: number;
  /** The tapers agreed as well as the line allows. */
  readonly converged: boolean;
}

/** The mean of sums[from..to] with Gaussian weights that fall to e^−nats at both ends. */
function gaussianMean<T>(A: Arithmetic<T>, sums: readonly T[], from: number, to: number, nats: number): T {
  const half = Math.floor((to - from) / 2);
  const middle = to - half;
  let ratio = A.exp(A.of(-nats / half ** 2));
  const ratioStep = A.square(ratio);
  let [weight, weights, total] = [A.one, A.one, A.zero];
  const twice = A.shift(sums[middle], 1);
  for (let k = 1; k <= half; k++) {
    weight = A.mul(weight, ratio);
    ratio = A.mul(ratio, ratioStep);
    weights = A.add(weights, A.shift(weight, 1));
    total = A.add(total, A.mul(weight, A.sub(A.add(sums[middle - k], sums[middle + k]), twice)));
  }
  return A.add(sums[middle], A.div(total, weights));
}

/** One line, on which aliasing is damped by e^−nats. The taper moves up from `lowestTop` until it makes no difference. */
function sumLine(job: Job, period: number, nats: number, goalBits: number, lowestTop: number): Line | undefined {
  const t = Number(job.t);
  const step = (2 * Math.PI) / (period * t);
  const offset = nats / (period * t);
  // The terms exceed their sum by e^(offset·t), which the taper and the arithmetic must make up for.
  const depth = nats + offset * t;
  const A = arithmeticFor('auto', depth * Math.LOG2E);
  const F = evaluatorOf(job.formula, A);
  const { n, d } = parseRational(job.t)!;
  const [c, h, time] = [A.of(job.abscissa + offset), A.of(0, step), A.fromRatio(n, d)];
  const factor = A.div(A.mulNumber(A.exp(A.mul(c, time)), step), A.shift(A.pi(), 1));
  const turn = A.exp(A.mul(h, time));

  // The upper and lower halves of the line are compared apart, so that no phase can hide a change.
  const halves = (isComplex(job.formula) ? [1, -1] : [1]).map((sign) => ({
    sign,
    turn: sign > 0 ? turn : A.conj(turn),
    phase: factor,
    sums: [] as unknown[],
  }));
  let [rounding, largest] = [-Infinity, -Infinity];
  function extend(last: number): void {
    for (const half of halves) {
      for (let k = half.sums.length; k <= last; k++) {
        const { value, error } = F(A.add(c, A.mulNumber(h, half.sign * k)));
        const term = A.mul(value, half.phase);
        half.sums.push(k === 0 ? A.shift(term, -1) : A.add(half.sums[k - 1], term));
        half.phase = A.mul(half.phase, half.turn);
        largest = Math.max(largest, A.log2Abs(term));
        rounding = Math.max(rounding, error + A.log2Abs(factor), A.log2Abs(term) + Math.log2(k + 1) - A.bits);
      }
    }
  }

  let line: Line | undefined;
  let previous: unknown[] | undefined;
  // The jump of f at 0 is a distance t away, which takes a taper of width 4·depth/t to hide.
  for (let top = Math.max(lowestTop, job.height + (4.1 * depth) / t); ; top *= GROWTH) {
    const last = Math.ceil(top / step);
    const nodes = previous ? last - halves[0].sums.length : last * GROWTH;
    if (!job.afford(nodes * halves.length, A.bits)) return line;
    extend(last);
    const from = Math.ceil(Math.max(job.height / step, previous ? last / 5 : 0));
    const means = halves.map(({ sums }) => gaussianMean(A, sums, from, last, depth));
    if (previous) {
      const value = A.add(means[0], means[1] ?? A.conj(means[0]));
      const change = 1 + Math.max(...means.map((mean, k) => A.log2Abs(A.sub(mean, previous![k]))));
      const noise = logAdd(rounding + Math.log2(last) / 2, largest - depth * Math.LOG2E);
      const converged = change <= Math.max(noise + 4, A.log2Abs(value) - goalBits);
      line = { value: A.toBinary(value), error: logAdd(change, noise), top: top / GROWTH, converged };
      if (converged) return line;
    }
    previous = means;
  }
}

/** The cost of one node at about 100 bits. Tuned. */
function nodeCost(formula: string): number {
  const distinct = (pattern: RegExp): number => new Set(formula.match(pattern)).size;
  const special = distinct(/(erf|expint|bessel|gamma)\w*\([^)]*/g);
  return 4 + formula.length / 20 + 3 * distinct(/(exp|log|sin|cos|tan)h?\([^)]*|\^\(?-?\d*\.\d+/g) + 45 * special;
}

/**
 * Long before a front, |F(x)|·e^(xt) falls to a saddle far right of the abscissa. Lines near it have terms as small
 * as f itself. Any line on the right is valid, so a poor choice costs work but no truth.
 */
function towardsSaddle(formula: string, abscissa: number, t: number): number {
  const F = evaluatorOf(formula, double);
  const size = (x: number): number => {
    const { value, error } = F(double.of(x));
    return logAdd(double.log2Abs(value), error) + x * t * Math.LOG2E;
  };
  const start = abscissa + 15 / t;
  let x = start;
  while (x * t < 3000 && size(1.2 * x) < size(x)) x *= 1.2;
  return abscissa + (x - start);
}

export function answerOf({ value: { re, im, exp }, error }: Bounded<Binary>): Answer {
  return { value: toDecimal(re, exp, 80), imag: toDecimal(im, exp, 80), error: boundToDecimal(error) };
}

/**
 * f(t) with an error, which is below 10^−digits·|f(t)| if the work allows. Undefined if it cannot pay for two lines.
 */
export function bromwichLine(
  formula: string,
  known: Known,
  t: string,
  digits: number,
  work = WORK,
): Answer | undefined {
  const cost = nodeCost(formula);
  // The part of the work that the line in hand may take.
  let share = 0;
  const afford = (nodes: number, bits: number): boolean => {
    const price = nodes * cost * (bits <= 102 ? 1 : 2 + (bits / 256) ** 1.5);
    if (!(price <= share)) return false;
    share -= price;
    work -= price;
    return true;
  };
  const job = { ...known, abscissa: towardsSaddle(formula, known.abscissa, Number(t)), formula, t, afford };
  const goalBits = digits * BITS_PER_DIGIT + SAFETY_BITS + 1;
  const B = binary(320);
  let best: Bounded<Binary> | undefined;
  for (let nats = (goalBits + 5) * Math.LN2; ;) {
    share = 0.45 * work;
    const first = sumLine(job, PERIODS[0], nats, goalBits + 1, 0);
    share = work;
    const second = first && sumLine(job, PERIODS[1], nats + 3, goalBits + 1, first.top);
    if (!second) break;
    const gap = B.log2Abs(B.sub(first.value, second.value));
    const error = logAdd(gap, second.error) + SAFETY_BITS;
    const missing = error - B.log2Abs(second.value) + digits * BITS_PER_DIGIT;
    // Sums that are still moving, and agree on no digit, say nothing.
    const isSound = second.converged || missing < (digits - 2) * BITS_PER_DIGIT;
    if (isSound && (!best || error < best.error)) best = { value: second.value, error };
    if (missing <= 0 || !second.converged) break;
    // A value that is lost in its error may be any size.
    nats += missing > digits * BITS_PER_DIGIT ? 1.5 * nats : missing * Math.LN2 + 4;
  }
  return best && answerOf(best);
}
