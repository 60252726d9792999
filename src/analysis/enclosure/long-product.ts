/**
 * Encloses a product of hundreds of linear and quadratic factors from their roots, in one pass of plain doubles. The
 * first-order changes of the factors are added before they are bounded, so a zero beside a pole costs almost nothing.
 */
import { InversionError } from '../../errors';
import { product, raise } from '../../formula/algebra';
import type { Expression, Factor } from '../../formula/expression';
import { modulus, unwrap } from '../../numbers/plane';
import { unlessThrown } from '../../numbers/unless-thrown';
import { coefficientsOf } from '../roots/coefficients';
import { polynomialRoots } from '../roots/polynomial-roots';
import { degreeOf } from '../structure';
import type { Cell } from './cell';
import { type Disc, type Enclosure, ROUNDING, UNKNOWN, enclosure, exponentialOf } from './enclosure';

/** Tuned: a product is long from this many factors on, each to a power of at most that. */
const [LONG_PRODUCT, HIGHEST_POWER] = [256, 4];
/** Tuned: the running product is rescaled when its squared modulus passes this or its reciprocal. */
const RESCALE_AT = 1e100;
/** Tuned: up to this x, a bound on −log(1 − x) − x by its series is close enough. */
const SMALL_CHANGE = 0.25;

/** (s − r)^sign. */
interface LinearFactor {
  /** r, and 1/r. */
  readonly re: number;
  readonly im: number;
  readonly inverseRe: number;
  readonly inverseIm: number;
  readonly sign: number;
  /** log(−r) is log + i·angle. */
  readonly log: number;
  readonly angle: number;
  readonly relativeError: number;
}

/** The same by columns, which are read several times faster than thousands of small objects. */
export type LinearFactors = Readonly<Record<keyof LinearFactor, Float64Array>>;

/** A product as `leading` times its `linear` factors times the `others`. */
export interface LongProduct {
  readonly leading: Expression;
  readonly linear: LinearFactors;
  readonly others: readonly Factor[];
}

export function asLongProduct(factors: readonly Factor[]): LongProduct | undefined {
  if (factors.length < LONG_PRODUCT) return undefined;
  const leading: Expression[] = [];
  const linear: LinearFactor[] = [];
  const others = factors.filter(({ base, exponent }) => {
    const k = Number(exponent.n);
    if (exponent.d !== 1n || Math.abs(k) > HIGHEST_POWER || !(degreeOf(base) <= 2)) return true;
    const coefficients = coefficientsOf(base);
    const roots = unlessThrown(InversionError, () => polynomialRoots(coefficients));
    if (!roots || roots.some((root) => modulus(root) === 0)) return true;
    leading.push(raise(coefficients[coefficients.length - 1], k));
    for (const { re, im, radius, multiplicity } of roots) {
      const size = Math.hypot(re, im);
      const factor: LinearFactor = {
        re,
        im,
        inverseRe: re / size / size,
        inverseIm: -im / size / size,
        sign: Math.sign(k),
        log: Math.log(size),
        angle: Math.atan2(-im, -re),
        relativeError: radius / (size - radius) + ROUNDING,
      };
      for (let j = 0; j < multiplicity * Math.abs(k); j++) linear.push(factor);
    }
    return false;
  });
  if (linear.length === 0) return undefined;
  const names = Object.keys(linear[0]) as (keyof LinearFactor)[];
  const columns = names.map((name) => [name, Float64Array.from(linear, (factor) => factor[name])]);
  return { leading: product(leading), linear: Object.fromEntries(columns) as LinearFactors, others };
}

/** s^direction over the cell is `scale` times a point of the disc. */
function discFor({ inner, outer, angle }: Cell, span: number, direction: number): Disc & { scale: number } {
  if (inner > -Infinity && span <= 1) {
    const disc = exponentialOf({ re: 0, im: direction * angle, radius: span, rough: 0 });
    return { ...disc, scale: Math.exp((direction * (inner + outer)) / 2) };
  }
  const log = direction > 0 ? outer : -inner;
  const scale = Math.exp(log);
  return { re: 0, im: 0, radius: scale > 0 ? 1 + ROUNDING * (2 + Math.abs(log)) : 1, rough: 0, scale };
}

/**
 * A root that is further out than the cell gives −r·(1 − s/r), and any other s·(1 − r/s). Either bracket is z·(1 + d),
 * where z is its value at the centre of a disc and |d| ≤ x, and log(1 + d) differs from d by at most −log(1 − x) − x.
 * log s is within `span` of the cell's centre.
 */
export function encloseLinear(factors: LinearFactors, cell: Cell, span: number): Enclosure {
  const middle = (cell.inner + cell.outer) / 2;
  let [power, log, angle, radius, mass, re, im, mayVanish] = [0, 0, 0, 0, 0, 1, 0, false];
  for (const isOutside of [true, false]) {
    const w = discFor(cell, span, isOutside ? 1 : -1);
    const reach = Math.hypot(w.re, w.im) + w.radius;
    let [slopeRe, slopeIm] = [0, 0];
    const [reals, imaginaries] = isOutside ? [factors.inverseRe, factors.inverseIm] : [factors.re, factors.im];
    for (let k = 0; k < reals.length; k++) {
      if (factors.log[k] > middle !== isOutside) continue;
      const sign = factors.sign[k];
      const cRe = reals[k] * w.scale;
      const cIm = imaginaries[k] * w.scale;
      const zRe = 1 - (cRe * w.re - cIm * w.im);
      const zIm = -(cRe * w.im + cIm * w.re);
      const norm = zRe * zRe + zIm * zIm;
      const size = Math.sqrt(cRe * cRe + cIm * cIm);
      const blur = factors.relativeError[k] * size * reach + ROUNDING;
      const reciprocal = 1 / Math.sqrt(norm);
      const x = (size * w.radius + blur) * reciprocal;
      if (isOutside) {
        log += sign * factors.log[k];
        angle += sign * factors.angle[k];
        mass += Math.abs(factors.log[k]) + Math.PI;
      } else power += sign;
      if (!(x < 1)) {
        if (sign < 0) return UNKNOWN;
        mayVanish = true;
        log += Math.log(Math.sqrt(norm) + size * w.radius + blur);
        continue;
      }
      radius += blur * reciprocal + (x < SMALL_CHANGE ? (x * x) / (2 * (1 - x)) : -Math.log1p(-x) - x);
      const invRe = zRe / norm;
      const invIm = -zIm / norm;
      slopeRe += sign * (cRe * invRe - cIm * invIm);
      slopeIm += sign * (cRe * invIm + cIm * invRe);
      const nextRe = sign > 0 ? re * zRe - im * zIm : re * invRe - im * invIm;
      im = sign > 0 ? re * zIm + im * zRe : re * invIm + im * invRe;
      re = nextRe;
      const total = re * re + im * im;
      if (total > RESCALE_AT || total < 1 / RESCALE_AT) {
        log += Math.log(total) / 2;
        mass += Math.abs(Math.log(total));
        re /= Math.sqrt(total);
        im /= Math.sqrt(total);
      }
    }
    if (slopeRe !== 0 || slopeIm !== 0) radius += Math.hypot(slopeRe, slopeIm) * w.radius;
  }
  log += Math.log(Math.hypot(re, im));
  radius += ROUNDING * factors.re.length * (1 + mass + radius);
  if (!Number.isFinite(log + radius)) return UNKNOWN;
  return enclosure(undefined, power, log, unwrap(angle + Math.atan2(im, re), 0), radius, mayVanish, 0);
}
