/**
 * Nelder and Mead's simplex search, which needs no derivatives and copes with the kinks of a maximum. It serves several
 * coordinates at once, where nesting the searches of numbers/search.ts would take thousands of trials.
 */

interface Vertex {
  readonly point: number[];
  readonly value: number;
}

/** Tuned: enough for two or three coordinates. */
const MAX_STEPS = 120;
/** Tuned: the costs are logarithms of node counts, so this is a fifth of a percent. */
const SETTLED = 0.002;

/** A point near a local minimum of `cost`, searched from `start` with first steps of 1. */
export function minimise(cost: (point: number[]) => number, start: number[]): number[] {
  const vertex = (point: number[]): Vertex => ({ point, value: cost(point) });
  const last = start.length;
  let simplex = [start, ...start.map((_, axis) => start.map((x, i) => (i === axis ? x + 1 : x)))].map(vertex);
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, worst] = [simplex[0], simplex[last]];
    if (step === MAX_STEPS || worst.value - best.value < SETTLED) return best.point;
    const centre = start.map((_, i) => (simplex.reduce((sum, { point }) => sum + point[i], 0) - worst.point[i]) / last);
    const towardsWorst = (share: number): Vertex => vertex(between(centre, worst.point, share));
    const reflected = towardsWorst(-1);
    if (reflected.value < best.value) {
      const expanded = towardsWorst(-2);
      simplex[last] = expanded.value < reflected.value ? expanded : reflected;
    } else if (reflected.value < simplex[last - 1].value) {
      simplex[last] = reflected;
    } else {
      const contracted = towardsWorst(0.5);
      if (contracted.value < worst.value) simplex[last] = contracted;
      else simplex = simplex.map(({ point }) => vertex(between(best.point, point, 0.5)));
    }
  }
}

function between(from: number[], to: number[], share: number): number[] {
  return from.map((x, i) => x + share * (to[i] - x));
}
