/** Comments, in the styles of Python, MATLAB, JavaScript and Mathematica. */
import { InversionError } from '../../errors';
import { functionSpelled } from './calls';
import type { Names } from './names';

/** Maxima's constants, such as %pi, and TeX's \% start no comment. */
const COMMENT = /(?:#|\/\/|(?<!\\)%(?!(?:pi|e|i|gamma)\b)).*/;
/** One that is never closed runs to the end of the text, so that the search takes one pass. */
const BLOCK_COMMENT = /"""[^]*?(?:"""|$)|\(\*[^]*?(?:\*\)|$)|\/\*[^]*?(?:\*\/|$)|%\{(?=\s*?\n)[^]*?(?:%\}|$)/;
const ANY_COMMENT = new RegExp(`(${BLOCK_COMMENT.source})|${COMMENT.source}`, 'g');
const CLOSED = /^(?:"""[^]*"""|..[^]*(?:\*\)|\*\/|%\}))$/;
const ENDS_OPERAND = /[\p{L}\p{N})\]}.]/u;

export interface Commented {
  /** The text with spaces in place of its comments, so that every place in it stays the same. */
  readonly code: string;
  /** The comments that follow an operand directly, where their sign could be an operator. */
  readonly doubtful: readonly { readonly at: number; readonly text: string }[];
}

export function withoutComments(text: string): Commented {
  const doubtful: { at: number; text: string }[] = [];
  const code = text.replace(ANY_COMMENT, (comment: string, block: string | undefined, at: number) => {
    if (block && !CLOSED.test(block)) throw new InversionError('syntax', 'This comment is never closed.', at + 1);
    let before = at - 1;
    while (text[before] === ' ' || text[before] === '\t') before--;
    if (!block && comment[0] !== '#' && ENDS_OPERAND.test(text.charAt(before))) doubtful.push({ at, text: comment });
    return ' '.repeat(comment.length);
  });
  return { code, doubtful };
}

const ADVICE = {
  '%': 'a remainder or a percentage. Write the number itself',
  '//': 'a division, a parallel connection or a call. Write that out',
};

/** Mathematica's x // f, unless f only rewrites x. */
function isPostfixCall(rest: string, code: string): boolean {
  if (/^(?:(?:Full)?Simplify|N|Apart|Together|Expand|Factor|Cancel)\s*;?$/.test(rest)) return false;
  const isName = /^[A-Z]\w+\s*(?:;?$|\/\/)/.test(rest);
  return (
    /&\)?\s*;?$/.test(rest) ||
    /^(?:Re|Im|Abs|Arg|Conjugate|Minus|Numerator|Denominator)\s*(?:;?$|\/\/)/.test(rest) ||
    (isName && /\b[A-Z]\w+\[/.test(code))
  );
}

/** Refuses a comment that could be the rest of the formula, as in n // 2, k % 2, R1 // R2 and 5%. */
export function checkComments({ code, doubtful }: Commented, names: Names): void {
  for (const { at, text } of doubtful) {
    const sign = text[0] === '%' ? '%' : '//';
    const rest = text.slice(sign.length).trim();
    const words = rest.match(/(?<![\d.])\p{L}[\p{L}\d_]*/gu) ?? [];
    const isUnit = sign === '%' ? words.some((word) => names.variables.includes(word)) : /^(1\/)?s$/.test(rest);
    const isOperand =
      /^[\p{L}\d(.][\p{L}\d\s_.,;+\-*/^()%]*$/u.test(rest) &&
      words.every((word) => names.find(word) ?? functionSpelled(word));
    const isPostfix = sign === '//' && isPostfixCall(rest, code);
    const isPercentage = sign === '%' && /\d/.test(code[at - 1]) && !/^\p{L}/u.test(rest);
    if (!isPercentage && !isPostfix && (isUnit || !isOperand)) continue;
    const message = `${sign} starts a comment, but here it could also be ${ADVICE[sign]}, or put a ; before the comment.`;
    throw new InversionError('syntax', message, at + 1);
  }
}
