/** Turns the place of a fault, which the parser counts from the start of the text, into a line and a column. */
import { InversionError } from '../../errors';

const LINE_END = /\r\n?|\n/;
/** Signs of a definition or a comment. A formula without any runs over its lines as one. */
const IS_PROGRAM = /[;#%]|\/\/|[\r\n][^]*(?:=|return)|=[^]*[\r\n]\s*[^\s\-+*/^]/;

/** Runs `read`, and says in any refusal of a text of several lines which of them is at fault. */
export function locating<R>(text: unknown, read: () => R): R {
  try {
    return read();
  } catch (error) {
    const isLocatable = error instanceof InversionError && error.column !== undefined && error.line === undefined;
    if (!isLocatable || typeof text !== 'string' || /^Line \d/.test(error.message)) throw error;
    const hasLines = LINE_END.test(text.trimEnd());
    if (!hasLines && !text.includes(';')) throw error;
    const lines = text.slice(0, error.column - 1).split(LINE_END);
    const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
    const message = `Line ${line}, column ${column}: ${error.message.replace(/ at column \d+/, '')}`;
    throw IS_PROGRAM.test(text.slice(0, 10_000))
      ? new InversionError(error.code, message, column, line)
      : new InversionError(error.code, message, error.column);
  }
}
