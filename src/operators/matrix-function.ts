/**
 * E_{α,β}(t^α·A)v, whose transform is z^(α−β)·(z^α·I − A)⁻¹v up to a power of t. The exponential is α = β = 1 and
 * φ_l is α = 1, β = l + 1. Only the scalar factor depends on β and t, so all of them share one solve a node.
 */
import { InversionError } from '../errors';
import { doubleDouble } from '../numbers/double-double';
import { memoize } from '../numbers/memoize';
import { reciprocalGamma } from '../numbers/special/gamma';
import { checkResultSize, type OutputPoint } from './contour-sum';
import { MAX_NODES } from './contour/design';
import { type Approximation, converge, type SingularRegion, type Targets, intervalOf } from './converge';
import { groupOutputs } from './groups';
import { readMatrix } from './input/matrix';
import { checkTimeRange, readNumbers, readVector, refuseArgument, type Settings } from './input/values';
import { type ComplexVector, EPSILON, largestEntry, realNorm } from './linear/vector';
import { normBound, prepare, solveCost } from './operator';
import { stack, toResult } from './results';
import { enclosuresOf } from './spectrum/enclosures';
import { locateSingularities } from './spectrum/locate';
import type { ResolventSystem } from './system';
import type { VectorResult } from './types';
import type { Finished, Task } from './task';

/** The arguments as the caller gave them, apart from the orders. */
export interface MatrixCall {
  readonly alpha: number;
  readonly betas: readonly number[];
  readonly matrix: unknown;
  readonly vector: unknown;
  readonly source?: unknown;
  readonly t: unknown;
}

export interface MatrixJob {
  readonly system: ResolventSystem;
  readonly task: Task<Map<OutputPoint, Approximation>>;
  /** For each β, the results at each time. */
  readonly results: (finished: Finished<Map<OutputPoint, Approximation>>) => VectorResult[][];
}

/** Tuned: multiplications that one contour may take: some minutes. */
const MAX_COST = 2e11;
/** Tuned: a contour for a real spectrum is never longer than this, and is allowed whatever a solve costs. */
const ORDINARY_NODES = 200;
/** Derived: a residual in twice the precision multiplies each entry by 2^27. */
const MAX_NORM = 1e299;
/** Tuned: more than the orders of φ. */
const REMEMBERED_ORDERS = 64;

export function matrixJob(call: MatrixCall, settings: Settings): MatrixJob {
  const times = readNumbers(call.t, 't');
  if (times.some((t) => t < 0)) refuseArgument('t must not be negative. To go back in time, negate the matrix.');
  const matrix = readMatrix(call.matrix);
  const vectors = [readOperand(call.vector, 'The vector', matrix.size)];
  if (call.source !== undefined) vectors.push(readOperand(call.source, 'The source', matrix.size));
  checkResultSize(matrix.size, times.length * call.betas.length);
  const complex = matrix.complex || vectors.some(({ im }) => largestEntry(im) > 0);
  const stacked = vectors.map(({ re, im }) => (complex ? stack(re, im) : re));
  // Scaling by a power of 2 is exact, and keeps the solves clear of overflow and underflow.
  const unit = 2 ** Math.floor(Math.log2(Math.max(...stacked.map(largestEntry)) || 1));
  const [vector, source] = stacked.map((entries) => entries.map((entry) => entry / unit));
  const system = { operator: prepare(matrix.real), alpha: call.alpha, vector, source };
  const outputs = call.betas.map((beta) => times.map((t) => ({ t, integrals: beta - 1 })));
  return {
    system,
    task: approximate(system, outputs.flat(), settings),
    results: ({ result, solves }) =>
      outputs.map((row) =>
        row.map((output) => {
          const { value, error, contour } = result.get(output) as Approximation;
          const underflow = error > 0 ? value.length * Number.MIN_VALUE : 0;
          const unscaled = { value: value.map((entry) => entry * unit), error: error * unit + underflow, contour };
          return toResult(unscaled, output.t, complex, solves);
        }),
      ),
  };
}

function readOperand(value: unknown, name: string, size: number): ComplexVector {
  const vector = readVector(value, name);
  if (vector.re.length !== size)
    refuseArgument(`${name} has ${vector.re.length} entries, but the matrix has ${size} rows.`);
  return vector;
}

function* approximate(
  system: ResolventSystem,
  outputs: readonly OutputPoint[],
  settings: Settings,
): Task<Map<OutputPoint, Approximation>> {
  const { operator, alpha, vector, source } = system;
  const size = realNorm(vector);
  const strength = size === 0 && !source?.some(Boolean) ? 0 : normBound(operator);
  if (strength > MAX_NORM) {
    throw new InversionError('limit', 'The entries of the matrix are too near overflow. Change the unit of time.');
  }
  const found = new Map<OutputPoint, Approximation>();
  for (const output of outputs) {
    const change = output.t === 0 || strength === 0 ? 0 : output.t ** alpha * strength;
    if (change < EPSILON / 4) found.set(output, leadingTerm(system, output, change));
    else checkTimeRange(output.t);
  }
  const enclosures = enclosuresOf(system);
  const maxNodes = Math.min(MAX_NODES, Math.max(ORDINARY_NODES, Math.round(MAX_COST / solveCost(operator))));
  // E_{α,β}(0) vanishes as β tends to 0, but the function does not.
  const scale = ({ integrals }: OutputPoint): number => size * (integrals > 0 ? valueAtZero(integrals) : 1);
  for (const group of groupOutputs(
    outputs.filter((output) => !found.has(output)),
    source ? 1 : 0,
  )) {
    const exponential = alpha === 1 && !source && group.every(({ integrals }) => integrals === 0);
    const integrals = group.reduce((most, output) => Math.max(most, output.integrals), source ? 1 : 0);
    const targets = { ...settings, outputs: group, order: exponential ? 0 : integrals + 1, scale, maxNodes };
    const candidates = enclosures({ interval: intervalOf(group), tolerance: settings.tolerance, exponential });
    (yield* firstToConverge(candidates, targets)).forEach((approximation, i) => found.set(group[i], approximation));
  }
  return found;
}

/** 1/Γ(β), for β = integrals + 1. */
const valueAtZero = memoize(
  REMEMBERED_ORDERS,
  (integrals: number) => doubleDouble.toComplex(reciprocalGamma(doubleDouble, doubleDouble.of(integrals + 1))).re,
);

/** The series' first term, for a time at which `change`, a bound on ‖t^α·A‖, is below rounding. */
function leadingTerm(
  { vector, source }: ResolventSystem,
  { t, integrals }: OutputPoint,
  change: number,
): Approximation {
  const factor = valueAtZero(integrals);
  const value = vector.map((entry, i) => factor * (entry + t * (source?.[i] ?? 0)));
  const size = realNorm(vector) + (source ? t * realNorm(source) : 0);
  const exact = factor === 1 && (t === 0 || !source);
  return { value, error: size * (2 * change * (integrals > 0 ? factor : 1) + (exact ? 0 : 2 * EPSILON * factor)) };
}

/** Tries each enclosure in turn. If none will do, the refusal is that of the most promising. */
function* firstToConverge(candidates: Iterable<SingularRegion | 'sample'>, targets: Targets): Task<Approximation[]> {
  const refusals: InversionError[] = [];
  for (const candidate of candidates) {
    try {
      const region =
        candidate === 'sample' ? yield* locateSingularities(intervalOf(targets.outputs), targets.tolerance) : candidate;
      return yield* converge(region, targets);
    } catch (error) {
      if (!(error instanceof InversionError)) throw error;
      if (candidate === 'sample' && error.code !== 'limit') throw farFromNormal();
      refusals.push(error);
    }
  }
  throw refusals[0];
}

function farFromNormal(): InversionError {
  return new InversionError(
    'accuracy',
    'The matrix is too far from normal, and too large, for its spectrum to be located. If you know where that lies, ' +
      'pass it to invertVector as `singularities`.',
  );
}
