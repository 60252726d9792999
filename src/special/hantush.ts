/**
 * Hantush's well function for a leaky aquifer, W(u, b) = ∫ exp(−y − b²/4y)/y dy from u to ∞.
 * With v = b²/4u, W(u, b) + W(v, b) = 2K₀(b), so only u ≥ v needs an expansion.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { logAdd } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import { besselK, erfc, expint } from '../numbers/special';
import { plus, times, widened } from '../numbers/special/accuracy';
import { type Expansion, type Expansions, gammaCost, type Sum, UNDERFLOW, valueOf } from './problem';

/** Tuned: rounding in one term and in the special function that starts the recurrence, in bits. */
const TERM_ROUNDING = 6;

/** Σ (−v)ᵏ/k!·Eₖ₊₁(u) (Hunt 1977). Its terms, and the errors of the recurrence for Eₖ, rise by at most e^(u+v). */
function powerSeries<T>(base: Arithmetic<T>, lower: Q.Rational, mirror: Q.Rational): Sum<T> {
  const [nearU, nearV] = [Q.toNumber(lower), Q.toNumber(mirror)];
  const rise = Math.LOG2E * (nearV + 2 * Math.sqrt(nearU * nearV));
  const A = widened(base, rise + Math.LOG2E * nearV + Math.log2(nearU + 1));
  const [u, v] = [valueOf(A, lower), valueOf(A, mirror)];
  const decay = A.exp(A.neg(u));
  let integral = expint(A, u);
  const rounding = A.log2Abs(integral) + rise + Math.log2(nearU + 1) - A.bits;
  let [value, weight, terms] = [integral, A.one, 1];
  for (; terms <= nearV || A.log2Abs(weight) > rise - A.bits; terms++) {
    integral = A.divNumber(A.sub(decay, A.mul(u, integral)), terms);
    weight = A.divNumber(A.mul(weight, v), -terms);
    value = A.add(value, A.mul(weight, integral));
  }
  return { value, error: rounding + Math.log2(terms) + TERM_ROUNDING, terms };
}

/**
 * With c = u + v − b and d = u + v + b, W = e^(−u−v)·∫ e^(−x)·((c+x)(d+x))^(−½) dx from 0 to ∞. Expanding the
 * factor with d gives an alternating series in the moments Mₖ = ∫ xᵏe^(−x)(c+x)^(−½) dx ≤ k!·M₀, whose
 * remainder is below its next term. It holds uniformly, also at u = v, once d is large.
 */
function asymptoticSeries<T>(base: Arithmetic<T>, total: Q.Rational, b: Q.Rational): Sum<T> {
  if (Q.toNumber(total) > -UNDERFLOW / 2) return { value: base.zero, error: UNDERFLOW, terms: 0 };
  const A = widened(base, Q.log2Abs(total));
  const [c, d] = [valueOf(A, Q.sub(total, b)), valueOf(A, Q.add(total, b))];
  const root = A.sqrt(c);
  let previous = A.mul(A.mul(A.sqrt(A.pi()), A.exp(c)), erfc(A, root));
  let moment = A.add(root, A.mul(A.sub(A.of(0.5), c), previous));
  let [value, weight, bound, k] = [previous, A.one, 0, 1];
  for (; bound > -base.bits; k++) {
    weight = A.div(A.divNumber(A.mulNumber(weight, 0.5 - k), k), d);
    value = A.add(value, A.mul(weight, moment));
    [previous, moment] = [moment, A.add(A.mul(A.sub(A.of(k + 0.5), c), moment), A.mul(A.mulNumber(c, k), previous))];
    bound += Math.log2(k) - A.log2Abs(d);
  }
  const error = A.log2Abs(value) + Math.log2(k) + TERM_ROUNDING - base.bits;
  return { ...times(A, { value, error }, A.div(A.exp(A.neg(valueOf(A, total))), A.sqrt(d))), terms: k };
}

/** 2K₀(b) − `part`. */
function steadyStateLess<T>(A: Arithmetic<T>, b: Q.Rational, part: Sum<T>): Sum<T> {
  const value = A.shift(besselK(A, A.zero, valueOf(widened(A, Q.log2Abs(b)), b)), 1);
  const error = logAdd(A.log2Abs(value) + TERM_ROUNDING - A.bits, UNDERFLOW);
  return { ...plus(A, { value, error }, { ...part, value: A.neg(part.value) }), terms: part.terms };
}

function expansionOf<T>(A: Arithmetic<T>, u: Q.Rational, b: Q.Rational): Expansion<T> {
  const cost = gammaCost(A.bits);
  if (u.n === 0n) {
    return { method: 'series', cost, sum: () => steadyStateLess(A, b, { value: A.zero, error: -Infinity, terms: 1 }) };
  }
  const v = Q.div(Q.mul(b, b), Q.mul(Q.integer(4), u));
  if (Q.compare(u, v) < 0) {
    const mirror = expansionOf(A, v, b);
    return { ...mirror, sum: () => steadyStateLess(A, b, mirror.sum() as Sum<T>) };
  }
  const total = Q.add(u, v);
  // The smallest term of the asymptotic series is about e^(−d).
  return Q.toNumber(Q.add(total, b)) > A.bits
    ? { method: 'asymptotic', cost, sum: () => asymptoticSeries(A, total, b) }
    : { method: 'series', cost, sum: () => powerSeries(A, u, v) };
}

/** The expansion of W(u, b), for u, b ≥ 0 and not both zero. */
export const hantushExpansions =
  (u: Q.Rational, b: Q.Rational): Expansions =>
  (A) => [expansionOf(A, u, b)];
