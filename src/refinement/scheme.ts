/** What a method must supply to be refined by the driver. All sizes and errors are base-2 logarithms. */

/** What one run is asked for. A scheme reads the fields that it has a use for. */
export interface Effort {
  /** The bits that the truncation error should lie below the terms of the sum. */
  readonly accuracy: number;
  /** The same for rounding. A run works with these bits, plus those that it expects to lose. */
  readonly precision: number;
  /** A factor on the nodes, for a rule that converges more slowly than its error model says. */
  readonly stretch: number;
  /** More nodes have gained next to nothing, so the rule converges only like a power. */
  readonly isSlow?: boolean;
}

export const effortFor = (accuracy: number, precision = accuracy): Effort => ({ accuracy, precision, stretch: 1 });

/** What one run reports. A scheme adds its value, and whatever else it wants back. */
export interface Attempt {
  /** The whole error: truncation and rounding together. */
  readonly error: number;
  /** The error that is allowed. */
  readonly tolerance: number;
  /** The part of the error that more working bits would remove; none unless given. */
  readonly rounding?: number;
  /** The size of the value, where the tolerance is relative to it. A value that is lost in its error has no tolerance yet. */
  readonly size?: number;
  /** The size of the terms that were summed. */
  readonly mass?: number;
  /** For a value that is lost: an error at which it is expected to show, or to be known as zero. */
  readonly decisiveError?: number;
  /** The effort that the run had, where that is not the one it was asked for. */
  readonly effort?: Effort;
  /**
   * `final`: the scheme has its answer by other means, such as a proof that the value is zero.
   * `unchecked`: the error is only the run's own estimate, and a further run must bear it out.
   * `replanned`: the scheme has learnt something that changes its plan, so the same effort is tried again.
   */
  readonly status?: 'final' | 'unchecked' | 'replanned';
}

/** The runs so far. */
export interface Progress<A extends Attempt> {
  readonly runs: number;
  readonly last: A | undefined;
  /** The run with the least error. */
  readonly best: A | undefined;
  /** How many runs in a row have failed to improve on the best. */
  readonly stalls: number;
}

/** What the driver cannot learn from the runs. */
export interface Traits<A extends Attempt> {
  readonly first: Effort;
  /**
   * What lowers the truncation error; `accuracy` unless given.
   * - `accuracy`: the plan turns a higher accuracy into more nodes.
   * - `accuracy or nodes`: as that, but beside a kink of f only `stretch` helps.
   * - `nodes`: `stretch` does, and `accuracy` only makes up for a value that is smaller than its terms.
   * - `levels`: the scheme has a sequence of its own, such as of grids, and takes the next for each run.
   */
  readonly improvesBy?: 'accuracy' | 'accuracy or nodes' | 'nodes' | 'levels';
  /** Working bits can be added freely unless they are `fixed`, as in doubles, or the data may be `noisy` themselves. */
  readonly bits?: 'fixed' | 'noisy';
  /** What a retry aims at beyond the bits that were missing, where a bit costs more or less than usual. */
  readonly spareBits?: number;
  readonly mostRuns?: number;
  /** The stalls at which the work ends; no limit unless given. */
  readonly mostStalls?: number;
  /** A test of an accepted value by a route that shares nothing with the scheme. */
  passesAudit?(attempt: A): boolean;
}

export interface Scheme<A extends Attempt> extends Traits<A> {
  /** Plans and carries out one run. Undefined where none is within reach. It may also throw a refusal of its own. */
  run(effort: Effort, progress: Progress<A>): A | undefined;
}
