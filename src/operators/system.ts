/** The transform z^(α−1)·(z^α·I − A)⁻¹(v + b/z), on which every matrix function here is built. */
import type { Solved } from './linear/refine';
import { addScaled, type Complex, divide, fromReal, modulus, ONE, part, power, scaled, zeros } from './linear/vector';
import type { Operator } from './operator';
import { resolvent } from './resolvent';

/** Plain data, so that a worker can be sent it. The vectors may be several of A's size, end to end. */
export interface ResolventSystem {
  readonly operator: Operator;
  readonly alpha: number;
  readonly vector: Float64Array;
  readonly source?: Float64Array;
}

export function solveSystem(
  { operator, alpha, vector, source }: ResolventSystem,
  z: Complex,
  accuracy: number,
): Solved {
  const { n } = operator.matrix;
  const b = fromReal(vector);
  if (source) addScaled(b, divide(ONE, z), fromReal(source));
  const solve = resolvent(operator, power(z, alpha), accuracy);
  const x = zeros(vector.length);
  let error = 0;
  for (let start = 0; start < vector.length; start += n) {
    const block = solve(part(b, start, start + n));
    x.re.set(block.x.re, start);
    x.im.set(block.x.im, start);
    error += block.error;
  }
  if (alpha === 1) return { x, error };
  const factor = power(z, alpha - 1);
  return { x: scaled(factor, x), error: error * modulus(factor) };
}
