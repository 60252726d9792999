/** The main job: f at one time or many. */
import { analyze } from '../../analyze';
import { inverse } from '../../invert';
import { libraryOptions, type Arguments } from '../arguments';
import { describeAnalysis, describeResults } from '../output/explain';
import { chartOf } from '../output/figures';
import { writeReport } from '../output/report';
import { isRefusal } from '../output/table';
import { titleOf } from '../output/title';
import type { Terminal } from '../terminal';
import { attempt, isSingle, resultsIn, tabulate } from './outcomes';

export async function invertJob(args: Arguments, terminal: Terminal): Promise<void> {
  const options = libraryOptions(args);
  const {
    subject,
    options: { log, derivative, json, explain },
  } = args;
  const original = inverse(subject, options);
  const table = await tabulate('t', derivative ? `f^(${derivative})(t)` : 'f(t)', args, terminal, (times) =>
    original.each(times),
  );
  await writeReport(
    {
      table,
      isSingle: isSingle(args, table),
      figure: () => chartOf(table, titleOf('F(s)', args), log !== undefined),
      explain(): string[] {
        const analysis = attempt(() =>
          analyze(subject, { variable: options.variable, parameters: options.parameters }),
        );
        return isRefusal(analysis)
          ? describeResults(resultsIn(table), args)
          : [...describeAnalysis(analysis), ...describeResults(resultsIn(table), args, analysis.notes)];
      },
    },
    args,
    terminal,
  );
  // The value alone would hide that f is more than its values.
  const impulses = resultsIn(table)[0].notes.find((note) => /impulse/i.test(note));
  if (impulses && (json ?? explain) === undefined) terminal.stderr.write(`bromwich: Note: ${impulses}\n`);
}
