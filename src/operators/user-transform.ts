/** Inversion of a vector-valued transform of which nothing is known but its values. */
import { InversionError } from '../errors';
import type { OutputPoint } from './contour-sum';
import type { Contour } from './contour/design';
import { abscissaOf, DEAD_RATE, outline, OUTLINE_SPACING } from './contour/region';
import { poleErrors } from './contour/scalar-error';
import { type Approximation, converge, type SingularRegion, intervalOf } from './converge';
import { groupOutputs } from './groups';
import {
  checkTimeRange,
  isList,
  isRecord,
  readNumbers,
  readScalar,
  readSettings,
  refuseArgument,
  type Settings,
  toVector,
} from './input/values';
import type { Solved } from './linear/refine';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  conjugate,
  copy,
  EPSILON,
  MINUS_ONE,
  modulus,
  norm,
  ONE,
  realNorm,
  scaled,
  ZERO,
} from './linear/vector';
import { stack, toResult } from './results';
import { corners, limitsOfPoints } from './spectrum/polygon';
import { locateSingularities } from './spectrum/locate';
import type { TransformOptions, VectorResult } from './types';
import type { Finished, Task } from './task';

interface Inverted {
  readonly found: Map<OutputPoint, Approximation>;
  readonly complex: boolean;
}

export interface TransformJob {
  readonly task: Task<Inverted>;
  /** Reads what the caller's solver returned. */
  readonly read: (returned: unknown) => Solved;
  readonly results: (finished: Finished<Inverted>) => VectorResult[];
}

interface TransformSettings extends Settings {
  readonly singularities?: readonly Complex[];
  readonly check: boolean;
}

/** Tuned: a factor on an unchecked bound, since ‖u(0)‖ is only estimated and the operator only nearly normal. */
const UNCHECKED_MARGIN = 1.3;
/** Tuned: z·U(z) tends to u(0). Two far points show whether it has arrived; their squares are still doubles. */
const FAR_POINTS = [1e40, 1e60];
/** Tuned: two values of U that should be equal may differ by this share, from rounding. */
const ROUNDING = 8 * EPSILON;

export function transformJob(t: unknown, options: TransformOptions, otherOptions: readonly string[]): TransformJob {
  const settings = readTransformSettings(options, otherOptions);
  const outputs = readNumbers(t, 't').map((time) => ({ t: time, integrals: 0 }));
  for (const output of outputs) if (output.t > 0) checkTimeRange(output.t);
  let size: number | undefined;
  return {
    task: invertAny(outputs, settings),
    read(returned) {
      if (isRecord(returned) && 'then' in returned) refuseArgument('solve returned a promise. Use invertVectorAsync.');
      const x = toVector(returned, 'The result of solve');
      size ??= x.re.length;
      if (x.re.length !== size)
        refuseArgument(`solve returned ${size} entries at one z and ${x.re.length} at another.`);
      return { x, error: 0 };
    },
    results: ({ result: { found, complex }, solves }) =>
      outputs.map((output) => toResult(found.get(output) as Approximation, output.t, complex, solves)),
  };
}

function readTransformSettings(options: TransformOptions, otherOptions: readonly string[]): TransformSettings {
  const common = readSettings(options, ['singularities', 'check', ...otherOptions]);
  const { singularities, check = true } = options;
  if (typeof check !== 'boolean') refuseArgument('The option check must be true or false.');
  if (singularities === undefined) return { ...common, check, singularities: check ? undefined : [] };
  if (!isList(singularities)) refuseArgument('The option singularities must be an array of numbers or { re, im }.');
  return {
    ...common,
    check,
    singularities: Array.from(singularities, (p) => readScalar(p, 'The option singularities')),
  };
}

/** The original is real if U is real on the real axis, or equally if U(conj z) = conj U(z). */
function* invertAny(outputs: readonly OutputPoint[], settings: TransformSettings): Task<Inverted> {
  const task = invertReal(outputs, settings);
  if (!settings.check || outputs.length === 0) return { found: yield* task, complex: false };
  const last = outputs.reduce((most, { t }) => Math.max(most, t), 0) || 1;
  // A point right of the singularities, at no round number.
  const z = { re: Math.max(0, abscissaOf(settings.singularities ?? [])) + Math.E / last, im: Math.SQRT2 / last };
  const [upper, lower] = yield { nodes: [z, conjugate(z)], accuracy: EPSILON, following: 0 };
  const [real, imaginary] = splitOriginal(upper.x, lower.x);
  const complex = norm(imaginary) > ROUNDING * norm(real);
  return { found: yield* complex ? asTwoReal(task) : task, complex };
}

/** The transforms of Re u and Im u at z, from U(z) and U(conj z). */
function splitOriginal(upper: ComplexVector, lower: ComplexVector): ComplexVector[] {
  const mirrored = { re: lower.re, im: lower.im.map((entry) => -entry) };
  return [
    scaled({ re: 0.5, im: 0 }, addScaled(copy(upper), ONE, mirrored)),
    scaled({ re: 0, im: -0.5 }, addScaled(copy(upper), MINUS_ONE, mirrored)),
  ];
}

/** Runs a task that expects a real original on (Re u, Im u), at the price of a second solve for each node. */
function* asTwoReal<Result>(task: Task<Result>): Task<Result> {
  let step = task.next();
  while (!step.done) {
    const { nodes, accuracy, following } = step.value;
    const solutions = yield { nodes: [...nodes, ...nodes.map(conjugate)], accuracy, following: 2 * following };
    step = task.next(
      nodes.map((_, k) => {
        const [real, imaginary] = splitOriginal(solutions[k].x, solutions[nodes.length + k].x);
        return { x: { re: stack(real.re, imaginary.re), im: stack(real.im, imaginary.im) }, error: 0 };
      }),
    );
  }
  return step.value;
}

function* invertReal(
  outputs: readonly OutputPoint[],
  settings: TransformSettings,
): Task<Map<OutputPoint, Approximation>> {
  const found = new Map<OutputPoint, Approximation>();
  let size = 0;
  let typical = 0;
  for (const group of groupOutputs(outputs.filter(({ t }) => t > 0))) {
    const interval = intervalOf(group);
    const { singularities, tolerance, check } = settings;
    const region = singularities
      ? stated(singularities, interval, check)
      : yield* locateSingularities(interval, tolerance);
    const scale = check ? averageSize : initialSize;
    (yield* converge(region, { ...settings, outputs: group, order: 0, scale })).forEach((approximation, i) => {
      found.set(group[i], approximation);
      size = approximation.value.length;
      typical = Math.max(typical, realNorm(approximation.value));
    });
  }
  const start = outputs.some(({ t }) => t === 0) ? yield* initialValue(settings.tolerance, typical) : undefined;
  if (size === 0 && outputs.length > 0) {
    size = (start?.value ?? (yield { nodes: [{ re: 1, im: 1 }], accuracy: EPSILON, following: 0 })[0].x.re).length;
  }
  for (const output of outputs) {
    if (output.t <= 0) found.set(output, (output.t === 0 && start) || { value: new Float64Array(size), error: 0 });
  }
  return found;
}

/** The convex hull of the caller's singularities and the negative axis. */
function stated(
  singularities: readonly Complex[],
  [first, last]: readonly [number, number],
  check: boolean,
): SingularRegion {
  const ends = [ZERO, { re: -DEAD_RATE / first, im: 0 }];
  const limits = limitsOfPoints([...singularities, ...ends]);
  const points = outline(corners(limits), { re: limits[0], im: 0 }, OUTLINE_SPACING / last);
  if (check) return { points };
  return {
    points,
    bound: (rule, t, abscissa) => UNCHECKED_MARGIN * Math.max(...poleErrors(rule, points, t, abscissa)),
  };
}

/** Re z·‖U(z)‖ is the norm of a weighted average of u, so it stands for the size of u even where u(t) vanishes. */
function averageSize(_: OutputPoint, { nodes }: Contour, norms: readonly number[]): number {
  return norms.reduce((most, size, k) => Math.max(most, nodes[k].re * size), 0);
}

/** |z|·‖U(z)‖ approaches ‖u(0)‖ from below or above as z moves out. */
function initialSize(_: OutputPoint, { nodes, abscissa }: Contour, norms: readonly number[]): number {
  return norms.reduce(
    (most, size, k) => Math.max(most, modulus({ re: nodes[k].re - abscissa, im: nodes[k].im }) * size),
    0,
  );
}

/** The limit from the right at t = 0. `typical` is the size of u at the other times, if any were asked for. */
function* initialValue(tolerance: number, typical: number): Task<Approximation> {
  const nodes = [{ re: 1, im: 1 }, ...FAR_POINTS.map((re) => ({ re, im: 0 }))];
  const solutions = yield { nodes, accuracy: EPSILON, following: 0 };
  const [near, far, farther] = solutions.map(({ x }, k) => scaled(nodes[k], x));
  const error = (ROUNDING / 2) * norm(farther) + 2 * norm(addScaled(far, MINUS_ONE, farther));
  if (error <= tolerance * Math.max(norm(farther), typical || norm(near))) return { value: farther.re, error };
  throw new InversionError(
    'singular',
    'z·solve(z) has no limit for large z, so u(0) is unknown or unbounded. Try t > 0.',
  );
}
