/**
 * Solves x = φ(x, s). The solution is found by iteration from 0 far to the right of s, carried to s along a horizontal
 * line by Newton's method in doubles, and then refined by Newton's method to the precision asked for.
 */
import { type Arithmetic, type Complex, OutOfRange } from '../numbers/arithmetic';
import { arithmeticFor } from '../numbers/choose';
import { type WideDouble, double } from '../numbers/double';
import { convert } from '../numbers/elementary';
import { memoize } from '../numbers/memoize';
import { unwrap } from '../numbers/plane';
import { ONE, div, sub } from './algebra';
import { derivative } from './calculus';
import { Evaluator } from './evaluator';
import { type Expression, variable } from './expression';
import { horizonOf } from './opaque';
import { precise } from './precise';
import { compile } from './program';

/** A solution in doubles, with what picks its branch. */
interface Rough {
  readonly x: WideDouble;
  /** 1 − ∂φ/∂x, which vanishes at a branch point. */
  readonly jacobian: WideDouble;
  /** log₂|dx/ds| for the last argument. */
  readonly slope: number;
  readonly angles: readonly number[];
}

export interface FixedPointSolver {
  /** Undefined where the iteration does not settle, or the way to these arguments meets a branch point. */
  rough(args: readonly Complex[]): Rough | undefined;
  solve<T>(A: Arithmetic<T>, args: readonly T[]): T;
}

/** Tuned: the iteration hands over to Newton's method when a step is this many bits below x. */
const ITERATED_BITS = 20;
/** Tuned: Newton's method in doubles stops when a step is this many bits below x. */
const ROUGH_BITS = 36;
/** Tuned: past these counts, the iteration and Newton's method are taken not to converge. */
const [MOST_ITERATIONS, MOST_NEWTON_STEPS] = [5000, 24];
/** Tuned: a step along the line that keeps fewer bits of the Jacobian than this may have changed branches. */
const STEADY_BITS = 2.5;
/** Tuned: a step along the line covers at most this share of the way that is left. */
const LARGEST_SHARE = 0.75;
/** Tuned: so many steps, or one that covers so small a share, mean a branch point on the way. */
const [MOST_STEPS, LEAST_SHARE] = [400, 2 ** -24];
/** Tuned: the line starts where the real part is this many times the imaginary part, so that s is nearly real. */
const START_RATIO = 64;
/** Tuned: room for the rounding in Newton's correction at the working precision. */
const CORRECTION_SPARE_BITS = 32;

/** `body` is φ with x as variable 0 and the `count` arguments as variables 1, 2, …. */
export function solverOf(body: Expression, count: number): FixedPointSolver {
  const D = double;
  const jacobian = sub(ONE, derivative(body));
  const correction = div(sub(body, variable(0)), jacobian);
  const outputs = [correction, body, jacobian, derivative(body, count)];
  const { radicands } = compile(...outputs);
  const evaluator = new Evaluator(compile(...outputs, ...radicands), D);
  const horizon = horizonOf(body);
  const isSmall = (step: WideDouble, x: WideDouble, bits: number): boolean => D.log2Abs(step) <= D.log2Abs(x) - bits;

  function newton(guess: WideDouble, args: readonly WideDouble[], known: readonly number[]): Rough | undefined {
    for (let k = 0, x = guess; k < MOST_NEWTON_STEPS; k++) {
      const { value: step, error } = evaluator.evaluate([x, ...args], known);
      if (error === Infinity) return undefined;
      x = D.add(x, step);
      if (!isSmall(step, x, ROUGH_BITS) && D.log2Abs(step) > error) continue;
      const angles = radicands.map((_, j) => unwrap(D.arg(evaluator.output(outputs.length + j).value), known[j] ?? 0));
      const slope = D.log2Abs(evaluator.output(3).value) - D.log2Abs(evaluator.output(2).value);
      return { x, jacobian: evaluator.output(2).value, slope, angles };
    }
    return undefined;
  }

  function iterated(args: readonly WideDouble[]): Rough | undefined {
    for (let k = 0, x = D.zero; k < MOST_ITERATIONS; k++) {
      evaluator.evaluate([x, ...args]);
      const { value, error } = evaluator.output(1);
      if (error === Infinity) return undefined;
      if (isSmall(D.sub(value, x), value, ITERATED_BITS)) return newton(value, args, []);
      x = value;
    }
    return undefined;
  }

  const isNear = (from: Rough, to: Rough): boolean =>
    isSmall(D.sub(to.jacobian, from.jacobian), from.jacobian, STEADY_BITS) &&
    to.angles.every((angle, j) => Math.abs(angle - from.angles[j]) < Math.PI / 4);

  /**
   * Follows the solution from far right to `args`. Each step covers a share of the distance that is left plus the size of
   * the arguments, so that the last one arrives. The share falls where the solution changes fast.
   */
  function carried(args: readonly Complex[]): Rough | undefined {
    const shifted = (distance: number): WideDouble[] => args.map(({ re, im }) => D.of(re + distance, im));
    const close = Math.max(Math.min(...args.map(({ re, im }) => Math.hypot(re, im))), 1 / horizon);
    let distance =
      args.length === 0
        ? 0
        : Math.max(...args.map(({ re, im }) => Math.max(0, horizon - re, START_RATIO * Math.abs(im) - re)));
    let here = iterated(shifted(distance));
    for (let steps = 0, share = LARGEST_SHARE; here && distance > 0; steps++) {
      if (steps > MOST_STEPS || share < LEAST_SHARE) return undefined;
      const target = Math.max(0, distance - share * (distance + close));
      const next = newton(here.x, shifted(target), here.angles);
      if (next && isNear(here, next)) [here, distance, share] = [next, target, Math.min(LARGEST_SHARE, 1.5 * share)];
      else share /= 3;
    }
    return here;
  }

  const cached = memoize(4096, (key: string) => carried(JSON.parse(key) as Complex[]) ?? false);
  const rough = (args: readonly Complex[]): Rough | undefined =>
    (args.every(({ re, im }) => Number.isFinite(2 * START_RATIO * (re + im))) && cached(JSON.stringify(args))) ||
    undefined;
  const program = compile(correction);
  const order = program.radicands.map(({ id }) => radicands.findIndex((x) => x.id === id));
  const refiner = memoize(8, (A: Arithmetic<unknown>) => {
    const name = A.name === 'decimal' ? 'decimal' : 'binary';
    const W = arithmeticFor(name, A.bits + CORRECTION_SPARE_BITS);
    return { W, step: precise(program, W, name, A.bits) };
  });

  function solve<T>(A: Arithmetic<T>, args: readonly T[]): T {
    const start = rough(args.map((z) => A.toComplex(z)));
    if (start) {
      const { W, step } = refiner(A);
      const [inputs, angles] = [args.map((z) => convert(A, W, z)), order.map((j) => start.angles[j])];
      for (let k = 0, x = convert(D, W, start.x); k < MOST_NEWTON_STEPS; k++) {
        const tolerance = W.log2Abs(x) - A.bits - 4;
        const { value, error } = step([x, ...inputs], tolerance, angles);
        x = W.add(x, value);
        if (Math.max(W.log2Abs(value), error) <= tolerance) return convert(W, A, x);
      }
    }
    throw new OutOfRange('the fixed point has a branch point here');
  }

  /** In two variables, one of them stays put while the other moves. */
  let last: { A: unknown; args: readonly unknown[]; value: unknown } | undefined;
  function solveOnce<T>(A: Arithmetic<T>, args: readonly T[]): T {
    const isRepeat = last?.A === A && args.every((z, k) => A.isZero(A.sub(z, last?.args[k] as T)));
    if (!last || !isRepeat) last = { A, args, value: solve(A, args) };
    return last.value as T;
  }

  return { rough, solve: solveOnce };
}
