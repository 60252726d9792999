/** Tables as figures. A refused point leaves a gap. */
import type { Chart, HeatMap, Point, Series } from '../../plot/figure';
import { toDouble } from '../input/points';
import { isRefusal, type Row, type Table } from './table';

const partOf = ({ outcome }: Row, part: 'value' | 'imag'): number =>
  isRefusal(outcome) ? NaN : Number(String(outcome[part] ?? 0));

/** The values against one of the table's axes. */
export function curve(label: string, rows: readonly Row[], axis: number, part: 'value' | 'imag' = 'value'): Series {
  const points = rows.map((row): Point => [toDouble(row.at[axis]), partOf(row, part)]);
  return { label, points: points.sort(([a], [b]) => a - b) };
}

export function chartOf({ axes, quantity, rows }: Table, title: string, logX: boolean, axis: number = 0): Chart {
  const isComplex = rows.some(({ outcome }) => !isRefusal(outcome) && outcome.imag !== undefined);
  const series = isComplex
    ? [curve('real part', rows, axis), curve('imaginary part', rows, axis, 'imag')]
    : [curve(quantity, rows, axis)];
  return { title, xLabel: axes[axis], yLabel: quantity, series, logX };
}

/** The real values over two of the table's axes. */
export function heatMapOf({ axes, quantity, rows }: Table, title: string, across: number, up: number): HeatMap {
  const cells = rows.map((row) => [toDouble(row.at[across]), toDouble(row.at[up]), partOf(row, 'value')]);
  const [xs, ys] = [0, 1].map((k) => [...new Set(cells.map((cell) => cell[k]))].sort((a, b) => a - b));
  const byPlace = new Map(cells.map(([x, y, value]) => [`${x} ${y}`, value]));
  const values = xs.map((x) => ys.map((y) => byPlace.get(`${x} ${y}`) ?? NaN));
  return { title, xLabel: axes[across], yLabel: axes[up], valueLabel: quantity, xs, ys, values };
}
