/** Finds the points near a given one, by sorting them into cells. Points may be added between searches. */
import type { Position } from './grid';

export interface Neighbours {
  add(point: Position): void;
  /** The points nearer than the radius, by the order in which they were added. */
  within(point: Position, radius: number): number[];
  /** The nearest points, nearest first. There must be that many. */
  nearest(point: Position, count: number): number[];
}

/** Tuned: cells this many apart along an axis share a key, which costs only a few more distances. */
const CELLS_PER_AXIS = 1024;
/** Tuned: a search for the nearest starts from this share of the side of a cube that would hold them, and widens. */
const [FIRST_RADIUS, RADIUS_GROWTH] = [0.7, 1.4];

export function squaredDistance(a: Position, b: Position): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += (a[axis] - b[axis]) ** 2;
  return sum;
}

/** An empty set. `cell` should be near the distance between points. */
export function neighbours(cell: number): Neighbours {
  const points: Position[] = [];
  const cells = new Map<number, number[]>();
  const keysAround = (point: Position, radius: number): number[] =>
    point.reduce(
      (keys, x) => {
        const [low, longer] = [Math.floor((x - radius) / cell), [] as number[]];
        const high = Math.min(Math.floor((x + radius) / cell), low + CELLS_PER_AXIS - 1);
        for (const key of keys) {
          for (let k = low; k <= high; k++) longer.push(key * CELLS_PER_AXIS + (k & (CELLS_PER_AXIS - 1)));
        }
        return longer;
      },
      [0],
    );
  const within = (point: Position, radius: number): number[] => {
    const found: number[] = [];
    for (const key of keysAround(point, radius)) {
      for (const index of cells.get(key) ?? []) {
        if (squaredDistance(points[index], point) < radius ** 2) found.push(index);
      }
    }
    return found;
  };
  return {
    add: (point) => {
      const [key] = keysAround(point, 0);
      cells.set(key, [...(cells.get(key) ?? []), points.push(point) - 1]);
    },
    within,
    nearest: (point, count) => {
      let found: number[] = [];
      for (
        let radius = FIRST_RADIUS * cell * count ** (1 / point.length);
        found.length < count;
        radius *= RADIUS_GROWTH
      ) {
        found = within(point, radius);
      }
      const ranked = found.map((index) => ({ index, distance: squaredDistance(points[index], point) }));
      return ranked
        .sort((a, b) => a.distance - b.distance)
        .slice(0, count)
        .map(({ index }) => index);
    },
  };
}
