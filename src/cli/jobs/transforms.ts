/** The jobs that evaluate a transform or its original at points. */
import { InversionError } from '../../errors';
import { analyze, forward, inverse, invert2d, type Result } from '../../index';
import { libraryOptions, usageError, type Arguments } from '../arguments';
import { combinations, expand, gatherPoints } from '../input/points';
import { describeAnalysis, describeResults } from '../output/explain';
import { chartOf, heatMapOf } from '../output/figures';
import { inBatches } from '../output/progress';
import { writeReport } from '../output/report';
import { isRefusal, type Table } from '../output/table';
import type { Terminal } from '../terminal';

type Outcome = Result | InversionError;

/** A fault in the formula is thrown, since it would be the same at every point. */
function attempt<T>(compute: () => T): T | InversionError {
  try {
    return compute();
  } catch (error) {
    if (isRefusal(error) && !['syntax', 'unknown-symbol'].includes(error.code)) return error;
    throw error;
  }
}

const resultsIn = ({ rows }: Table<Result>): Result[] => rows.flatMap(({ outcome }) => (isRefusal(outcome) ? [] : outcome));

const isSingle = ({ points, options }: Arguments, { rows }: Table): boolean =>
  rows.length === 1 && options.times === undefined && !points.some((word) => word.includes(':'));

async function tabulate(axis: string, quantity: string, args: Arguments, terminal: Terminal, work: (batch: readonly string[]) => Outcome[]): Promise<Table<Result>> {
  const points = await gatherPoints(args, terminal);
  if (points.length === 0) throw usageError(`Give a value of ${axis} after the formula, or a range such as 1:0.1:10.`);
  const outcomes = await inBatches(points, terminal.stderr, work);
  return { axes: [axis], quantity, rows: points.map((point, k) => ({ at: [point], outcome: outcomes[k] })) };
}

export async function invertJob(args: Arguments, terminal: Terminal): Promise<void> {
  const options = libraryOptions(args);
  const { subject, options: { log, derivative, json, explain } } = args;
  const original = inverse(subject, options);
  const table = await tabulate('t', derivative ? `f^(${derivative})(t)` : 'f(t)', args, terminal, (times) => original.each(times));
  await writeReport({
    table,
    isSingle: isSingle(args, table),
    figure: () => chartOf(table, `F(s) = ${subject}`.replace(/^F\(s\) = (?=.*=)/, ''), log !== undefined),
    explain(): string[] {
      const analysis = attempt(() => analyze(subject, { variable: options.variable, parameters: options.parameters }));
      return isRefusal(analysis) ? describeResults(resultsIn(table)) : [...describeAnalysis(analysis), ...describeResults(resultsIn(table), analysis.notes)];
    },
  }, args, terminal);
  // The value alone would hide that f is more than its values.
  const impulses = resultsIn(table)[0].notes.find((note) => /impulse/i.test(note));
  if (impulses && (json ?? explain) === undefined) terminal.stderr.write(`bromwich: Note: ${impulses}\n`);
}

export async function forwardJob(args: Arguments, terminal: Terminal): Promise<void> {
  const options = libraryOptions(args);
  const work = (points: readonly string[]): Outcome[] => points.map((s) => attempt(() => forward(args.subject, s, options)));
  const table = await tabulate('s', 'F(s)', args, terminal, work);
  await writeReport({
    table,
    isSingle: isSingle(args, table),
    figure: () => chartOf(table, `f(t) = ${args.subject}`, args.options.log !== undefined),
    explain: () => describeResults(resultsIn(table)),
  }, args, terminal);
}

export async function invert2dJob(args: Arguments, terminal: Terminal): Promise<void> {
  const lists = args.points.map(expand);
  if (lists.length !== 2 || lists.some((list) => list.length === 0)) {
    throw usageError('Give t1 and then t2, each a number, a list or a range, as in: 1,2 0.5:0.5:3');
  }
  const options = libraryOptions(args);
  const points = combinations(lists);
  /** A grid shares its work, but is refused as a whole: halving it finds the points at fault. */
  const grid = (first: readonly string[], second: readonly string[]): Outcome[] => {
    const whole = attempt(() => invert2d(args.subject, first, second, options).flat());
    if (!isRefusal(whole)) return whole;
    if (first.length * second.length === 1 || whole.code === 'not-a-transform') return combinations([first, second]).map(() => whole);
    const halves = (list: readonly string[]): string[][] => [list.slice(0, list.length >> 1), list.slice(list.length >> 1)];
    return first.length > 1 ? halves(first).flatMap((half) => grid(half, second)) : halves(second).flatMap((half) => grid(first, half));
  };
  const outcomes = await inBatches(lists[0], terminal.stderr, (batch) => grid(batch, lists[1]));
  const table = { axes: ['t1', 't2'], quantity: 'f(t1,t2)', rows: points.map((at, k) => ({ at, outcome: outcomes[k] })) };
  const title = `F(s1,s2) = ${args.subject}`;
  const fixed = lists.findIndex((list) => list.length === 1);
  await writeReport({
    table,
    isSingle: isSingle(args, table),
    figure: () => (fixed < 0 ? heatMapOf(table, title, 0, 1) : chartOf(table, `${title}, t${fixed + 1} = ${lists[fixed]}`, false, 1 - fixed)),
    explain: () => describeResults(resultsIn(table)),
  }, args, terminal);
}
