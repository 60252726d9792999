/** What the command and the playground draw. A value that is not finite leaves a gap. */
import type { Axis } from './axis';

export type Point = readonly [x: number, y: number];

export interface Series {
  readonly label: string;
  readonly points: readonly Point[];
  /** A line unless given. */
  readonly mark?: 'dot' | 'cross' | 'ring' | 'square';
}

export interface Labels {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
}

export interface Chart extends Labels {
  readonly series: readonly Series[];
  readonly logX?: boolean;
}

export interface HeatMap extends Labels {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** values[i][j] belongs to xs[i] and ys[j]. */
  readonly values: readonly (readonly number[])[];
  readonly valueLabel: string;
}

export type Figure = Chart | HeatMap;

/** A series as positions on its axes, cut where a point has none: at a missing value, or at 0 on a log axis. */
export function stretchesOf(points: readonly Point[], x: Axis, y: Axis): Point[][] {
  const stretches: Point[][] = [[]];
  for (const [u, v] of points) {
    const point = [x.position(u), y.position(v)] as const;
    if (point.every(Number.isFinite)) stretches[stretches.length - 1].push(point);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}
