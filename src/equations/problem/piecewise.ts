/** The functions that an equation's data have beside those of the function table. Each has two smooth branches. */
import { negate, whole } from '../../formula/syntax/nodes';
import type { Formula } from '../../formula/tree';

export interface Piecewise {
  readonly arity: number;
  readonly real: (...args: number[]) => number;
  /** The function where its argument, or the difference of its two arguments, is not negative; and where it is. */
  branches(args: readonly Formula[]): readonly [Formula, Formula];
}

/** The zero of a function that is switched off. It is recognised by identity. */
export const OFF = whole(0);

export const PIECEWISE: ReadonlyMap<string, Piecewise> = new Map<string, Piecewise>([
  ['heaviside', { arity: 1, real: (x) => (x >= 0 ? 1 : x < 0 ? 0 : NaN), branches: () => [whole(1), OFF] }],
  ['sign', { arity: 1, real: Math.sign, branches: () => [whole(1), whole(-1)] }],
  ['max', { arity: 2, real: Math.max, branches: ([x, y]) => [x, y] }],
  ['min', { arity: 2, real: Math.min, branches: ([x, y]) => [y, x] }],
]);

/** The branches of a call of one of those functions or of abs. */
export const branchesOf = (name: string, args: readonly Formula[]): readonly [Formula, Formula] | undefined =>
  name === 'abs' ? [args[0], negate(args[0])] : PIECEWISE.get(name)?.branches(args);
