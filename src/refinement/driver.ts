/**
 * The one loop that refines a result. A scheme (scheme.ts) plans and carries out a run, and reports its error and how
 * much of that is rounding. The driver accepts the run and has it audited, asks for another with more effort
 * (effort.ts), or gives up. It returns a verdict, and the scheme puts a refusal into words.
 */
import { type Step, nextStep } from './effort';
import type { Attempt, Effort, Progress, Scheme, Traits } from './scheme';

/** Tuned: a run has stalled unless it halves the least error, and gains this share of the bits that it aimed to. */
const LEAST_GAIN_SHARE = 0.1;
/** Tuned: the work limit ends nearly every refinement long before this many runs. */
const MOST_RUNS = 30;

export type Verdict<A> =
  | { readonly verdict: 'accepted'; readonly last: A; readonly best: A }
  | {
      /**
       * `objected`: the audit did. `noise`: rounding is to blame, and cannot be lowered. `stalled`: more effort has
       * stopped helping. `exhausted`: the scheme has no further run.
       */
      readonly verdict: 'objected' | 'noise' | 'stalled' | 'exhausted';
      readonly last: A | undefined;
      readonly best: A | undefined;
    };

/** The state of one refinement. Use it directly where a run cannot be a plain call, as when it waits for workers. */
export class Refinement<A extends Attempt> implements Progress<A> {
  runs = 0;
  stalls = 0;
  last: A | undefined;
  best: A | undefined;
  /** What the next run is asked for. */
  effort: Effort;
  private step: Step | undefined;

  constructor(private readonly traits: Traits<A>) {
    this.effort = traits.first;
  }

  private end(verdict: 'objected' | 'noise' | 'stalled' | 'exhausted'): Verdict<A> {
    return { verdict, last: this.last, best: this.best };
  }

  /** Takes in a run made with `effort`. Undefined means that another is wanted. */
  report(attempt: A | undefined): Verdict<A> | undefined {
    if (!attempt) return this.end('exhausted');
    const { traits, step } = this;
    const { error, tolerance, status, effort = this.effort } = attempt;
    this.last = attempt;
    if (status === 'final' || (!status && error <= tolerance && error < Infinity)) {
      const isSound = traits.passesAudit?.(attempt) ?? true;
      return isSound ? { verdict: 'accepted', last: attempt, best: attempt } : this.end('objected');
    }
    this.effort = effort;
    if (status !== 'replanned') {
      const least = this.best?.error;
      const aimed = step?.raised === 'accuracy' ? step.bits : 0;
      const hasStalled = least !== undefined && !(error < least - Math.max(1, LEAST_GAIN_SHARE * aimed));
      this.stalls = hasStalled ? this.stalls + 1 : 0;
      if (!status && (least === undefined || error < least)) this.best = attempt;
      this.step = nextStep({ attempt, effort, step, hasStalled, traits });
      if (!this.step) return this.end('noise');
      this.effort = this.step.effort;
    }
    if (this.stalls >= (traits.mostStalls ?? Infinity)) return this.end('stalled');
    return ++this.runs < (traits.mostRuns ?? MOST_RUNS) ? undefined : this.end('exhausted');
  }
}

export function refine<A extends Attempt>(scheme: Scheme<A>): Verdict<A> {
  for (const refinement = new Refinement(scheme); ;) {
    const verdict = refinement.report(scheme.run(refinement.effort, refinement));
    if (verdict) return verdict;
  }
}

/** The accepted run, for a scheme that has other ways to fall back on. */
export function accepted<A extends Attempt>(scheme: Scheme<A>): A | undefined {
  const { verdict, last } = refine(scheme);
  return verdict === 'accepted' ? last : undefined;
}
