/**
 * Γ, 1/Γ, log Γ and the polygamma functions. Far from the origin each has an asymptotic series in the Bernoulli
 * numbers (DLMF 5.11.1, 5.15.8); a nearer point is moved out by the recurrence, and a point far to the
 * left is reflected.
 */
import { type Arithmetic, OutOfRange } from '../arithmetic';
import { powInt } from '../elementary';
import type { Bounded } from '../log-scale';
import { TURN } from '../plane';
import { factorial } from '../rational';
import { accurately, plus, product, rounded, times, widened } from './accuracy';
import { evenBernoulli, sqrtPi } from './constants';
import { isInteger, nearestInteger, sinPi } from './half-turns';

/**
 * Tuned: where the series takes over. Its smallest term is e^(−2π|z|), so 0.11·bits would do; further out it
 * needs fewer Bernoulli numbers, whose cost is cubic and dominates past a few thousand bits.
 */
const seriesRadius = (bits: number): number => bits * (0.2 + bits / 20_000);

/** Steps of 1 that take z to the right half plane, at least `radius` from the origin. */
function stepsOut<T>(A: Arithmetic<T>, z: T, radius: number): number {
  const { re, im } = A.toComplex(z);
  return Math.max(0, Math.ceil(Math.sqrt(Math.max(0, radius ** 2 - im ** 2)) - re));
}

const isPole = <T>(A: Arithmetic<T>, z: T): boolean => isInteger(A, z) && A.round(z) <= 0n;
const isFarLeft = <T>(A: Arithmetic<T>, z: T): boolean => A.toComplex(z).re < -seriesRadius(A.bits);

/** Σ B₂ₖ·cₖ/w^(2k−2) over k ≥ 1 to an absolute error of 2^tolerance, where cₖ₊₁/cₖ = above/below. */
function bernoulliSum<T>(A: Arithmetic<T>, w: T, first: T, tolerance: number, ratio: (k: number) => number[]): T {
  const bernoulli = evenBernoulli(A);
  const inverseSquare = A.inv(A.square(w));
  let [sum, factor] = [A.zero, first];
  for (let k = 1; ; k++) {
    const term = A.mul(bernoulli(k), factor);
    sum = A.add(sum, term);
    if (A.log2Abs(term) < tolerance) return sum;
    const [above, below] = ratio(k);
    factor = A.divNumber(A.mulNumber(A.mul(factor, inverseSquare), above), below);
  }
}

/** log(Γ(w)/√(2π)) for a large w, to an absolute error of 2^tolerance. */
function stirlingSeries<T>(A: Arithmetic<T>, w: T, tolerance: number): T {
  const series = bernoulliSum(A, w, A.shift(A.inv(w), -1), tolerance, (k) => [k * (2 * k - 1), (k + 1) * (2 * k + 1)]);
  return A.add(A.sub(A.mul(A.sub(w, A.of(0.5)), A.log(w)), w), series);
}

/** √(2π)·Γ(z)/Γ(z + steps). */
function stirlingFactor<T>(A: Arithmetic<T>, z: T, steps: number): T {
  let rising = A.one;
  for (let j = 0; j < steps; j++) rising = A.mul(rising, A.add(z, A.of(j)));
  return A.div(A.mul(sqrtPi(A), A.sqrt(A.of(2))), rising);
}

/** Γ(z)^sign by Stirling's series, for z not far to the left. */
function stirling<T>(base: Arithmetic<T>, z: T, sign: 1 | -1): Bounded<T> {
  const radius = seriesRadius(base.bits);
  const size = Math.max(base.log2Abs(z), Math.log2(radius));
  const lost = size + Math.log2(size);
  const A = widened(base, lost - Math.log2(base.bits));
  const steps = stepsOut(A, z, radius);
  const logarithm = stirlingSeries(A, A.add(z, A.of(steps)), -base.bits);
  const factor = stirlingFactor(A, z, steps);
  return rounded(A, sign > 0 ? A.mul(A.exp(logarithm), factor) : A.div(A.exp(A.neg(logarithm)), factor), lost);
}

/** Γ(n/2) from Γ(1) = 1 or Γ(½) = √π, away from the poles. */
function gammaOfHalf<T>(A: Arithmetic<T>, n: bigint): T {
  const start = n % 2n === 0n ? 2n : 1n;
  let [above, below] = [1n, 1n];
  for (let j = start; j < n; j += 2n) above *= j;
  for (let j = n; j < start; j += 2n) below *= j;
  const rational = A.shift(A.fromRatio(above, below), Number(start - n) / 2);
  return start === 1n ? A.mul(rational, sqrtPi(A)) : rational;
}

/** Γ(z)^sign away from the poles. */
function gammaPower<T>(base: Arithmetic<T>, z: T, sign: 1 | -1): Bounded<T> {
  if (2 ** base.log2Abs(z) < seriesRadius(base.bits) && isInteger(base, base.shift(z, 1))) {
    const value = gammaOfHalf(base, base.round(base.shift(z, 1)));
    return rounded(base, sign > 0 ? value : base.inv(value));
  }
  if (!isFarLeft(base, z)) return stirling(base, z, sign);
  const A = widened(base, base.log2Abs(z));
  const sine = A.div(sinPi(A, z), A.neg(A.pi()));
  const factor = A.mul(sine, z);
  return product(A, stirling(A, A.neg(z), sign > 0 ? -1 : 1), rounded(A, sign > 0 ? A.inv(factor) : factor));
}

/** Γ(z). */
export function gamma<T>(A: Arithmetic<T>, z: T): T {
  if (isPole(A, z)) throw new OutOfRange('gamma has a pole at 0 and at each negative integer');
  return accurately(A, (W, x) => gammaPower(W, x, 1), z);
}

/** 1/Γ(z), which is entire. */
export function reciprocalGamma<T>(A: Arithmetic<T>, z: T): T {
  return isPole(A, z) ? A.zero : accurately(A, (W, x) => gammaPower(W, x, -1), z);
}

/** log Γ(z) for z not far to the left. The angles of the recurrence's factors say which logarithm of it is meant. */
function shiftedLogGamma<T>(A: Arithmetic<T>, z: T): Bounded<T> {
  const steps = stepsOut(A, z, seriesRadius(A.bits));
  const principal = A.log(stirlingFactor(A, z, steps));
  let angle = 0;
  for (let j = 0; j < steps; j++) angle -= A.arg(A.add(z, A.of(j)));
  const turns = Math.round((angle - A.toComplex(principal).im) / TURN);
  const logarithm = A.add(principal, A.mulI(A.mulNumber(A.pi(), 2 * turns)));
  return plus(A, rounded(A, stirlingSeries(A, A.add(z, A.of(steps)), -A.bits)), rounded(A, logarithm));
}

/** log Γ(z) = log 2π + iπ(z − ½) − log(1 − e^(2πiz)) − log Γ(1 − z), which holds for Im z ≥ 0. */
function reflectedLogGamma<T>(A: Arithmetic<T>, z: T): Bounded<T> {
  const { rest } = nearestInteger(A, z);
  const phase = A.exp(A.mulI(A.mul(A.pi(), rest)));
  const gap =
    A.log2Abs(rest) < 0 ? A.mulI(A.mulNumber(A.mul(phase, sinPi(A, rest)), -2)) : A.sub(A.one, A.square(phase));
  const linear = A.mulI(A.mul(A.pi(), A.sub(z, A.of(0.5))));
  const elementary = plus(A, rounded(A, linear), rounded(A, A.log(A.div(A.shift(A.pi(), 1), gap))));
  return plus(A, elementary, times(A, shiftedLogGamma(A, A.sub(A.one, z)), A.of(-1)));
}

function logGammaAnywhere<T>(A: Arithmetic<T>, z: T): Bounded<T> {
  if (!isFarLeft(A, z)) return shiftedLogGamma(A, z);
  if (A.arg(z) > 0) return reflectedLogGamma(A, z);
  const { value, error } = reflectedLogGamma(A, A.conj(z));
  return { value: A.conj(value), error };
}

/** The logarithm of Γ(z) that is real for z > 0 and analytic off the negative real axis. */
export function logGamma<T>(A: Arithmetic<T>, z: T): T {
  if (isPole(A, z)) throw new OutOfRange('loggamma is infinite at 0 and at each negative integer');
  return isInteger(A, z) && A.round(z) <= 2n ? A.zero : accurately(A, logGammaAnywhere, z);
}

/** Hurwitz's ζ(n+1, w), or −ψ(w) for n = 0, for a large w, given `power` = w^(−n−1). */
function farHurwitz<T>(A: Arithmetic<T>, n: number, w: T, power: T): T {
  const integral = n === 0 ? A.neg(A.log(w)) : A.divNumber(A.mul(power, w), n);
  const first = A.mulNumber(A.div(power, w), (n + 1) / 2);
  const ratio = (k: number): number[] => [(2 * k + n) * (2 * k + n + 1), (2 * k + 1) * (2 * k + 2)];
  return A.add(A.add(integral, A.shift(power, -1)), bernoulliSum(A, w, first, A.log2Abs(integral) - A.bits, ratio));
}

/** ζ(n+1, z) = Σ (z+j)^(−n−1), or −ψ(z) for n = 0, for `count` values of n from `first` on; z not far left. */
export function hurwitzZetas<T>(A: Arithmetic<T>, first: number, count: number, z: T): Bounded<T>[] {
  const steps = stepsOut(A, z, seriesRadius(A.bits) + first + count - 1);
  const sums: Bounded<T>[] = [];
  for (let j = steps; j >= 0; j--) {
    const w = A.add(z, A.of(j));
    const inverse = A.inv(w);
    let power = powInt(A, inverse, first);
    for (let k = 0; k < count; k++) {
      power = A.mul(power, inverse);
      const term = rounded(A, j === steps ? farHurwitz(A, first + k, w, power) : power, Math.log2(first + k + 1));
      sums[k] = j === steps ? term : plus(A, sums[k], term);
    }
  }
  return sums;
}

/** ζ(n+1, z) anywhere, since ζ(n+1, z) − (−1)ⁿ·ζ(n+1, 1−z) has period 1. */
function reflectedHurwitz<T>(A: Arithmetic<T>, n: number, z: T): Bounded<T> {
  const zeta = (x: T): Bounded<T> => hurwitzZetas(A, n, 1, x)[0];
  if (!isFarLeft(A, z)) return zeta(z);
  const { rest } = nearestInteger(A, z);
  const sign = n % 2 ? -1 : 1;
  const mirrored = (x: T, factor: number): Bounded<T> => times(A, zeta(A.sub(A.one, x)), A.of(factor));
  return plus(A, plus(A, zeta(rest), mirrored(rest, -sign)), mirrored(z, sign));
}

/** ψ⁽ⁿ⁾(z), the n-th derivative of the digamma function ψ = Γ′/Γ. */
export function polygamma<T>(A: Arithmetic<T>, n: number, z: T): T {
  if (isPole(A, z)) throw new OutOfRange('digamma has a pole at 0 and at each negative integer');
  const weight = (n % 2 ? 1n : -1n) * factorial(n).n;
  return accurately(A, (W, x) => times(W, reflectedHurwitz(W, n, x), W.fromRatio(weight, 1n)), z);
}
