/** The job `forward`: F at one s or many. */
import { forward, type ForwardOptions } from '../../forward/forward';
import { libraryOptions, type Arguments } from '../arguments';
import { describeResults } from '../output/explain';
import { chartOf } from '../output/figures';
import { writeReport } from '../output/report';
import { titleOf } from '../output/title';
import type { Terminal } from '../terminal';
import { attempt, isSingle, resultsIn, tabulate, type ResultOrRefusal } from './outcomes';

export async function forwardJob(args: Arguments, terminal: Terminal): Promise<void> {
  const options = libraryOptions<ForwardOptions>(args);
  const work = (points: readonly string[]): ResultOrRefusal[] =>
    points.map((s) => attempt(() => forward(args.subject, s, options)));
  const table = await tabulate('s', 'F(s)', args, terminal, work);
  await writeReport(
    {
      table,
      isSingle: isSingle(args, table),
      figure: () => chartOf(table, titleOf('f(t)', args), args.options.log !== undefined),
      explain: () => describeResults(resultsIn(table), args),
    },
    args,
    terminal,
  );
}
