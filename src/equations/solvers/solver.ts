import type { Forcing } from '../forcing';
import type { Response } from '../time/inversion';
import type { Mode, Symbols } from '../time/poles';

/** Solves one system at many values of s. */
export interface GridSolver {
  /** Modes whose poles reach at least as far right, and as high, as the system's. */
  readonly modes: readonly Mode[];
  /**
   * Present where `modes` are only a bound. Gives the system's own mode with the pole nearest to a real s, from the
   * symbols at s and a little right of it.
   */
  readonly nearestMode?: (here: Symbols, beside: Symbols) => Mode;
  /** How far right of the poles the line is worth moving, in units of 1/(last time). Errors grow with the distance. */
  readonly widestClearance: number;
  response(forcing: Forcing, symbols: Symbols): Response;
}
