/** One-dimensional searches in doubles. */

/** Either search narrows its interval about a millionfold, which is finer than any parameter needs. */
const BISECTIONS = 20;
const GOLDEN_SECTIONS = 28;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** The point between `low` and `high` where `holds` turns false, from the side where it is true. */
export function lastWhere(holds: (x: number) => boolean, low: number, high: number): number {
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The place of the minimum of a `cost` that falls and then rises between `low` and `high`. */
export function cheapest(cost: (x: number) => number, low: number, high: number): number {
  let inner = high - GOLDEN * (high - low);
  let best = cost(inner);
  // `high` is always the end further from `inner`, so the two may be in either order.
  for (let step = 0; step < GOLDEN_SECTIONS; step++) {
    const trial = low + GOLDEN * (high - low);
    const value = cost(trial);
    if (value < best) [low, inner, best] = [inner, trial, value];
    else [low, high] = [trial, low];
  }
  return inner;
}
