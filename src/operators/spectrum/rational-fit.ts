/** Rational approximation of sampled values by the AAA algorithm (Nakatsukasa, Sète and Trefethen 2018). */
import { QR } from '../linear/qr';
import {
  type Complex,
  type ComplexVector,
  conjugate,
  divide,
  entryOf,
  inner,
  part,
  setEntry,
  EPSILON,
  minus,
  modulus,
  norm,
  ONE,
  plus,
  polar,
  scaled,
  times,
  ZERO,
  zeros,
} from '../linear/vector';

export interface FitSample {
  readonly z: Complex;
  readonly value: Complex;
  /** What an error at this sample is measured against. */
  readonly scale: number;
}

/** Σ wⱼfⱼ/(z − zⱼ) over Σ wⱼ/(z − zⱼ), which interpolates at its support. */
export interface RationalFit {
  readonly support: readonly FitSample[];
  readonly weights: readonly Complex[];
  /** The largest scaled error at the other samples. */
  readonly error: number;
}

export interface Pole extends Complex {
  readonly residue: number;
}

/** Tuned: a fit with more support than this share of the samples could match noise, or anything at all. */
const MAX_SUPPORT_SHARE = 0.4;
/** Tuned: keeps a fit to about a second. */
const MAX_SUPPORT = 120;
/** Tuned: steps of inverse iteration for the weights, and sweeps of Aberth's iteration for the poles. */
const [INVERSE_ITERATIONS, ROOT_SWEEPS] = [4, 200];
/** Tuned: the angle of the first starting point and the step to the next, which keep them off any line of symmetry. */
const [FIRST_ANGLE, ANGLE_STEP] = [2, 0.77];
/** Derived: Aberth's iteration converges cubically, so a step this small leaves only rounding. */
const LAST_STEP = 1e-9;

/** Ever closer fits to samples in the upper half plane and their conjugates, each with two more support points. */
export function* rationalFits(upper: readonly FitSample[]): Generator<RationalFit> {
  const support: FitSample[] = [];
  const rest = [...upper];
  let errors = rest.map(({ value, scale }) => modulus(value) / scale);
  while (support.length + 2 <= Math.min(MAX_SUPPORT, MAX_SUPPORT_SHARE * 2 * upper.length)) {
    support.push(...withConjugate(rest.splice(errors.indexOf(Math.max(...errors)), 1)[0]));
    const rows = rest.flatMap(withConjugate);
    const fit = { support: [...support], weights: nullVector(support.map((point) => loewnerColumn(rows, point))) };
    errors = rest.map(({ z, value, scale }) => {
      const { numerator, denominator } = sumsAt(fit, z);
      const error = modulus(minus(divide(numerator, denominator), value)) / scale;
      return error >= 0 ? error : Infinity;
    });
    yield { ...fit, error: Math.max(...errors) };
  }
}

function withConjugate(sample: FitSample): FitSample[] {
  const { z, value, scale } = sample;
  return [sample, { z: conjugate(z), value: conjugate(value), scale }];
}

/** Each row is scaled by its |z|, which makes every decade of z count alike. */
function loewnerColumn(rows: readonly FitSample[], point: FitSample): ComplexVector {
  const column = zeros(rows.length);
  rows.forEach(({ z, value, scale }, i) => {
    const slope = divide(minus(value, point.value), minus(z, point.z));
    column.re[i] = (slope.re * modulus(z)) / scale;
    column.im[i] = (slope.im * modulus(z)) / scale;
  });
  return column;
}

/** The combination of the columns that is nearest to zero, by inverse iteration on their triangular factor. */
function nullVector(columns: ComplexVector[]): Complex[] {
  const lengths = columns.map((column) => norm(column) || 1);
  const qr = new QR();
  columns.forEach((column, k) => {
    qr.append(scaled({ re: 1 / lengths[k], im: 0 }, column));
    // An exact fit makes R singular, and inverse iteration needs only to be kept finite.
    if (modulus(qr.diagonal[k]) < EPSILON ** 2) qr.diagonal[k] = { re: EPSILON ** 2, im: 0 };
  });
  let x = zeros(columns.length);
  columns.forEach((_, k) => setEntry(x, k, polar(1, k)));
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    // x ← (RᴴR)⁻¹x, of which the solve with Rᴴ is done in place.
    qr.columns.forEach((column, k) =>
      setEntry(x, k, divide(minus(entryOf(x, k), inner(part(column, 0, k), x)), conjugate(qr.diagonal[k]))),
    );
    x = qr.solve(x);
    x = scaled({ re: 1 / norm(x), im: 0 }, x);
  }
  return lengths.map((length, k) => ({ re: x.re[k] / length, im: x.im[k] / length }));
}

interface Sums {
  readonly numerator: Complex;
  readonly denominator: Complex;
  /** The derivative of the denominator. */
  readonly slope: Complex;
}

function sumsAt({ support, weights }: Omit<RationalFit, 'error'>, z: Complex): Sums {
  let [numerator, denominator, slope] = [ZERO, ZERO, ZERO];
  support.forEach((point, j) => {
    const reciprocal = divide(ONE, minus(z, point.z));
    const term = times(weights[j], reciprocal);
    numerator = plus(numerator, times(term, point.value));
    denominator = plus(denominator, term);
    slope = minus(slope, times(term, reciprocal));
  });
  return { numerator, denominator, slope };
}

/**
 * The zeros of the denominator, all at once by Aberth's iteration, which keeps small ones accurate beside large. That
 * of analysis/roots needs a bound on the rounding of its polynomial, and would bring the analysis into this bundle.
 */
export function polesOf(fit: RationalFit): Pole[] {
  const nodes = fit.support.map(({ z }) => z);
  const poles = nodes.slice(1).map((z, k) => polar(modulus(z), FIRST_ANGLE + ANGLE_STEP * k));
  const repulsion = (z: Complex, others: readonly Complex[]): Complex =>
    others.reduce((sum, other) => (other === z ? sum : plus(sum, divide(ONE, minus(z, other)))), ZERO);
  const moving = new Set(poles.keys());
  for (let sweep = 0; sweep < ROOT_SWEEPS && moving.size > 0; sweep++) {
    for (const k of moving) {
      const z = poles[k];
      const { denominator, slope } = sumsAt(fit, z);
      const step = divide(ONE, plus(divide(slope, denominator), minus(repulsion(z, nodes), repulsion(z, poles))));
      if (modulus(step) < Infinity) poles[k] = minus(z, step);
      if (!(modulus(step) > LAST_STEP * modulus(z))) moving.delete(k);
    }
  }
  return poles.map((z) => {
    const { numerator, slope } = sumsAt(fit, z);
    return { ...z, residue: modulus(numerator) / modulus(slope) };
  });
}
