/** Solves (zI − A)x = b by the cheapest method that A's structure allows, to a known accuracy. */
import { gmres } from './linear/gmres';
import { hessenbergResolvent } from './linear/hessenberg';
import type { BandMatrix } from './linear/lu';
import { narrowOrdering, type Ordering } from './linear/ordering';
import { refine, residual, type Solved } from './linear/refine';
import { multiplySparse, shiftSparse, type SparseMatrix } from './linear/sparse';
import { bandFor, factorIncomplete, factorSparse } from './linear/sparse-lu';
import { circulantResolvent, leadingBlock } from './linear/toeplitz';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  copy,
  EPSILON,
  type LinearMap,
  MINUS_ONE,
  modulus,
  norm,
  ONE,
} from './linear/vector';
import type { Operator, SparseOperator, ToeplitzOperator } from './operator';

type Solver = (b: ComplexVector) => Solved;

/**
 * Tuned: elimination costs n·w² in a band of width w, and GMRES takes about n/w iterations. They break even near
 * w³ = 400n, so plane grids are eliminated and solid ones iterated.
 */
const WIDE_BAND = 400;
/** Tuned: complex numbers in a band that is still worth factoring: 800 MB. */
const MAX_BAND = 5e7;
/** Tuned: a method whose refined solution is no better than this has broken down. */
const BROKEN = 1e-6;
/** Tuned: a correction only has to be the right size, so GMRES stops early on it. */
const CORRECTION_TOLERANCE = 1e-4;
/** Tuned: rounding stalls GMRES near this residual; refinement goes on from there. */
const GMRES_FLOOR = 1e-12;
/** Tuned: GMRES aims at this share of the accuracy, since the error may exceed the residual. */
const GMRES_SHARE = 0.1;
/** Tuned: the near diagonals precondition well while the norm of the far ones is within this factor of |z|. */
const WEAK_COUPLING = 8;

/** Each operator's factors, for as long as it lives. */
const bands = new WeakMap<Ordering, BandMatrix>();

/**
 * b ↦ (zI − A)⁻¹b with a relative error near `accuracy`, valid until the next call with this operator.
 * Where the fast method breaks down, elimination takes over.
 */
export function resolvent(operator: Operator, z: Complex, accuracy: number): Solver {
  if (operator.kind === 'toeplitz') return toeplitzSolver(operator, z, accuracy);
  const { matrix } = operator;
  const direct =
    (solve: LinearMap): Solver =>
    (b) =>
      refine(solve(b), (x) => solve(residual(matrix, z, x, b)), accuracy);
  const eliminate = (ordering: Ordering): Solver => direct(factorShifted(matrix, z, ordering));
  if (operator.kind === 'dense') {
    return withFallback(direct(hessenbergResolvent(operator.form, z)), () => eliminate(narrowOrdering(matrix)));
  }
  const { ordering } = operator;
  const fits = bandFits(operator);
  if (fits && (ordering.lower * ordering.upper) ** 1.5 < WIDE_BAND * matrix.n) return eliminate(ordering);
  const iterate = incompleteSolver(matrix, z, accuracy);
  return fits ? withFallback(iterate, () => eliminate(ordering)) : iterate;
}

export function bandFits({ matrix, ordering }: SparseOperator): boolean {
  return matrix.n * Math.min(matrix.n, 2 * ordering.lower + ordering.upper + 1) <= MAX_BAND;
}

function factorShifted(matrix: SparseMatrix, z: Complex, ordering: Ordering): LinearMap {
  const band = bands.get(ordering) ?? bandFor(ordering);
  bands.set(ordering, band);
  return factorSparse(shiftSparse(matrix, z), ordering, band);
}

function withFallback(first: Solver, second: () => Solver): Solver {
  return (b) => {
    const solved = first(b);
    return solved.error <= BROKEN * norm(solved.x) ? solved : second()(b);
  };
}

function incompleteSolver(matrix: SparseMatrix, z: Complex, accuracy: number): Solver {
  const shifted = shiftSparse(matrix, z);
  const precondition = factorIncomplete(shifted);
  const preconditioned: LinearMap = (y) => multiplySparse(shifted, precondition(y));
  return iterativeSolver(preconditioned, precondition, (x, b) => residual(matrix, z, x, b), accuracy);
}

/**
 * GMRES with products by FFT. A diffusion with jumps is preconditioned by its near diagonals (Wu 2010, chapter 2);
 * a matrix whose far diagonals are large too, by the resolvent of the circulant that contains it.
 */
function toeplitzSolver(operator: ToeplitzOperator, z: Complex, accuracy: number): Solver {
  const { matrix, ordering, farNorm } = operator;
  const far = leadingBlock(operator.far);
  const near = shiftSparse(matrix, z);
  const weak = farNorm <= WEAK_COUPLING * modulus(z);
  const precondition = weak ? factorShifted(matrix, z, ordering) : leadingBlock(circulantResolvent(operator.whole, z));
  const preconditioned: LinearMap = (y) => {
    const x = precondition(y);
    return addScaled(weak ? copy(y) : multiplySparse(near, x), MINUS_ONE, far(x));
  };
  const remainder = (x: ComplexVector, b: ComplexVector): ComplexVector =>
    residual(matrix, z, x, addScaled(far(x), ONE, b));
  const solve = iterativeSolver(preconditioned, precondition, remainder, accuracy);
  return (b) => {
    const { x, error } = solve(b);
    // The FFT rounds the far diagonals alike in every product, so no residual shows that error.
    return { x, error: error + (weak ? 0 : EPSILON * farNorm * norm(precondition(x))) };
  };
}

/** Refined solves, given y ↦ (zI − A)·P⁻¹y, the preconditioner y ↦ P⁻¹y and an accurate residual. */
function iterativeSolver(
  preconditioned: LinearMap,
  precondition: LinearMap,
  remainder: (x: ComplexVector, b: ComplexVector) => ComplexVector,
  accuracy: number,
): Solver {
  return (b) => {
    let converged = true;
    const solve = (rightSide: ComplexVector, tolerance: number): ComplexVector => {
      const { x, residual: reached } = gmres(preconditioned, rightSide, { tolerance });
      converged &&= reached < Math.sqrt(CORRECTION_TOLERANCE);
      return precondition(x);
    };
    const first = solve(b, Math.max(GMRES_FLOOR, GMRES_SHARE * accuracy));
    const solved = converged && refine(first, (x) => solve(remainder(x, b), CORRECTION_TOLERANCE), accuracy);
    return solved && converged ? solved : { x: first, error: Infinity };
  };
}
