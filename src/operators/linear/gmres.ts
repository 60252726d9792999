/** Restarted GMRES (Saad and Schultz 1986), preconditioned on the right so that it minimises the true residual. */
import {
  addScaled,
  type Complex,
  type ComplexVector,
  copy,
  divide,
  inner,
  type LinearMap,
  minus,
  MINUS_ONE,
  modulus,
  norm,
  ONE,
  scaled,
  times,
  ZERO,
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

interface Rotation {
  readonly cosine: Complex;
  readonly sine: number;
}

/** A cycle that leaves more of the residual than this has stalled, on rounding errors or a poor preconditioner. */
const STALLED = 0.9;

export function gmres(multiply: LinearMap, b: ComplexVector, options: GmresOptions): GmresResult {
  const { tolerance, precondition = copy, restart = 60, maxIterations = 600 } = options;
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

/** Arnoldi's process, with its Hessenberg matrix kept triangular by rotations, until the residual is below `goal`. */
function cycle(
  multiply: LinearMap,
  b: ComplexVector,
  goal: number,
  limit: number,
): { step: ComplexVector; count: number } {
  const basis: ComplexVector[] = [];
  const triangle: Complex[][] = [];
  const rotations: Rotation[] = [];
  let next = b;
  let length = norm(b);
  const target: Complex[] = [{ re: length, im: 0 }];
  for (let k = 0; k < limit && modulus(target[k]) > goal; k++) {
    basis.push(scaled({ re: 1 / length, im: 0 }, next));
    next = multiply(basis[k]);
    const column = orthogonalise(next, basis);
    length = norm(next);
    rotations.forEach((rotation, i) => rotate(column, i, rotation));
    const radius = Math.hypot(modulus(column[k]), length);
    rotations.push({ cosine: { re: column[k].re / radius, im: column[k].im / radius }, sine: length / radius });
    column[k] = { re: radius, im: 0 };
    triangle.push(column);
    target.push(ZERO);
    rotate(target, k, rotations[k]);
  }
  const step = zeros(b.re.length);
  solveTriangle(triangle, target).forEach((weight, k) => addScaled(step, weight, basis[k]));
  return { step, count: basis.length };
}

/** Solves an upper triangular system whose matrix is given by columns. */
export function solveTriangle(columns: readonly Complex[][], b: readonly Complex[]): Complex[] {
  const x = b.slice(0, columns.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    x[k] = divide(x[k], columns[k][k]);
    for (let i = 0; i < k; i++) x[i] = minus(x[i], times(x[k], columns[k][i]));
  }
  return x;
}

/** Removes from x, in place, its part along each vector of an orthonormal basis, and returns those parts. */
export function orthogonalise(x: ComplexVector, basis: ComplexVector[]): Complex[] {
  return basis.map((direction) => {
    const part = inner(direction, x);
    addScaled(x, { re: -part.re, im: -part.im }, direction);
    return part;
  });
}

function rotate(column: Complex[], i: number, { cosine, sine }: Rotation): void {
  const [x, y] = [column[i], column[i + 1]];
  const first = times({ re: cosine.re, im: -cosine.im }, x);
  const second = times(cosine, y);
  column[i] = { re: first.re + sine * y.re, im: first.im + sine * y.im };
  column[i + 1] = { re: second.re - sine * x.re, im: second.im - sine * x.im };
}
