/** The discrete Fourier transform on any back end. */
import type { Arithmetic } from './arithmetic';

/** e^(2πi·k/n) for k below `count`. Each is a product of at most log₂ k exponentials, so errors do not pile up. */
export function unitRoots<T>(A: Arithmetic<T>, n: number, count = n): T[] {
  const quarter = Math.abs(n) / 4;
  const computed = Number.isInteger(quarter) ? Math.min(quarter, count) : count;
  const roots = [A.one];
  while (roots.length < computed) {
    const known = roots.length;
    const turn = A.exp(A.mulI(A.divNumber(A.mulNumber(A.pi(), 2 * known), n)));
    for (let k = 0; k < known && roots.length < computed; k++) roots.push(A.mul(roots[k], turn));
  }
  // The others follow exactly, by quarter turns.
  for (let k = computed; k < count; k++) roots.push(A.mulI(n > 0 ? roots[k - quarter] : A.neg(roots[k - quarter])));
  return roots;
}

/** The least power of two that is at least n. */
export const powerOfTwoFrom = (n: number): number => 2 ** Math.max(0, Math.ceil(Math.log2(n)));

/** Σⱼ xⱼ·e^(sign·2πi·jk/n) for k = 0 … n − 1, without a factor 1/n. The length n is a power of two. */
export function fft<T>(A: Arithmetic<T>, x: readonly T[], sign: 1 | -1): T[] {
  const n = x.length;
  const roots = unitRoots(A, sign * n, n / 2);
  // Stockham's ordering: each pass writes to the other array, which spares the bit reversal.
  let [from, to] = [x.slice(), x.slice()];
  for (let stride = n / 2; stride >= 1; stride /= 2) {
    for (let start = 0; start < n / 2; start += stride) {
      for (let k = 0; k < stride; k++) {
        const even = from[2 * start + k];
        const odd = start === 0 ? from[k + stride] : A.mul(from[2 * start + k + stride], roots[start]);
        to[start + k] = A.add(even, odd);
        to[start + k + n / 2] = A.sub(even, odd);
      }
    }
    [from, to] = [to, from];
  }
  return from;
}
