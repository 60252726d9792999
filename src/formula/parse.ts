/**
 * Text to a formula tree, by recursive descent:
 *
 *     sum      = product { ("+" | "-") product }
 *     product  = factor { ["*" | "/"] factor }
 *     factor   = { "+" | "-" } ("√" factor | primary ["!"] ["^" factor])
 *     primary  = number | name | name "(" sum { "," sum } ")" | "(" sum ")"
 *
 * Any text gives a tree or an InversionError with the column at fault. docs/formulas.md lists the spellings.
 */
import { InversionError } from '../errors';
import { LIMITS } from '../limits';
import { ambiguousDivisor, checkJuxtaposition, type WrittenFactor } from './syntax/ambiguity';
import { ARITIES, COEFFICIENTS, functionSpelled, isTrigonometric } from './syntax/calls';
import {
  accept,
  CLOSING,
  hasList,
  isDeclared,
  isImaginaryLiteral,
  peek,
  startsFactor,
  syntaxError,
  type Parser,
} from './syntax/cursor';
import { callOf, symbolOf } from './syntax/meaning';
import { GREEK, type Vocabulary } from './syntax/names';
import { call, imaginaryUnit, integerValue, negate, over, power, reciprocal, times } from './syntax/nodes';
import { tokenize, type Token } from './syntax/tokenize';
import type { Formula } from './tree';

export type { Vocabulary } from './syntax/names';

/** Functions that are written without brackets in print: ln s, cosh √s. */
const mayBeBare = (name: string): boolean => /^(exp|ln|log|sqrt|arctan)$/.test(name) || isTrigonometric(name);

/** Tuned: the nodes that all rewritten calls in one formula may hold. */
const MOST_REWRITTEN_NODES = 10 * LIMITS.formulaLength;

/** Reads a formula. Give the names of its parameters, so that E, I, K0 or Ts is read as the user means it. */
export function parse(text: string, vocabulary: Vocabulary = {}): Formula {
  if (text.length > LIMITS.formulaLength) {
    throw new InversionError(
      'limit',
      `The formula has ${text.length} characters; the limit is ${LIMITS.formulaLength}.`,
    );
  }
  const tokens = tokenize(text, vocabulary);
  if (tokens.length === 1) throw new InversionError('syntax', 'The formula is empty. An example is 1/(s^2+1).', 1);
  const parser: Parser = { text, vocabulary, tokens, at: 0, depth: 0, room: MOST_REWRITTEN_NODES };
  const formula = parseSum(parser);
  if (peek(parser).kind !== 'end') throw misplaced(peek(parser));
  return formula;
}

function misplaced(token: Token): InversionError {
  if (token.kind === ',')
    return syntaxError('A comma has no meaning here. A decimal fraction is written with a point: 0.5.', token);
  if (')]}'.includes(token.kind)) return syntaxError(`This "${token.text}" has no matching opening bracket.`, token);
  return syntaxError(`"${token.text}" has no meaning here.`, token);
}

function parseSum(parser: Parser): Formula {
  const terms = [parseProduct(parser)];
  for (;;) {
    if (accept(parser, '+')) terms.push(parseProduct(parser));
    else if (accept(parser, '-')) terms.push(negate(parseProduct(parser)));
    else return terms.length === 1 ? terms[0] : { kind: 'sum', terms };
  }
}

function parseProduct(parser: Parser): Formula {
  let last = parseFactor(parser);
  let divides = false;
  const factors = [last.formula];
  for (;;) {
    const signed = peek(parser).kind === '*' || peek(parser).kind === '/';
    if (!signed && !startsFactor(peek(parser))) return factors.length === 1 ? factors[0] : { kind: 'product', factors };
    const sign = signed ? parser.tokens[parser.at++].kind : '';
    // Python reads 1/2j as 1/(2j), and a mathematician as j/2.
    if (sign === '/' && last.first.kind === 'number' && isImaginaryLiteral(parser)) {
      throw syntaxError(
        ambiguousDivisor(peek(parser).text, parser.tokens[parser.at + 1].text),
        parser.tokens[parser.at + 1],
      );
    }
    const next = parseFactor(parser);
    if (!signed) checkJuxtaposition(parser.text, last, divides, next);
    [last, divides] = [next, sign === '/'];
    factors.push(divides ? reciprocal(next.formula) : next.formula);
  }
}

function parseFactor(parser: Parser): WrittenFactor {
  const first = peek(parser);
  if (parser.depth++ > LIMITS.nesting) {
    throw new InversionError('limit', `The formula is nested more than ${LIMITS.nesting} deep.`, first.column);
  }
  let negative = false;
  while (peek(parser).kind === '-' || peek(parser).kind === '+')
    negative = negative !== (parser.tokens[parser.at++].kind === '-');
  let formula: Formula;
  let operand: WrittenFactor | undefined;
  if (accept(parser, '√')) {
    operand = parseFactor(parser);
    formula = call('sqrt', operand.formula);
  } else {
    formula = parsePrimary(parser);
    if (accept(parser, '!')) formula = callOf(parser, { ...first, text: 'factorial' }, [formula]);
    if (accept(parser, '^')) {
      operand = parseFactor(parser);
      formula = power(formula, operand.formula);
    }
  }
  parser.depth--;
  const openEnd = operand && !CLOSING.has(operand.first.kind) ? operand.first : undefined;
  return { formula: negative ? negate(formula) : formula, first, end: peek(parser).column, openEnd };
}

function parsePrimary(parser: Parser): Formula {
  const token = peek(parser);
  if (token.value) {
    const literal: Formula = { kind: 'number', value: token.value };
    const imaginary = isImaginaryLiteral(parser);
    parser.at += imaginary ? 2 : 1;
    return imaginary ? times(literal, imaginaryUnit(isDeclared(parser, 'i'))) : literal;
  }
  if (token.kind === 'name') return parseName(parser);
  if (CLOSING.has(token.kind)) return parseBrackets(parser, false)[0];
  if (token.kind === 'end')
    throw syntaxError('The formula ends too soon: a number, a name or a bracket must follow.', token);
  throw syntaxError(`A number, a name or a bracket is missing before "${token.text}".`, token);
}

function parseBrackets(parser: Parser, isList: boolean): Formula[] {
  const opening = peek(parser);
  const closing = CLOSING.get(opening.kind);
  if (closing === undefined) throw syntaxError('A bracket is missing here.', opening);
  parser.at++;
  const items = [parseSum(parser)];
  while (isList && accept(parser, ',')) items.push(parseSum(parser));
  if (accept(parser, closing)) return items;
  if (peek(parser).kind === 'end') throw syntaxError(`This "${opening.kind}" is never closed.`, opening);
  throw misplaced(peek(parser));
}

function parseName(parser: Parser): Formula {
  const name = parser.tokens[parser.at++];
  const { text, column } = name;
  const bracketFollows = CLOSING.has(peek(parser).kind);
  if (text === '\\frac') return over(parseBrackets(parser, false)[0], parseBrackets(parser, false)[0]);
  if (!bracketFollows) {
    return mayBeBare(text) && !isDeclared(parser, text) ? parseBareCall(parser, name) : symbolOf(parser, name, false);
  }
  if (parser.vocabulary.functions?.includes(text))
    return { kind: 'call', name: text, args: parseBrackets(parser, true), column };
  const isOwn = !name.qualified && !ARITIES.has(text) && isDeclared(parser, text);
  if (isOwn) return symbolOf(parser, name, true);
  const isFunction = name.qualified || (functionSpelled(text) && !COEFFICIENTS.has(text.toLowerCase()));
  // As a product, 1/sqr(s) would be refused for its two readings; the misspelt function is the likelier fault.
  const isMisspelt = parser.tokens[parser.at - 2]?.kind === '/' && /^[a-z]{3}/i.test(text) && !GREEK.includes(text);
  return isFunction || isMisspelt || hasList(parser) ? parseCall(parser, name) : symbolOf(parser, name, true);
}

function parseCall(parser: Parser, name: Token): Formula {
  const square = peek(parser).kind === '[';
  const args = parseBrackets(parser, true);
  const isIndexed = square && args.length === 1 && CLOSING.has(peek(parser).kind) && peek(parser).gap === '';
  // Maple's log[b](x) and TeX's \sqrt[n]{x}.
  if (isIndexed && (name.text === 'log' || name.text === 'sqrt')) {
    return callOf(parser, { ...name, text: name.text === 'log' ? 'log' : 'root' }, [
      parseBrackets(parser, false)[0],
      args[0],
    ]);
  }
  return callOf(parser, name, args, square && /^[A-Z]/.test(name.text));
}

/** sin²(x), tan⁻¹(x) and ln s. In ln s/s or sin 2t the argument has no clear end. */
function parseBareCall(parser: Parser, name: Token): Formula {
  const needsBrackets = (): Error =>
    syntaxError(`Put the argument of ${name.text} in brackets: ${name.text}(…).`, name);
  let exponent: Formula | undefined;
  if (accept(parser, '^')) exponent = accept(parser, '-') ? negate(parseAtom(parser)) : parseAtom(parser);
  if (!startsFactor(peek(parser))) throw needsBrackets();
  const bracketed = CLOSING.has(peek(parser).kind);
  const argument = bracketed ? parseBrackets(parser, false)[0] : parseFactor(parser).formula;
  if (!bracketed && (startsFactor(peek(parser)) || '*/'.includes(peek(parser).kind))) throw needsBrackets();
  const inverts = exponent && integerValue(exponent) === -1;
  if (inverts && !isTrigonometric(name.text)) throw needsBrackets();
  if (inverts) return call(`a${name.text}`, argument);
  const value = callOf(parser, name, [argument]);
  return exponent ? power(value, exponent) : value;
}

function parseAtom(parser: Parser): Formula {
  return peek(parser).kind === 'name' ? symbolOf(parser, parser.tokens[parser.at++], false) : parsePrimary(parser);
}
