/**
 * Where the transform z^(α−1)·(z^α·I − A)⁻¹v is singular. No one answer suits every matrix: the numerical range is
 * cheap and bounds the error, but can be far too large; eigenvalues are sharp, but cost O(n³) and mislead when A is
 * far from normal. So the candidates are offered in turn, the most promising first, and computed only if reached.
 */
import { abscissaOf, outline } from '../contour/region';
import type { Rule } from '../contour/rule';
import { poleErrors } from '../contour/scalar-error';
import type { Enclosure } from '../converge';
import { type Complex, EPSILON, largestEntry, modulus, polar } from '../linear/vector';
import { type Operator, reduce, solveCost } from '../operator';
import { bandFits } from '../resolvent';
import type { System } from '../system';
import { type Mode, modesOf, pointsOfModes } from './modes';
import {
  circulantRange,
  gershgorinDiscs,
  gershgorinRange,
  type NumericalRange,
  partsOf,
  sharpen,
} from './numerical-range';
import { corners, intersect, type Limits } from './polygon';

export interface Question {
  readonly interval: readonly [number, number];
  readonly tolerance: number;
  /** The outputs are exp(tA)v, whose error can be bounded in advance and whose transform is regular at 0. */
  readonly exponential: boolean;
}

/** The Schur form of this many rows takes about half a minute. */
const MAX_MODES = 1000;
/** Up to this size it takes a second, and is worth trying early even for a sparse matrix. */
const QUICK_MODES = 400;
/** Sharpening takes up to fifty factorisations, so each may have this many products: a second or two. */
const MAX_FACTOR_COST = 1e9;
/** An abscissa overestimated by this much over t costs a digit at most. */
const HARMLESS_GROWTH = 2;
/** Decay keeps its relative accuracy down to e^(−50). A contour farther left would lose digits in its own nodes. */
const MAX_SHIFT = 50;
/** e^(−30) is below any tolerance, so points farther left hardly shape the contour. */
const NEGLIGIBLE = 30;
const CROUZEIX = 1 + Math.SQRT2;
/** Covers the rise of the error between the points at which an edge is sampled. */
const SAMPLING = 1.05;
/** Eigenvectors whose components add up to more than this bound the error too loosely to design by. */
const WELL_CONDITIONED = 100;
/** The error at an eigenvalue is that at the computed one only while rounding moves it by less than this over t. */
const SHARP_EIGENVALUES = 1e-6;

/** What is learnt about the matrix is kept from one question to the next. */
export function enclosuresOf(system: System): (question: Question) => Iterable<Enclosure | 'survey'> {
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

  return function* (question) {
    const [first, last] = question.interval;
    const growth = ({ points }: Enclosure): number => abscissaOf(points) * last;
    const cheap = fromRange(range(), alpha, question);
    const height = cheap.points.reduce(
      (most, p) => (p.re * first > -NEGLIGIBLE ? Math.max(most, p.im * last) : most),
      0,
    );
    // A contour needs about three nodes for each unit of height, and the Schur form 30n³ multiplications.
    const low = height < 10 || (small && 3 * height * solveCost(operator) < 30 * matrix.n ** 3);
    const promising = growth(cheap) <= HARMLESS_GROWTH && low;
    if (promising) yield cheap;
    const sharpModes = EPSILON * largestEntry(matrix.values) * last < SHARP_EIGENVALUES;
    if (small) yield fromModes(modes(), alpha, question, sharpModes);
    if (promising) return;
    const sharp = worthSharpening(operator) ? sharpen(range(), parts(), 0.5 / last ** alpha) : range();
    const bounded = fromRange(sharp, alpha, question);
    if (operator.kind !== 'toeplitz') {
      const edge = edgeOf(intersect(sharp.limits, gershgorinDiscs(matrix)), alpha, last);
      const discs = { points: singularities(edge, alpha, question) };
      if (growth(discs) < growth(bounded) - HARMLESS_GROWTH) yield discs;
    }
    yield bounded;
    // The spectrum may lie well inside these regions. Failing its eigenvalues, the solves themselves can show that.
    if (!small && growth(bounded) > HARMLESS_GROWTH) {
      yield reducible ? fromModes(modes(), alpha, question, sharpModes) : 'survey';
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

function fromRange({ limits, normal }: NumericalRange, alpha: number, question: Question): Enclosure {
  const edge = edgeOf(limits, alpha, question.interval[1]);
  const points = singularities(edge, alpha, question);
  if (!question.exponential) return { points };
  const constant = SAMPLING * (normal ? 1 : CROUZEIX);
  return { points, bound: (rule, t, abscissa) => constant * Math.max(...poleErrors(rule, edge, t, abscissa)) };
}

function fromModes(modes: readonly Mode[], alpha: number, question: Question, sharp: boolean): Enclosure {
  const poles = modes.flatMap((mode) => roots(mode, alpha).map((z) => ({ ...z, weight: mode.weight })));
  const points = withOrigin(pointsOfModes(poles, question.interval[0], question.tolerance), question);
  const weighted = (values: readonly number[]): number =>
    values.reduce((sum, value, k) => sum + value * modes[k].weight, 0);
  if (!question.exponential || !sharp || !(weighted(modes.map(() => 1)) < WELL_CONDITIONED)) return { points };
  const bound = (rule: Rule, t: number, abscissa: number): number => {
    const rounding = EPSILON * Math.exp((rule.nodes[0].re - abscissa) * t);
    return SAMPLING * weighted(poleErrors(rule, modes, t, abscissa).map((error) => error + rounding));
  };
  return { points, bound };
}

/** Points on a region's edge, crowding where the error changes fastest: at the abscissa, or at 0 for other orders. */
function edgeOf(limits: Limits, alpha: number, lastTime: number): Complex[] {
  const centre = { re: alpha === 1 ? limits[0] : 0, im: 0 };
  return outline(corners(limits), centre, 0.1 / lastTime ** alpha, 0.15 * Math.min(1, alpha));
}

function singularities(eigenvalues: readonly Complex[], alpha: number, question: Question): Complex[] {
  return withOrigin(
    eigenvalues.flatMap((lambda) => roots(lambda, alpha)),
    question,
  );
}

function withOrigin(points: readonly Complex[], { exponential, interval }: Question): Complex[] {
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
