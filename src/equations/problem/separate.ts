/** Splits a formula into products of a factor in space and a factor in time, as far as its form allows. */
import { toText } from '../../formula/print';
import { call, negate, plus, times, whole } from '../../formula/syntax/nodes';
import type { Formula } from '../../formula/tree';
import { hasSpace, hasTime } from './real';

/** space·time. Where the formula does not separate, as sin(x·t) does not, `time` mentions space as well. */
export interface SeparatedProduct {
  readonly space: Formula;
  readonly time: Formula;
}

const ONE = whole(1);

/** Tuned: multiplying sums out into more products than this costs more than treating them as inseparable. */
const MOST_PRODUCTS = 64;

const joined = (a: Formula, b: Formula): Formula => (a === ONE ? b : b === ONE ? a : times(a, b));

function multiplyOut(factors: readonly Formula[]): SeparatedProduct[] {
  let products: SeparatedProduct[] = [{ space: ONE, time: ONE }];
  for (const factor of factors) {
    let parts = split(factor);
    // The terms of (1 − exp(−x·t))/t are not integrable one by one.
    const keepWhole = parts.some(({ time }) => hasSpace(time)) || parts.length * products.length > MOST_PRODUCTS;
    if (parts.length > 1 && keepWhole) parts = [{ space: ONE, time: factor }];
    products = products.flatMap((a) =>
      parts.map((b) => ({ space: joined(a.space, b.space), time: joined(a.time, b.time) })),
    );
  }
  return products;
}

/** The addition theorems: f(a + b) as the names of the functions of a and of b in each product, and its sign. */
const ADDITION_THEOREMS = new Map<string, readonly (readonly [string, string, number])[]>([
  ['exp', [['exp', 'exp', 1]]],
  [
    'sin',
    [
      ['sin', 'cos', 1],
      ['cos', 'sin', 1],
    ],
  ],
  [
    'cos',
    [
      ['cos', 'cos', 1],
      ['sin', 'sin', -1],
    ],
  ],
]);

/** Splits f(a(x) + b(t)), such as a travelling wave. */
function splitCall(name: string, argument: Formula): SeparatedProduct[] | undefined {
  const theorem = ADDITION_THEOREMS.get(name);
  const parts = theorem && hasSpace(argument) ? split(argument) : [];
  const [still, moving] = [parts.filter(({ time }) => time === ONE), parts.filter(({ time }) => time !== ONE)];
  const [a, b] = [still, moving].map((terms) => plus(...terms.map(({ space, time }) => joined(space, time))));
  if (!theorem || still.length === 0 || hasSpace(b)) return undefined;
  return theorem.map(([first, second, sign]) => ({ space: times(whole(sign), call(first, a)), time: call(second, b) }));
}

function split(formula: Formula): SeparatedProduct[] {
  if (!hasTime(formula)) return [{ space: formula, time: ONE }];
  if (formula.kind === 'negate') {
    return split(formula.operand).map(({ space, time }) => ({ space: negate(space), time }));
  }
  if (formula.kind === 'product') return multiplyOut(formula.factors);
  if (formula.kind === 'sum' && hasSpace(formula)) return formula.terms.flatMap(split);
  return (formula.kind === 'call' && splitCall(formula.name, formula.args[0])) || [{ space: ONE, time: formula }];
}

/** Products that add up to the formula, no two with the same factor in time. */
export function separate(formula: Formula): SeparatedProduct[] {
  const byTime = new Map<string, { spaces: Formula[]; time: Formula }>();
  for (const { space, time } of split(formula)) {
    const key = toText(time);
    if (!byTime.get(key)?.spaces.push(space)) byTime.set(key, { spaces: [space], time });
  }
  return [...byTime.values()].map(({ spaces, time }) => ({
    space: spaces.length > 1 ? plus(...spaces) : spaces[0],
    time,
  }));
}
