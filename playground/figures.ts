/** The page's two figures. */
import type { Analysis } from '../src/index';
import type { Chart, Point, Series } from '../src/plot/figure';
import { toSvg } from '../src/plot/svg';
import type { Curve, Reading } from './worker';

const shown = new Map<Element, Chart | undefined>();

function paint(target: Element): void {
  const chart = shown.get(target);
  // toSvg escapes every label.
  target.innerHTML = chart ? toSvg(chart, target.clientWidth, target.clientHeight) : '';
}

const resizes = new ResizeObserver((entries) => entries.forEach(({ target }) => paint(target)));

/** Draws a chart, or none, at its element's size, and again whenever that changes. */
export function showChart(target: HTMLElement, chart?: Chart): void {
  shown.set(target, chart);
  target.classList.remove('stale');
  resizes.observe(target);
  paint(target);
}

export function curveChart(times: readonly number[], { real, imaginary }: Curve, logX: boolean): Chart {
  const against = (values: readonly number[]): Point[] => times.map((t, k) => [t, values[k]]);
  const series = [{ label: 'real part', points: against(real) }];
  if (imaginary) series.push({ label: 'imaginary part', points: against(imaginary) });
  return { title: '', xLabel: 't', yLabel: 'f(t)', series, logX };
}

export function planeChart(analysis?: Analysis, reading?: Reading): Chart {
  const placed = ({ re, im }: { re: number; im: number }): Point => [re, im];
  const ofKind = (kind: string): Point[] =>
    (analysis?.singularities ?? []).filter((point) => point.kind === kind).map(placed);
  const paths = (reading?.paths ?? []).flatMap((path): Point[] => [...path.map(placed), [NaN, NaN]]);
  const series: Series[] = [
    { label: 'contour', points: paths },
    { label: 'pole', points: ofKind('pole'), mark: 'cross' },
    { label: 'branch point', points: ofKind('branch'), mark: 'square' },
    { label: 'essential singularity', points: ofKind('essential'), mark: 'dot' },
    { label: 'residue taken', points: (reading?.residues ?? []).map(placed), mark: 'ring' },
  ];
  return { title: '', xLabel: 'Re s', yLabel: 'Im s', series };
}
