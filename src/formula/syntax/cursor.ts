/** The parser's place among the tokens, and what it can tell by looking ahead. */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import { declaredName, type Vocabulary } from './names';
import type { Token } from './tokenize';

export interface Parser {
  readonly text: string;
  readonly vocabulary: Vocabulary;
  readonly tokens: readonly Token[];
  at: number;
  depth: number;
  /** How many more nodes rewritten calls may hold. Some repeat an argument, so nesting them doubles the tree. */
  room: number;
  /** Whether the text has an E^, once that has been looked for. */
  hasPowerOfE?: boolean;
}

export const CLOSING = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

export const peek = (parser: Parser): Token => parser.tokens[parser.at];
export const syntaxError = (message: string, token: Token): InversionError =>
  new InversionError('syntax', message, token.column);
export const startsFactor = ({ kind }: Token): boolean =>
  kind === 'name' || kind === 'number' || kind === '√' || CLOSING.has(kind);
export const isDeclared = (parser: Parser, name: string): boolean =>
  declaredName(name, parser.vocabulary) !== undefined;

export function accept(parser: Parser, kind: string): boolean {
  if (peek(parser).kind !== kind) return false;
  parser.at++;
  return true;
}

/** 2i or 1j, which MATLAB and Python take as one number. */
export function isImaginaryLiteral(parser: Parser): boolean {
  if (peek(parser).kind !== 'number') return false;
  const { kind, gap, text } = parser.tokens[parser.at + 1];
  return kind === 'name' && gap === '' && (text === 'i' || text === 'j') && !isDeclared(parser, text);
}

/** Whether the bracket ahead holds a comma of its own. */
export function hasList({ tokens, at }: Parser): boolean {
  for (let k = at + 1, depth = 1; depth > 0 && depth <= LIMITS.nesting && k < tokens.length; k++) {
    const { kind } = tokens[k];
    if (kind === ',' && depth === 1) return true;
    depth += CLOSING.has(kind) ? 1 : ')]}'.includes(kind) ? -1 : 0;
  }
  return false;
}
