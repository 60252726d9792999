/**
 * The limit on work. It is counted, not timed, so that a request has the same outcome on every machine,
 * and it is charged before the work is done, so that a hopeless job is refused at once.
 */
import { InversionError } from './errors';

/** The unit is about a microsecond. Every request may use this much. */
const ALLOWANCE = 5e6;
/** At high precision a request may cost this many plain inversions, but never more than the ceiling. */
const PLAIN_INVERSIONS = 24;
const CEILING = 6e8;

/** The cost of one complex multiplication. */
export function productCost({ name, bits }: { name: string; bits: number }): number {
  if (name === 'double' || name === 'double-double') return 0.04;
  return name === 'decimal' ? 3 + (bits / 150) ** 2 : 0.25 + (bits / 750) ** 1.6;
}

export class Work {
  private spent = 0;
  private allowed: number;

  /** `scale` stretches the allowance for a slow back end. */
  constructor(private readonly scale = 1) {
    this.allowed = ALLOWANCE * scale;
  }

  /** Notes what a plain inversion costs at the precision asked for. */
  expect(cost: number): void {
    this.allowed = Math.max(this.allowed, Math.min(CEILING * this.scale, PLAIN_INVERSIONS * cost));
  }

  affords(cost: number): boolean {
    return this.spent + cost <= this.allowed;
  }

  spend(cost: number): void {
    if (!this.affords(cost)) {
      throw new InversionError(
        'limit',
        'This value needs more work than the limit allows. Ask for fewer digits, or a less extreme time.',
      );
    }
    this.spent += cost;
  }
}

/**
 * Unwinds the analysis as far as `withWork`. It is no InversionError, so that code which catches a refusal cannot take
 * it for a fact about the formula, and keep that in a cache.
 */
class AnalysisTooLong extends Error {}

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
    throw new InversionError(
      'limit',
      'The analysis of this formula needs more work than the limit allows, whatever the digits. ' +
        'Simplify it, or invert its terms one by one.',
    );
  } finally {
    inProgress = outer;
  }
}

/** Charges the request in progress, if there is one. It may throw, so call it before a cache is changed. */
export function chargeAnalysis(microseconds: number): void {
  if (!inProgress) return;
  if (!inProgress.affords(microseconds)) throw new AnalysisTooLong();
  inProgress.spend(microseconds);
}
