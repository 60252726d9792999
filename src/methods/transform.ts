import type { Arithmetic } from '../numbers/arithmetic';
import type { Bounded } from '../numbers/log-scale';

/** F as an inverter sees it: numbers in, numbers out, at one working precision. */
export interface Transform<T> {
  readonly arithmetic: Arithmetic<T>;
  /** F(conj s) = conj F(s), so half of a symmetric rule's nodes suffice. */
  readonly real: boolean;
  /**
   * Starts a path. The first point is reached along a horizontal line from the far right and each later
   * one along a straight line from the one before, with every branch followed on the way. `slack` says how
   * many bits short of the working precision a value may be.
   */
  path(): (s: T, slack?: number) => Bounded<T>;
}
