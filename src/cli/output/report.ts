/** Writes a job's table in the form that the options ask for. */
import type { Figure } from '../../plot/figure';
import type { Arguments } from '../arguments';
import type { Terminal } from '../terminal';
import { isRefusal, toAligned, toCsv, toRecords, valueText, type Table } from './table';

export interface Report {
  readonly table: Table;
  /** One point was asked for, and not as a range or a file: the answer is then a value, not a table. */
  readonly isSingle: boolean;
  figure(): Figure;
  explain(): string[];
}

function render({ table, isSingle }: Report, { options }: Arguments): string | undefined {
  if ('csv' in options) return toCsv(table);
  if ('json' in options) return JSON.stringify(isSingle ? toRecords(table)[0] : toRecords(table), null, 2);
  if ('plot' in options) return undefined;
  const [{ outcome }] = table.rows;
  return isSingle && !isRefusal(outcome) ? valueText(outcome) : toAligned(table);
}

/** Throws the first refusal if there is nothing else to show. */
export async function writeReport(report: Report, args: Arguments, terminal: Terminal): Promise<void> {
  const { options } = args;
  const { rows, axes } = report.table;
  const refused = rows.filter(({ outcome }) => isRefusal(outcome));
  if (refused.length === rows.length) throw refused[0].outcome;
  const text = render(report, args);
  if (text !== undefined) terminal.stdout.write(`${text}\n`);
  // Standard output stays readable by programs.
  const forPeople = 'csv' in options || 'json' in options ? terminal.stderr : terminal.stdout;
  if (options.plot !== undefined) await (await import('./draw')).draw(report.figure(), options.plot, forPeople);
  if ('explain' in options) forPeople.write(`\n${report.explain().join('\n')}\n`);
  if (refused.length > 0) {
    const [{ at, outcome }] = refused;
    const place = `${axes.join(', ')} = ${at.join(', ')}`;
    const cause = text === undefined && isRefusal(outcome) ? `: ${outcome.message}` : '.';
    terminal.stderr.write(
      `bromwich: ${refused.length} of ${rows.length} points refused, the first at ${place}${cause}\n`,
    );
  }
}
