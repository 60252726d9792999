/**
 * The one-sided stable density, f(x) = W_−α,0(−x^(−α))/x. As α nears 1 both of Wright's expansions need some
 * 1/(1−α) terms about the mode. There the transform is inverted along its path of steepest descent instead, where
 * nothing cancels (Zolotarev's integral): with κ = 1 − α,
 *
 *   f(x) = α/(πκx)·∫ w·e^(−w) dφ from 0 to π,   w = (sin αφ/(x^α·sin φ))^(1/κ)·sin κφ/sin αφ.
 *
 * w rises with φ. In the variable v = (π/2)·tan(φ/2), log w rises about as fast as v whatever κ is, so the
 * integrand is analytic for |Im v| < π/2 and the trapezoidal rule converges at a rate that does not depend on α.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { pow, sin } from '../numbers/elementary';
import { logAdd } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import { times, widened } from '../numbers/special/accuracy';
import { type Exact, type Expansion, type Expansions, operationCost, type Sum, valueOf } from './problem';
import { wrightExpansions } from './wright';

/** Tuned: the share of the strip of analyticity that the step relies on. */
const STRIP_SHARE = 0.8;
/** Tuned: operations for the six elementary functions at one node. */
const NODE_WORK = 50;
/** Tuned: past this log₂ w(0), the asymptotic expansion needs only a few terms. */
const DEEP_TAIL = 30;

/** log w and dφ/dv at a node. */
type Path<T> = (v: T) => { logW: T; speed: T };

function pathOf<T>(A: Arithmetic<T>, alpha: Q.Rational, x: Q.Rational): Path<T> {
  const [a, kappa] = [valueOf(A, alpha), valueOf(A, Q.sub(Q.ONE, alpha))];
  const [shift, scale] = [A.mul(a, A.log(valueOf(A, x))), A.shift(A.inv(A.pi()), 1)];
  const sines = (tangent: T, secantSquared: T): T[] => {
    const angle = A.shift(A.im(A.log(A.add(A.one, A.mulI(tangent)))), 1);
    return [sin(A, A.mul(a, angle)), sin(A, A.mul(kappa, angle)), A.div(A.shift(tangent, 1), secantSquared)];
  };
  return (v) => {
    const tangent = A.mul(v, scale);
    const secantSquared = A.add(A.one, A.square(tangent));
    const [ofAlpha, ofKappa, ofOne] = A.isZero(v) ? [a, kappa, A.one] : sines(tangent, secantSquared);
    const power = A.div(A.sub(A.log(A.div(ofAlpha, ofOne)), shift), kappa);
    return { logW: A.add(power, A.log(A.div(ofKappa, ofAlpha))), speed: A.div(A.shift(scale, 1), secantSquared) };
  };
}

/** The last whole number from 0 up at which a condition holds that, once failed, stays so; 0 if there is none. */
function lastIndex(holds: (index: bigint) => boolean): bigint {
  let stride = 1n;
  while (holds(stride)) stride *= 2n;
  let index = 0n;
  for (stride /= 2n; stride > 0n; stride /= 2n) if (holds(index + stride)) index += stride;
  return index;
}

/** Sums outwards from the peak at w = 1, until w·e^(−w) is negligible over all that is left of (0, π). */
function trapezoidalSum<T>(A: Arithmetic<T>, path: Path<T>, step: number, bits: number): Sum<T> {
  const at = (index: bigint): ReturnType<Path<T>> => path(A.mulNumber(A.fromRatio(index, 1n), step));
  const peak = lastIndex((index) => A.toComplex(at(index).logW).re < 0);
  const halves = [A.zero, A.zero];
  let terms = 0;
  for (const direction of [-1n, 1n]) {
    for (let index = direction < 0n ? peak : peak + 1n; index >= 0n; index += direction, terms++) {
      const { logW, speed } = at(index);
      const height = A.exp(A.sub(logW, A.exp(logW)));
      const parity = Number(index % 2n);
      halves[parity] = A.add(halves[parity], A.mulNumber(A.mul(height, speed), index === 0n ? step / 2 : step));
      if (A.log2Abs(height) + 2 < A.log2Abs(halves[parity]) - bits) break;
    }
  }
  const value = A.add(halves[0], halves[1]);
  // The halves differ by the error of the rule with twice the step, and halving the step squares that.
  const discretisation = 2 * A.log2Abs(A.sub(halves[0], halves[1])) - A.log2Abs(value);
  return { value, error: logAdd(discretisation, A.log2Abs(value) + 2 - bits), terms };
}

/** Zolotarev's integral, for α above ½ and x up to 2. Elsewhere the power series is short. */
function steepestDescent<T>(base: Arithmetic<T>, alpha: Q.Rational, x: Q.Rational): Expansion<T> | undefined {
  const kappa = Q.sub(Q.ONE, alpha);
  if (Q.compare(alpha, Q.HALF) <= 0 || Q.compare(x, Q.integer(2)) > 0) return undefined;
  // The power 1/κ magnifies the rounding of sin αφ, which next to φ = π is itself as small as κ.
  const A = widened(base, DEEP_TAIL + Math.log2(base.bits) - 2 * Q.log2Abs(kappa));
  const path = pathOf(A, alpha, x);
  const logStart = A.toComplex(path(A.zero).logW).re;
  if (logStart > DEEP_TAIL * Math.LN2) return undefined;
  // In the left tail the integrand narrows to about exp(−w(0)·v²).
  const decay = base.bits * Math.LN2;
  const step = 1 / (decay / (STRIP_SHARE * Math.PI ** 2) + Math.sqrt(Math.exp(logStart) * decay) / Math.PI);
  const nodes = decay + (Math.max(0, Math.min(decay, Math.log(decay) - logStart)) * Math.max(1, Q.toNumber(x))) / step;
  const sum = (): Sum<T> => {
    const integral = trapezoidalSum(A, path, step, base.bits);
    return { ...integral, ...times(A, integral, A.div(valueOf(A, Q.div(alpha, Q.mul(kappa, x))), A.pi())) };
  };
  return { method: 'steepest-descent', cost: nodes * NODE_WORK * operationCost(A.bits), sum };
}

/** The expansions of the density, for 0 < α < 1 and x > 0. */
export function stableExpansions(alpha: Q.Rational, x: Q.Rational): Expansions {
  const z: Exact = (A) => {
    const W = widened(A, Math.log2(Math.abs(Q.log2Abs(x)) + 2));
    return A.neg(pow(W, valueOf(W, x), valueOf(W, Q.neg(alpha))));
  };
  const overX = <T>(A: Arithmetic<T>, sum: Sum<T> | undefined): Sum<T> | undefined =>
    sum && { ...sum, ...times(A, sum, valueOf(A, Q.inv(x))) };
  const wright = wrightExpansions(Q.neg(alpha), Q.ZERO, z);
  return (A, budget) => [
    ...wright(A, budget).map((way) => way && { ...way, sum: () => overX(A, way.sum()) }),
    steepestDescent(A, alpha, x),
  ];
}
