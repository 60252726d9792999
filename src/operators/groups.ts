/** Splits the outputs of a call into groups that can each share one contour. */
import { windowOf } from '../refinement/windows';
import type { OutputPoint } from './contour-sum';

/** Tuned: one hyperbola is cheaper than two at any practical ratio of times; this one keeps its nodes well scaled. */
const MAX_RATIO = 1e6;
/** Tuned: with k integrals, the first time's result is ratio^k times smaller than the terms that make it. */
const MAX_CANCELLATION = 1e3;
/** Tuned: each integral moves the contour one unit right, and multiplies the rounding errors of the others by e. */
const INTEGRALS_SPAN = 5;

const groupedBy = <Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[][] =>
  [...new Set(items.map(keyOf))].map((key) => items.filter((item) => keyOf(item) === key));

/** Each group is in order of time. `extraIntegrals` are those that the transform has of its own. */
export function groupOutputs(outputs: readonly OutputPoint[], extraIntegrals = 0): OutputPoint[][] {
  const bandOf = ({ integrals }: OutputPoint): number => Math.floor(Math.max(0, integrals) / INTEGRALS_SPAN);
  const sorted = [...outputs].sort((a, b) => a.t - b.t);
  return groupedBy(sorted, bandOf).flatMap((band) => {
    const most = band.reduce((top, { integrals }) => Math.max(top, integrals + extraIntegrals), 0);
    const ratio = Math.min(MAX_RATIO, MAX_CANCELLATION ** (1 / most));
    // Windows count from the earliest time. That leaves the narrowest for last, where oscillation costs the most.
    return groupedBy(band, ({ t }) => Math.max(1, windowOf(t / band[0].t, ratio).index));
  });
}
