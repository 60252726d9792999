/** The tree that a name stands for where the parser finds it. */
import { InversionError } from '../../errors';
import { childrenOf, type Formula } from '../tree';
import { buildCall } from './calls';
import { isDeclared, type Parser } from './cursor';
import { constantSpelled, declaredName, variablesOf } from './names';
import { call, imaginaryUnit, symbol, whole } from './nodes';
import type { Token } from './tokenize';

export function callOf(parser: Parser, { text, column }: Token, args: Formula[], mathematica = false): Formula {
  const formula = buildCall({ name: text, column, mathematica, variables: variablesOf(parser.vocabulary) }, args);
  if (formula.kind === 'call' && formula.args === args) return formula;
  for (const pending = [formula]; pending.length > 0; parser.room--) {
    if (parser.room < 0)
      throw new InversionError('limit', `The formula is too large once ${text} is written out.`, column);
    for (const child of childrenOf(pending.pop() as Formula)) pending.push(child);
  }
  return formula;
}

export function symbolOf(parser: Parser, { text, column, qualified }: Token, looksCalled: boolean): Formula {
  const declared = qualified ? undefined : declaredName(text, parser.vocabulary);
  const constant = declared ? undefined : (constantSpelled(text) ?? (qualified ? text : undefined));
  // A lone E is more often a voltage or a modulus that was given no value.
  const isLoneE = text === 'E' && !qualified && !(parser.hasPowerOfE ??= hasPowerOfE(parser.tokens));
  if (constant === 'i') return imaginaryUnit(isDeclared(parser, 'i'));
  if (constant === 'e' && !isLoneE) return isDeclared(parser, 'e') ? call('exp', whole(1)) : symbol('e');
  const name = declared ?? (isLoneE ? text : (constant ?? text));
  return looksCalled ? { kind: 'symbol', name, column, looksCalled } : { kind: 'symbol', name, column };
}

const hasPowerOfE = (tokens: readonly Token[]): boolean =>
  tokens.some((token, k) => token.text === 'E' && tokens[k + 1].kind === '^');
