/** What the command and the playground draw. A value that is not finite leaves a gap. */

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

/** A series cut at its gaps. */
export function stretchesOf(points: readonly Point[]): Point[][] {
  const stretches: Point[][] = [[]];
  for (const point of points) {
    if (point.every(Number.isFinite)) stretches[stretches.length - 1].push(point);
    else stretches.push([]);
  }
  return stretches.filter((stretch) => stretch.length > 0);
}
