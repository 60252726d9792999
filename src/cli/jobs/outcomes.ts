/** What the jobs on formulas share: a Result or a refusal at each point. */
import type { InversionError } from '../../errors';
import type { Result } from '../../result';
import { usageError, type Arguments } from '../arguments';
import { gatherPoints } from '../input/points';
import { inBatches } from '../output/progress';
import { isRefusal, type Table } from '../output/table';
import type { Terminal } from '../terminal';

export type ResultOrRefusal = Result | InversionError;

/** A fault in the formula is thrown, since it would be the same at every point. */
export function attempt<T>(compute: () => T): T | InversionError {
  try {
    return compute();
  } catch (error) {
    if (isRefusal(error) && !['syntax', 'unknown-symbol'].includes(error.code)) return error;
    throw error;
  }
}

export const resultsIn = ({ rows }: Table<Result>): Result[] =>
  rows.flatMap(({ outcome }) => (isRefusal(outcome) ? [] : outcome));

export const isSingle = ({ points, options }: Arguments, { rows }: Table): boolean =>
  rows.length === 1 && options.times === undefined && !points.some((word) => word.includes(':'));

export async function tabulate(
  axis: string,
  quantity: string,
  args: Arguments,
  terminal: Terminal,
  work: (batch: readonly string[]) => ResultOrRefusal[],
): Promise<Table<Result>> {
  const points = await gatherPoints(args, terminal);
  if (points.length === 0) throw usageError(`Give a value of ${axis} after the formula, or a range such as 1:0.1:10.`);
  const outcomes = await inBatches(points, terminal.stderr, work);
  return { axes: [axis], quantity, rows: points.map((point, k) => ({ at: [point], outcome: outcomes[k] })) };
}
