/** Products of one real matrix with many complex vectors, which is most of the work in a large grid of values. */
import { type Arithmetic, isHardware } from './arithmetic';
import { head, sumError } from './double-double/algebra';

/** Numbers as (high + low)·2^scale. The high part is also kept as two halves, whose products are exact (Dekker 1971). */
interface Unpacked {
  readonly parts: Float64Array;
  readonly scale: number;
}

/** Tuned: with fewer rows, unpacking a vector costs more than it saves. */
const LEAST_ROWS = 4;

function unpack<T>(A: Arithmetic<T>, numbers: readonly T[]): Unpacked {
  const largest = numbers.reduce((most, x) => Math.max(most, A.log2Abs(x)), -Infinity);
  const scale = largest === -Infinity ? 0 : Math.round(largest);
  const parts = new Float64Array(4 * numbers.length);
  numbers.forEach((number, k) => {
    const x = A.shift(number, -scale);
    const high = A.toComplex(x).re;
    const upper = head(high);
    parts[4 * k] = high;
    parts[4 * k + 1] = A.toComplex(A.sub(x, A.of(high))).re;
    parts[4 * k + 2] = upper;
    parts[4 * k + 3] = high - upper;
  });
  return { parts, scale };
}

/** The compensated dot product of Ogita, Rump and Oishi (2005), over the vector's length. */
function dot<T>(A: Arithmetic<T>, row: Unpacked, vector: Unpacked): T {
  const [x, y] = [row.parts, vector.parts];
  let [sum, lost] = [0, 0];
  for (let k = 0; k < y.length; k += 4) {
    const product = x[k] * y[k];
    const rounding = x[k + 2] * y[k + 2] - product + x[k + 2] * y[k + 3] + x[k + 3] * y[k + 2] + x[k + 3] * y[k + 3];
    const next = sum + product;
    lost += sumError(sum, product, next) + (rounding + x[k] * y[k + 1] + x[k + 1] * y[k]);
    sum = next;
  }
  return A.shift(A.add(A.of(sum), A.of(lost)), row.scale + vector.scale);
}

/** Multiplies by a real matrix; a short vector meets its first columns. Hardware formats allocate nothing per term. */
export function realMatrix<T>(A: Arithmetic<T>, rows: readonly (readonly T[])[]): (vector: readonly T[]) => T[] {
  if (!isHardware(A) || rows.length < LEAST_ROWS) {
    return (vector) => rows.map((row) => vector.reduce((sum, x, k) => A.add(sum, A.mul(row[k], x)), A.zero));
  }
  const unpacked = rows.map((row) => unpack(A, row));
  return (vector) => {
    const re = unpack(A, vector.map(A.re));
    const im = vector.every(A.isReal) ? undefined : unpack(A, vector.map(A.im));
    return unpacked.map((row) => (im ? A.add(dot(A, row, re), A.mulI(dot(A, row, im))) : dot(A, row, re)));
  };
}
