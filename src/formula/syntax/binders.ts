/**
 * Finite sums and products in each system's notation. All become `sum` or `prod` of the list `each(body, k, values)`.
 * The index is mostly named after the body that uses it, so it is found by looking ahead.
 */
import { InversionError } from '../../errors';
import { type Formula, mentions } from '../tree';
import type { Bracket } from './brackets';
import { CLOSING, type Parser, accept, advance, close, misplaced, peek, syntaxError, withLocals } from './cursor';
import { operation, productOf, whole } from './nodes';
import type { Token } from './tokenize';

/** The levels of the grammar that a binder's parts are read at. */
export interface Grammar {
  range(parser: Parser): Formula;
  /** The factors of a product, up to another big operator with this index. */
  factors(parser: Parser, index: string): Formula[];
  atom(parser: Parser): Formula;
}

const REDUCTIONS = new Map([
  ...['sum', 'add', 'symsum', 'summation'].map((name) => [name, 'sum'] as const),
  ...['product', 'prod', 'mul', 'symprod'].map((name) => [name, 'prod'] as const),
]);

/** The index in sum(x, k, a, b), Maple's sum(x, k = a..b), and Sum[x, {k, a, b}], whose bracket opens at `at`. */
function indexOfCall(tokens: readonly Token[], at: number, { commas }: Bracket): Token | undefined {
  const reduction = tokens[at - 1]?.kind === 'name' ? tokens[at - 1].text.toLowerCase() : '';
  if (commas.length === 0 || !REDUCTIONS.has(reduction)) return undefined;
  const [first, second, third] = tokens.slice(commas[0] + 1, commas[0] + 4);
  if (first.kind === 'name')
    return (commas.length === 3 ? second.kind === ',' : second.kind === '=' && first.text !== 'axis')
      ? first
      : undefined;
  const isIterator = commas.length === 1 && reduction !== 'add' && '({'.includes(first.kind);
  return isIterator && second.kind === 'name' && third.kind === ',' ? second : undefined;
}

function namesOfGenerator(tokens: readonly Token[], at: number): Token[] {
  let end = at + 1;
  while (tokens[end].kind === 'name') end++;
  return tokens.slice(at + 1, end);
}

/** Every name that a sum or a product binds. */
export function boundNames(tokens: readonly Token[], brackets: ReadonlyMap<number, Bracket>): string[] {
  const bound: Token[] = [];
  tokens.forEach(({ kind }, at) => {
    const bracket = brackets.get(at);
    const index = kind === '∑' ? tokens[at + 1] : bracket && indexOfCall(tokens, at, bracket);
    bound.push(...(index ? [index] : kind === 'for' ? namesOfGenerator(tokens, at) : []));
  });
  return bound.map(({ text }) => text);
}

const localOf = ({ text, column }: Token): Formula => ({ kind: 'local', name: text, column });

function reduction(name: Token, body: Formula, index: Token, limits: readonly Formula[]): Formula {
  if (limits.some((limit) => limit.kind === 'symbol' && /^(inf|oo|infty|infinity)$/i.test(limit.name)))
    throw new InversionError(
      'limit',
      'Only finite sums and products are read. Give a whole number as the limit.',
      name.column,
    );
  if (limits.length > 3) throw syntaxError('An index takes a first value, a last value and at most a step.', index);
  const values = operation('indices', limits.length === 1 ? [whole(1), limits[0]] : limits, index.column);
  const each = operation('each', [body, localOf(index), values], name.column);
  return operation(REDUCTIONS.get(name.text.toLowerCase()) as string, [each], name.column);
}

/** A sum or a product with an index, if that is what the bracket ahead holds. */
export function parseIndexedCall(parser: Parser, name: Token, grammar: Grammar): Formula | undefined {
  const bracket = parser.brackets.get(parser.at);
  const index = bracket && !parser.isScalar && indexOfCall(parser.tokens, parser.at, bracket);
  if (!index) return undefined;
  const opening = advance(parser);
  const body = withLocals(parser, [index.text], 'index', () => grammar.range(parser));
  if (!accept(parser, ',')) throw misplaced(parser);
  const iterator = CLOSING.has(peek(parser).kind) ? advance(parser) : undefined;
  parser.at++;
  if (iterator && peek(parser, 1)?.kind === '{')
    throw syntaxError('An index takes a first and a last value, and not a list.', peek(parser, 1));
  const limits: Formula[] = [];
  while (accept(parser, ',') || accept(parser, limits.length === 0 ? '=' : '..')) limits.push(grammar.range(parser));
  if (iterator) close(parser, iterator);
  else if (limits.length !== 2) throw syntaxError(`Write ${name.text}(expr, ${index.text}, first, last).`, name);
  close(parser, opening);
  return reduction(name, body, index, limits);
}

/** The inside of a bracket that holds Python's "x for k in values", or "x for a, b in zip(p, q)". */
export function parseGenerator(parser: Parser, at: number, grammar: Grammar): Formula {
  const names = namesOfGenerator(parser.tokens, at);
  const body = withLocals(
    parser,
    names.map(({ text }) => text),
    'index',
    () => grammar.range(parser),
  );
  if (parser.at !== at) throw misplaced(parser);
  parser.at += names.length + 2;
  const source = grammar.range(parser);
  const isZip = source.kind === 'operation' && source.name === 'zip';
  const lists = isZip ? source.args : [source];
  if (lists.length !== names.length)
    throw syntaxError('Give one list for each name, as in: for a, b in zip(p, q).', names[0]);
  return operation('each', [body, ...names.flatMap((name, k) => [localOf(name), lists[k]])], names[0].column);
}

/** TeX's \sum_{k=a}^{b} and \prod, which take the product that follows them. */
export function parseBigOperator(parser: Parser, grammar: Grammar): Formula {
  const isDivisor = peek(parser, -1)?.kind === '/';
  const [sign, index, opening] = [advance(parser), advance(parser), advance(parser)];
  const first = grammar.range(parser);
  close(parser, opening);
  if (!accept(parser, '^'))
    throw syntaxError(`Give the last value of ${index.text}, as in \\${sign.text}_{k=1}^{n}.`, sign);
  const last = grammar.atom(parser);
  const factors = withLocals(parser, [index.text], 'index', () => grammar.factors(parser, index.text));
  if (
    (sign.text === 'prod' || isDivisor) &&
    factors.length > 1 &&
    !mentions(factors[factors.length - 1], 'local', index.text)
  ) {
    throw syntaxError(
      `It is unclear whether the last factor is part of the \\${sign.text}. Put it first, or use brackets.`,
      sign,
    );
  }
  return reduction(sign, productOf(factors), index, [first, last]);
}
