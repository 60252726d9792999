/** A field for each parameter, with a slider unless its value is a list. */
import { toTex } from '../src/formula/print';
import { symbol } from '../src/formula/syntax/nodes';
import { isListText } from '../src/parameters';
import { byId, element, typeset } from './dom';
import type { ParameterKind } from './starting-values';
import type { State } from './state';

/** Gives the slider a round range that holds the value. */
function fitRange(range: HTMLInputElement, value: number, isWhole: boolean): void {
  // A damping ratio or an order of 0.2 is mostly wanted on both sides of 1.
  const size = Math.abs(value) >= 0.1 || value === 0 ? Math.max(Math.abs(value), 1) : Math.abs(value);
  const decade = 10 ** Math.floor(Math.log10(size));
  const end = decade * ([2, 5, 10].find((k) => k * decade > size) ?? 20);
  const written = (x: number): string => String(Number(x.toPrecision(3)));
  Object.assign(range, {
    min: written(value < 0 ? -end : 0),
    max: written(end),
    step: isWhole ? '1' : written(end / 200),
  });
  range.value = String(value);
}

function slider(name: string, isWhole: boolean, state: State, onChange: () => void): HTMLElement {
  const label = element('span', { ariaHidden: 'true' });
  const range = element('input', { type: 'range', ariaLabel: `${name}, slider` });
  const field = element('input', {
    size: 6,
    value: state.parameters[name],
    ariaLabel: name,
    autocapitalize: 'off',
    spellcheck: false,
  });
  const follow = (): void => {
    range.hidden = isListText(field.value);
    if (Number.isFinite(Number(field.value))) fitRange(range, Number(field.value), isWhole);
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

export function showSliders(state: State, kinds: ReadonlyMap<string, ParameterKind>, onChange: () => void): void {
  byId('sliders').replaceChildren(
    ...Object.keys(state.parameters).map((name) => slider(name, kinds.get(name) === 'whole', state, onChange)),
  );
}
