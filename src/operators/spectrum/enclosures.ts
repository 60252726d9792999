/**
 * Where the transform z^(α−1)·(z^α·I − A)⁻¹v is singular. No one answer suits every matrix: the numerical range is
 * cheap and bounds the error, but can be far too large; eigenvalues are sharp, but cost O(n³) and mislead when A is
 * far from normal. So the candidates are offered in turn, the most promising first, and computed only if reached.
 */
import { abscissaOf, outline, OUTLINE_SHARE, OUTLINE_SPACING } from '../contour/region';
import type { Quadrature } from '../contour/rule';
import { poleErrors } from '../contour/scalar-error';
import type { SingularRegion } from '../converge';
import { type Complex, EPSILON, largestEntry, modulus, polar } from '../linear/vector';
import { type Operator, reduce, solveCost } from '../operator';
import { bandFits } from '../resolvent';
import type { ResolventSystem } from '../system';
import { type WeightedPole, modesOf, pointsOfModes } from './modes';
import {
  circulantRange,
  gershgorinDiscs,
  gershgorinRange,
  type NumericalRange,
  partsOf,
  sharpen,
} from './numerical-range';
import { corners, intersect, type HalfPlanes } from './polygon';

export interface RegionRequest {
  readonly interval: readonly [number, number];
  readonly tolerance: number;
  /** The outputs are exp(tA)v, whose error can be bounded in advance and whose transform is regular at 0. */
  readonly exponential: boolean;
}

/** Tuned: the Schur form of this many rows takes about half a minute. */
const MAX_MODES = 1000;
/** Tuned: up to this size it takes a second, and is worth trying early even for a sparse matrix. */
const QUICK_MODES = 400;
/** Tuned: sharpening takes up to fifty factorisations, so each may have this many products: a second or two. */
const MAX_FACTOR_COST = 1e9;
/** Tuned: an abscissa overestimated by this much over t costs a digit at most. */
const HARMLESS_GROWTH = 2;
/** Tuned: decay keeps its relative accuracy down to e^(−50). A contour farther left would lose digits in its nodes. */
const MAX_SHIFT = 50;
/** Tuned: e^(−30) is below any tolerance, so points farther left hardly shape the contour. */
const NEGLIGIBLE = 30;
/** Tuned: a contour needs about so many nodes for each unit of height times t, and one below `LOW` is cheap anyway. */
const [NODES_PER_HEIGHT, LOW] = [3, 10];
/** Tuned: the Schur form takes about this many times n³ multiplications. */
const SCHUR_COST = 30;
/** Tuned: the numerical range is sharpened to within this over t. */
const SHARP_ABSCISSA = 0.5;
/** Derived: ‖f(A)‖ is at most this times the largest |f| on the numerical range (Crouzeix and Palencia 2017). */
const CROUZEIX = 1 + Math.SQRT2;
/** Tuned: covers the rise of the error between the points at which an edge is sampled. */
const SAMPLING = 1.05;
/** Tuned: eigenvectors whose components add up to more than this bound the error too loosely to design by. */
const WELL_CONDITIONED = 100;
/** Tuned: the error at an eigenvalue is that at the computed one while rounding moves it by less than this over t. */
const SHARP_EIGENVALUES = 1e-6;

/** What is learnt about the matrix is kept from one call to the next. 'sample' stands for `locateSingularities`. */
export function enclosuresOf(system: ResolventSystem): (request: RegionRequest) => Iterable<SingularRegion | 'sample'> {
  const { operator, alpha, vector, source } = system;
  const { matrix } = operator;
  const parts = once(() => partsOf(matrix));
  const range = once(() => (operator.kind === 'toeplitz' ? circulantRange(operator.whole) : gershgorinRange(parts())));
  const modes = once(() =>
    modesOf(
      operator.kind === 'dense' ? operator.form : reduce(matrix),
      source ? Float64Array.from([...vector, ...source]) : vector,
    ),
  );
  const reducible = operator.kind !== 'toeplitz' && matrix.n <= MAX_MODES;
  const small = reducible && (operator.kind === 'dense' || matrix.n <= QUICK_MODES);

  return function* (request) {
    const [first, last] = request.interval;
    const growth = ({ points }: SingularRegion): number => abscissaOf(points) * last;
    const cheap = fromRange(range(), alpha, request);
    const height = cheap.points.reduce(
      (most, p) => (p.re * first > -NEGLIGIBLE ? Math.max(most, p.im * last) : most),
      0,
    );
    const low = height < LOW || (small && NODES_PER_HEIGHT * height * solveCost(operator) < SCHUR_COST * matrix.n ** 3);
    const promising = growth(cheap) <= HARMLESS_GROWTH && low;
    if (promising) yield cheap;
    const sharpModes = EPSILON * largestEntry(matrix.values) * last < SHARP_EIGENVALUES;
    if (small) yield fromModes(modes(), alpha, request, sharpModes);
    if (promising) return;
    const sharp = worthSharpening(operator) ? sharpen(range(), parts(), SHARP_ABSCISSA / last ** alpha) : range();
    const bounded = fromRange(sharp, alpha, request);
    if (operator.kind !== 'toeplitz') {
      const edge = edgeOf(intersect(sharp.limits, gershgorinDiscs(matrix)), alpha, last);
      const discs = { points: singularities(edge, alpha, request) };
      if (growth(discs) < growth(bounded) - HARMLESS_GROWTH) yield discs;
    }
    yield bounded;
    // The spectrum may lie well inside these regions. Failing its eigenvalues, the solves themselves can show that.
    if (!small && growth(bounded) > HARMLESS_GROWTH) {
      yield reducible ? fromModes(modes(), alpha, request, sharpModes) : 'sample';
    }
  };
}

function worthSharpening(operator: Operator): boolean {
  const { n } = operator.matrix;
  if (operator.kind !== 'sparse') return operator.kind === 'dense' && n ** 3 <= MAX_FACTOR_COST;
  return bandFits(operator) && n * operator.ordering.lower * operator.ordering.upper <= MAX_FACTOR_COST;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function fromRange({ limits, normal }: NumericalRange, alpha: number, request: RegionRequest): SingularRegion {
  const edge = edgeOf(limits, alpha, request.interval[1]);
  const points = singularities(edge, alpha, request);
  if (!request.exponential) return { points };
  const constant = SAMPLING * (normal ? 1 : CROUZEIX);
  return { points, bound: (rule, t, abscissa) => constant * Math.max(...poleErrors(rule, edge, t, abscissa)) };
}

function fromModes(
  modes: readonly WeightedPole[],
  alpha: number,
  request: RegionRequest,
  sharp: boolean,
): SingularRegion {
  const poles = modes.flatMap((mode) => roots(mode, alpha).map((z) => ({ ...z, weight: mode.weight })));
  const points = withOrigin(pointsOfModes(poles, request.interval[0], request.tolerance), request);
  const weighted = (values: readonly number[]): number =>
    values.reduce((sum, value, k) => sum + value * modes[k].weight, 0);
  if (!request.exponential || !sharp || !(weighted(modes.map(() => 1)) < WELL_CONDITIONED)) return { points };
  const bound = (rule: Quadrature, t: number, abscissa: number): number => {
    const rounding = EPSILON * Math.exp((rule.nodes[0].re - abscissa) * t);
    return SAMPLING * weighted(poleErrors(rule, modes, t, abscissa).map((error) => error + rounding));
  };
  return { points, bound };
}

/** Points on a region's edge, crowding where the error changes fastest: at the abscissa, or at 0 for other orders. */
function edgeOf(limits: HalfPlanes, alpha: number, lastTime: number): Complex[] {
  const centre = { re: alpha === 1 ? limits[0] : 0, im: 0 };
  return outline(corners(limits), centre, OUTLINE_SPACING / lastTime ** alpha, OUTLINE_SHARE * Math.min(1, alpha));
}

function singularities(eigenvalues: readonly Complex[], alpha: number, request: RegionRequest): Complex[] {
  return withOrigin(
    eigenvalues.flatMap((lambda) => roots(lambda, alpha)),
    request,
  );
}

function withOrigin(points: readonly Complex[], { exponential, interval }: RegionRequest): Complex[] {
  return [...points, { re: exponential ? -MAX_SHIFT / interval[1] : 0, im: 0 }];
}

/** The z with z^α = λ or its conjugate, and 0 ≤ arg z ≤ π. Above order 1 even a negative λ has one. */
function roots(lambda: Complex, alpha: number): Complex[] {
  if (alpha === 1) return [lambda];
  const angle = Math.abs(Math.atan2(lambda.im, lambda.re));
  const found: Complex[] = [];
  for (let turn = 0; turn - angle <= alpha * Math.PI; turn += 2 * Math.PI) {
    const angles = [turn - angle, turn + angle].filter((a) => a >= 0 && a <= alpha * Math.PI);
    found.push(...angles.map((a) => polar(modulus(lambda) ** (1 / alpha), a / alpha)));
  }
  return found;
}
