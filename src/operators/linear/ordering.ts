/** Numbers the unknowns of a sparse matrix so that its entries lie near the diagonal (reverse Cuthill-McKee). */
import type { Pattern } from './sparse';

/** Unknown i moves to position[i], which leaves these bandwidths. */
export interface Ordering {
  readonly position: Int32Array;
  readonly lower: number;
  readonly upper: number;
}

/** Tuned: no ordering can do much for a band this narrow. */
const NARROW_BAND = 4;

/** The narrower of the given order and the reverse Cuthill-McKee order. It depends on the pattern alone. */
export function narrowOrdering(pattern: Pattern): Ordering {
  const unmoved = new Int32Array(pattern.n).map((_, i) => i);
  const given = withBandwidths(pattern, unmoved);
  if (given.lower + given.upper <= NARROW_BAND) return given;
  const reordered = withBandwidths(pattern, reverseCuthillMcKee(neighbourLists(pattern)));
  return reordered.lower + reordered.upper < given.lower + given.upper ? reordered : given;
}

function withBandwidths({ n, rowStart, columns }: Pattern, position: Int32Array): Ordering {
  let lower = 0;
  let upper = 0;
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      lower = Math.max(lower, position[i] - position[columns[at]]);
      upper = Math.max(upper, position[columns[at]] - position[i]);
    }
  }
  return { position, lower, upper };
}

/** Each unknown's neighbours in A + Aᵀ, those with the fewest neighbours first. */
function neighbourLists({ n, rowStart, columns }: Pattern): number[][] {
  const lists = Array.from({ length: n }, (): number[] => []);
  for (let i = 0; i < n; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      lists[i].push(columns[at]);
      lists[columns[at]].push(i);
    }
  }
  return lists.map((list) => list.sort((a, b) => lists[a].length - lists[b].length));
}

function reverseCuthillMcKee(neighbours: number[][]): Int32Array {
  const position = new Int32Array(neighbours.length).fill(-1);
  let next = neighbours.length;
  for (let seed = 0; seed < neighbours.length; seed++) {
    if (position[seed] >= 0) continue;
    // A search ends far from where it began, so the third one starts at an extremity of the graph.
    let order = [seed];
    for (let pass = 0; pass < 3; pass++) order = breadthFirst(neighbours, order[order.length - 1]);
    for (const unknown of order) position[unknown] = --next;
  }
  return position;
}

function breadthFirst(neighbours: number[][], start: number): number[] {
  const seen = new Set([start]);
  for (const unknown of seen) for (const neighbour of neighbours[unknown]) seen.add(neighbour);
  return [...seen];
}
