/**
 * Householder's QR factorisation, one column at a time. No column may be shorter than the one before, and the entries
 * that it lacks are zeros that cost nothing. So one routine serves a full matrix, a staircase and a Hessenberg matrix.
 */
import { modulus, scaled as timesReal } from '../../numbers/plane';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  divide,
  entryOf,
  norm,
  ONE,
  part,
  setEntry,
  zeros,
} from './vector';

export class QR {
  /** Each holds R above the diagonal, and from the diagonal down the vector of its reflection, of norm √2. */
  readonly columns: ComplexVector[] = [];
  readonly diagonal: Complex[] = [];

  /** Adds a column, which it overwrites and keeps. */
  append(column: ComplexVector): void {
    const k = this.columns.length;
    this.reflect(column);
    const [length, pivot] = [norm(part(column, k)), entryOf(column, k)];
    const size = modulus(pivot);
    const diagonal = size > 0 ? timesReal(pivot, -length / size) : timesReal(ONE, -length);
    column.re[k] -= diagonal.re;
    column.im[k] -= diagonal.im;
    const scale = length > 0 ? 1 / (Math.sqrt(length) * Math.sqrt(length + size)) : 0;
    for (let i = k; i < column.re.length; i++) {
      column.re[i] *= scale;
      column.im[i] *= scale;
    }
    this.columns.push(column);
    this.diagonal.push(diagonal);
  }

  /** x ← Qᴴx, in place. The reflections before `first` must have been applied already. */
  reflect(x: ComplexVector, first = 0): void {
    for (let k = first; k < this.columns.length; k++) {
      const v = this.columns[k];
      let [re, im] = [0, 0];
      for (let i = k; i < v.re.length; i++) {
        re += v.re[i] * x.re[i] + v.im[i] * x.im[i];
        im += v.re[i] * x.im[i] - v.im[i] * x.re[i];
      }
      for (let i = k; i < v.re.length; i++) {
        x.re[i] -= v.re[i] * re - v.im[i] * im;
        x.im[i] -= v.re[i] * im + v.im[i] * re;
      }
    }
  }

  /** R⁻¹ times the first entries of b, which it overwrites. After `reflect(b)` that is the least-squares solution. */
  solve(b: ComplexVector): ComplexVector {
    const x = zeros(this.columns.length);
    for (let k = this.columns.length - 1; k >= 0; k--) {
      const entry = divide(entryOf(b, k), this.diagonal[k]);
      setEntry(x, k, entry);
      addScaled(b, timesReal(entry, -1), this.columns[k], k);
    }
    return x;
  }
}
