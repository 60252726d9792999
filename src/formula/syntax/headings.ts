/** What may stand before a formula, or in place of one, in the languages that people paste from. */

const WORD = String.raw`(?:\\\[[A-Za-z]+\]|\\?[\p{L}_][\p{L}\p{M}\p{N}]{0,40})`;
export const ACCENTS = 'hat|widehat|tilde|widetilde|bar|overline|check|breve';
const STEM = String.raw`(?:\\(?:${ACCENTS})(?:\{${WORD}(?:_\w)?\}| ${WORD})|${WORD})`;
/** A name in any notation: q, ω₀, \omega_{n}, \hat{u}, \[Alpha]. */
export const NAME = String.raw`${STEM}(?:_\{\w+\}|_[\p{L}\p{N}_]{0,40})?`;
const DEFAULT = String.raw`(?:\s?=[^,:()[\]=\n]{1,40})?`;
const listOf = (formal: string): string => String.raw`(?<formals>(?:${formal}(?:\s*,\s*${formal}){0,40})?)`;
/** Formal arguments, each perhaps with a Mathematica pattern, a type or a default value. */
const FORMALS = listOf(String.raw`${NAME}(?:\?\w+)?(?:\s?:\s?[\w.]+)?${DEFAULT}`);
const BRACKETED = String.raw`(?:\\left)?[([]\s*${FORMALS}\s*(?:\\right)?[)\]]`;
const ARROW = '(?:=>|->|→|↦)';

const sticky = (source: string): RegExp => new RegExp(source, 'duy');

/** q =, const q =, F(s) =, F[s_] :=, and Maxima's q: and F(s) :=. */
export const ASSIGNMENT = sticky(
  String.raw`(?:export )?(?:(?:const|let|var) )?(?<name>${NAME})?[ \t]*(?:${BRACKETED})?\s{0,9}(?<sign>:?=(?![=>])|(?<=[^\s)\]] ?):)`,
);

/** lambda s:, @(s), (s) => and s ->. */
export const LAMBDAS = [
  String.raw`lambda ${listOf(NAME + DEFAULT)} ?:`,
  String.raw`@ ?${BRACKETED}`,
  String.raw`(?:${NAME} ?)?${BRACKETED}\s{0,9}${ARROW}`,
  String.raw`(?<formals>${NAME})\s{0,9}${ARROW}`,
].map(sticky);

/** The first line of a function whose body is statements, by how that body ends. */
export const FUNCTION_HEADS = {
  return: sticky(String.raw`def (?<name>${NAME}) ?${BRACKETED}\s*(?:->[\w. ]+)?:`),
  brace: sticky(String.raw`(?:export (?:default )?)?function ?(?<name>${NAME})? ?${BRACKETED}\s*(?::[\w ]+)?\{`),
  end: sticky(String.raw`function +\[? ?(?<output>${NAME}) ?\]? *= *(?<name>${NAME}) ?${BRACKETED}`),
};

const OF_VARIABLE = String.raw`${NAME}\(\p{L}\)`;

/** A left side that only says what the formula is: \mathcal{L}\{f\}(s) =, Y(s)/U(s) =. */
export const LABEL = sticky(
  String.raw`(?:(?:\\(?:mathcal|mathscr) ?(?:\{L\}|L)|ℒ)(?:\\left)?(?:\\\{|[[{])[^=;\n]{1,40}?(?:\\\}|[\]}])(?:\(\p{L}\))?|${OF_VARIABLE} ?/ ?${OF_VARIABLE}|\\d?frac\{${OF_VARIABLE}\}\{${OF_VARIABLE}\})\s*=`,
);

/** Statements that set a language up, and say nothing of the formula. */
export const PREAMBLE = sticky(
  String.raw`(?:import |from [\w.]+ import |syms |global |format (?:long|short|compact)|Clear(?:All)?\[|pkg load |(?:clear(?: all)?|clc|close all)(?=\s*[;,\n])|(?:\w+\.)+dps\s*=|[\w, ]+=\s*(?:\w+\.)*(?:symbols|Symbol)\(|(?<variable>\w+)\s*=\s*(?:\w+\.)*(?:tf|zpk|sym)\(['"]\k<variable>['"]\))`,
);

/** Keywords of what the language lacks. */
export const CONTROL_FLOW = sticky(String.raw`(?:for|while|if|switch)\b(?=[ (].*(?:[=:<>]|\bin\b))`);

/** A call of another system's inverse transform round the whole formula, with the names that may follow the formula. */
export const INVERSE_CALL = new RegExp(
  String.raw`^(?:\w+\.)*(?:ilaplace|InverseLaplaceTransform|inverse_laplace_transform|invlaplace|invertlaplace|ilt)\s*[([](?<formula>[^]*?)(?:,\s*(?<second>${NAME}|[\d.]+))?(?:\s*,\s*(?<third>${NAME}|[\d.]+))?\s*[)\]]$`,
  'du',
);
export const INVERSE_IN_TEX = new RegExp(
  String.raw`^(?:\\(?:mathcal|mathscr) ?(?:\{L\}|L)|ℒ)(?:\^\{-1\}|⁻¹)\s*(?:\\left)?(?:\\\{|[[{(])(?<formula>[^]*?)(?:\\right)?(?:\\\}|[\]})])$`,
  'du',
);

/** A call that shows or plots its argument. */
export const SHOWING =
  /^(?:\w+\.)*((?:step|impulse)(?:_response)?(?=\(\s*\w+\s*[,)])|bode|lsim|plot|pretty|print|pprint|disp)\(/;
