/** The two ways to sum the series on a Bromwich line. */
import type { Cutoff, LineProblem } from '../../analysis/enclosure/line-region';
import { evaluationCost } from '../../formula/cost';
import { fourierSeries, phaseAt, sumFourierSeries } from '../../methods/fourier-series';
import { evaluateFraction } from '../../methods/quotient-difference';
import { type Line, bandFactors, nodeCount, planLine } from '../../methods/tapered-line';
import { type Arithmetic, OutOfRange } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { logAdd } from '../../numbers/log-scale';
import { productCost } from '../../work';
import type { Goal, Time } from '../estimate';
import { CHECK_PERIOD, CHECK_REACH, SUM_ROUNDING } from './axis';
import { type Aim, type LineEffort, type LineValues, periodsFor, workingBits } from './pairs';
import { termsOnLine, transformOnLine } from './terms';

/** One value to be found on a line right of `abscissa`. */
export interface LineJob {
  readonly setting: LineProblem;
  readonly abscissa: number;
  readonly time: Time;
  readonly goal: Goal;
}

/** A sum that is planned and not yet paid for. */
export interface PlannedSum {
  readonly nodes: number;
  readonly cost: number;
  sum(): Pick<LineValues, 'values' | 'mass' | 'neglected' | 'parameters'>;
}

export interface LineRule {
  readonly method: string;
  readonly improvesBy: Aim['improvesBy'];
  /** Of the Fourier series, in times t. */
  periods(goal: Goal, effort: LineEffort): number;
  plan(job: LineJob, effort: LineEffort, period: number, cutoff: Cutoff): PlannedSum;
}

/** Tuned: products for a node's weight and term, and for a tapered node's factor. */
const [WEIGHT_PRODUCTS, TAPER_PRODUCTS] = [12, 30];
/** Tuned: what lies above the band may be this many bits larger than the band. */
const BAND_MARGIN = 4;

function taperedSum<T>(
  A: Arithmetic<T>,
  { setting, time }: LineJob,
  line: Line,
  { rest }: Cutoff,
): ReturnType<PlannedSum['sum']> {
  const halves = termsOnLine(A, setting, line, time.in(A));
  let [total, error, mass] = [A.zero, -Infinity, -Infinity];
  for (const term of halves.flat()) {
    total = A.add(total, term.value);
    error = logAdd(error, term.error);
    mass = logAdd(mass, A.log2Abs(term.value));
  }
  const bandSize = (): number => {
    const factors = bandFactors(A, line);
    const bands = halves.map((terms) =>
      terms.reduce((sum, { value }, k) => A.add(sum, A.mul(value, factors[k])), A.zero),
    );
    return Math.max(...bands.map((band) => A.log2Abs(band)));
  };
  // Each weight is the one before times a rounded factor, and the first has the rounding of its exponent.
  const drift = Math.log2(nodeCount(line) + Math.abs(line.real) * time.value);
  const value = A.toBinary(halves.length === 1 ? A.shift(A.re(total), 1) : total);
  return {
    values: [{ value, error: logAdd(error, mass + drift + SUM_ROUNDING - A.bits) + 1 }],
    mass: mass - line.magnification,
    neglected: rest === undefined ? bandSize() + BAND_MARGIN : rest * Math.LOG2E,
    parameters: { line: line.real, period: line.period, nodes: nodeCount(line), bits: A.bits },
  };
}

export const TAPERED: LineRule = {
  method: 'line',
  improvesBy: 'accuracy or nodes',
  periods: (goal, effort) => periodsFor(goal.arithmetic, effort, 1) * (effort.check ? CHECK_PERIOD : 1),
  plan(job, effort, period, cutoff) {
    const { setting, abscissa, goal } = job;
    const { t, exterior, sides } = setting;
    const reach = (t / effort.stretch) * (effort.check ? CHECK_REACH : 1);
    const line = planLine({
      abscissa,
      frequency: cutoff.frequency,
      period,
      latest: t,
      reach,
      accuracy: effort.accuracy,
    });
    const nodes = nodeCount(line);
    const A = arithmeticFor(
      goal.arithmetic,
      workingBits(effort, line.magnification) + Math.log2(nodes + Math.abs(abscissa) * t),
    );
    const perNode = evaluationCost(exterior.encloser.program, A) + WEIGHT_PRODUCTS * productCost(A);
    const cost = nodes * sides.length * perNode + line.tapered * TAPER_PRODUCTS * productCost(A);
    return { nodes, cost, sum: () => taperedSum(A, job, line, cutoff) };
  },
};

/** Tuned: the fraction's length for each neper of accuracy, and the bits that its table loses for each term. */
const [TERMS_PER_NEPER, LOSS_PER_TERM] = [0.8, 4];
/** Tuned: the fraction is compared with this share of itself. */
const SHORTER_SHARE = 0.9;

function continuedSum<T>(
  A: Arithmetic<T>,
  B: Arithmetic<unknown>,
  { setting, time }: LineJob,
  line: number,
  direct: number,
  P: number,
): ReturnType<PlannedSum['sum']> {
  const t = time.in(A);
  const parameters = { line, direct, M: P, bits: A.bits };
  try {
    const series = fourierSeries(transformOnLine(A, setting, line, B), {
      c: A.of(line),
      period: A.shift(t, 1),
      direct,
      P,
    });
    const { value, error } = sumFourierSeries(series, t);
    const z = phaseAt(series, t);
    // At a jump the whole series converges to the midpoint, but neither of its halves does.
    const gaps = series.halves.map(({ fraction }) => {
      const shorter = fraction.slice(0, 2 * Math.floor(SHORTER_SHARE * P) + 1);
      return A.log2Abs(A.sub(evaluateFraction(A, fraction, z), evaluateFraction(A, shorter, z)));
    });
    const neglected = Math.max(...gaps) + line * time.value * Math.LOG2E - Math.log2(time.value);
    return { values: [{ value: A.toBinary(value), error }], mass: A.log2Abs(value), neglected, parameters };
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
    return { values: [{ value: A.toBinary(A.zero), error: Infinity }], mass: Infinity, parameters };
  }
}

/** De Hoog's continued fraction, which can come much nearer to a kink than a taper, if there are few of them. */
export const CONTINUED: LineRule = {
  method: 'dehoog',
  improvesBy: 'nodes',
  periods: () => 2,
  plan(job, { accuracy, precision, stretch, check }, period, { frequency }) {
    const { setting, abscissa, goal } = job;
    const gamma = accuracy * Math.LN2;
    const direct = Math.ceil((frequency * period) / (2 * Math.PI)) + Number(check);
    const P = Math.ceil(TERMS_PER_NEPER * (check ? gamma : gamma + 4) * stretch);
    const A = arithmeticFor(
      goal.arithmetic === 'auto' ? 'binary' : goal.arithmetic,
      accuracy + precision + LOSS_PER_TERM * P,
    );
    // The table loses bits to its own rounding, and far fewer to that of F.
    const B = A.withBits(Math.min(A.bits, 32 * Math.ceil((accuracy + precision + P) / 32)));
    const nodes = direct + 2 * P + 1;
    const cost =
      setting.sides.length *
      (nodes * evaluationCost(setting.exterior.encloser.program, B) + 4 * P * P * productCost(A));
    return { nodes, cost, sum: () => continuedSum(A, B, job, abscissa + gamma / period, direct, P) };
  },
};
