/** What each bracket holds at its own level. The parser needs that before it reads the inside. */
import { CLOSING } from './cursor';
import type { Token } from './tokenize';

/** Places are those of tokens. */
export interface Bracket {
  readonly commas: number[];
  /** The place of a `for`, as in Python's sum(1/(s+k) for k in range(1, 4)). */
  generator?: number;
  /** It can only be a list: it holds a semicolon, or a number that follows an operand. */
  isList?: boolean;
  /** Undefined where it is never closed. */
  end?: number;
}

const ENDS_OPERAND = ['name', 'number', ')', ']', '}'];

export function bracketsIn(tokens: readonly Token[]): Map<number, Bracket> {
  const [brackets, open] = [new Map<number, Bracket>(), [] as Bracket[]];
  tokens.forEach(({ kind }, at) => {
    const current = open[open.length - 1];
    if (CLOSING.has(kind)) brackets.set(at, (open[open.length] = { commas: [] }));
    else if (!current) return;
    else if (kind === ')' || kind === ']' || kind === '}') (open.pop() as Bracket).end = at;
    else if (kind === ',' && current.generator === undefined) current.commas.push(at);
    else if (kind === 'for') current.generator ??= at;
    else if (kind === ';' || (kind === 'number' && ENDS_OPERAND.includes(tokens[at - 1].kind))) current.isList = true;
  });
  return brackets;
}
