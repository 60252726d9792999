/**
 * A quoted cell may run over several lines. Those are joined before anything looks at the lines, or the cell's second
 * line would pass for a comment or a row.
 */

/** Stands for a line end inside a cell. It is white space, but unlike a space it does not group thousands. */
const LINE_END_IN_CELL = '\v';

/** The rest of a quoted cell, with its closing mark. A mark inside the cell is doubled. */
const REST_OF_CELL = /^[^"]*(?:""[^"]*)*"(?!")/;

export interface JoinedLines {
  /** A line that was joined to an earlier one is left blank, so that the others keep their numbers. */
  readonly lines: readonly string[];
  /** The first line, counted from 1, with a quoted cell that does not end where a cell can. */
  readonly unclosed?: number;
}

/** `delimiters` holds each character that may stand between cells. */
export function joinQuotedCells(written: readonly string[], delimiters: string, comment: RegExp): JoinedLines {
  const delimiter = `[${delimiters.replace(/[\\\]^-]/g, '\\$&')}]`;
  const quotedCell = new RegExp(`"(?<=(?:^|${delimiter})\\s*")[^"]*(?:""[^"]*)*("?)`, 'g');
  const endOfCell = new RegExp(`^\\s*(${delimiter}|$)`);
  const lines = [...written];
  let unclosed: number | undefined;

  /** The line on which the cell that line k leaves open ends: -1 if it never does, and undefined if none is open. */
  function lastLineOfCell(k: number, from: number): number | undefined {
    const open = [...lines[k].matchAll(quotedCell)].find(([, closing]) => closing === '');
    if (open === undefined) return undefined;
    const isAfterSpace = /\s/.test(lines[k].charAt(open.index - 1).replace('\t', ''));
    const isAlone = endOfCell.test(open[0].slice(1));
    // A comment may quote freely, and between spaces a lone mark means "ditto" or inches.
    if (isAfterSpace && (comment.test(lines[k]) || (isAlone && delimiters.includes(' ')))) return undefined;
    for (let last = from; last < lines.length; last++) {
      const [rest] = REST_OF_CELL.exec(lines[last]) ?? [];
      if (rest === undefined) continue;
      // Two ditto marks would make one cell of the rows between them.
      const isDitto = isAlone && delimiters.includes(rest.at(-2) ?? '"');
      return !isDitto && endOfCell.test(lines[last].slice(rest.length)) ? last : -1;
    }
    return -1;
  }

  for (let k = 0; k < lines.length; k++) {
    for (let next = k + 1; lines[k].includes('"');) {
      const last = lastLineOfCell(k, next);
      if (last === -1 && !comment.test(lines[k])) unclosed ??= k + 1;
      if (last === undefined || last === -1) break;
      lines[k] = [lines[k], ...lines.slice(next, last + 1)].join(LINE_END_IN_CELL);
      lines.fill('', next, last + 1);
      next = last + 1;
    }
  }
  return { lines, unclosed };
}
