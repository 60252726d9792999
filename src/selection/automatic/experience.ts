/**
 * Remembers the effort that a part needed, so that a plot or a root finder does not repeat a failed first attempt at
 * each nearby time.
 */
import type { Part } from '../../analysis/part';
import { Slot } from '../../numbers/memoize';
import type { Effort } from './attempt';
import type { Goal } from '../estimate';

/** Times within a factor 2^(1/this) of each other count as near. */
const STEPS_PER_OCTAVE = 4;
const CAPACITY = 512;
/** An effort of more than this many times the goal came from a near-zero of f, and would be wasted beside it. */
const MOST_EXCESS = 4;

const experience = new Slot<Part, Map<string, Effort>>();

const keyOf = (t: number, { bits, arithmetic }: Goal): string =>
  `${Math.floor(STEPS_PER_OCTAVE * Math.log2(t))} ${Math.ceil(bits)} ${arithmetic}`;
const copyOf = ({ bits, extra, caution, seekSaddle, seekHalos }: Effort): Effort => ({
  bits,
  extra,
  caution,
  seekSaddle,
  seekHalos,
});

export function recalledEffort(part: Part, t: number, goal: Goal): Effort | undefined {
  const effort = experience.get(part)?.get(keyOf(t, goal));
  return effort && copyOf(effort);
}

export function rememberEffort(part: Part, t: number, goal: Goal, effort: Effort): void {
  if (effort.bits + effort.extra > MOST_EXCESS * goal.bits) return;
  const known = experience.get(part) ?? new Map<string, Effort>();
  if (known.size === CAPACITY) known.clear();
  experience.set(part, known.set(keyOf(t, goal), effort));
}
