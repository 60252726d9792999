/** Rational approximation of sampled values by the AAA algorithm (Nakatsukasa, Sète and Trefethen 2018). */
import { orthogonalise, solveTriangle } from '../linear/gmres';
import {
  type Complex,
  type ComplexVector,
  divide,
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

export interface Sample {
  readonly z: Complex;
  readonly value: Complex;
  /** What an error at this sample is measured against. */
  readonly scale: number;
}

/** Σ wⱼfⱼ/(z − zⱼ) over Σ wⱼ/(z − zⱼ), which interpolates at its support. */
export interface RationalFit {
  readonly support: readonly Sample[];
  readonly weights: readonly Complex[];
  /** The largest scaled error at the other samples. */
  readonly error: number;
}

export interface Pole extends Complex {
  readonly residue: number;
}

/** A fit with more support than this share of the samples could match noise, or anything at all. */
const MAX_SUPPORT_SHARE = 0.4;
/** Keeps a fit to about a second. */
const MAX_SUPPORT = 120;
const INVERSE_ITERATIONS = 4;
const ROOT_SWEEPS = 200;
/** Aberth's iteration converges cubically, so a step this small leaves only rounding. */
const LAST_STEP = 1e-9;

/** Ever closer fits to samples in the upper half plane and their conjugates, each with two more support points. */
export function* rationalFits(upper: readonly Sample[]): Generator<RationalFit> {
  const support: Sample[] = [];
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

function withConjugate(sample: Sample): Sample[] {
  const { z, value, scale } = sample;
  return [sample, { z: { re: z.re, im: -z.im }, value: { re: value.re, im: -value.im }, scale }];
}

/** Each row is scaled by its |z|, which makes every decade of z count alike. */
function loewnerColumn(rows: readonly Sample[], point: Sample): ComplexVector {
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
  const basis: ComplexVector[] = [];
  const triangle = columns.map((column, k) => {
    const unit = scaled({ re: 1 / lengths[k], im: 0 }, column);
    const parts = orthogonalise(unit, basis);
    const length = Math.max(norm(unit), EPSILON ** 2);
    basis.push(scaled({ re: 1 / length, im: 0 }, unit));
    return [...parts, { re: length, im: 0 }];
  });
  let x = columns.map((_, k) => polar(1, k));
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    const y: Complex[] = [];
    triangle.forEach((column, k) => {
      const known = y.reduce((sum, entry, i) => plus(sum, times({ re: column[i].re, im: -column[i].im }, entry)), ZERO);
      y.push(divide(minus(x[k], known), column[k]));
    });
    x = solveTriangle(triangle, y);
    const size = Math.max(...x.map(modulus));
    x = x.map(({ re, im }) => ({ re: re / size, im: im / size }));
  }
  return x.map(({ re, im }, k) => ({ re: re / lengths[k], im: im / lengths[k] }));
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

/** The zeros of the denominator, all at once by Aberth's iteration, which keeps small ones accurate beside large. */
export function polesOf(fit: RationalFit): Pole[] {
  const nodes = fit.support.map(({ z }) => z);
  const poles = nodes.slice(1).map((z, k) => polar(modulus(z), 2 + 0.77 * k));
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
