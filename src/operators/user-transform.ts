/** Inversion of a vector-valued transform of which nothing is known but its values. */
import { InversionError } from '../errors';
import type { Output } from './contour-sum';
import type { Contour } from './contour/design';
import { abscissaOf, outline } from './contour/region';
import { poleErrors } from './contour/scalar-error';
import { type Approximation, converge, type Enclosure, intervalOf } from './converge';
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
import { survey } from './spectrum/survey';
import type { TransformOptions, VectorResult } from './types';
import type { Finished, Work } from './work';

interface Outcome {
  readonly found: Map<Output, Approximation>;
  readonly complex: boolean;
}

export interface TransformJob {
  readonly work: Work<Outcome>;
  /** Reads what the caller's solver returned. */
  readonly read: (returned: unknown) => Solved;
  readonly results: (finished: Finished<Outcome>) => VectorResult[];
}

interface Plan extends Settings {
  readonly singularities?: readonly Complex[];
  readonly check: boolean;
}

/** Without a check, ‖u(0)‖ is only estimated from the solves and the operator only nearly normal. */
const UNCHECKED_MARGIN = 1.3;
/** z·U(z) tends to u(0). Two far points show whether it has arrived; their squares are still doubles. */
const FAR_POINTS = [1e40, 1e60];

export function transformJob(t: unknown, options: TransformOptions, otherOptions: readonly string[]): TransformJob {
  const plan = readPlan(options, otherOptions);
  const outputs = readNumbers(t, 't').map((time) => ({ t: time, integrals: 0 }));
  for (const output of outputs) if (output.t > 0) checkTimeRange(output.t);
  let size: number | undefined;
  return {
    work: invertAny(outputs, plan),
    read(returned) {
      if (isRecord(returned) && 'then' in returned) refuseArgument('solve returned a promise. Use invertVectorAsync.');
      const x = toVector(returned, 'The result of solve');
      size ??= x.re.length;
      if (x.re.length !== size)
        refuseArgument(`solve returned ${size} entries at one z and ${x.re.length} at another.`);
      return { x, error: 0 };
    },
    results: ({ outcome: { found, complex }, solves }) =>
      outputs.map((output) => toResult(found.get(output) as Approximation, output.t, complex, solves)),
  };
}

function readPlan(options: TransformOptions, otherOptions: readonly string[]): Plan {
  const settings = readSettings(options, ['singularities', 'check', ...otherOptions]);
  const { singularities, check = true } = options;
  if (typeof check !== 'boolean') refuseArgument('The option check must be true or false.');
  if (singularities === undefined) return { ...settings, check, singularities: check ? undefined : [] };
  if (!isList(singularities)) refuseArgument('The option singularities must be an array of numbers or { re, im }.');
  return {
    ...settings,
    check,
    singularities: Array.from(singularities, (p) => readScalar(p, 'The option singularities')),
  };
}

/** The original is real if U is real on the real axis, or equally if U(conj z) = conj U(z). */
function* invertAny(outputs: readonly Output[], plan: Plan): Work<Outcome> {
  const work = invertReal(outputs, plan);
  if (!plan.check || outputs.length === 0) return { found: yield* work, complex: false };
  const last = outputs.reduce((most, { t }) => Math.max(most, t), 0) || 1;
  const z = { re: Math.max(0, abscissaOf(plan.singularities ?? [])) + Math.E / last, im: Math.SQRT2 / last };
  const [upper, lower] = yield { nodes: [z, conjugate(z)], accuracy: EPSILON, following: 0 };
  const [real, imaginary] = splitOriginal(upper.x, lower.x);
  const complex = norm(imaginary) > 8 * EPSILON * norm(real);
  return { found: yield* complex ? asTwoReal(work) : work, complex };
}

function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

/** The transforms of Re u and Im u at z, from U(z) and U(conj z). */
function splitOriginal(upper: ComplexVector, lower: ComplexVector): ComplexVector[] {
  const mirrored = { re: lower.re, im: lower.im.map((entry) => -entry) };
  return [
    scaled({ re: 0.5, im: 0 }, addScaled(copy(upper), ONE, mirrored)),
    scaled({ re: 0, im: -0.5 }, addScaled(copy(upper), MINUS_ONE, mirrored)),
  ];
}

/** Runs work that expects a real original on (Re u, Im u), at the price of a second solve for each node. */
function* asTwoReal<Result>(work: Work<Result>): Work<Result> {
  let step = work.next();
  while (!step.done) {
    const { nodes, accuracy, following } = step.value;
    const solutions = yield { nodes: [...nodes, ...nodes.map(conjugate)], accuracy, following: 2 * following };
    step = work.next(
      nodes.map((_, k) => {
        const [real, imaginary] = splitOriginal(solutions[k].x, solutions[nodes.length + k].x);
        return { x: { re: stack(real.re, imaginary.re), im: stack(real.im, imaginary.im) }, error: 0 };
      }),
    );
  }
  return step.value;
}

function* invertReal(outputs: readonly Output[], plan: Plan): Work<Map<Output, Approximation>> {
  const found = new Map<Output, Approximation>();
  let size = 0;
  let typical = 0;
  for (const group of groupOutputs(outputs.filter(({ t }) => t > 0))) {
    const interval = intervalOf(group);
    const { singularities, tolerance, check } = plan;
    const enclosure = singularities ? stated(singularities, interval, check) : yield* survey(interval, tolerance);
    const scale = check ? averageSize : initialSize;
    (yield* converge(enclosure, { ...plan, outputs: group, order: 0, scale })).forEach((approximation, i) => {
      found.set(group[i], approximation);
      size = approximation.value.length;
      typical = Math.max(typical, realNorm(approximation.value));
    });
  }
  const start = outputs.some(({ t }) => t === 0) ? yield* initialValue(plan.tolerance, typical) : undefined;
  if (size === 0 && outputs.length > 0) {
    size = (start?.value ?? (yield { nodes: [{ re: 1, im: 1 }], accuracy: EPSILON, following: 0 })[0].x.re).length;
  }
  for (const output of outputs) {
    if (output.t <= 0) found.set(output, (output.t === 0 && start) || { value: new Float64Array(size), error: 0 });
  }
  return found;
}

function stated(
  singularities: readonly Complex[],
  [first, last]: readonly [number, number],
  check: boolean,
): Enclosure {
  const ends = [ZERO, { re: -100 / first, im: 0 }];
  const limits = limitsOfPoints([...singularities, ...ends]);
  const points = outline(corners(limits), { re: limits[0], im: 0 }, 0.1 / last);
  if (check) return { points };
  return {
    points,
    bound: (rule, t, abscissa) => UNCHECKED_MARGIN * Math.max(...poleErrors(rule, points, t, abscissa)),
  };
}

/** Re z·‖U(z)‖ is the norm of a weighted average of u, so it stands for the size of u even where u(t) vanishes. */
function averageSize(_: Output, { nodes }: Contour, norms: readonly number[]): number {
  return norms.reduce((most, size, k) => Math.max(most, nodes[k].re * size), 0);
}

/** |z|·‖U(z)‖ approaches ‖u(0)‖ from below or above as z moves out. */
function initialSize(_: Output, { nodes, abscissa }: Contour, norms: readonly number[]): number {
  return norms.reduce(
    (most, size, k) => Math.max(most, modulus({ re: nodes[k].re - abscissa, im: nodes[k].im }) * size),
    0,
  );
}

/** The limit from the right at t = 0. `typical` is the size of u at the other times, if any were asked for. */
function* initialValue(tolerance: number, typical: number): Work<Approximation> {
  const nodes = [{ re: 1, im: 1 }, ...FAR_POINTS.map((re) => ({ re, im: 0 }))];
  const solutions = yield { nodes, accuracy: EPSILON, following: 0 };
  const [near, far, farther] = solutions.map(({ x }, k) => scaled(nodes[k], x));
  const error = 4 * EPSILON * norm(farther) + 2 * norm(addScaled(far, MINUS_ONE, farther));
  if (error <= tolerance * Math.max(norm(farther), typical || norm(near))) return { value: farther.re, error };
  throw new InversionError(
    'singular',
    'z·solve(z) has no limit for large z, so u(0) is unknown or unbounded. Try t > 0.',
  );
}
