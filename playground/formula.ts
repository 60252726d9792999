/** The formula's part of the page: its typeset form, its faults, and a slider for each parameter. */
import katex from 'katex';
import { freeSymbols } from '../src/formula/lower';
import { parse } from '../src/formula/parse';
import { toTex } from '../src/formula/print';
import { GREEK } from '../src/formula/syntax/names';
import { symbol } from '../src/formula/syntax/nodes';
import { byId, element } from './dom';
import type { State } from './state';
import type { Refusal } from './worker';

/** In order of preference. */
const USUAL_VARIABLES = ['s', 'p', 'S', 'z'];

/** The value of a parameter that the user has not set. */
const UNSET = '1';

function typeset(tex: string, target: HTMLElement, displayMode: boolean): void {
  katex.render(tex, target, { displayMode, throwOnError: false, strict: false });
}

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

/** Shows a refusal with its place in the formula marked, or clears it. */
export function showFault(formula: string, refusal?: Refusal): void {
  byId('formula').ariaInvalid = String(refusal !== undefined);
  byId('fault').replaceChildren(refusal?.message ?? '');
  if (refusal?.column === undefined) return;
  const [marked = ' ', ...after] = formula.slice(refusal.column - 1);
  byId('fault').prepend(
    element('code', {}, formula.slice(0, refusal.column - 1), element('mark', {}, marked), after.join('')),
  );
}

/** Gives the slider a round range that holds the value. */
function fitRange(range: HTMLInputElement, value: number): void {
  // A damping ratio or an order of 0.2 is mostly wanted on both sides of 1.
  const size = Math.abs(value) >= 0.1 || value === 0 ? Math.max(Math.abs(value), 1) : Math.abs(value);
  const decade = 10 ** Math.floor(Math.log10(size));
  const end = decade * ([2, 5, 10].find((k) => k * decade > size) ?? 20);
  const written = (x: number): string => String(Number(x.toPrecision(3)));
  Object.assign(range, { min: written(value < 0 ? -end : 0), max: written(end), step: written(end / 200) });
  range.value = String(value);
}

function slider(name: string, state: State, onChange: () => void): HTMLElement {
  const label = element('span', { ariaHidden: 'true' });
  const range = element('input', { type: 'range', ariaLabel: `${name}, slider` });
  const field = element('input', { size: 6, value: state.parameters[name], ariaLabel: name, autocapitalize: 'off' });
  const follow = (): void => {
    if (Number.isFinite(Number(field.value))) fitRange(range, Number(field.value));
  };
  const store = (): void => {
    state.parameters = { ...state.parameters, [name]: field.value };
    onChange();
  };
  range.addEventListener('input', () => (field.value = range.value));
  field.addEventListener('input', follow);
  typeset(toTex(symbol(name)), label, false);
  follow();
  return element('div', { className: 'slider', oninput: store }, label, range, field);
}

export function showSliders(state: State, onChange: () => void): void {
  byId('sliders').replaceChildren(...Object.keys(state.parameters).map((name) => slider(name, state, onChange)));
}
