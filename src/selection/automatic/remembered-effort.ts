/**
 * Remembers what a part needed, so that a plot or a root finder does not repeat a failed first run at each nearby time.
 */
import type { Part } from '../../analysis/part';
import { Cache, Slot } from '../../numbers/memoize';
import type { Effort } from '../../refinement/scheme';
import { windowOf } from '../../refinement/windows';
import type { Goal } from '../estimate';
import type { Measuring } from './job';

/** Tuned: times within this ratio of each other count as near. */
const NEAR_RATIO = 2 ** (1 / 4);
const KEPT_EFFORTS = 512;
/** Tuned: an effort of more than this many times the goal came from a near-zero of f, and would be wasted beside it. */
const MOST_EXCESS = 4;

export interface Remembered {
  readonly effort: Effort;
  readonly measuring: Measuring;
}

const efforts = new Slot<Part, Map<string, Remembered>>();

const keyOf = (t: number, { bits, arithmetic }: Goal): string =>
  `${windowOf(t, NEAR_RATIO).index} ${Math.ceil(bits)} ${arithmetic}`;

export const recalledEffort = (part: Part, t: number, goal: Goal): Remembered | undefined =>
  efforts.get(part)?.get(keyOf(t, goal));

export function rememberEffort(part: Part, t: number, goal: Goal, needed: Remembered): void {
  if (Math.max(needed.effort.accuracy, needed.effort.precision) > MOST_EXCESS * goal.bits) return;
  efforts.of(part, () => new Cache(KEPT_EFFORTS)).set(keyOf(t, goal), needed);
}
