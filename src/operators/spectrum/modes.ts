/** A matrix's eigenvalues, with the size of a vector's component along each eigenvector. */
import type { Hessenberg } from '../linear/hessenberg';
import { eigenvector, type Schur, schur } from '../linear/schur';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  part,
  EPSILON,
  largestEntry,
  modulus,
  norm,
  realNorm,
  zeros,
} from '../linear/vector';

/** A pole of a transform. Its weight is the norm of its residue, relative to the size of the original. */
export interface WeightedPole extends Complex {
  readonly weight: number;
}

/** The weights are those of `vector`, which may be several vectors end to end. Defective eigenvalues get huge ones. */
export function modesOf(form: Hessenberg, vector: Float64Array): WeightedPole[] {
  const decomposition = schur(form);
  const { t } = decomposition;
  const { n } = t;
  const remainders = Array.from({ length: vector.length / n }, (_, k) =>
    inSchurBasis(decomposition, vector.subarray(k * n)),
  );
  const size = realNorm(vector);
  const floor = EPSILON * Math.max(largestEntry(t.re), largestEntry(t.im));
  const modes: WeightedPole[] = [];
  // T's eigenvectors form a triangular matrix too, so components are peeled off from the last.
  for (let k = n - 1; k >= 0; k--) {
    const direction = eigenvector(t, k, floor);
    let component = 0;
    for (const remainder of remainders) {
      const removed = { re: -remainder.re[k], im: -remainder.im[k] };
      addScaled(remainder, removed, direction);
      component = Math.hypot(component, modulus(removed));
    }
    const weight = (component * norm(direction)) / size;
    modes.push({ re: t.re[k * n + k] + floor, im: t.im[k * n + k], weight: weight >= 0 ? weight : Infinity });
  }
  return modes;
}

/** Uᴴv. */
function inSchurBasis({ u }: Schur, v: Float64Array): ComplexVector {
  const { n } = u;
  const y = zeros(n);
  for (let i = 0; i < n; i++) {
    addScaled(y, { re: v[i], im: 0 }, part(u, i * n, i * n + n));
  }
  return { re: y.re, im: y.im.map((entry) => -entry) };
}

/** Tuned: weights beyond e^150 come from dividing by the floor again and again, and mean nothing more. */
const MAX_LOG_WEIGHT = 150;

/**
 * The points that a contour must enclose. It leaves out those whose e^(pt) is below the tolerance, which is wrong
 * for a heavy mode, so such a mode is moved right to where it still counts.
 */
export function pointsOfModes(modes: readonly WeightedPole[], firstTime: number, tolerance: number): Complex[] {
  const threshold = Math.log(tolerance) / firstTime;
  return modes.map(({ re, im, weight }) => {
    const lifted = re + Math.min(MAX_LOG_WEIGHT, Math.log(weight)) / firstTime;
    return { re: Math.max(re, Math.min(lifted, threshold)), im };
  });
}
