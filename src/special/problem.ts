/** What each function of `bromwich/special` hands to `evaluate`: its expansions, and its Laplace transform. */
import type { Arithmetic } from '../numbers/arithmetic';
import type { Bounded } from '../numbers/log-scale';
import type { Rational } from '../numbers/rational';
import { productCost } from '../work';

/** A number that can be had at any precision. */
export type Exact = <T>(A: Arithmetic<T>) => T;

/** The sum of an expansion, with an error that covers truncation and cancellation. */
export interface Sum<T> extends Bounded<T> {
  readonly terms: number;
  /** Bits by which the terms rose above the first. The value may lie some times as far below it. */
  readonly rise?: number;
}

/** One way to compute a value at a given precision. */
export interface Expansion<T> {
  readonly method: 'series' | 'asymptotic' | 'steepest-descent';
  /** In the unit of `operationCost`. */
  readonly cost: number;
  /** Nothing, if the expansion turns out not to reach the precision. */
  sum(): Sum<T> | undefined;
}

/** The expansions of one value that apply at A's precision. Those dearer than `budget` may be left out. */
export type Expansions = <T>(A: Arithmetic<T>, budget: number) => (Expansion<T> | undefined)[];

/** log₂ of the smallest number that a back end holds. */
export const UNDERFLOW = -(2 ** 52);

/** A fraction at A's precision. */
export const valueOf = <T>(A: Arithmetic<T>, x: Rational): T => A.fromRatio(x.n, x.d);

/** The cost of a multiplication with the small operations round it, in about microseconds. */
export const operationCost = (bits: number): number => 0.75 + productCost({ name: 'binary', bits });

/** The cost of one value of Γ, which takes a number of steps proportional to the bits. */
export const gammaCost = (bits: number): number => (40 + bits / 2) * operationCost(bits);
