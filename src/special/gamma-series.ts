/**
 * Series of the form Σ cₖ·zᵏ/Γ(slope·k + offset), with cₖ = (rising)ₖ/k! or 1/k!. The power series of the
 * Prabhakar and Wright functions have this form, and so have the algebraic parts of their expansions at infinity.
 *
 * A term may be small by accident, next to a pole of Γ. So the length of the sum is settled beforehand, in
 * doubles, from a smooth envelope of the terms; that also tells the cost and the cancellation to expect.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { logAdd } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import { reciprocalGamma } from '../numbers/special';
import { widened } from '../numbers/special/accuracy';
import { type Exact, type Expansion, gammaCost, operationCost, type Sum, valueOf } from './problem';

export interface GammaSeries {
  readonly z: Exact;
  readonly slope: Q.Rational;
  readonly offset: Q.Rational;
  readonly rising?: Q.Rational;
  /** Bits expected to cancel for each bit by which the terms rise above the first. */
  readonly cancellation: number;
}

/** Derived: terms that alternate as those of e^(−x) do, rising by x, sum to as far below the first. */
export const FULL_CANCELLATION = 2;
/** Tuned: for a slope p/q, Γ at term k + q follows from Γ at term k by |p| exact factors; this many are cheaper than Γ. */
const MOST_FACTORS = 200n;
/** Tuned: operations for one term, besides Γ. */
const TERM_WORK = 5;

const isPole = (x: Q.Rational): boolean => x.d === 1n && x.n <= 0n;
const argumentAt = ({ slope, offset }: GammaSeries, k: number): Q.Rational => Q.add(Q.mul(slope, Q.integer(k)), offset);
const periodOf = ({ n, d }: Q.Rational): number => (n <= MOST_FACTORS && -n <= MOST_FACTORS ? Number(d) : Infinity);

/** 1/Γ(x) for an exact x, which is rounded so finely that its distance from a pole keeps all its bits. */
export function exactReciprocalGamma<T>(A: Arithmetic<T>, x: Q.Rational): T {
  if (isPole(x)) return A.zero;
  const nearness = x.n < 0n ? Q.log2Abs({ n: x.d, d: 1n }) : 0;
  return reciprocalGamma(A, valueOf(widened(A, Math.max(0, Q.log2Abs(x)) + nearness + 8), x));
}

/** log₂ Γ(x) for x ≥ 1, to a hundredth of a bit. */
const log2Gamma = (x: number): number => ((x - 0.5) * Math.log(x) - x + 0.919 + 1 / (12 * x)) / Math.LN2;

/** log₂ of a bound on |1/Γ| about x: the reflection formula without its sine. */
const log2Envelope = (x: number): number => (x > 1 ? -log2Gamma(x) : x < 0 ? log2Gamma(1 - x) : 0);

/** The number of terms after which all are zero. */
function finiteLength({ slope, offset, rising }: GammaSeries): number {
  const polynomial = rising && isPole(rising) ? 1 - Number(rising.n) : Infinity;
  if (slope.d !== 1n || slope.n > 0n || offset.d !== 1n) return polynomial;
  if (offset.n <= 0n) return 0;
  return Math.min(polynomial, Math.ceil(Number(offset.n) / Math.abs(Number(slope.n))));
}

/** log₂ of a bound on the ratio of the envelope's successive terms from k on, for z = 1 and a slope above −1. */
function log2LaterRatio(slope: number, offset: number, rising: number | undefined, k: number): number {
  const coefficient = rising === undefined ? 1 / (k + 1) : Math.max(1, Math.abs(rising + k) / (k + 1));
  if (slope < 0) return Math.log2(coefficient) - slope * Math.log2(1 + Math.abs(offset) - slope * k);
  const x = Math.max(1, slope * k + offset);
  return Math.log2(coefficient) - (slope * (Math.log(x) - 1 / x)) / Math.LN2;
}

/** How many terms to add, log₂ of a bound on the rest, and the bits by which the terms rise above the first. */
interface Length {
  readonly terms: number;
  readonly tail: number;
  readonly rise: number;
}

function costOf(series: GammaSeries, terms: number, bits: number): number {
  return Math.min(terms, periodOf(series.slope)) * gammaCost(bits) + TERM_WORK * terms * operationCost(bits);
}

/** The function k ↦ log₂|cₖ₊₁/cₖ|. */
function coefficientSteps({ rising }: GammaSeries): (k: number) => number {
  if (!rising) return (k) => -Math.log2(k + 1);
  const near = Q.toNumber(rising);
  const factor = (k: number): number =>
    Math.abs(near + k) < 1 ? Q.log2Abs(Q.add(rising, Q.integer(k))) : Math.log2(Math.abs(near + k));
  return (k) => factor(k) - Math.log2(k + 1);
}

/**
 * The rest of a convergent series is bounded by a geometric one. That of a divergent one is taken as its first
 * term times the number of terms, which covers a slow descent and the remainder's growth next to a Stokes line.
 */
function lengthOf<T>(A: Arithmetic<T>, series: GammaSeries, converges: boolean, budget: number): Length | undefined {
  const z = series.z(A);
  const [size, slope, offset] = [A.log2Abs(z), Q.toNumber(series.slope), Q.toNumber(series.offset)];
  const rising = series.rising && Q.toNumber(series.rising);
  const last = Math.min(A.isZero(z) ? 1 : Infinity, finiteLength(series));
  const step = coefficientSteps(series);
  let [coefficient, peak, previous, rise] = [0, -Infinity, Infinity, 0];
  let first: number | undefined;
  for (let k = 0; k < last; coefficient += size + step(k++)) {
    const bits = A.bits + series.cancellation * rise;
    if (costOf(series, k, bits) > budget) return undefined;
    const term = coefficient + log2Envelope(slope * k + offset);
    if (term < peak - bits) {
      const ratio = converges ? 2 ** (size + log2LaterRatio(slope, offset, rising, k)) : 1 - 1 / (k + 1);
      if (ratio < 1 && (converges || term < previous)) return { terms: k, tail: term + 1 - Math.log2(1 - ratio), rise };
    }
    if (first === undefined && isPole(argumentAt(series, k))) continue;
    first ??= term;
    [peak, previous] = [Math.max(peak, term), term];
    rise = peak - first;
  }
  return { terms: last, tail: -Infinity, rise };
}

/** Γ(x)/Γ(x + steps), where x is not a pole. */
function gammaRatio<T>(A: Arithmetic<T>, { n, d }: Q.Rational, steps: bigint): T {
  let product = 1n;
  for (let j = 0n; j < steps; j++) product *= n + j * d;
  for (let j = -1n; j >= steps; j--) product *= n + j * d;
  return steps > 0n ? A.fromRatio(d ** steps, product) : A.fromRatio(product, d ** -steps);
}

function sumTerms<T>(A: Arithmetic<T>, series: GammaSeries, { terms, tail, rise }: Length): Sum<T> {
  const [z, period] = [series.z(A), periodOf(series.slope)];
  /** 1/Γ for the terms of the next period, where known. */
  const ahead: (T | undefined)[] = [];
  let [value, power, largest] = [A.zero, A.one, -Infinity];
  for (let k = 0; k < terms; k++) {
    const x = argumentAt(series, k);
    const weight = ahead[k % period] ?? exactReciprocalGamma(A, x);
    if (k + period < terms) ahead[k % period] = isPole(x) ? undefined : A.mul(weight, gammaRatio(A, x, series.slope.n));
    const term = A.mul(power, weight);
    value = A.add(value, term);
    largest = Math.max(largest, A.log2Abs(term));
    power = A.divNumber(A.mul(power, z), k + 1);
    if (series.rising) power = A.mul(power, valueOf(A, Q.add(series.rising, Q.integer(k))));
  }
  // Each of the terms carries up to 32 units of rounding for every step that led to it.
  return { value, error: logAdd(tail, largest + 2 * Math.log2(terms + 1) + 5 - A.bits), terms, rise };
}

/** The series as an expansion at A's precision, or nothing if it does not get there within `budget`. */
export function gammaSeries<T>(
  A: Arithmetic<T>,
  series: GammaSeries,
  method: Expansion<T>['method'],
  budget: number,
): Expansion<T> | undefined {
  const length = lengthOf(A, series, method === 'series', budget);
  if (!length) return undefined;
  const extra = series.cancellation * length.rise + 2 * Math.log2(length.terms + 1);
  return {
    method,
    cost: costOf(series, length.terms, A.bits + extra),
    sum: () => sumTerms(widened(A, extra), series, length),
  };
}
