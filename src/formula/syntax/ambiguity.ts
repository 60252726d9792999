/**
 * Products written without a sign. 2s and s(s+1) are clear, but people and systems disagree on 1/2s, e^-2s and √2s.
 * Those are refused with both readings spelled out, since either guess would give some users a wrong number.
 */
import { InversionError } from '../../errors';
import type { Formula } from '../tree';
import type { Token } from './tokenize';

/** A factor as it was written. */
export interface WrittenFactor {
  readonly formula: Formula;
  readonly first: Token;
  /** The column where it ends, exclusive. */
  readonly end: number;
  /** The start of an exponent or a radicand that no bracket closes, and that so might run on. */
  readonly openEnd?: Token;
}

const isE = (formula: Formula): boolean => formula.kind === 'symbol' && /^[eE]$/.test(formula.name);

function isExponential(formula: Formula): boolean {
  return formula.kind === 'call' ? formula.name === 'exp' : formula.kind === 'power' && isE(formula.base);
}

/** s^2(s+1) and s^2x are everyday products, but in e^2s, 10^3s, s^-2a and √2s the second factor may belong inside. */
function mayRunOn({ formula, openEnd }: WrittenFactor, next: WrittenFactor): boolean {
  if (openEnd === undefined || next.first.gap !== '' || next.first.kind === '√') return false;
  if (formula.kind === 'negate') return mayRunOn({ ...next, formula: formula.operand, openEnd }, next);
  if (formula.kind !== 'power' || isE(formula.base)) return true;
  if (next.first.kind !== 'name' || next.formula.kind === 'call' || isExponential(next.formula)) return false;
  return formula.base.kind === 'number' || openEnd.kind !== 'number';
}

/** With a space, 1/2 x, 1/s exp(-s) and 1/s Log[s] are read from left to right, as Mathematica writes them. */
function mayJoinDivisor(text: string, divisor: WrittenFactor, next: WrittenFactor): boolean {
  if (next.first.gap === '') return true;
  const mathematica = text[next.first.column - 1 + next.first.text.length] === '[';
  return !(divisor.formula.kind === 'number' || isExponential(next.formula) || mathematica);
}

/** Refuses a signless product unless it has one reading. `divides` says that its first factor is a divisor. */
export function checkJuxtaposition(text: string, last: WrittenFactor, divides: boolean, next: WrittenFactor): void {
  const excerpt = (from: number, to: number): string => {
    const written = text.slice(from - 1, to - 1).trim();
    return written.length > 40 ? `${written.slice(0, 18)}…${written.slice(-18)}` : written;
  };
  const refuse = (message: string): never => {
    throw new InversionError('syntax', message, next.first.column);
  };
  const left = (): string => excerpt(last.first.column, last.end);
  const right = (): string => excerpt(next.first.column, next.end);
  if (next.first.kind === 'number')
    refuse(`A sign is missing before ${next.first.text}: write * for a product, ^ for a power.`);
  if (next.first.gap === 'line')
    refuse('A sign is missing between two lines: write * for a product, / for a fraction.');
  if (last.openEnd && mayRunOn(last, next)) {
    const [head, tail] = [excerpt(last.first.column, last.openEnd.column), excerpt(last.openEnd.column, last.end)];
    refuse(`${left()}${right()} has two readings. Write ${head}(${tail}*${right()}) or ${head}(${tail})*${right()}.`);
  }
  if (divides && mayJoinDivisor(text, last, next)) refuse(ambiguousDivisor(left(), right()));
}

export const ambiguousDivisor = (divisor: string, next: string): string =>
  `It is unclear whether ${next} is part of the divisor. Write …/(${divisor}*${next}) or …/${divisor}*${next}.`;
