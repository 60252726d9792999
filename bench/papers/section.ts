/** What a paper's file gives to the page, and the few helpers that make Markdown of it. */

export interface Section {
  /** Author, year and subject. */
  readonly title: string;
  /** Runs the experiments. Each string is a paragraph or a table; no figure of ours is typed in. */
  blocks(): readonly string[] | Promise<readonly string[]>;
}

type Cell = string | number;

export function table(header: readonly Cell[], rows: readonly (readonly Cell[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Our figure, with the printed one after it in brackets. */
export const beside = (ours: Cell, printed: Cell): string => `${ours} (${printed})`;

/** An error, to two digits. */
export const short = (error: number): string => error.toExponential(1);
