/** The job `solve`: a problem file in, u on a grid of times and places out. */
import { solve, type Domain, type Solution } from '../../equations/index';
import type { Scope } from '../../formula/lower';
import { readParameters } from '../../parameters';
import type { Figure } from '../../plot/figure';
import { assignments, numberOption, usageError, type Arguments } from '../arguments';
import { combinations, expand, gatherPoints, toDouble } from '../input/points';
import { readProblem } from '../input/problem-file';
import { readAs } from '../input/text-file';
import { section } from '../output/explain';
import { chartOf, curve, heatMapOf } from '../output/figures';
import { inOneStep } from '../output/progress';
import { writeReport } from '../output/report';
import { isRefusal, type Row, type Table } from '../output/table';
import type { Terminal } from '../terminal';

/** Intervals along each axis that --at leaves open: in a table, and in a figure. */
const [TABLE_INTERVALS, FIGURE_INTERVALS] = [10, 80];

/** More times than this are drawn as a heat map over x and t, not as a curve each. */
const MOST_CURVES = 7;

/** The space variables with the places wanted along each. A figure shows two, and cuts a third in the middle. */
function placesOf(domain: Domain, parameters: Scope, { options }: Arguments): Map<string, string[]> {
  const given = assignments('at', options.at);
  const axes = Object.keys(domain).filter((name) => Array.isArray(domain[name]));
  const stray = Object.keys(given).find((name) => !axes.includes(name));
  if (stray !== undefined) throw usageError(`--at names ${stray}, which is no space variable of this problem.`);
  const places = new Map(Object.entries(given).map(([name, written]) => [name, expand(written)]));
  for (const name of axes.filter((axis) => !places.has(axis))) {
    const [from, to] = (domain[name] as unknown[]).map((end) => toDouble(String(end), parameters));
    const intervals = options.plot === undefined ? TABLE_INTERVALS : FIGURE_INTERVALS;
    const isCut = options.plot !== undefined && [...places.values()].filter((list) => list.length > 1).length >= 2;
    const parts = isCut ? [0.5] : Array.from({ length: intervals + 1 }, (_, k) => k / intervals);
    // Rounding hides the noise in 0.30000000000000004, and must not move a point past an end.
    const place = (part: number): number => Number((from * (1 - part) + to * part).toPrecision(14));
    places.set(
      name,
      parts.map((part) => String(part === 0 ? from : part === 1 ? to : place(part))),
    );
  }
  return new Map(axes.map((name) => [name, places.get(name) as string[]]));
}

/** A default grid covers the whole box, so its points outside the domain are left out. */
function rowsOf(solution: Solution, axes: readonly string[], lists: readonly string[][], skipOutside: boolean): Row[] {
  // Room for rounding the values, and the error itself.
  const error = Number((1.11 * solution.error).toPrecision(2));
  return combinations(lists).flatMap((at): Row[] => {
    try {
      const point = Object.fromEntries(axes.map((axis, k) => [axis, toDouble(at[k])]));
      return [{ at, outcome: { value: roundedFor(solution.at({ ...point, t: point.t }), error), error } }];
    } catch (refusal) {
      if (!isRefusal(refusal)) throw refusal;
      return skipOutside ? [] : [{ at, outcome: refusal }];
    }
  });
}

/** Keeps one digit past the error's first, which adds at most 5% to the error. */
function roundedFor(value: number, error: number): number {
  const places = 1 - Math.floor(Math.log10(error));
  return places >= 0 && places <= 100 ? Number(value.toFixed(places)) + 0 : value;
}

function figureOf(table: Table, lists: readonly string[][], equation: string, logTime: boolean): Figure {
  const [times] = lists;
  const [across, up] = lists.map((_, k) => k).filter((k) => k > 0 && lists[k].length > 1);
  const titleAt = (free: readonly number[]): string =>
    [equation, ...table.axes.flatMap((axis, k) => (free.includes(k) ? [] : `${axis} = ${lists[k].at(-1)}`))].join(', ');
  const rowsAt = (time?: string): Row[] => table.rows.filter(({ at }) => at[0] === time);
  if (across === undefined) return chartOf(table, titleAt([0]), logTime);
  if (up !== undefined) return heatMapOf({ ...table, rows: rowsAt(times.at(-1)) }, titleAt([across, up]), across, up);
  if (times.length > MOST_CURVES) return heatMapOf(table, titleAt([0, across]), across, 0);
  const series = times.map((time) => curve(`t = ${time}`, rowsAt(time), across));
  return { title: titleAt(times.length > 1 ? [0, across] : [across]), xLabel: table.axes[across], yLabel: 'u', series };
}

const describeSolution = ({ method, unknowns, evaluations, notes }: Solution): string[] => [
  ...section('Space', method === 'none' ? [] : [`${method}, ${unknowns} unknowns`]),
  ...section('Solves', [String(evaluations)]),
  ...section('Notes', notes),
];

export async function solveJob(args: Arguments, terminal: Terminal): Promise<void> {
  const { problem, options } = await readAs(args.subject, terminal, readProblem);
  const asked = await gatherPoints(args, terminal);
  const times =
    asked.length > 0
      ? asked
      : [options.times ?? []].flat().flatMap((time) => expand(String(time), 'Look at "times" in the file.'));
  if (times.length === 0) throw usageError('Give the times after the file, or as "times" inside it.');
  const parameters = { ...options.parameters, ...assignments('set', args.options.set) };
  const tolerance = numberOption(args, 'tolerance') ?? options.tolerance;
  const solution = inOneStep(terminal.stderr, () =>
    solve(problem, { ...options, times: times.map((time) => toDouble(time)), tolerance, parameters }),
  );
  const places = placesOf(problem.domain ?? {}, readParameters(parameters).scope, args);
  const [axes, lists] = [
    ['t', ...places.keys()],
    [times, ...places.values()],
  ];
  const isGrid = Object.keys(assignments('at', args.options.at)).length < places.size;
  const table = {
    axes,
    quantity: 'u',
    rows: rowsOf(solution, axes, lists, isGrid && problem.domain?.inside !== undefined),
  };
  if (table.rows.length === 0)
    throw usageError('No point of the grid lies inside the domain. Choose points with --at.');
  await writeReport(
    {
      table,
      isSingle: table.rows.length === 1,
      figure: () => figureOf(table, lists, problem.equation, args.options.log !== undefined),
      explain: () => describeSolution(solution),
    },
    args,
    terminal,
  );
}
