/** Carries out a plan: charges its work, evaluates F, and counts and remembers where. */
import { type Arithmetic, type Binary, type Complex, OutOfRange } from '../../numbers/arithmetic';
import type { Rational } from '../../numbers/rational';
import type { Footprint, Time } from '../estimate';
import { TooMuchWork, type Work, productCost } from '../../work';
import type { MethodValue, MethodPlan, Source } from './plan';

/** A transform, as a formula or as code. */
export interface Subject {
  readonly real: boolean;
  on<T>(A: Arithmetic<T>): Source<T>;
  /** The work of one evaluation. */
  cost(A: { name: string; bits: number }): number;
}

/** The times that one set of evaluations serves, and the shift of s for them. */
export interface Scaling {
  readonly shift: number;
  readonly latest: number;
  readonly grid?: { readonly start: Time; readonly step: Rational };
}

export interface MethodSum extends MethodValue<Binary> {
  /** Those that were not made for an earlier time. */
  readonly evaluations: number;
  readonly parameters: Readonly<Record<string, number>>;
  footprint(): Footprint;
}

/** One set of evaluations, as a function of the time. */
export type PreparedSum = (time: Time) => MethodSum;

/** Tuned: working bits beyond the accuracy and the plan's own loss: for the rounding of each term and of their sum. */
export const SUM_ROUNDING_BITS = 14;
/** Tuned: products that a node and its weight take to set up. */
const SETUP_PRODUCTS = 20;
/** Derived: the nodes of one run times their bits; about 100 MB of numbers. */
const MOST_STORED_BITS = 2 ** 27;

export function costOf(subject: Subject, plan: MethodPlan, A: { name: string; bits: number }): number {
  const perNode = (subject.real ? 1 : 2) * subject.cost(A) + SETUP_PRODUCTS * productCost(A);
  return plan.nodes * perNode + (plan.operations ?? 0) * productCost(A);
}

export const isAffordable = (
  subject: Subject,
  plan: MethodPlan,
  A: { name: string; bits: number },
  work: Work,
): boolean => work.affords(costOf(subject, plan, A)) && plan.nodes * Math.max(A.bits, 1024) <= MOST_STORED_BITS;

function recording<T>(F: Source<T>, paths: T[][]): Source<T> {
  const { taylor } = F;
  return {
    ...F,
    path() {
      const [at, path] = [F.path(), [] as T[]];
      paths.push(path);
      return (s) => (path.push(s), at(s));
    },
    taylor: taylor && ((point, count) => (paths.push([point]), taylor(point, count))),
  };
}

const mirrored = (path: readonly Complex[]): Complex[] => [
  ...path.map(({ re, im }) => ({ re, im: -im })).reverse(),
  ...path,
];

/** A run whose nodes hit a singularity, or whose acceleration divides by zero, gives a value with an infinite error. */
export function prepareSum<T>(
  subject: Subject,
  plan: MethodPlan,
  A: Arithmetic<T>,
  { shift, latest, grid }: Scaling,
): PreparedSum {
  const paths: T[][] = [];
  const frame = {
    shift: A.of(shift),
    latest: A.of(latest),
    grid: grid && { start: grid.start.in(A), step: A.fromRatio(grid.step.n, grid.step.d) },
  };
  const footprint = (): Footprint => {
    const points = paths.map((path) => path.map((s) => A.toComplex(s)));
    return { paths: subject.real ? points.map(mirrored) : points, residues: [] };
  };
  const count = (): number => paths.reduce((sum, { length }) => sum + length, 0);
  let at: ((t: T) => MethodValue<T>) | undefined;
  return (time) => {
    const before = count();
    let sum: MethodValue<T> = { value: A.zero, error: Infinity };
    try {
      sum = (at ??= plan.start(recording(subject.on(A), paths), frame))(time.in(A));
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw error;
    }
    const value = A.toBinary(subject.real ? A.re(sum.value) : sum.value);
    const parameters = { ...plan.parameters(shift, latest), ...sum.found, bits: A.bits };
    return { ...sum, value, evaluations: count() - before, parameters, footprint };
  };
}

export function tooCostly(name: string, { nodes, operations = 0 }: MethodPlan): TooMuchWork {
  const size = nodes > 1 ? `${nodes.toPrecision(2)} values of F` : `${operations.toPrecision(2)} operations`;
  return new TooMuchWork(
    `The method "${name}" would need ${size} here, which is past the limit on work.`,
    'Ask for an earlier time, or leave the method to "auto".',
  );
}
