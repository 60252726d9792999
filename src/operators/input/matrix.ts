/**
 * Reads a matrix in any accepted form as a real one. A complex matrix B + iC becomes [[B, −C], [C, B]], which acts
 * on a vector's real parts followed by its imaginary parts, so that nothing after this file handles two cases.
 */
import { InversionError } from '../../errors';
import { type SparseMatrix, sparseMatrix } from '../linear/sparse';
import type { Toeplitz } from '../linear/toeplitz';
import type { Complex, ComplexVector } from '../linear/vector';
import type { MathjsMatrix } from '../types';
import { isList, isMathjsMatrix, isRecord, readScalar, readVector, refuseArgument } from './values';

export interface MatrixInput {
  /** The number of rows as given. */
  readonly size: number;
  readonly complex: boolean;
  readonly real: SparseMatrix | Toeplitz;
}

type Add = (row: number, column: number, value: unknown) => void;

const NAME = 'The matrix';
/** Tuned: each vector of this many rows takes 80 MB. */
const MAX_SIZE = 5_000_000;
/** Tuned: stored entries: at 12 bytes each, and several copies, about a gigabyte. */
const MAX_ENTRIES = 20_000_000;
/** Tuned: up to this size a Toeplitz matrix is cheaper to treat as any other. */
const SMALL_TOEPLITZ = 128;
/** Tuned: with no more diagonals than this, elimination beats the FFT. */
const FEW_DIAGONALS = 33;

export function readMatrix(matrix: unknown): MatrixInput {
  if (isMathjsMatrix(matrix)) return readMathjs(matrix);
  if (isList(matrix)) return readRows(matrix);
  if (isRecord(matrix)) {
    if ('column' in matrix) return readToeplitz(matrix.column, matrix.row ?? matrix.column);
    if (isRecord(matrix.diagonals)) return readDiagonals(readSize(matrix.size), matrix.diagonals);
    if (isList(matrix.entries)) return readEntries(readSize(matrix.size), matrix.entries);
  }
  return refuseArgument(
    'The matrix must be an array of rows, { size, diagonals }, { size, entries }, { column, row } or a mathjs matrix.',
  );
}

function readSize(size: unknown): number {
  if (typeof size !== 'number' || !Number.isInteger(size) || size < 1) {
    refuseArgument(`The size of the matrix must be a positive whole number, not ${String(size)}.`);
  }
  if (size > MAX_SIZE) throw new InversionError('limit', `The matrix has more than ${MAX_SIZE} rows.`);
  return size;
}

function readRows(rows: ArrayLike<unknown>): MatrixInput {
  const size = readSize(rows.length);
  return gather(size, (add) => {
    for (let i = 0; i < size; i++) {
      const row = rows[i];
      if (!isList(row) || row.length !== size) {
        refuseArgument(
          `The matrix must be square: it has ${size} rows, so row ${i} must be a list of ${size} entries.`,
        );
      }
      for (let j = 0; j < size; j++) add(i, j, row[j]);
    }
  });
}

function readMathjs(matrix: MathjsMatrix): MatrixInput {
  if (matrix.storage() !== 'sparse') return readRows(matrix.toArray());
  const [rows, columns] = matrix.size();
  if (rows !== columns) refuseArgument(`The matrix must be square, not ${rows} × ${columns}.`);
  const sparse = matrix as unknown as {
    forEach(visit: (value: unknown, at: number[]) => void, skipZeros: boolean): void;
  };
  return gather(readSize(rows), (add) => sparse.forEach((value, at) => add(at[0], at[1], value), true));
}

function readEntries(size: number, entries: ArrayLike<unknown>): MatrixInput {
  const isIndex = (i: unknown): i is number => typeof i === 'number' && Number.isInteger(i) && i >= 0 && i < size;
  return gather(size, (add) => {
    for (let k = 0; k < entries.length; k++) {
      const entry = entries[k];
      if (isList(entry) && entry.length === 3 && isIndex(entry[0]) && isIndex(entry[1]))
        add(entry[0], entry[1], entry[2]);
      else refuseArgument(`Entry ${k} of the matrix must be [row, column, value], with indices from 0 to ${size - 1}.`);
    }
  });
}

function readDiagonals(size: number, diagonals: Record<string, unknown>): MatrixInput {
  if (isList(diagonals)) refuseArgument("The diagonals are named by their offsets, as in { '-1': 1, 0: -2, 1: 1 }.");
  return gather(size, (add) => {
    for (const [key, diagonal] of Object.entries(diagonals)) {
      const offset = Number(key);
      if (!Number.isInteger(offset)) refuseArgument(`The offset of a diagonal must be a whole number, not "${key}".`);
      const length = Math.max(0, size - Math.abs(offset));
      if (isList(diagonal) && diagonal.length !== length) {
        refuseArgument(`Diagonal ${key} of a matrix of size ${size} has ${length} entries, not ${diagonal.length}.`);
      }
      for (let k = 0; k < length; k++) {
        add(k + Math.max(0, -offset), k + Math.max(0, offset), isList(diagonal) ? diagonal[k] : diagonal);
      }
    }
  });
}

function readToeplitz(firstColumn: unknown, firstRow: unknown): MatrixInput {
  const column = readVector(firstColumn, 'The column of a Toeplitz matrix');
  const row = readVector(firstRow, 'The row of a Toeplitz matrix');
  const size = readSize(column.re.length);
  if (row.re.length !== size || row.re[0] !== column.re[0] || row.im[0] !== column.im[0]) {
    refuseArgument('The column and the row of a Toeplitz matrix must have the same length and the same first entry.');
  }
  const diagonals = Object.fromEntries([...nonzeros(column, -1), ...nonzeros(row, 1)]);
  const values = Object.values(diagonals);
  if (size <= SMALL_TOEPLITZ || values.length <= FEW_DIAGONALS || values.some((z) => z.im !== 0)) {
    return readDiagonals(size, diagonals);
  }
  return { size, complex: false, real: { n: size, column: column.re, row: row.re } };
}

function nonzeros({ re, im }: ComplexVector, direction: number): [number, Complex][] {
  const all = Array.from(re, (_, k): [number, Complex] => [direction * k, { re: re[k], im: im[k] }]);
  return all.filter(([, z]) => z.re !== 0 || z.im !== 0);
}

/** Checks every entry that `list` offers, and then builds the real matrix from them. */
function gather(size: number, list: (add: Add) => void): MatrixInput {
  let complex = false;
  let count = 0;
  list((_row, _column, value) => {
    if (value === 0) return;
    if (readScalar(value, NAME).im !== 0) complex = true;
    if (++count > MAX_ENTRIES) throw new InversionError('limit', `The matrix has more than ${MAX_ENTRIES} entries.`);
  });
  const real = sparseMatrix(complex ? 2 * size : size, (add) =>
    list((row, column, value) => {
      if (value === 0) return;
      const { re, im } = readScalar(value, NAME);
      if (re !== 0) add(row, column, re);
      if (re !== 0 && complex) add(size + row, size + column, re);
      if (im === 0) return;
      add(row, size + column, -im);
      add(size + row, column, im);
    }),
  );
  return { size, complex, real };
}
