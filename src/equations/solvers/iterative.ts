/** One solve of any system at one value of s: GMRES, preconditioned by a sparse matrix near the system's. */
import { gmres } from '../../operators/linear/gmres';
import { narrowOrdering } from '../../operators/linear/ordering';
import { sparseMatrix } from '../../operators/linear/sparse';
import { factorIncomplete, factorSparse } from '../../operators/linear/sparse-lu';
import { type Complex, type ComplexVector, type LinearMap, modulus, zeros } from '../../operators/linear/vector';
import { applyAt, type System } from '../system';
import { combination } from '../vectors';

export interface IterativeSolver {
  /** Factors that bring the rows to about the same size at these values of the symbols. */
  rowScales(symbols: readonly Complex[]): Float64Array;
  /** Solves to a relative residual, or as near to it as rounding allows. */
  at(symbols: readonly Complex[]): (b: ComplexVector, tolerance: number) => ComplexVector;
  /** About how many complex products all solves so far have taken. */
  products(): number;
}

/** Tuned: complex products up to which elimination in the band beats the extra iterations of an incomplete one. */
const CHEAP_ELIMINATION = 1e7;
/** Tuned: complex products up to which it is the last resort. */
const DEAR_ELIMINATION = 2e9;
/** Tuned: iterations allowed while a better preconditioner is to be had, and once none is. */
const [TRIAL, LAST_RESORT] = [
  { restart: 50, maxIterations: 50 },
  { restart: 150, maxIterations: 300 },
];
/** Tuned: products for each node in one iteration, besides those with the sparse matrix. */
const NODE_COST = 150;
/** Tuned: a solve that gets this far is of use, since its caller corrects it. */
const ENOUGH = 1e-3;

interface Factored {
  readonly symbols: readonly Complex[];
  readonly precondition: LinearMap;
}

/** Tuned: a factorisation that is not cheap serves until some symbol has changed by this factor. */
const STALE = 10;

const areAlike = (a: readonly Complex[], b: readonly Complex[]): boolean =>
  a.every((symbol, g) => Math.abs(Math.log(modulus(symbol) / modulus(b[g]))) < Math.log(STALE));

const scaleRows = ({ re, im }: ComplexVector, scales: Float64Array): ComplexVector => ({
  re: re.map((entry, i) => entry * scales[i]),
  im: im.map((entry, i) => entry * scales[i]),
});

export function iterativeSolver(system: System): IterativeSolver {
  const { grid, operators, terms } = system;
  const n = grid.points.length;
  // Each matrix is given the entries of the others as zeros, so that all share one pattern.
  const matrices = operators.map((_, g) =>
    sparseMatrix(n, (add) => {
      for (const { operator, derivative, weights } of terms) {
        grid.sparse(derivative)((row, column, value) => {
          if (weights[row] !== 0) add(row, column, operator === g ? weights[row] * value : 0);
        });
      }
    }),
  );
  const { rowStart, columns } = matrices[0];
  const ordering = narrowOrdering(matrices[0]);
  const eliminationCost = n * ordering.lower * ordering.upper;
  let eliminates = eliminationCost <= CHEAP_ELIMINATION;
  let products = 0;
  let recent: Factored | undefined;

  const rowSizes = matrices.map(({ values }) =>
    new Float64Array(n).map((_, i) =>
      values.subarray(rowStart[i], rowStart[i + 1]).reduce((size, value) => size + Math.abs(value), 0),
    ),
  );
  const rowScales = (symbols: readonly Complex[]): Float64Array =>
    combination(symbols.map(modulus), rowSizes).map((size) => 1 / size || 1);

  const factor = (symbols: readonly Complex[], scales: Float64Array): LinearMap => {
    const matrix = { n, rowStart, columns, ...zeros(columns.length) };
    matrices.forEach(({ values }, g) => {
      for (let i = 0; i < n; i++) {
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
          matrix.re[at] += scales[i] * symbols[g].re * values[at];
          matrix.im[at] += scales[i] * symbols[g].im * values[at];
        }
      }
    });
    products += eliminates ? eliminationCost / 2 : columns.length ** 2 / n / 2;
    return eliminates ? factorSparse(matrix, ordering) : factorIncomplete(matrix);
  };

  const at = (symbols: readonly Complex[]): ((b: ComplexVector, tolerance: number) => ComplexVector) => {
    const scales = rowScales(symbols);
    const multiply: LinearMap = (x) => scaleRows(applyAt(system, symbols, x), scales);
    const refactor = (): Factored => (recent = { symbols, precondition: factor(symbols, scales) });
    let factored =
      recent && eliminationCost > CHEAP_ELIMINATION && areAlike(symbols, recent.symbols) ? recent : refactor();
    return function solve(b: ComplexVector, tolerance: number): ComplexVector {
      const isStale = factored.symbols !== symbols;
      const canImprove = isStale || (!eliminates && eliminationCost <= DEAR_ELIMINATION);
      const limits = canImprove ? TRIAL : LAST_RESORT;
      const { x, residual, iterations } = gmres(multiply, scaleRows(b, scales), {
        tolerance,
        precondition: factored.precondition,
        ...limits,
      });
      products += iterations * (2 * columns.length + NODE_COST * n);
      if (residual <= Math.max(tolerance, ENOUGH) || !canImprove) return x;
      eliminates ||= !isStale;
      factored = refactor();
      return solve(b, tolerance);
    };
  };
  return { rowScales, at, products: () => products };
}
