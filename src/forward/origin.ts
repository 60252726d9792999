import type { Expression } from '../formula/expression';
import { precise } from '../formula/precise';
import { compile } from '../formula/program';
import { binary } from '../numbers/binary';
import { withoutOverflow } from './terms';

/** Tuned: t·f(t) is compared at 2^−this and at its square. */
const DEPTH = 400;
/** Derived: it must fall by this many bits between them, as it does for t^(−0.9999) and does not for 1/t. */
const LEAST_FALL = 0.02;

/** Whether f has an integral at t = 0. */
export function isIntegrableAtZero(f: Expression): boolean {
  const A = binary(128);
  const at = precise(compile(withoutOverflow(f)), A, 'binary', 32);
  const size = (depth: number): number => {
    const { value, error } = at([A.shift(A.one, -depth)], -depth);
    return Math.max(A.log2Abs(value), error) - depth;
  };
  const [near, nearer] = [size(DEPTH), size(2 * DEPTH)];
  return nearer < Infinity && (nearer < -DEPTH || nearer < near - LEAST_FALL);
}
