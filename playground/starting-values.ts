/** Values for the parameters that the user has not set, of the kind that the formula needs. */
import { InversionError } from '../src/errors';
import { freeSymbols } from '../src/formula/lower';
import { childrenOf, type Formula } from '../src/formula/tree';
import { readTransform } from '../src/input';
import { isListText } from '../src/parameters';

export type ParameterKind = 'number' | 'whole' | 'list' | 'matrix';

/** Tuned: a whole number starts here and so does a list's length, so that a sum up to n fits its lists. */
const FIRST_COUNT = 3;
/** Tuned: the longest list that is tried while the user types. */
const LONGEST_TRIED = 24;

/** The operations whose arguments are whole numbers. */
const OF_WHOLE_NUMBERS = ['indices', 'range', 'eye', 'zeros', 'ones'];
/** The operations whose first argument is a list. */
const OF_A_LIST = ['length', 'diag', 'polyval', 'poly2sym'];

/** What the formula's use of a name shows it to be. A name that is left out is a number. */
export function parameterKinds(formula: Formula, values: Readonly<Record<string, string>>): Map<string, ParameterKind> {
  const kinds = new Map<string, ParameterKind>();
  const mark = (names: readonly Formula[], kind: ParameterKind): void => {
    for (const x of names) if (x.kind === 'symbol' && (kind !== 'whole' || !kinds.has(x.name))) kinds.set(x.name, kind);
  };
  const holdsList = (x: Formula): boolean =>
    x.kind === 'symbol'
      ? isListText(values[x.name])
      : x.kind === 'local' || (x.kind === 'operation' && !x.name.startsWith('.')) || childrenOf(x).some(holdsList);
  const visit = (node: Formula): void => {
    childrenOf(node).forEach(visit);
    if (node.kind !== 'operation') return;
    const [first, ...rest] = node.args;
    if (OF_WHOLE_NUMBERS.includes(node.name)) mark(node.args.flatMap(freeSymbols), 'whole');
    if (OF_A_LIST.includes(node.name)) mark([first], 'list');
    if (node.name === 'each') mark(rest, 'list');
    if (['sum', 'prod'].includes(node.name) && !holdsList(first)) mark(freeSymbols(first), 'list');
    if (['[]', '()'].includes(node.name)) {
      mark([first], rest.length > 1 ? 'matrix' : 'list');
      mark(rest, 'whole');
    }
  };
  visit(formula);
  return kinds;
}

function valueOfKind(kind: ParameterKind | undefined, length: number): string {
  const counting = Array.from({ length }, (_, k) => k + 1);
  if (kind === 'list') return `[${counting.join(', ')}]`;
  if (kind === 'matrix') return `[${counting.map((i) => counting.map((j) => Math.min(i, j)).join(' ')).join('; ')}]`;
  return kind === 'whole' ? String(FIRST_COUNT) : '1';
}

/** Values for the names `unset`, with lists just long enough for the indices in the text. */
export function startingValues(
  text: string,
  given: Readonly<Record<string, string>>,
  unset: readonly string[],
  kinds: ReadonlyMap<string, ParameterKind>,
): Record<string, string> {
  const withLength = (length: number): Record<string, string> =>
    Object.fromEntries(unset.map((name) => [name, valueOfKind(kinds.get(name), length)]));
  const hasLists = Object.values(withLength(FIRST_COUNT)).some(isListText);
  for (let length = FIRST_COUNT; hasLists && length <= LONGEST_TRIED; length++) {
    try {
      readTransform(text, { parameters: { ...given, ...withLength(length) } });
      return withLength(length);
    } catch (error) {
      // Only a fault in an index or a shape can depend on the length.
      if (!(error instanceof InversionError) || error.code !== 'argument') break;
    }
  }
  return withLength(FIRST_COUNT);
}
