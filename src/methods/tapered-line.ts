/**
 * The trapezoidal rule on a Bromwich line, which is a Fourier series, summed under a taper. The weights are 1 up to
 * a frequency and then fall as the integral of the window e^(β√(1−x²)) of Barnett, Magland and af Klinteberg (2019).
 * In time, that averages f under a kernel which is below e^(−β) beyond `reach`: a kink or jump further from t than
 * that does no harm, whereas the accelerators of Euler and Cohen allow for the one at 0 only. The rule is linear in
 * the samples, so it nests, and serves a range of times.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { cachedRule } from './rule-cache';

export interface LineDemands {
  /** F is analytic to the right of this. */
  readonly abscissa: number;
  /** The highest frequency in f that counts. */
  readonly frequency: number;
  /** Of the Fourier series; at least twice the latest time. */
  readonly period: number;
  readonly latest: number;
  /** f is smooth this close to each time. */
  readonly reach: number;
  /** Bits wanted, relative to the size of e^(−abscissa·t)·f. */
  readonly accuracy: number;
}

export interface Line {
  readonly real: number;
  readonly period: number;
  /** Terms of weight 1 after the first, and tapered terms after those. */
  readonly flat: number;
  readonly tapered: number;
  readonly beta: number;
  /** log₂ of the factor by which the sum magnifies errors in F. */
  readonly magnification: number;
}

/** Tuned: a margin on the second of the two losses below, and terms to spare in the taper. */
const [SADDLE_MARGIN, SPARE_TERMS] = [1.1, 2];

/**
 * The line lies `damping` right of the abscissa, which makes aliasing e^(−damping·period). That has two costs, and β
 * makes up for the larger. A kink far from t is magnified by up to e^(damping·t). And the taper disturbs the smooth
 * part of f, since it acts on e^(−damping·t)·f; starting it `damping` above the highest frequency keeps that small.
 */
export function planLine({ abscissa, frequency, period, latest, reach, accuracy }: LineDemands): Line {
  const decay = accuracy * Math.LN2;
  const damping = decay / period;
  const beta = decay + Math.max(damping * latest, SADDLE_MARGIN * Math.sqrt(damping * reach * decay));
  return {
    real: abscissa + damping,
    period,
    flat: Math.ceil(((frequency + damping) * period) / (2 * Math.PI)),
    tapered: Math.ceil((beta * period) / (Math.PI * reach)) + SPARE_TERMS,
    beta,
    magnification: damping * latest * Math.LOG2E,
  };
}

export const nodeCount = ({ flat, tapered }: Line): number => 1 + flat + tapered;

/** The nodes on and above the real axis. */
export function lineNodes<T>(A: Arithmetic<T>, line: Line): T[] {
  const step = A.mulI(A.divNumber(A.shift(A.pi(), 1), line.period));
  const [start, nodes]: [T, T[]] = [A.of(line.real), []];
  for (let k = 0; k < nodeCount(line); k++) nodes.push(A.add(start, A.mulNumber(step, k)));
  return nodes;
}

/** The falling part of the taper: the share of the window that lies beyond each node. */
function fallOf<T>(A: Arithmetic<T>, { tapered, beta }: Line): T[] {
  const sums: T[] = [];
  let sum = A.zero;
  for (let k = 0; k <= tapered; k++) {
    const height = A.divNumber(A.sqrt(A.of((2 * k + 1) * (2 * (tapered - k) + 1))), tapered + 1);
    sum = A.add(sum, A.exp(A.mulNumber(height, beta)));
    sums.push(sum);
  }
  return sums.reverse().map((partial) => A.div(partial, sum));
}

/** Lines of one accuracy share the falling part, whatever their time. */
function taper<T>(A: Arithmetic<T>, line: Line): T[] {
  const { fall } = cachedRule(A, `taper ${line.tapered} ${line.beta}`, () => ({ fall: fallOf(A, line) }));
  return Array<T>(line.flat).fill(A.one).concat(fall);
}

/** The nodes' weights at a time. The first is halved, as the mirror image of the rule repeats its node. */
export function lineWeights<T>(A: Arithmetic<T>, line: Line): (t: T) => T[] {
  const factors = taper(A, line).map((factor, k) => A.divNumber(factor, k === 0 ? 2 * line.period : line.period));
  return (t: T): T[] => {
    const turn = A.exp(A.mulI(A.divNumber(A.mul(A.shift(A.pi(), 1), t), line.period)));
    let wave = A.exp(A.mulNumber(t, line.real));
    return factors.map((factor, k) => A.mul(factor, k === 0 ? wave : (wave = A.mul(wave, turn))));
  };
}

/**
 * Factors that turn the tapered terms into a band: the same terms under the window itself. Where f is smooth within
 * `reach` of t, each half of the band adds up to nothing. A jump at t shows there, though the whole sum converges.
 */
export function bandFactors<T>(A: Arithmetic<T>, line: Line): T[] {
  const factors = taper(A, line);
  const steps = factors.map((factor, k) => A.sub(factor, factors[k + 1] ?? A.zero));
  const peak = steps[line.flat + (line.tapered >> 1)];
  return steps.map((step, k) => A.div(step, A.mul(peak, factors[k])));
}
