/**
 * The limit on work. It is counted, not timed, so that a request has the same outcome on every machine,
 * and it is charged before the work is done, so that a hopeless job is refused at once.
 */
import { InversionError } from './errors';

/** The unit is about a microsecond. Every request may use this much. */
const ALLOWANCE = 5e6;
/** Its analysis may use this much besides, at any precision. */
const ANALYSIS_ALLOWANCE = 1e7;
/** At high precision a request may cost this many plain inversions, but never more than the ceiling. */
const PLAIN_INVERSIONS = 24;
const CEILING = 6e8;
const RESERVE_SHARE = 0.8;

/** The cost of one complex multiplication. */
export function productCost({ name, bits }: { name: string; bits: number }): number {
  if (name === 'double' || name === 'double-double') return 0.04;
  return name === 'decimal' ? 3 + (bits / 150) ** 2 : 0.25 + (bits / 750) ** 1.6;
}

/** A refusal for work. It does not advise fewer digits, since only a trial can tell whether they would help. */
export class TooMuchWork extends InversionError {
  constructor(
    readonly reason = 'This value needs more work than the limit allows: F is evaluated too often, or is too long.',
    advice = 'Try another time, or simplify the formula.',
  ) {
    super('limit', `${reason} ${advice}`);
  }
}

export class TooMuchAnalysis extends InversionError {
  constructor() {
    super(
      'limit',
      'The analysis of this formula needs more work than the limit allows. ' +
        'Write its polynomials in factors, or invert its terms one by one.',
    );
  }
}

/**
 * Unwinds the analysis as far as `withWork`. It is no InversionError, so that code which catches a refusal cannot take
 * it for a fact about the formula, and keep that in a cache.
 */
class AnalysisTooLong extends Error {}

export class Work {
  private spent = 0;
  private allowed: number;
  private second: Work | undefined;
  /** The analysis is counted apart, so that what the sums may spend does not depend on what is already known. */
  private leftForAnalysis: number;

  /** `scale` stretches the allowance for a slow back end, or shrinks it for an attempt that may be given up. */
  constructor(private readonly scale = 1) {
    this.allowed = ALLOWANCE * scale;
    this.leftForAnalysis = ANALYSIS_ALLOWANCE * Math.min(1, scale);
  }

  /** Notes what a plain inversion costs at the precision asked for. */
  expect(cost: number): void {
    this.allowed = Math.max(this.allowed, Math.min(CEILING * this.scale, PLAIN_INVERSIONS * cost));
  }

  /** A second allowance, for the route that is taken when the first has failed. A request has only one. */
  reserve(): Work {
    return (this.second ??= new Work(RESERVE_SHARE * this.scale));
  }

  affords(cost: number): boolean {
    return this.spent + cost <= this.allowed;
  }

  spend(cost: number): void {
    if (!this.affords(cost)) throw new TooMuchWork();
    this.spent += cost;
  }

  spendOnAnalysis(cost: number): void {
    if (!(cost <= this.leftForAnalysis)) throw new AnalysisTooLong();
    this.leftForAnalysis -= cost;
  }
}

/** A small part of another allowance, for a route that is worth taking only while it is cheap. */
export class Trial extends Work {
  constructor(
    private readonly whole: Work,
    private left: number,
    private leftToAnalyse: number,
  ) {
    super();
  }

  override expect(cost: number): void {
    this.whole.expect(cost);
  }

  override reserve(): Work {
    return this.whole.reserve();
  }

  override affords(cost: number): boolean {
    return cost <= this.left && this.whole.affords(cost);
  }

  override spend(cost: number): void {
    if (!this.affords(cost)) throw new TooMuchWork();
    this.left -= cost;
    this.whole.spend(cost);
  }

  override spendOnAnalysis(cost: number): void {
    if (!(cost <= this.leftToAnalyse)) throw new AnalysisTooLong();
    this.leftToAnalyse -= cost;
    this.whole.spendOnAnalysis(cost);
  }
}

/** The analysis is shared between requests and runs on demand, so it cannot be handed a Work as an argument. */
let inProgress: Work | undefined;

/** Runs a request, and charges to `work` whatever analysis it sets off. */
export function withWork<R>(work: Work, run: () => R): R {
  const outer = inProgress;
  inProgress = work;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof AnalysisTooLong)) throw error;
    throw new TooMuchAnalysis();
  } finally {
    inProgress = outer;
  }
}

/** Charges the request in progress, if there is one. It may throw, so call it before a cache is changed. */
export function chargeAnalysis(microseconds: number): void {
  inProgress?.spendOnAnalysis(microseconds);
}
