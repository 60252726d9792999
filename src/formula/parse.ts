/**
 * Text to a formula tree. The text is cut into statements, of which the last is the formula and the others define names
 * for it. Any text gives a tree or an InversionError with the place at fault. docs/formulas.md lists the spellings.
 */
import { InversionError } from '../errors';
import { LIMITS } from '../limits';
import { checkComments, withoutComments } from './syntax/comments';
import { readerOf } from './syntax/cursor';
import { parseSpan } from './syntax/expression';
import type { Vocabulary } from './syntax/names';
import { locating } from './syntax/place';
import { parseProgram } from './syntax/program';
import { statementsOf } from './syntax/statements';
import type { Formula } from './tree';

export type { Vocabulary } from './syntax/names';

/** A text without these signs is one formula with no heading and no comment. */
const SIGN_OF_STATEMENTS = /[=;:#%\r\n@>→↦ℒ]|\/\/|\(\*|\/\*|return|laplace|ilt|\\math[cs]/i;

function checkLength(text: string): void {
  if (text.length <= LIMITS.formulaLength) return;
  throw new InversionError('limit', `The formula has ${text.length} characters; the limit is ${LIMITS.formulaLength}.`);
}

/** Reads a formula. Give the names of its parameters, so that E, I, K0 or Ts is read as the user means it. */
export function parse(text: string, vocabulary: Vocabulary = {}): Formula {
  checkLength(text);
  return locating(text, () => {
    const whole = { from: 0, to: text.length };
    if (!SIGN_OF_STATEMENTS.test(text) && text.trim() !== '')
      return parseProgram(readerOf(text, vocabulary), [{ ...whole, body: whole }]);
    const isValue = vocabulary.purpose === 'constant' || vocabulary.purpose === 'list';
    const commented = isValue ? { code: text, doubtful: [] } : withoutComments(text);
    const reader = readerOf(commented.code, vocabulary);
    return parseProgram(reader, statementsOf(commented.code), () => checkComments(commented, reader.names));
  });
}

/** Reads another system's own text, which has no statements, comments or lists of ours. */
export function parseScalar(text: string, vocabulary: Vocabulary): Formula {
  checkLength(text);
  return parseSpan({ ...readerOf(text, vocabulary), isScalar: true }, { from: 0, to: text.length });
}
