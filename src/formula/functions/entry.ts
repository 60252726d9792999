import type { Arithmetic, Complex } from '../../numbers/arithmetic';
import type { Series } from '../../numbers/series';
import type { Expression } from '../expression';
import type { Opaque } from '../opaque';
import type { FunctionBounds } from './bounds/types';

/** All that is known of one function. `args` are its constant orders, if any, and then its argument z. */
export interface FunctionEntry {
  /** Unique: expressions tell entries apart by it. */
  readonly name: string;
  /** The value after z has gone `turns` times anticlockwise round 0 from the principal sheet. */
  value<T>(A: Arithmetic<T>, args: readonly T[], turns: number): T;
  /** log₂ of a bound on |f′(z)|, given log₂|f(z)|. It carries an error in z over to the value. */
  slope(args: readonly Complex[], size: number): number;
  /** f′(z). */
  derivative(args: readonly Expression[]): Expression;
  /**
   * `count` Taylor coefficients of f of the series z. `value` gives f at z's constant term, on its sheet, for any
   * orders.
   */
  taylor?<T>(A: Arithmetic<T>, orders: readonly T[], z: Series<T>, count: number, value: (...orders: T[]) => T): T[];
  /** Bounds on f over regions. Without them, nothing can be established about a formula that holds f. */
  bounds?(args: readonly Expression[]): FunctionBounds;
  /** Whether z = 0 is a branch point. */
  branched?(args: readonly Expression[]): boolean;
  /** More branch points lie on the cut, so that it stays even where a formula is regular at z = 0. */
  readonly singularAlongCut?: boolean;
  /** An entire function whose zeros are the poles of f. */
  denominator?(args: readonly Expression[]): Expression;
  /** f has no zeros. */
  readonly nonvanishing?: boolean;
  /** f is zero at z = 0, −1, −2, … and nowhere else. */
  readonly zeroAtNonpositiveIntegers?: boolean;
  /** An x such that f grows like e^x, but for powers, as z goes to infinity in the right half plane. */
  exponent?(args: readonly Expression[]): Expression;
  /** f also grows like e^−x in the left half plane, so that no single delay describes it. */
  readonly twoSided?: boolean;
  /** f(z) in terms of f(−z), for an argument that goes to infinity in the left half plane. */
  reflected?(args: readonly Expression[]): Expression | undefined;
  /** f as a sum in which the exponentials that it shares with its kin stand apart, for z in the right half plane. */
  separated?(args: readonly Expression[]): Expression;
  /** About `terms` terms of f's expansion for large z, closed with `bigO`. */
  nearInfinity?(args: readonly Expression[], terms: number): Expression;
  /** The same for small z, where f is singular there or its derivative's formula is. */
  nearZero?(args: readonly Expression[], terms: number): Expression;
  /** Set where f is known by its values alone. A formula that holds it is inverted on a Bromwich line. */
  readonly opaque?: Opaque;
}
