/** A figure as text. Curves are drawn in Braille characters, each of which is a grid of 2 × 4 dots. */
import { linearAxis, logAxis, tickText, type Axis } from './axis';
import { stretchesOf, type Chart, type Figure, type HeatMap } from './figure';

const ROWS = 18;
const BLANK_BRAILLE = 0x2800;
/** The bit of each dot, by column and row. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const SHADES = '.:-=+*#%@';
/** Terminal colour codes, one for each curve. */
const COLOURS = [34, 31, 32, 35, 33, 36];

/** The rows of a plotting area, from the top. */
type Painter = (x: Axis, y: Axis, columns: number) => string[];
type Tint = (text: string, series: number) => string;

const curves =
  ({ series }: Chart, tint: Tint): Painter =>
  (x, y, columns) => {
    const cells = Array.from({ length: ROWS }, () => Array.from({ length: columns }, () => ({ bits: 0, series: 0 })));
    series.forEach(({ points }, index) => {
      for (const stretch of stretchesOf(points, x, y)) {
        const dots = stretch.map(([u, v]) => [u * (2 * columns - 1), (1 - v) * (4 * ROWS - 1)]);
        dots.forEach(([u, v], k) => {
          const [fromU, fromV] = dots[Math.max(k - 1, 0)];
          const steps = Math.ceil(Math.max(Math.abs(u - fromU), Math.abs(v - fromV), 1));
          for (let step = 1; step <= steps; step++) {
            const [across, down] = [fromU + ((u - fromU) * step) / steps, fromV + ((v - fromV) * step) / steps].map(
              Math.round,
            );
            const cell = cells[down >> 2]?.[across >> 1];
            if (cell) Object.assign(cell, { bits: cell.bits | DOTS[across & 1][down & 3], series: index });
          }
        });
      }
    });
    return cells.map((row) =>
      row.map(({ bits, series: k }) => (bits ? tint(String.fromCharCode(BLANK_BRAILLE + bits), k) : ' ')).join(''),
    );
  };

function nearest(values: readonly number[], axis: Axis, position: number): number {
  const distance = (k: number): number => Math.abs(axis.position(values[k]) - position);
  return values.reduce((best, _, k) => (distance(k) < distance(best) ? k : best), 0);
}

const shades =
  ({ xs, ys, values }: HeatMap, scale: Axis): Painter =>
  (x, y, columns) => {
    const across = Array.from({ length: columns }, (_, column) => nearest(xs, x, column / (columns - 1)));
    const shade = (value: number): string => SHADES[Math.round(scale.position(value) * (SHADES.length - 1))] ?? ' ';
    return Array.from({ length: ROWS }, (_, row) => {
      const j = nearest(ys, y, 1 - row / (ROWS - 1));
      return across.map((i) => shade(values[i][j])).join('');
    });
  };

function framed(figure: Figure, x: Axis, y: Axis, paint: Painter, width: number): string[] {
  const labels = new Map(
    y.ticks.map((tick) => [Math.round((1 - y.position(tick)) * (4 * ROWS - 1)) >> 2, tickText(tick)]),
  );
  const margin = Math.max(...[...labels.values()].map((label) => label.length), 1);
  const columns = Math.max(width - margin - 8, 10);
  const rule = Array<string>(columns).fill('─');
  let below = '';
  for (const tick of x.ticks) {
    const [column, label] = [Math.round(x.position(tick) * (2 * columns - 1)) >> 1, tickText(tick)];
    const start = margin + 2 + column - (label.length >> 1);
    rule[column] = '┬';
    if (start > below.length) below = below.padEnd(start) + label;
  }
  return [
    figure.title,
    figure.yLabel,
    ...paint(x, y, columns).map((row, k) =>
      `${(labels.get(k) ?? '').padStart(margin)} ${labels.has(k) ? '┤' : '│'}${row}`.trimEnd(),
    ),
    `${' '.repeat(margin)} └${rule.join('')} ${figure.xLabel}`,
    below,
  ];
}

export function toTerminal(figure: Figure, width: number, inColour: boolean): string {
  if ('values' in figure) {
    const scale = linearAxis(figure.values.flat(), 2);
    const [low, high] = [scale.low, scale.high].map((end) => tickText(Number(end.toPrecision(3))));
    const lines = framed(
      figure,
      linearAxis(figure.xs, width / 14),
      linearAxis(figure.ys, 5),
      shades(figure, scale),
      width,
    );
    return [...lines, `${figure.valueLabel}: ${low} ${SHADES} ${high}`].join('\n');
  }
  const { series } = figure;
  const tint: Tint = (text, k) =>
    inColour && series.length > 1 ? `\x1b[${COLOURS[k % COLOURS.length]}m${text}\x1b[0m` : text;
  const points = series.flatMap((curve) => curve.points);
  const x = (figure.logX ? logAxis : linearAxis)(
    points.map((point) => point[0]),
    width / 14,
  );
  const lines = framed(
    figure,
    x,
    linearAxis(
      points.map((point) => point[1]),
      5,
    ),
    curves(figure, tint),
    width,
  );
  return [
    ...lines,
    ...(series.length > 1 ? [series.map(({ label }, k) => tint(`── ${label}`, k)).join('  ')] : []),
  ].join('\n');
}
