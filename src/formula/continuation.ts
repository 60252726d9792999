/** The special functions at z·e^(iπm), in terms of their values at z. Formulas are the DLMF's. */
import { I, add, mul, number, product, sub, sum } from './algebra';
import type { Expression } from './expression';
import { PI, cos, exp } from './functions/elementary';

/** The value at z of the function with this name, at the same orders. */
type Named = (name: string) => Expression;
type Rule = (m: number, at: Named, order: Expression) => Expression;

/** e^(iπ·k·order). */
const phase = (k: number, order: Expression): Expression => exp(product([number(k), PI, I, order]));

/** sin(mπ·order)/sin(π·order), as a sum that also holds at integer orders. */
function sineRatio(m: number, order: Expression): Expression {
  const count = Math.abs(m);
  return mul(number(Math.sign(m)), sum(Array.from({ length: count }, (_, j) => phase(count - 1 - 2 * j, order))));
}

const RULES: Readonly<Record<string, Rule>> = {
  erfc: (_, at) => sub(number(2), at('erfc')), // 7.4.2
  expint: (m, at) =>
    sub(at(m % 2 === 0 ? 'expint' : 'expint, half a turn on'), product([number(2 * Math.floor(m / 2)), PI, I])), // 6.4.2
  besseli: (m, at, order) => mul(phase(m, order), at('besseli')), // 10.34.1
  besselj: (m, at, order) => mul(phase(m, order), at('besselj')), // 10.11.1
  besselk: (m, at, order) =>
    sub(mul(phase(-m, order), at('besselk')), product([PI, I, sineRatio(m, order), at('besseli')])), // 10.34.2
  bessely: (m, at, order) =>
    add(
      mul(phase(-m, order), at('bessely')),
      product([number(2), I, sineRatio(m, order), cos(mul(PI, order)), at('besselj')]),
    ), // 10.11.2
};

/**
 * The function `name` after `halfTurns` of its argument, which are 0 or 1 for one without a branch point. Where there is
 * no rule, it counts as another function.
 */
export function continued(name: string, orders: readonly Expression[], halfTurns: number, at: Named): Expression {
  if (halfTurns === 0) return at(name);
  return RULES[name]?.(halfTurns, at, orders[0]) ?? at(`${name} after ${halfTurns} half turns`);
}
