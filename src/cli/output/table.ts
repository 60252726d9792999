/** Values at points, as an aligned table, CSV or JSON. A refused point keeps its row. */
import { InversionError } from '../../errors';
import { printable } from '../terminal';

/** A Decimal, or an equation's double. */
interface Printable {
  toString(): string;
  toExponential(places?: number): string;
}

export interface Answer {
  readonly value: Printable;
  readonly imag?: Printable;
  readonly error: Printable;
}

export interface Row<T extends Answer = Answer> {
  /** One coordinate for each of the table's axes. */
  readonly at: readonly string[];
  readonly outcome: T | InversionError;
}

export interface Table<T extends Answer = Answer> {
  readonly axes: readonly string[];
  /** What the values are, such as f(t). */
  readonly quantity: string;
  readonly rows: readonly Row<T>[];
}

export const isRefusal = (outcome: unknown): outcome is InversionError => outcome instanceof InversionError;

/** A Result prints a complex value itself. */
export const valueText = (answer: Answer): string => String(answer.imag === undefined ? answer.value : answer);

/** An error bound is short already, and rounding it to nearest could make it too small. */
export const errorText = ({ error }: Answer): string => (String(error) === '0' ? '0' : error.toExponential());

const widest = (cells: readonly string[]): number => cells.reduce((most, cell) => Math.max(most, cell.length), 0);

/** Numbers padded so that their decimal points line up. */
function alignedColumn(heading: string, numbers: readonly string[]): string[] {
  const heads = numbers.map((number) => /^-?\d*/.exec(number)?.[0] ?? '');
  const before = widest(heads);
  const cells = [heading, ...numbers.map((number, k) => ' '.repeat(before - heads[k].length) + number)];
  const width = widest(cells);
  return cells.map((cell) => cell.padEnd(width));
}

export function toAligned({ axes, quantity, rows }: Table): string {
  const answers = (text: (answer: Answer) => string): string[] =>
    rows.map(({ outcome }) => (isRefusal(outcome) ? '' : text(outcome)));
  const points = axes.map((axis, k) =>
    alignedColumn(
      axis,
      rows.map(({ at }) => printable(at[k])),
    ),
  );
  const values = [alignedColumn(quantity, answers(valueText)), ['error', ...answers(errorText)]];
  return values[0]
    .map((_, line) => {
      const outcome = rows[line - 1]?.outcome;
      const answer = isRefusal(outcome)
        ? [`${outcome.code}: ${printable(outcome.message)}`]
        : values.map((column) => column[line]);
      return [...points.map((column) => column[line]), ...answer].join('  ');
    })
    .join('\n');
}

/** A spreadsheet would run a cell that starts like a formula, so any but a number gets an apostrophe. */
function csvCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^[-+\d.ei]+$/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function toCsv({ axes, rows }: Table): string {
  const isComplex = rows.some(({ outcome }) => !isRefusal(outcome) && outcome.imag !== undefined);
  const hasRefusals = rows.some(({ outcome }) => isRefusal(outcome));
  const line = (at: readonly string[], value: string, imag: string, error: string, refusal: string): string =>
    [...at, value, ...(isComplex ? [imag] : []), error, ...(hasRefusals ? [refusal] : [])].map(csvCell).join(',');
  const body = rows.map(({ at, outcome }) =>
    isRefusal(outcome)
      ? line(at, '', '', '', `${outcome.code}: ${outcome.message}`)
      : line(at, String(outcome.value), String(outcome.imag ?? 0), errorText(outcome), ''),
  );
  return [line(axes, 'value', 'imag', 'error', 'refusal'), ...body].join('\n');
}

/** One object for each row: its coordinates, then the Result's fields or the refusal. */
export function toRecords({ axes, rows }: Table): object[] {
  return rows.map(({ at, outcome }) => ({
    ...Object.fromEntries(axes.map((axis, k) => [axis, at[k]])),
    ...(isRefusal(outcome)
      ? { refusal: { code: outcome.code, message: outcome.message } }
      : JSON.parse(JSON.stringify(outcome))),
  }));
}
