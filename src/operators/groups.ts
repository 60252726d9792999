/** Splits the outputs of a call into groups that can each share one contour. */
import type { Output } from './contour-sum';

/** One hyperbola is cheaper than two up to any practical ratio of times; this one keeps its nodes well scaled. */
const MAX_RATIO = 1e6;
/** With k integrals, the first time's result is ratio^k times smaller than the terms that make it. */
const MAX_CANCELLATION = 1e3;
/** Each integral moves the contour one unit right, and multiplies the rounding errors of the others by e. */
const INTEGRALS_SPAN = 5;

/** Each group is in order of time. `extraIntegrals` are those that the transform has of its own. */
export function groupOutputs<Item extends Output>(outputs: readonly Item[], extraIntegrals = 0): Item[][] {
  const family = ({ integrals }: Output): number => Math.floor(Math.max(0, integrals) / INTEGRALS_SPAN);
  const groups: Item[][] = [];
  for (const output of [...outputs].sort((a, b) => family(a) - family(b) || a.t - b.t)) {
    const group = groups.at(-1);
    const ratio = output.t / (group?.[0].t ?? 0);
    const fits = ratio <= MAX_RATIO && ratio ** (output.integrals + extraIntegrals) <= MAX_CANCELLATION;
    if (group && fits && family(group[0]) === family(output)) group.push(output);
    else groups.push([output]);
  }
  return groups;
}
