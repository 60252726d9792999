/** Solvers for complex sparse matrices: an exact one within the band, and an incomplete one to precondition GMRES. */
import { bandIndex, type BandMatrix, bandMatrix, factorBand } from './lu';
import type { Ordering } from './ordering';
import { type ComplexSparseMatrix, diagonalPlaces } from './sparse';
import { type ComplexVector, copy, divide, entryOf, setEntry, type LinearMap, ONE, times, zeros } from './vector';

/** Storage for matrices in this order. Reusing it spares a third of the time, which fresh memory takes to map. */
export function bandFor({ position, lower, upper }: Ordering): BandMatrix {
  return bandMatrix(position.length, lower, upper);
}

/** Overwrites `band` with the matrix in the order given. */
export function toBand(matrix: ComplexSparseMatrix, { position }: Ordering, band: BandMatrix): BandMatrix {
  const { n, rowStart, columns, re, im } = matrix;
  band.re.fill(0);
  band.im.fill(0);
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const place = bandIndex(band, position[i], position[columns[at]]);
      band.re[place] = re[at];
      band.im[place] = im[at];
    }
  }
  return band;
}

/** b ↦ A⁻¹b, by elimination in the band that `ordering` leaves: about n·lower·upper complex products. */
export function factorSparse(matrix: ComplexSparseMatrix, ordering: Ordering, band = bandFor(ordering)): LinearMap {
  const { n } = matrix;
  const { position } = ordering;
  const solve = factorBand(toBand(matrix, ordering, band));
  return (b) => {
    const x = zeros(n);
    for (let i = 0; i < n; i++) {
      x.re[position[i]] = b.re[i];
      x.im[position[i]] = b.im[i];
    }
    const moved = solve(x);
    for (let i = 0; i < n; i++) {
      x.re[i] = moved.re[position[i]];
      x.im[i] = moved.im[position[i]];
    }
    return x;
  };
}

/** An approximation to b ↦ A⁻¹b, by elimination that drops whatever falls outside A's own pattern: ILU(0). */
export function factorIncomplete(matrix: ComplexSparseMatrix): LinearMap {
  const { n, rowStart, columns } = matrix;
  const factors = { n, rowStart, columns, ...copy(matrix) };
  const { re, im } = factors;
  const diagonal = diagonalPlaces(matrix);
  const placeInRow = new Int32Array(n).fill(-1);
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) placeInRow[columns[at]] = at;
    for (let at = rowStart[i]; at < diagonal[i]; at++) {
      const k = columns[at];
      const factor = times(entryOf(factors, at), entryOf(factors, diagonal[k]));
      setEntry(factors, at, factor);
      for (let above = diagonal[k] + 1; above < rowStart[k + 1]; above++) {
        const target = placeInRow[columns[above]];
        if (target < rowStart[i]) continue;
        re[target] -= factor.re * re[above] - factor.im * im[above];
        im[target] -= factor.re * im[above] + factor.im * re[above];
      }
    }
    setEntry(factors, diagonal[i], divide(ONE, entryOf(factors, diagonal[i])));
  }
  return (b) => {
    const x = copy(b);
    for (let i = 0; i < n; i++) subtractKnown(factors, x, i, rowStart[i], diagonal[i]);
    for (let i = n - 1; i >= 0; i--) {
      subtractKnown(factors, x, i, diagonal[i] + 1, rowStart[i + 1]);
      setEntry(x, i, times(entryOf(x, i), entryOf(factors, diagonal[i])));
    }
    return x;
  };
}

function subtractKnown(factors: ComplexSparseMatrix, x: ComplexVector, row: number, from: number, to: number): void {
  const { columns, re, im } = factors;
  let sumRe = x.re[row];
  let sumIm = x.im[row];
  for (let at = from; at < to; at++) {
    const j = columns[at];
    sumRe -= re[at] * x.re[j] - im[at] * x.im[j];
    sumIm -= re[at] * x.im[j] + im[at] * x.re[j];
  }
  x.re[row] = sumRe;
  x.im[row] = sumIm;
}
