/** Square matrices in compressed rows. */
import { type Complex, type ComplexVector, zeros } from './vector';

/** Row i owns the entries from rowStart[i] up to rowStart[i + 1]. Its columns ascend and include the diagonal. */
export interface Pattern {
  readonly n: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

export interface SparseMatrix extends Pattern {
  readonly values: Float64Array;
}

export interface ComplexSparseMatrix extends Pattern, ComplexVector {}

/** Calls `add` once for each entry of a matrix. */
export type Entries = (add: (row: number, column: number, value: number) => void) => void;

/** Gathers entries given in any order; those at one place are summed. `entries` runs twice. */
export function sparseMatrix(n: number, entries: Entries): SparseMatrix {
  const withDiagonal: Entries = (add) => {
    entries(add);
    for (let i = 0; i < n; i++) add(i, i, 0);
  };
  // Bucketing by column and then by row leaves the columns of each row in order.
  const byColumn = bucket(n, (add) => withDiagonal((row, column, value) => add(column, row, value)));
  return mergeRepeats(transposeSparse(byColumn));
}

export function entriesOf({ n, rowStart, columns, values }: SparseMatrix): Entries {
  return (add) => {
    for (let i = 0; i < n; i++) for (let at = rowStart[i]; at < rowStart[i + 1]; at++) add(i, columns[at], values[at]);
  };
}

export function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  return bucket(matrix.n, (add) => entriesOf(matrix)((row, column, value) => add(column, row, value)));
}

function bucket(n: number, entries: Entries): SparseMatrix {
  const rowStart = new Int32Array(n + 1);
  entries((row) => rowStart[row + 1]++);
  for (let i = 0; i < n; i++) rowStart[i + 1] += rowStart[i];
  const next = rowStart.slice();
  const columns = new Int32Array(rowStart[n]);
  const values = new Float64Array(rowStart[n]);
  entries((row, column, value) => {
    columns[next[row]] = column;
    values[next[row]++] = value;
  });
  return { n, rowStart, columns, values };
}

function mergeRepeats({ n, rowStart, columns, values }: SparseMatrix): SparseMatrix {
  const merged = new Int32Array(n + 1);
  let count = 0;
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      if (count > merged[i] && columns[count - 1] === columns[at]) {
        values[count - 1] += values[at];
      } else {
        columns[count] = columns[at];
        values[count++] = values[at];
      }
    }
    merged[i + 1] = count;
  }
  return { n, rowStart: merged, columns: columns.slice(0, count), values: values.slice(0, count) };
}

/** Where each row keeps its diagonal entry. */
export function diagonalPlaces({ n, rowStart, columns }: Pattern): Int32Array {
  const places = new Int32Array(n);
  for (let i = 0; i < n; i++) places[i] = columns.indexOf(i, rowStart[i]);
  return places;
}

/** zI − A. */
export function shiftSparse(matrix: SparseMatrix, z: Complex): ComplexSparseMatrix {
  const { n, rowStart, columns, values } = matrix;
  const { re, im } = zeros(values.length);
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      re[at] = columns[at] === i ? z.re - values[at] : -values[at];
      if (columns[at] === i) im[at] = z.im;
    }
  }
  return { n, rowStart, columns, re, im };
}

/** A·x. */
export function multiplySparse({ n, rowStart, columns, re, im }: ComplexSparseMatrix, x: ComplexVector): ComplexVector {
  const y = zeros(n);
  for (let i = 0; i < n; i++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
      const j = columns[at];
      sumRe += re[at] * x.re[j] - im[at] * x.im[j];
      sumIm += re[at] * x.im[j] + im[at] * x.re[j];
    }
    y.re[i] = sumRe;
    y.im[i] = sumIm;
  }
  return y;
}
