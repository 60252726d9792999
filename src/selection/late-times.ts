/**
 * Long after its delays, a transform is best left whole: few of its poles still reach the digits, whereas
 * its delayed terms are many and cancel. This needs the poles to move left as they go up, as those of a
 * retarded delay equation do; where they do not, the caller splits the delays after all.
 */
import type { Knowledge } from '../analysis/locator';
import { Part, resolutionAt } from '../analysis/part';
import type { Expression } from '../formula/expression';
import { byAuditedContours } from './automatic/contours';
import { type Estimate, type Goal, type Instant, searchDepth, timeOf } from './estimate';
import { unlessRefused } from './explained';
import { withWork } from '../work';

/** Tuned: a time is late after this many delays, and after one for every `BITS_PER_DELAY` bits asked for. */
const LEAST_DELAYS = 24;
const BITS_PER_DELAY = 4;
/** Derived: the search for poles goes left in steps of this over the delay, each of which about doubles their number. */
const FLOOR_STEP = 0.69;
const MOST_FLOORS = 11;
/** Tuned: the share of the usual work that this attempt may take. */
const WORK_SHARE = 0.3;

export class LateTimes {
  private readonly parts: Part[] = [];
  /** The floors and resolutions at which the search for poles failed, and need not be tried again. */
  private readonly failures = new Set<string>();

  constructor(
    private readonly expression: Expression,
    private readonly known: Knowledge,
    private readonly reach: number,
  ) {}

  applies(t: number, goal: Goal): boolean {
    return this.reach > 0 && t > this.reach * Math.max(LEAST_DELAYS, goal.bits / BITS_PER_DELAY);
  }

  private partFor(t: number, goal: Goal): Part | undefined {
    const depth = searchDepth(goal);
    for (let k = 0; k < MOST_FLOORS; k++) {
      const floor = (-FLOOR_STEP * (k + 0.25)) / this.reach;
      const key = `${k} ${resolutionAt(t)}`;
      if (this.failures.has(key)) return undefined;
      const part = (this.parts[k] ??= new Part(this.expression, this.known, floor));
      this.failures.add(key);
      const { singularities, locator } = part.sharpSurvey(t);
      this.failures.delete(key);
      if (!locator.searched) return singularities.length > 0 ? part : undefined;
      if ((singularities[0].re - floor) * t > depth) return part;
    }
    return undefined;
  }

  at(t: Instant, goal: Goal): Estimate | undefined {
    const time = timeOf(t);
    const work = goal.work.aside(WORK_SHARE);
    const estimate = unlessRefused(() =>
      withWork(work, () => {
        const part = this.partFor(time.value, goal);
        return part && byAuditedContours(part, time, { ...goal, work });
      }),
    );
    return estimate?.vanishes ? undefined : estimate;
  }
}
