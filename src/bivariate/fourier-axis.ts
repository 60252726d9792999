/**
 * One variable of Brančík's method: the Fourier series (27) on a Bromwich line. Its first N terms are summed by an
 * FFT where the times lie on a uniform grid, and one by one where they do not. The rest is estimated from 2P + 1 more
 * terms, by the quotient-difference algorithm in one run of a pair and by Wynn's ε in the other.
 */
import { continuedFraction, evaluateFraction } from '../methods/quotient-difference';
import { wynnEpsilon } from '../methods/wynn';
import type { Arithmetic } from '../numbers/arithmetic';
import { powInt } from '../numbers/elementary';
import { fft, powerOfTwoFrom } from '../numbers/fft';
import * as Q from '../numbers/rational';
import type { Rational } from '../numbers/rational';
import { type Axis, type AxisPlan, type Effort, type Span, earliestOf, latestOf } from '../selection/on-line/axis';

/** A grid with more steps than this is not worth an FFT. */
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
    return wynnEpsilon(A, terms.map((term) => (sum = A.add(sum, A.mul(term, (power = A.mul(power, z)))))));
  });
}

export function fourierAxis({ times, abscissa, frequency }: Span, { accuracy, stretch, check }: Effort): AxisPlan {
  const latest = latestOf(times);
  const step = gridStep(times);
  const length = step ? powerOfTwoFrom((2 * latest) / Q.toNumber(step)) : 0;
  const period = step ? Q.mul(step, Q.integer(length)) : Q.mul(times.reduce((a, b) => (Q.compare(a, b) > 0 ? a : b)), Q.integer(2));
  const tau = Q.toNumber(period);
  const damping = (accuracy * Math.LN2) / tau; // (22)
  const loss = damping * latest * Math.LOG2E;
  // Each order of acceleration gains about as many bits as there are in the square of the radians that the earliest
  // time has turned through when the tail begins.
  const radians = Math.max(24, accuracy / 2) * (check ? 1.25 : 1) * stretch;
  const direct = Math.ceil(((radians / earliestOf(times) + 1.5 * frequency) * tau) / (2 * Math.PI)) + Math.ceil(accuracy / 4);
  const extra = 2 * Math.ceil((accuracy + loss) / 7) + 1;

  function build<T>(A: Arithmetic<T>): Axis<T> {
    const omega = A.mulI(A.div(A.shift(A.pi(), 1), A.fromRatio(period.n, period.d)));
    const at = times.map(({ n, d }) => A.fromRatio(n, d));
    const turns = at.map((t) => A.exp(A.mul(omega, t)));
    const growths = at.map((t) => A.div(A.exp(A.mulNumber(t, abscissa + damping)), A.fromRatio(period.n, period.d)));
    const carried = turns.map((z) => powInt(A, z, direct));
    const places = times.map((t) => Number(Q.div(t, step ?? t).n));
    function heads(terms: readonly T[]): T[] {
      if (!step) return turns.map((z) => terms.reduceRight((sum, term) => A.add(A.mul(sum, z), term)));
      const folded = Array<T>(length).fill(A.zero);
      terms.forEach((term, n) => (folded[n % length] = A.add(folded[n % length], term)));
      const sums = fft(A, folded, 1);
      return places.map((place) => sums[place]);
    }
    function series(terms: readonly T[]): T[] {
      const rest = tails(A, terms.slice(direct), turns, check);
      return heads(terms.slice(0, direct)).map((head, j) => A.add(head, A.mul(carried[j], rest[j])));
    }
    const nodes = Array.from({ length: direct + extra }, (_, n) => A.add(A.of(abscissa + damping), A.mulNumber(omega, n)));
    return {
      nodes,
      scales: nodes.map(() => 0),
      gains: growths.map(A.log2Abs),
      reduce(upper, lower) {
        const [above, below] = [series(upper), series(lower.map(A.conj))];
        return growths.map((growth, j) => A.mul(growth, A.sub(A.add(above[j], A.conj(below[j])), upper[0])));
      },
    };
  }
  // The accelerators amplify rounding by about as much as they gain.
  const parameters = { c: abscissa + damping, period: tau, terms: direct, accelerated: extra };
  return { count: direct + extra, real: abscissa + damping, magnification: loss + accuracy / 2, cost: (extra ** 2 * times.length) / direct, parameters, build };
}
