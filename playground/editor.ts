/** The field in which the formula is typed: its height, and the place of a fault. */
import { excerptAt } from '../src/cli/output/excerpt';
import { byId, element } from './dom';
import type { Refusal } from './worker';

const editor = (): HTMLTextAreaElement => byId<HTMLTextAreaElement>('formula');

/** Makes the field as high as its text, up to the style sheet's limit. */
export function fitEditor(): void {
  const field = editor();
  // The text's height can be measured only in a field that is too low, which moves what is scrolled.
  const [inField, inPage] = [field.scrollTop, scrollY];
  field.style.height = '';
  const borders = field.offsetHeight - field.clientHeight;
  field.style.height = `${field.scrollHeight + borders}px`;
  field.scrollTop = inField;
  scrollTo(scrollX, inPage);
}

function moveCaretTo(offset: number): void {
  // A browser scrolls to the caret when the field takes the focus.
  editor().setSelectionRange(offset, offset);
  editor().focus();
}

/** Shows a refusal with its place in the formula marked, or clears it. */
export function showFault(formula: string, refusal?: Refusal): void {
  editor().ariaInvalid = String(refusal !== undefined);
  byId('fault').replaceChildren(refusal?.message ?? '');
  const excerpt = refusal && excerptAt(formula, refusal);
  if (excerpt === undefined) return;
  const { line, column, offset, before } = excerpt;
  const [marked = ' ', ...after] = excerpt.after;
  byId('fault').prepend(element('code', {}, before, element('mark', {}, marked), after.join('')));
  const place = `${line === undefined ? '' : `line ${line}, `}column ${column}`;
  byId('fault').append(element('button', { type: 'button', onclick: () => moveCaretTo(offset) }, `Go to ${place}`));
}
