/**
 * Text to tokens. The many ways of writing one sign, digit or letter end here: the parser sees only numbers, names
 * and the signs + - * / ^ ! √ , and brackets, each with its column in the text as it was given.
 */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import { decimalFraction } from '../../numbers/decimal-io';
import type { Rational } from '../../numbers/rational';
import { functionSpelled } from './calls';
import { namesInWord, type Vocabulary } from './names';

export interface Token {
  /** "number", "name", "end", or the sign itself. */
  readonly kind: string;
  /** A name without its module, or what was written. */
  readonly text: string;
  /** Counted from 1. */
  readonly column: number;
  /** What lies between this token and the one before it. */
  readonly gap: '' | 'space' | 'line';
  readonly value?: Rational;
  /** A name such as np.e or %i, which cannot be the user's own. */
  readonly qualified?: boolean;
}

interface Scanner {
  readonly text: string;
  readonly vocabulary: Vocabulary;
  readonly tokens: Token[];
  at: number;
  gap: Token['gap'];
  /** The sum of the literals' decimal exponents, which measures the work of writing them out. */
  exponents: number;
}

const SIGNS = new Map(
  ['+', '-−–‐‑‒—﹣', '*·×⋅∙∗•⨯\u2062', '/÷⁄∕', '^ˆ∧', '(', ')', '[', ']', '{', '}', ',', '!', '√'].flatMap(
    (spellings) => [...spellings].map((character) => [character, spellings[0]] as const),
  ),
);

const TEX_SIGNS = new Map([
  ['cdot', '*'],
  ['times', '*'],
  ['div', '/'],
]);

/** F(s) =, F[s_] :=, lambda s:, @(s), s => and s ->. */
const HEADINGS = [
  /\s*(?:lambda [\p{L}\d_, ]{1,40}:|@\([^()]{1,40}\))/uy,
  /\s*(?:const |let )?[\p{L}\p{M}\d_]{0,40} ?(?:[([][\p{L}\d_, ]{1,40}[)\]])?\s{0,9}(?:=>|->|→|↦|:?=(?!=))/uy,
];
const NUMBER = /(\d+(?:_\d{3})*)?(?:\.(\d*))?(?:`+[\d.]*)?(?:(?:[eE]|\*\^)([-+−]?\d+))?/y;
const PLAIN_WORD = /[A-Za-z_]\w*/y;
/** Superscript letters are of the class Lm, which is left out. */
const WORD = /[\p{Lu}\p{Ll}\p{Lo}_](?:[\p{Lu}\p{Ll}\p{Lo}\p{M}\d₀-₉ₐ-ₜᵢ-ᵪ]|_\{\w+\}|_)*/uy;
const MODULES =
  /(?:(?:np|numpy|jnp|math|Math|cmath|mp|mpm|mpmath|sp|sc|sy|sym|sympy|scipy|special|torch)\.)+(?=[A-Za-z])/y;
const SUPERSCRIPT = /[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱˢᵗᵃᵇᵏᵐᵖˣᵅᵝᵞ][⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱˢᵗᵃᵇᵏᵐᵖˣᵅᵝᵞᐟ˙]*/y;
const QUOTED_NUMBER = /(['"])[-+\d.e/]+\1/y;
/** Spaces of every width, continued lines, and TeX that only lays out. */
const BLANK =
  /(?:[\s\u200b-\u200f\u2060\u2061\u00ad$]|\.{3}\s*\n|\\[\s,;:!]|\\(?:left|right|[bB]igg?[lr]?|quad)(?![a-z]))+/y;
const COMMAND = /\\\[([A-Za-z]+)\]|\\(?:operatorname|mathrm|text)\{(\w+)\}|\\([A-Za-z]+(?:_\{\w+\}|_\w)?)|%(pi|e|i)\b/y;
const FRACTION_BAR = /--[ \t]*\r?\n/y;
const TRAILER = /;[\s;]*$/y;

/** Tuned: literals with exponents that add up to more than this take over a tenth of a second to write out. */
const EXPONENT_BUDGET = 20 * LIMITS.exponent;

/** The tokens of a formula, the last of kind "end". */
export function tokenize(text: string, vocabulary: Vocabulary): Token[] {
  const scanner: Scanner = { text, vocabulary, tokens: [], at: 0, gap: '', exponents: 0 };
  if (/[=:@>→↦]/.test(text)) skipHeadings(scanner);
  while (scanner.at < text.length) scanToken(scanner);
  emit(scanner, 'end', '', text.trimEnd().length);
  return scanner.tokens;
}

function take(scanner: Scanner, pattern: RegExp): RegExpExecArray | null {
  pattern.lastIndex = scanner.at;
  const match = pattern.exec(scanner.text);
  if (match) scanner.at = pattern.lastIndex;
  return match;
}

/** There may be two, as in F = lambda s: 1/s. */
function skipHeadings(scanner: Scanner): void {
  for (let k = 0; k < 2; k++) HEADINGS.some((heading) => take(scanner, heading));
}

function emit(scanner: Scanner, kind: string, text: string, at: number, value?: Rational, qualified?: boolean): void {
  scanner.tokens.push({ kind, text, column: at + 1, gap: scanner.gap, value, qualified });
  scanner.gap = '';
}

const isDigit = (character: string): boolean => character >= '0' && character <= '9';

function scanToken(scanner: Scanner): void {
  const { text, at } = scanner;
  const character = text[at];
  if (character === ' ') {
    scanner.at++;
    scanner.gap ||= 'space';
  } else if (isDigit(character) || (character === '.' && isDigit(text.charAt(at + 1)))) scanNumber(scanner);
  else if (!scanSign(scanner) && !scanWord(scanner)) scanRareSpelling(scanner);
}

function scanSign(scanner: Scanner): boolean {
  const { text, at } = scanner;
  const dotted = text[at] === '.';
  const start = dotted ? at + 1 : at;
  const sign = SIGNS.get(text[start]);
  if (sign === undefined || (dotted && !'*/^'.includes(sign))) return false;
  if (sign === '-' && take(scanner, FRACTION_BAR)) {
    throw new InversionError(
      'syntax',
      'This looks like a fraction bar. Write the fraction on one line, as (a)/(b).',
      at + 1,
    );
  }
  const doubled = sign === '*' && text[start + 1] === '*';
  scanner.at = start + (doubled ? 2 : 1);
  emit(scanner, doubled ? '^' : sign, text.slice(at, scanner.at), at);
  return true;
}

function scanNumber(scanner: Scanner): void {
  const { at } = scanner;
  const [written, whole = '', places = '', power] = take(scanner, NUMBER) as RegExpExecArray;
  const exponent = (power ? Number(power.replace('−', '-')) : 0) - places.length;
  scanner.exponents += Math.abs(exponent);
  if (Math.abs(exponent) > LIMITS.exponent || scanner.exponents > EXPONENT_BUDGET) {
    throw new InversionError('limit', `This number's exponent is too large; the limit is ±${LIMITS.exponent}.`, at + 1);
  }
  const digits = whole.includes('_') ? whole.replaceAll('_', '') : whole;
  emit(scanner, 'number', written, at, decimalFraction(digits + places, exponent));
}

function scanWord(scanner: Scanner): boolean {
  const { text, vocabulary } = scanner;
  let { at } = scanner;
  let written = take(scanner, PLAIN_WORD)?.[0];
  let qualified = false;
  const after = text.charAt(scanner.at);
  if (written === undefined || after === '.' || after >= '{') {
    scanner.at = at;
    qualified = take(scanner, MODULES) !== null;
    written = take(scanner, WORD)?.[0].normalize('NFKC').replace(/[{}]/g, '');
    if (written === undefined) return false;
  }
  const isWhole =
    written.length === 1 || qualified || vocabulary.functions?.includes(written) || functionSpelled(written);
  const beforePower = text[scanner.at] === '^' || text[scanner.at] === '⁻';
  for (const name of isWhole ? [written] : namesInWord(written, beforePower, vocabulary)) {
    emit(scanner, 'name', name, at, undefined, qualified);
    at += name.length;
  }
  return true;
}

function scanRareSpelling(scanner: Scanner): void {
  const { text, at } = scanner;
  let match: RegExpExecArray | null;
  if ((match = take(scanner, BLANK))) {
    const breaksLine = /[\r\n]/.test(match[0]) && !/[.\\]/.test(match[0]);
    scanner.gap = breaksLine ? 'line' : scanner.gap || 'space';
  } else if ((match = take(scanner, SUPERSCRIPT))) {
    const exponent = match[0].replaceAll('˙', '.').replaceAll('ᐟ', '/').replaceAll('ᵅ', 'α');
    respell(scanner, `^(${exponent.normalize('NFKC')})`, at);
  } else if ((match = take(scanner, QUOTED_NUMBER))) respell(scanner, `(${match[0].slice(1, -1)})`, at);
  else if ((match = take(scanner, COMMAND))) scanCommand(scanner, match, at);
  else if (!take(scanner, TRAILER)) {
    const character = String.fromCodePoint(text.codePointAt(at) as number);
    const plain = character.normalize('NFKC');
    scanner.at += character.length;
    if (/^\d⁄\d+$/.test(plain))
      respell(scanner, isDigit(text.charAt(at - 1)) ? unexpected(character, at) : `(${plain})`, at);
    else if (SIGNS.has(plain)) respell(scanner, plain, at);
    else unexpected(character, at);
  }
}

/** Mathematica's \[Alpha], TeX's \alpha and \cdot, and Maxima's %pi. */
function scanCommand(scanner: Scanner, [, mathematica, upright, tex, maxima]: RegExpExecArray, at: number): void {
  const sign = TEX_SIGNS.get(tex);
  if (sign) return emit(scanner, sign, sign, at);
  const letter = mathematica?.toLowerCase().replace(/^capital(.)/, (_, first: string) => first.toUpperCase());
  const name = letter?.replace(/^(exponential|imaginary)/, '') ?? upright ?? maxima ?? tex.replace(/[{}]/g, '');
  emit(scanner, 'name', /^[dt]?frac$/.test(name) ? '\\frac' : name, at, undefined, maxima !== undefined);
}

/** Emits the tokens of a plainer spelling, all at the column of what was written. */
function respell(scanner: Scanner, plain: string, at: number): void {
  const inner: Scanner = { ...scanner, text: plain, tokens: [], at: 0 };
  try {
    while (inner.at < plain.length) scanToken(inner);
  } catch (error) {
    throw error instanceof InversionError ? new InversionError(error.code, error.message, at + 1) : error;
  }
  for (const token of inner.tokens) scanner.tokens.push({ ...token, column: at + 1 });
  scanner.gap = '';
  scanner.exponents = inner.exponents;
}

const ADVICE = new Map([
  ['=', ' Give the formula alone, and the values of its parameters separately.'],
  [';', ' Give one formula, and the values of its parameters separately.'],
  ['|', ' Write an absolute value as abs(x).'],
]);

function unexpected(character: string, at: number): never {
  const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0');
  const shown = /\p{C}/u.test(character) ? `The character U+${code}` : `The character ${character}`;
  throw new InversionError('syntax', `${shown} has no meaning here.${ADVICE.get(character) ?? ''}`, at + 1);
}
