/**
 * The Prabhakar and Wright functions for large z. Their inversion integrals then split into an algebraic part,
 * from the origin, and exponential parts, from poles, branch points or saddles at the roots s of s^order = base.
 * Each root gives s^power·e^(rate·s)·Σ aₖ/sᵏ with the same coefficients aₖ (Watson's lemma).
 */
import { type Arithmetic, OutOfRange } from '../numbers/arithmetic';
import { type Bounded, logAdd } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import type { PowerSeries } from '../numbers/series';
import { plus, times, widened } from '../numbers/special/accuracy';
import { type GammaSeries, gammaSeries } from './gamma-series';
import { type Exact, type Expansion, operationCost, type Sum, UNDERFLOW, valueOf } from './problem';

export interface FarField {
  readonly base: Exact;
  readonly order: Q.Rational;
  /** The roots with −reach·π < arg s ≤ reach·π contribute. */
  readonly reach: number;
  readonly power: Q.Rational;
  readonly rate: Q.Rational;
  /** The first `count` coefficients aₖ. */
  coefficients<T>(A: Arithmetic<T>, count: number): PowerSeries<T>;
  /** How many coefficients there are: a pole has finitely many. */
  readonly length: number;
  /** The series' smallest term is about exp(−gap·|s|). */
  readonly gap: number;
  /** The least |s| at which the parameters do not spoil that. */
  readonly onset: number;
  /** Large parameters make the first terms rise like those of exp(swell/|s|). */
  readonly swell: number;
  readonly algebraic?: { readonly factor: Exact; readonly series: GammaSeries };
}

/** Tuned: past this log₂|s|, the phase of an exponential would need too many bits. */
const LARGEST_PHASE = 200_000;
/** Tuned: a root whose cosine is below this may lie on the imaginary axis, for all that doubles can tell. */
const AXIS_BLUR = 1e-9;
/** Tuned: this many terms in a row must be negligible, since one or two may vanish by accident. */
const SETTLED_TERMS = 4;
/** Tuned: operations for n coefficients, over n². */
const COEFFICIENT_WORK = 4;
/** Tuned: operations for one root's exponentials. */
const ROOT_WORK = 100;

/** The whole turns to add to arg(base) for each root that contributes. */
function turnsOf(field: FarField, angle: number): number[] {
  const limit = field.reach * Q.toNumber(field.order);
  const first = Math.floor((-limit - angle / Math.PI) / 2) + 1;
  const last = Math.floor((limit - angle / Math.PI) / 2);
  return Array.from({ length: last - first + 1 }, (_, j) => first + j);
}

/** The n at which n!/xⁿ has fallen to 2^−bits, for x above bits·log 2. */
function termsNeeded(log2X: number, bits: number): number {
  let [n, size] = [0, 0];
  while (size > -bits && Math.log2(n + 1) < log2X) size += Math.log2(++n) - log2X;
  return n + SETTLED_TERMS;
}

/** Enough coefficients for |s| = 2^size, with log₂ of the error of their sum. */
function settle<T>(A: Arithmetic<T>, field: FarField, size: number, expected: number): Sum<PowerSeries<T>> | undefined {
  for (const count of [expected, 2 * expected, 4 * expected]) {
    const value = field.coefficients(A, Math.min(count, field.length));
    const sizes = value.map((a, k) => A.log2Abs(a) - k * size);
    const largest = sizes.reduce((x, y) => Math.max(x, y));
    const rest = Math.max(...sizes.slice(count - SETTLED_TERMS));
    const error = largest + 2 * Math.log2(count) - A.bits;
    if (rest < largest - A.bits) return { value, error, terms: value.length, rise: largest - sizes[0] };
  }
  return undefined;
}

/** One root's part. `logarithm` is log s on the root's own sheet. */
function rootPart<T>(
  A: Arithmetic<T>,
  field: FarField,
  logarithm: T,
  coefficients: Bounded<PowerSeries<T>>,
): Bounded<T> {
  const s = A.exp(logarithm);
  const exponent = A.add(A.mul(valueOf(A, field.rate), s), A.mul(valueOf(A, field.power), logarithm));
  const inverse = A.inv(s);
  const value = coefficients.value.reduceRight((sum, a) => A.add(A.mul(sum, inverse), a));
  const part = times(A, { value, error: coefficients.error }, A.exp(exponent));
  return { ...part, error: Math.max(part.error, UNDERFLOW) };
}

/** Whether e^(rate·s) is so far below the smallest number that it need not be computed. Throws if it is far above. */
function underflows(field: FarField, size: number, angle: number): boolean {
  const growth = Q.toNumber(field.rate) * Math.cos(angle);
  const isClearOfAxis = Math.abs(Math.cos(angle)) > AXIS_BLUR;
  const isOutOfRange = isClearOfAxis && size + Math.log2(Math.abs(growth)) > Math.log2(-UNDERFLOW);
  if (isOutOfRange ? growth > 0 : size > LARGEST_PHASE) throw new OutOfRange('the exponent is too large');
  return isOutOfRange;
}

function exponentialPart<T>(A: Arithmetic<T>, field: FarField, size: number, expected: number): Sum<T> | undefined {
  const angle = A.arg(field.base(A));
  const all = turnsOf(field, angle);
  const turns = all.filter((turn) => !underflows(field, size, (angle + 2 * Math.PI * turn) / Q.toNumber(field.order)));
  let sum: Bounded<T> = { value: A.zero, error: all.length > 0 ? UNDERFLOW : -Infinity };
  if (turns.length === 0) return { ...sum, terms: 0 };
  const coefficients = settle(A, field, size, expected);
  if (!coefficients) return undefined;
  // The exponential magnifies the rounding of s, and s that of its logarithm.
  const W = widened(A, size + Math.log2(size + 4) + Math.abs(Q.log2Abs(field.rate)) + Math.abs(Q.log2Abs(field.order)));
  const principal = W.log(field.base(W));
  for (const turn of turns) {
    const logarithm = W.div(W.add(principal, W.mulI(W.mulNumber(W.pi(), 2 * turn))), valueOf(W, field.order));
    sum = plus(A, sum, rootPart(W, field, logarithm, coefficients));
  }
  return { ...coefficients, ...sum };
}

/** The expansion at A's precision, or nothing if z is not large enough for it. */
export function farField<T>(A: Arithmetic<T>, field: FarField, budget: number): Expansion<T> | undefined {
  const size = A.log2Abs(field.base(A)) / Q.toNumber(field.order);
  // The smallest term, about e^(−gap·|s|), must be below 2^−bits.
  if (2 ** size < field.onset + (0.75 * A.bits) / field.gap) return undefined;
  const algebraic = field.algebraic && gammaSeries(A, field.algebraic.series, 'asymptotic', budget);
  if (field.algebraic && !algebraic) return undefined;
  const expected = termsNeeded(size + Math.log2(field.gap), A.bits) + Math.floor((3 * field.swell) / 2 ** size);
  const sum = (): Sum<T> | undefined => {
    const exponential = exponentialPart(A, field, size, expected);
    const rest = exponential && algebraic?.sum();
    if (!rest || !field.algebraic) return exponential;
    // The factor is a power of z, which magnifies the rounding of its logarithm.
    const { value, error } = plus(A, exponential, times(A, rest, field.algebraic.factor(widened(A, 64))));
    const [terms, rise] = [exponential.terms + rest.terms, Math.max(exponential.rise ?? 0, rest.rise ?? 0)];
    return { value, error: logAdd(error, A.log2Abs(value) + 2 - A.bits), terms, rise };
  };
  const roots = turnsOf(field, A.arg(field.base(A))).length;
  const count = roots > 0 ? Math.min(expected, field.length) : 0;
  const operations = COEFFICIENT_WORK * count ** 2 + roots * (ROOT_WORK + count);
  const cost = operations * operationCost(A.bits) + (algebraic?.cost ?? 0);
  return { method: 'asymptotic', cost, sum };
}
