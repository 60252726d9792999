/** Where a function of one real variable changes sign. */

/** Samples in a search. Two crossings closer than the interval divided by this may be missed. */
const SAMPLES = 2048;

/** The point, to rounding, at which `holds` stops being true on the way from `inside` to `outside`. */
export function edgeBetween(holds: (x: number) => boolean, inside: number, outside: number): number {
  const precision = Number.EPSILON * Math.abs(outside - inside) / 4;
  for (;;) {
    const middle = (inside + outside) / 2;
    if (middle === inside || middle === outside || Math.abs(outside - inside) < precision) return inside;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
}

/** The crossings strictly between `low` and `high`, ascending. Each is the last point at which f is not negative. */
export function crossings(f: (x: number) => number, low: number, high: number): number[] {
  const holds = (x: number): boolean => f(x) >= 0;
  const found: number[] = [];
  let [before, held] = [low, holds(low)];
  for (let k = 1; k <= SAMPLES; k++) {
    const x = low + ((high - low) * k) / SAMPLES;
    if (holds(x) !== held) {
      found.push(held ? edgeBetween(holds, before, x) : edgeBetween(holds, x, before));
      held = !held;
    }
    before = x;
  }
  return found.filter((x) => x > low && x < high);
}
