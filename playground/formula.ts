/** The formula's part of the page: its parameters and its typeset form. */
import { freeSymbols } from '../src/formula/lower';
import { parse } from '../src/formula/parse';
import { toTex } from '../src/formula/print';
import { GREEK } from '../src/formula/syntax/names';
import { symbol } from '../src/formula/syntax/nodes';
import { byId, typeset } from './dom';
import type { State } from './state';

/** In order of preference. */
const USUAL_VARIABLES = ['s', 'p', 'S', 'z'];

/** The value of a parameter that the user has not set. */
const UNSET = '1';

/** Names appear as they are typed. Unless they are forgotten again, Exp is a parameter by the time of Exp[. */
export function forgetUnsetParameters(state: State): void {
  state.parameters = Object.fromEntries(Object.entries(state.parameters).filter(([, value]) => value !== UNSET));
}

/** Typesets the formula, and makes the state's parameters those that it uses. Throws the parser's refusal. */
export function readFormula(state: State): void {
  const formula = parse(state.formula, { parameters: Object.keys(state.parameters) });
  // sqr(s) is a misspelt function, where a(s+1) is a product.
  const symbols = freeSymbols(formula).filter(
    ({ name, looksCalled }) => !looksCalled || name.length < 3 || GREEK.includes(name),
  );
  const names = [...new Set(symbols.map(({ name }) => name))];
  const unset = names.filter((name) => !Object.hasOwn(state.parameters, name));
  const variable = USUAL_VARIABLES.find((name) => names.includes(name)) ?? (unset.length === 1 ? unset[0] : 's');
  const valueOf = (name: string): string => (unset.includes(name) ? UNSET : state.parameters[name]);
  state.parameters = Object.fromEntries(names.filter((name) => name !== variable).map((name) => [name, valueOf(name)]));
  typeset(`F(${toTex(symbol(variable))}) = ${toTex(formula)}`, byId('typeset'), true);
}
