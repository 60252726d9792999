/**
 * fixedpoint(x, φ): the solution of x = φ that iteration from 0 reaches at large real s. A linear or quadratic
 * equation, such as the M/M/1 busy period's, is solved in closed form, which the analysis reads like any formula.
 * Any other becomes an opaque function of the formula's variables.
 */
import { InversionError } from '../errors';
import { binary } from '../numbers/binary';
import { ONE, div, sub } from './algebra';
import { derivative, substituteAll } from './calculus';
import { type Expression, call, subexpressions, variable } from './expression';
import { solverOf } from './fixedpoint-solver';
import { zerosIn } from './fraction';
import type { FunctionEntry } from './functions/entry';
import { horizonOf } from './opaque';
import { precise } from './precise';
import { compile } from './program';

/** Unknowns are the variables from this one up, above any that a formula or a problem has. */
export const FIRST_UNKNOWN = 16;
/** Tuned: unknowns stay below this variable, and so within the 32 bits of `variables`. */
const MOST_VARIABLES = 24;

function entryOf(body: Expression, count: number): FunctionEntry {
  const solver = solverOf(body, count);
  const indices = Array.from({ length: count + 1 }, (_, k) => k);
  const solved = (x: Expression, args: readonly Expression[]): Expression =>
    substituteAll(x, indices, [call(entry, ...args), ...args]);
  const jacobian = sub(ONE, derivative(body));
  const entry: FunctionEntry = {
    name: `fixedpoint ${body.id}`,
    value: (A, args) => solver.solve(A, args),
    slope: (args) => 1 + (solver.rough(args)?.slope ?? Infinity),
    derivative: (args) => solved(div(derivative(body, count), jacobian), args),
    opaque: { singularWith: (args) => [solved(body, args), solved(div(ONE, jacobian), args)] },
  };
  if (solver.rough(indices.slice(1).map(() => ({ re: horizonOf(body), im: 0 })))) return entry;
  throw new InversionError(
    'not-a-transform',
    'Iterating fixedpoint(x, expr) from 0 does not settle at large s. Rearrange the equation.',
  );
}

/** Tuned: two solutions are the same if they agree to this many bits. */
const SAME_SOLUTION_BITS = 60;

/** Whether two expressions have the same value at a large real s. */
function agreeFarOut(x: Expression, y: Expression): boolean {
  const A = binary(128);
  const far = Array(FIRST_UNKNOWN).fill(A.of(horizonOf(x)));
  const [a, b] = [x, y].map((z) => precise(compile(z), A, 'binary', SAME_SOLUTION_BITS + 4)(far));
  return A.log2Abs(A.sub(a.value, b.value)) <= Math.max(A.log2Abs(b.value) - SAME_SOLUTION_BITS, a.error + 1);
}

export function fixedPoint(body: Expression, unknown: number): Expression {
  if ((body.variables & (1 << unknown)) === 0) return body;
  const free = Array.from({ length: MOST_VARIABLES }, (_, k) => k).filter(
    (k) => k !== unknown && (body.variables & (1 << k)) !== 0,
  );
  const hasSeveralArguments = (x: Expression): boolean =>
    x.kind === 'call' && x.entry.opaque !== undefined && x.args.length > 1;
  if (
    free.some((k) => k >= FIRST_UNKNOWN) ||
    unknown >= MOST_VARIABLES ||
    subexpressions(body).some(hasSeveralArguments)
  ) {
    throw new InversionError(
      'limit',
      "A fixedpoint inside another cannot hold the outer one's unknown. Write them as one equation.",
    );
  }
  const indices = [unknown, ...free];
  const renumbered = substituteAll(body, indices, [...indices.keys()].map(variable));
  const numerical = call(entryOf(renumbered, free.length), ...free.map(variable));
  const residual = sub(body, variable(unknown));
  return zerosIn(residual, unknown)?.find((root) => agreeFarOut(root, numerical)) ?? numerical;
}
