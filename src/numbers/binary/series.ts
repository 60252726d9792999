/** Power series of a small real argument in fixed point, prepared once for a precision. */
import { big } from './integer';

/** The series 1 + c₁x + c₂x² + …, given by the ratio cₖ/cₖ₋₁ as a pair of small integers. */
export type TermRatio = (k: number) => readonly [numerator: number, denominator: number];

/** Takes x·2^width to the sum·2^width, within a few units. */
export type SeriesSum = (x: bigint) => bigint;

/** Tuned: up to this degree the cost of a BigInt operation is mostly overhead, and Horner's rule has the fewest. */
const HORNER_DEGREE = 24;

/** Prepares a series for |x| ≤ 2^−smallness, with `width` bits after the point. */
export function prepareSeries(ratio: TermRatio, smallness: number, width: number): SeriesSum {
  let degree = 0;
  for (let log2Term = 0; ; degree++) {
    const [p, q] = ratio(degree + 1);
    log2Term += Math.log2(Math.abs(p / q)) - smallness;
    if (log2Term < -width) break;
  }
  return (degree <= HORNER_DEGREE ? horner : rectangular)(ratio, degree, smallness, width);
}

/** The k-th partial result is later multiplied by xᵏ, so it is kept with k·smallness fewer bits. */
function horner(ratio: TermRatio, degree: number, smallness: number, width: number): SeriesSum {
  const coefficients = [1n << big(width)];
  for (let k = 1; k <= degree; k++) {
    const [p, q] = ratio(k);
    coefficients.push(((coefficients[k - 1] * big(p)) / big(q)) >> big(smallness));
  }
  const count = big(width - smallness);
  return (x: bigint): bigint => {
    let sum = coefficients[degree];
    for (let k = degree - 1; k >= 0; k--) sum = ((sum * x) >> count) + coefficients[k];
    return sum;
  };
}

/** Integers proportional to c(first), …, c(first + length). */
function blockWeights(ratio: TermRatio, first: number, length: number): bigint[] {
  const ratios = Array.from({ length }, (_, j) => ratio(first + j + 1));
  const weights = [ratios.reduce((product, [, q]) => product * big(q), 1n)];
  ratios.forEach(([p, q], j) => weights.push((weights[j] * big(p)) / big(q)));
  return weights;
}

/** Rectangular splitting (Smith 1989): about 2√degree long multiplications, and the rest by short integers. */
function rectangular(ratio: TermRatio, degree: number, smallness: number, width: number): SeriesSum {
  const length = Math.ceil(Math.sqrt(degree / 2));
  const blockCount = Math.ceil((degree + 1) / length);
  const blocks = Array.from({ length: blockCount }, (_, b) => blockWeights(ratio, b * length, length));
  const point = big(width);
  return (x: bigint): bigint => {
    const powers = [1n << point, x];
    for (let j = 2; j <= length; j++) powers.push((powers[j >> 1] * powers[j - (j >> 1)]) >> point);
    let sum = 0n;
    for (let b = blocks.length - 1; b >= 0; b--) {
      // As in Horner's rule, later blocks need fewer bits.
      const dropped = b * length * smallness;
      const count = big(dropped);
      const weights = blocks[b];
      sum = ((sum * (powers[length] >> count)) >> big(width - dropped - length * smallness)) * weights[length];
      for (let j = 0; j < length; j++) sum += (powers[j] >> count) * weights[j];
      sum /= weights[0];
    }
    return sum;
  };
}
