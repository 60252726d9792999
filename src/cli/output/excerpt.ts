/** The stretch of a formula round a fault. The playground shows it too. */

/** As an InversionError gives it: the column counts within the line, or without one from the start of the text. */
export interface FaultPosition {
  readonly line?: number;
  readonly column?: number;
}

export interface Excerpt {
  /** Counted from 1, and left out if the text has only one line. */
  readonly line?: number;
  readonly column: number;
  /** The fault's index in the whole text. */
  readonly offset: number;
  readonly before: string;
  /** Starts with the character at fault, and is empty at the end of a line. */
  readonly after: string;
}

/** Tuned: characters shown on each side of a fault, so that both sides fit a terminal's line. */
const CONTEXT = 36;

export function excerptAt(text: string, { line = 1, column }: FaultPosition): Excerpt | undefined {
  if (column === undefined || text === '') return undefined;
  const starts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length)];
  const offset = Math.min((starts[line - 1] ?? text.length) + column - 1, text.length);
  const k = starts.findLastIndex((start) => start <= offset);
  const before = text.slice(starts[k], offset);
  const [after] = text.slice(offset).split(/[\r\n]/, 1);
  return {
    line: starts.length > 1 ? k + 1 : undefined,
    column: before.length + 1,
    offset,
    before: before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before,
    after: after.length > CONTEXT + 1 ? `${after.slice(0, CONTEXT + 1)}…` : after,
  };
}
