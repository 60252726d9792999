/** A real matrix, prepared once for solves with zI − A at many z. It is plain data, so a worker can be sent it. */
import { InversionError } from '../errors';
import { type Hessenberg, hessenberg } from './linear/hessenberg';
import { narrowOrdering, type Ordering } from './linear/ordering';
import { entriesOf, type SparseMatrix, sparseMatrix } from './linear/sparse';
import { type Circulant, embed, type Toeplitz } from './linear/toeplitz';

export interface DenseOperator {
  readonly kind: 'dense';
  readonly matrix: SparseMatrix;
  readonly form: Hessenberg;
}

export interface SparseOperator {
  readonly kind: 'sparse';
  readonly matrix: SparseMatrix;
  readonly ordering: Ordering;
}

/** `matrix` holds the diagonals nearest the main one, where a differential operator is stiff, and `far` the others. */
export interface ToeplitzOperator {
  readonly kind: 'toeplitz';
  readonly matrix: SparseMatrix;
  readonly ordering: Ordering;
  readonly far: Circulant;
  /** The sum of the far diagonals' moduli, which bounds their norm. */
  readonly farNorm: number;
  readonly whole: Circulant;
}

export type Operator = DenseOperator | SparseOperator | ToeplitzOperator;

/** Tuned: the Hessenberg reduction of this many rows takes about a minute. */
const MAX_DENSE = 2000;
/** Tuned: a matrix with less than this share of its entries is sparse. */
const SPARSE_SHARE = 1 / 4;
/** Tuned: up to this many rows, a Hessenberg solve beats a band with lower·upper above `BAND_PER_ROW`·n. */
const [QUICK_DENSE, BAND_PER_ROW] = [500, 4];
/** Tuned: multiplications in a refined solve: per n², n·log₂n, entry, n·lower·upper, and entry in GMRES. */
const COST = { dense: 60, toeplitz: 1000, entry: 100, band: 4, iterated: 5000 };
/** Tuned: five diagonals hold the usual difference formulas. */
const NEAR_DIAGONALS = 2;

export function prepare(matrix: SparseMatrix | Toeplitz): Operator {
  if ('column' in matrix) return splitToeplitz(matrix);
  const { n, values } = matrix;
  if (values.length < SPARSE_SHARE * n * n) {
    const ordering = narrowOrdering(matrix);
    if (n > QUICK_DENSE || ordering.lower * ordering.upper < BAND_PER_ROW * n)
      return { kind: 'sparse', matrix, ordering };
  }
  if (n > MAX_DENSE) {
    throw new InversionError(
      'limit',
      `A dense matrix may have ${MAX_DENSE} rows, or half as many if complex. Pass your own solver to invertVector.`,
    );
  }
  return { kind: 'dense', matrix, form: reduce(matrix) };
}

export function reduce(matrix: SparseMatrix): Hessenberg {
  const { n } = matrix;
  const values = new Float64Array(n * n);
  entriesOf(matrix)((row, column, value) => (values[row * n + column] = value));
  return hessenberg({ n, values });
}

function splitToeplitz(toeplitz: Toeplitz): ToeplitzOperator {
  const { n, column, row } = toeplitz;
  const matrix = sparseMatrix(n, (add) => {
    for (let i = 0; i < n; i++) {
      const last = Math.min(n - 1, i + NEAR_DIAGONALS);
      for (let j = Math.max(0, i - NEAR_DIAGONALS); j <= last; j++) add(i, j, j > i ? row[j - i] : column[i - j]);
    }
  });
  const [farColumn, farRow] = [column, row].map((entries) => entries.slice().fill(0, 0, NEAR_DIAGONALS + 1));
  return {
    kind: 'toeplitz',
    matrix,
    ordering: narrowOrdering(matrix),
    far: embed({ n, column: farColumn, row: farRow }),
    farNorm: farColumn.reduce((sum, entry, k) => sum + Math.abs(entry) + Math.abs(farRow[k]), 0),
    whole: embed(toeplitz),
  };
}

/** A bound on the Euclidean norm. */
export function normBound(operator: Operator): number {
  const { values } = operator.matrix;
  return values.reduce((sum, entry) => sum + Math.abs(entry), operator.kind === 'toeplitz' ? operator.farNorm : 0);
}

/** Roughly the multiplications in one refined solve; GMRES is taken to need some dozens of iterations. */
export function solveCost(operator: Operator): number {
  const { n, values } = operator.matrix;
  if (operator.kind === 'dense') return COST.dense * n * n;
  if (operator.kind === 'toeplitz') return COST.toeplitz * n * Math.log2(n);
  const { lower, upper } = operator.ordering;
  return COST.entry * values.length + Math.min(COST.band * n * lower * upper, COST.iterated * values.length);
}
