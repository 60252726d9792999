import type { Expression } from '../../formula/expression';

/** A weighted sum of delays and advances that multiplies a part. It is entire, so it adds no singularity. */
export interface Cofactor {
  readonly expression: Expression;
  /** Its longest delay. */
  readonly delay: number;
  /** The natural logarithm of a bound on its modulus along Re s = x. Further left it grows like e^(delay·distance). */
  logBound(x: number): number;
}
