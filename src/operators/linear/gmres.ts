/** Restarted GMRES (Saad and Schultz 1986), preconditioned on the right so that it minimises the true residual. */
import { QR } from './qr';
import {
  addScaled,
  type ComplexVector,
  copy,
  entryOf,
  inner,
  type LinearMap,
  MINUS_ONE,
  modulus,
  norm,
  ONE,
  scaled,
  setEntry,
  zeros,
} from './vector';

export interface GmresOptions {
  /** The relative residual ‖b − Ax‖/‖b‖ to reach. */
  readonly tolerance: number;
  /** An approximation to b ↦ A⁻¹b. */
  readonly precondition?: LinearMap;
  readonly restart?: number;
  readonly maxIterations?: number;
}

export interface GmresResult {
  readonly x: ComplexVector;
  /** The relative residual reached. It exceeds the tolerance if the iteration stalled or ran out. */
  readonly residual: number;
  readonly iterations: number;
}

/** Tuned: a cycle that leaves more of the residual than this has stalled, on rounding or a poor preconditioner. */
const STALLED = 0.9;
/** Tuned: the iterations in a cycle, and in all, unless the options say otherwise. */
const [RESTART, MAX_ITERATIONS] = [60, 600];

export function gmres(multiply: LinearMap, b: ComplexVector, options: GmresOptions): GmresResult {
  const { tolerance, precondition = copy, restart = RESTART, maxIterations = MAX_ITERATIONS } = options;
  const size = norm(b);
  const x = zeros(b.re.length);
  let remainder = b;
  let residual = size === 0 ? 0 : 1;
  let iterations = 0;
  while (residual > tolerance && iterations < maxIterations) {
    const { step, count } = cycle((y) => multiply(precondition(y)), remainder, tolerance * size, restart);
    iterations += count;
    addScaled(x, ONE, precondition(step));
    remainder = addScaled(copy(b), MINUS_ONE, multiply(x));
    const before = residual;
    residual = norm(remainder) / size;
    if (!(residual < STALLED * before)) break;
  }
  return { x, residual, iterations };
}

/** Arnoldi's process, with a QR factorisation of its Hessenberg matrix, until the residual is below `goal`. */
function cycle(
  multiply: LinearMap,
  b: ComplexVector,
  goal: number,
  limit: number,
): { step: ComplexVector; count: number } {
  const basis: ComplexVector[] = [];
  const [qr, target] = [new QR(), zeros(limit + 1)];
  let next = b;
  let length = (target.re[0] = norm(b));
  for (let k = 0; k < limit && modulus(entryOf(target, k)) > goal; k++) {
    basis.push(scaled({ re: 1 / length, im: 0 }, next));
    next = multiply(basis[k]);
    const column = zeros(k + 2);
    basis.forEach((direction, i) => {
      const along = inner(direction, next);
      setEntry(column, i, along);
      addScaled(next, { re: -along.re, im: -along.im }, direction);
    });
    length = column.re[k + 1] = norm(next);
    qr.append(column);
    qr.reflect(target, k);
  }
  const weights = qr.solve(target);
  const step = basis.reduce((sum, direction, k) => addScaled(sum, entryOf(weights, k), direction), zeros(b.re.length));
  return { step, count: basis.length };
}
