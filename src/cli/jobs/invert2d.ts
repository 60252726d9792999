/** The job `invert2d`: f on a grid of t1 and t2. */
import { invert2d, type Options2d } from '../../bivariate/invert2d';
import { libraryOptions, strayWordAdvice, usageError, type Arguments } from '../arguments';
import { combinations, expand } from '../input/points';
import { describeResults } from '../output/explain';
import { chartOf, heatMapOf } from '../output/figures';
import { inBatches } from '../output/progress';
import { writeReport } from '../output/report';
import { isRefusal } from '../output/table';
import { titleOf } from '../output/title';
import type { Terminal } from '../terminal';
import { attempt, isSingle, resultsIn, type ResultOrRefusal } from './outcomes';

export async function invert2dJob(args: Arguments, terminal: Terminal): Promise<void> {
  const lists = args.points.map((word) => expand(word, strayWordAdvice(args)));
  if (lists.length !== 2 || lists.some((list) => list.length === 0)) {
    throw usageError('Give t1 and then t2, each a number, a list or a range, as in: 1,2 0.5:0.5:3');
  }
  const { variable, ...shared } = libraryOptions<Options2d & { variable?: string }>(args);
  const options = { ...shared, variables: variable?.split(',') as Options2d['variables'] };
  const points = combinations(lists);
  /** A grid shares its work, but is refused as a whole: halving it finds the points at fault. */
  const grid = (first: readonly string[], second: readonly string[]): ResultOrRefusal[] => {
    const whole = attempt(() => invert2d(args.subject, first, second, options).flat());
    if (!isRefusal(whole)) return whole;
    if (first.length * second.length === 1 || whole.code === 'not-a-transform')
      return combinations([first, second]).map(() => whole);
    const halves = (list: readonly string[]): string[][] => [
      list.slice(0, list.length >> 1),
      list.slice(list.length >> 1),
    ];
    return first.length > 1
      ? halves(first).flatMap((half) => grid(half, second))
      : halves(second).flatMap((half) => grid(first, half));
  };
  const outcomes = await inBatches(lists[0], terminal.stderr, (batch) => grid(batch, lists[1]));
  const table = {
    axes: ['t1', 't2'],
    quantity: 'f(t1,t2)',
    rows: points.map((at, k) => ({ at, outcome: outcomes[k] })),
  };
  const fixed = lists.findIndex((list) => list.length === 1);
  await writeReport(
    {
      table,
      isSingle: isSingle(args, table),
      figure: () =>
        fixed < 0
          ? heatMapOf(table, titleOf('F(s1,s2)', args), 0, 1)
          : chartOf(table, titleOf('F(s1,s2)', args, `, t${fixed + 1} = ${lists[fixed]}`), false, 1 - fixed),
      explain: () => describeResults(resultsIn(table), args),
    },
    args,
    terminal,
  );
}
