/**
 * Least-squares solutions of a system within a growing subspace, at a cost independent of the number of nodes.
 *
 * The shapes of the forcing, and the image of each basis vector under each space operator, are kept as coordinates
 * in one orthonormal basis. At any s the system is then a small matrix whose columns lengthen from left to right.
 */
import { addScaled, type Complex, type ComplexVector, divide, norm, zeros } from '../../operators/linear/vector';
import { applyEach, type System } from '../system';
import { absorb, combination } from '../vectors';

/** The coordinates of the best solution in a subspace, and the norm of its residual. */
export interface Fit {
  readonly coordinates: ComplexVector;
  readonly residual: number;
}

export interface Subspace {
  readonly dimension: () => number;
  /** Adds a direction, unless it is there already. */
  extend(vector: Float64Array): void;
  solve(symbols: readonly Complex[], amplitudes: ComplexVector): Fit;
  /** The values at the nodes that coordinates stand for. */
  expand(coordinates: ComplexVector): ComplexVector;
}

/** x −= v·(vᴴx) on the entries from `from` on, for a v of norm √2. */
function reflect(x: ComplexVector, v: ComplexVector, from: number): void {
  let [re, im] = [0, 0];
  for (let i = from; i < v.re.length; i++) {
    re += v.re[i] * x.re[i] + v.im[i] * x.im[i];
    im += v.re[i] * x.im[i] - v.im[i] * x.re[i];
  }
  for (let i = from; i < v.re.length; i++) {
    x.re[i] -= v.re[i] * re - v.im[i] * im;
    x.im[i] -= v.re[i] * im + v.im[i] * re;
  }
}

const from = ({ re, im }: ComplexVector, start: number): ComplexVector => ({
  re: re.subarray(start),
  im: im.subarray(start),
});

/** Turns the column's entries from k on into a Householder vector, and returns what it leaves on the diagonal. */
function makeReflection(column: ComplexVector, k: number): Complex {
  const [length, pivot] = [norm(from(column, k)), Math.hypot(column.re[k], column.im[k])];
  const diagonal =
    pivot > 0 ? { re: (-length * column.re[k]) / pivot, im: (-length * column.im[k]) / pivot } : { re: -length, im: 0 };
  column.re[k] -= diagonal.re;
  column.im[k] -= diagonal.im;
  const scale = 1 / Math.sqrt(length * (length + pivot));
  for (let i = k; i < column.re.length; i++) {
    column.re[i] *= scale;
    column.im[i] *= scale;
  }
  return diagonal;
}

/** Householder's method for columns that never shorten from left to right. It overwrites its arguments. */
function leastSquares(columns: readonly ComplexVector[], b: ComplexVector): Fit {
  const diagonal = columns.map((column, k) => {
    const entry = makeReflection(column, k);
    for (let j = k + 1; j < columns.length; j++) reflect(columns[j], column, k);
    reflect(b, column, k);
    return entry;
  });
  const coordinates = zeros(columns.length);
  const residual = norm(from(b, columns.length));
  for (let k = columns.length - 1; k >= 0; k--) {
    const { re, im } = divide({ re: b.re[k], im: b.im[k] }, diagonal[k]);
    [coordinates.re[k], coordinates.im[k]] = [re, im];
    addScaled(b, { re: -re, im: -im }, columns[k]);
  }
  return { coordinates, residual };
}

/** Σ weights[k]·vectors[k], for real vectors of any lengths up to `length`. */
function weighted(weights: (k: number) => Complex, vectors: readonly Float64Array[], length: number): ComplexVector {
  const sum = zeros(length);
  vectors.forEach((vector, k) => {
    const { re, im } = weights(k);
    for (let i = 0; i < vector.length; i++) {
      sum.re[i] += re * vector[i];
      sum.im[i] += im * vector[i];
    }
  });
  return sum;
}

/** An empty subspace. Residuals are measured with each row multiplied by its scale. */
export function subspace(system: System, shapes: readonly Float64Array[], scales: Float64Array): Subspace {
  const [basis, range]: Float64Array[][] = [[], []];
  const inRange = (vector: Float64Array): Float64Array =>
    absorb(
      range,
      vector.map((entry, i) => entry * scales[i]),
    );
  const loads = shapes.map(inRange);
  const images: Float64Array[][] = [];
  const expandPart = (part: Float64Array): Float64Array =>
    basis.length > 0 ? combination(part, basis) : new Float64Array(scales.length);
  return {
    dimension: () => basis.length,
    extend: (vector) => {
      absorb(basis, vector);
      if (basis.length > images.length) images.push(applyEach(system, basis[images.length]).map(inRange));
    },
    solve: (symbols, { re, im }) =>
      leastSquares(
        images.map((parts, k) => weighted((g) => symbols[g], parts, Math.max(k + 1, parts[parts.length - 1].length))),
        weighted((r) => ({ re: re[r], im: im[r] }), loads, Math.max(range.length, basis.length)),
      ),
    expand: ({ re, im }) => ({ re: expandPart(re), im: expandPart(im) }),
  };
}
