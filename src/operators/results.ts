/** Turns approximations into the results that callers get. */
import { InversionError } from '../errors';
import type { Approximation } from './converge';
import { isList } from './input/values';
import { largestEntry } from './linear/vector';
import type { Each, Numbers, VectorResult } from './types';

/** A complex approximation holds its real parts and then its imaginary parts. */
export function toResult(
  { value, error, contour }: Approximation,
  t: number,
  complex: boolean,
  solves: number,
): VectorResult {
  if (!Number.isFinite(largestEntry(value) + error)) {
    throw new InversionError('limit', `The result at t = ${t} is too large for doubles. Try a shorter time.`);
  }
  const size = complex ? value.length / 2 : value.length;
  return {
    t,
    value: Array.from(value.subarray(0, size)),
    ...(complex && { imag: Array.from(value.subarray(size)) }),
    error,
    solves,
    ...(contour && { contour }),
  };
}

/** The one item for an argument that was a number, and all of them for a list. */
export function shapedLike<Argument extends Numbers, Item>(argument: Argument, items: Item[]): Each<Argument, Item> {
  return (isList(argument) ? items : items[0]) as Each<Argument, Item>;
}

export function stack(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
