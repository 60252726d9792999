/**
 * Gaussian elimination with row pivoting for a real matrix. Stencils spend most of a scattered grid's time here,
 * where the complex routine of operators/linear/lu.ts would cost four times as much.
 */

/** Tuned: pivots eliminated in one pass over the rest of the matrix, which saves most of its reads and writes. */
const BLOCK = 4;

/** Eliminates the columns from `start` to `end` within those columns, and completes the pivots' rows. */
function factorBlock(rows: Float64Array[], order: number[], start: number, end: number): void {
  const n = rows.length;
  for (let k = start; k < end; k++) {
    let pivot = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    [rows[k], rows[pivot], order[k], order[pivot]] = [rows[pivot], rows[k], order[pivot], order[k]];
    const top = rows[k];
    for (let above = start; above < k; above++) {
      for (let j = end, earlier = rows[above]; j < n; j++) top[j] -= top[above] * earlier[j];
    }
    for (let i = k + 1; i < n; i++) {
      const row = rows[i];
      const factor = (row[k] /= top[k]);
      for (let j = k + 1; j < end; j++) row[j] -= factor * top[j];
    }
  }
}

function updateRest(rows: readonly Float64Array[], start: number): void {
  const [a, b, c, d] = rows.slice(start, start + BLOCK);
  for (let i = start + BLOCK; i < rows.length; i++) {
    const row = rows[i];
    const [p, q, r, s] = [row[start], row[start + 1], row[start + 2], row[start + 3]];
    for (let j = start + BLOCK; j < row.length; j++) row[j] -= p * a[j] + q * b[j] + (r * c[j] + s * d[j]);
  }
}

/** Σ row[j]·x[j] for j from `from` up to `to`, in two chains that the processor overlaps. */
function partialDot(row: Float64Array, x: Float64Array, from: number, to: number): number {
  let [even, odd, j] = [0, 0, from];
  for (; j + 1 < to; j += 2) {
    even += row[j] * x[j];
    odd += row[j + 1] * x[j + 1];
  }
  return even + odd + (j < to ? row[j] * x[j] : 0);
}

/** Factors the matrix with these rows, which it overwrites, and returns b ↦ A⁻¹b. */
export function factorReal(rows: Float64Array[]): (b: Float64Array) => Float64Array {
  const n = rows.length;
  const order = [...rows.keys()];
  for (let start = 0; start < n; start += BLOCK) {
    factorBlock(rows, order, start, Math.min(n, start + BLOCK));
    updateRest(rows, start);
  }
  return (b) => {
    const x = new Float64Array(n);
    for (let i = 0; i < n; i++) x[i] = b[order[i]] - partialDot(rows[i], x, 0, i);
    for (let i = n - 1; i >= 0; i--) x[i] = (x[i] - partialDot(rows[i], x, i + 1, n)) / rows[i][i];
    return x;
  };
}
