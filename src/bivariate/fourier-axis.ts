/**
 * One variable of Brančík's method: the Fourier series (27) on a Bromwich line. Its first N terms are summed by an
 * FFT where the times lie on a uniform grid, and one by one where they do not. The rest is estimated from 2P + 1 more
 * terms by the quotient-difference algorithm, whose table serves all times. At a single time, Wynn's ε checks it.
 */
import { continuedFraction, evaluateFraction } from '../methods/quotient-difference';
import { wynnEpsilon } from '../methods/wynn';
import type { Arithmetic } from '../numbers/arithmetic';
import { powInt } from '../numbers/elementary';
import { fft, powerOfTwoFrom } from '../numbers/fft';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { type Axis, type AxisPlan, type Span, earliestOf, latestOf } from '../selection/line/axis';
import { type LineEffort } from '../selection/line/pairs';

/** Tuned: a grid with more steps than this is not worth an FFT. */
const LONGEST_GRID = 4096;

/** The largest step of which every time is a multiple, if they fill a grid. */
function gridStep(times: readonly Rational[]): Rational | undefined {
  const step = times.reduce((a, b) => Q.ratio(Q.gcd(a.n * b.d, b.n * a.d), a.d * b.d));
  const steps = latestOf(times) / Q.toNumber(step);
  return steps <= Math.min(LONGEST_GRID, 8 * times.length) ? step : undefined;
}

/** Σ terms[n]·zⁿ to infinity, for each z. */
function tails<T>(A: Arithmetic<T>, terms: readonly T[], points: readonly T[], byFraction: boolean): T[] {
  const fraction = byFraction ? continuedFraction(A, terms) : [];
  return points.map((z) => {
    if (byFraction) return evaluateFraction(A, fraction, z);
    let [sum, power] = [A.zero, A.inv(z)];
    return wynnEpsilon(
      A,
      terms.map((term) => (sum = A.add(sum, A.mul(term, (power = A.mul(power, z)))))),
    );
  });
}

/** The series' period: twice the latest time, or the next power of two of a grid's steps. */
function periodOf(times: readonly Rational[]): Rational {
  const step = gridStep(times);
  if (step) return Q.mul(step, Q.integer(powerOfTwoFrom((2 * latestOf(times)) / Q.toNumber(step))));
  return Q.mul(
    times.reduce((a, b) => (Q.compare(a, b) > 0 ? a : b)),
    Q.integer(2),
  );
}

export interface FourierLine {
  /** The real part of the line. */
  readonly c: number;
  /** N and 2P + 1. */
  readonly terms: number;
  readonly accelerated: number;
}

/** Σ terms[n]·zⁿ at each time's z. */
function headsAt<T>(A: Arithmetic<T>, times: readonly Rational[], turns: readonly T[]): (terms: readonly T[]) => T[] {
  const step = gridStep(times);
  if (!step) return (terms) => turns.map((z) => terms.reduceRight((sum, term) => A.add(A.mul(sum, z), term)));
  const [length, ...places] = [periodOf(times), ...times].map((t) => Number(Q.div(t, step).n));
  return (terms) => {
    const folded = Array<T>(length).fill(A.zero);
    terms.forEach((term, n) => (folded[n % length] = A.add(folded[n % length], term)));
    const sums = fft(A, folded, 1);
    return places.map((place) => sums[place]);
  };
}

export function fourierSum<T>(
  A: Arithmetic<T>,
  times: readonly Rational[],
  series: FourierLine,
  byFraction: boolean,
): Axis<T> {
  const [period, ...at] = [periodOf(times), ...times].map(({ n, d }) => A.fromRatio(n, d));
  const omega = A.mulI(A.div(A.shift(A.pi(), 1), period));
  const turns = at.map((t) => A.exp(A.mul(omega, t)));
  const growths = at.map((t) => A.div(A.exp(A.mulNumber(t, series.c)), period));
  const carried = turns.map((z) => powInt(A, z, series.terms));
  const heads = headsAt(A, times, turns);
  function oneSided(terms: readonly T[]): T[] {
    const rest = tails(A, terms.slice(series.terms), turns, byFraction);
    return heads(terms.slice(0, series.terms)).map((head, j) => A.add(head, A.mul(carried[j], rest[j])));
  }
  const nodes = Array.from({ length: series.terms + series.accelerated }, (_, n) =>
    A.add(A.of(series.c), A.mulNumber(omega, n)),
  );
  return {
    nodes,
    scales: nodes.map(() => 0),
    gains: growths.map(A.log2Abs),
    reduce(upper, lower) {
      const [above, below] = [oneSided(upper), oneSided(lower.map(A.conj))];
      return growths.map((growth, j) => A.mul(growth, A.sub(A.add(above[j], A.conj(below[j])), upper[0])));
    },
  };
}

export function fourierAxis({ times, abscissa, frequency }: Span, { accuracy, stretch, check }: LineEffort): AxisPlan {
  const period = Q.toNumber(periodOf(times));
  const damping = (accuracy * Math.LN2) / period; // (22)
  const loss = damping * latestOf(times) * Math.LOG2E;
  // The tail begins once the earliest time's terms have turned through this many radians. Each order of acceleration
  // then gains about 7 bits.
  const radians = Math.max(24, accuracy / 2) * (check ? 1.25 : 1) * stretch;
  const terms = Math.ceil(((radians / earliestOf(times) + 1.5 * frequency) * period) / (2 * Math.PI) + accuracy / 4);
  const series = { c: abscissa + damping, terms, accelerated: 2 * Math.ceil((accuracy + loss) / 7) + 1 };
  const byFraction = check || times.length > 1;
  return {
    count: terms + series.accelerated,
    real: series.c,
    // The accelerators amplify rounding too.
    magnification: loss + accuracy / 2,
    cost: (series.accelerated * (series.accelerated + 4 * times.length)) / terms,
    parameters: { ...series, period },
    build: (A) => fourierSum(A, times, series, byFraction),
  };
}
