/** One-dimensional searches in doubles. */

/** Tuned: either search narrows its interval about a millionfold, which is finer than any parameter needs. */
const BISECTIONS = 20;
const GOLDEN_SECTIONS = 28;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The point between `inside`, where `holds` is true, and `outside` at which it turns false, from the true side. With
 * `isFound`, the search goes on until that accepts its two ends.
 */
export function lastWhere(
  holds: (x: number) => boolean,
  inside: number,
  outside: number,
  isFound?: (inside: number, outside: number) => boolean,
): number {
  for (let step = 0; isFound ? !isFound(inside, outside) : step < BISECTIONS; step++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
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
