import type { Rational } from '../numbers/rational';

/**
 * A formula as it was written: what the parser, the hosts' plugins and traced callbacks all produce.
 * a − b is a sum with a negated term, and a/b a product with a reciprocal factor.
 * Function names and the constants pi, e, i and EulerGamma have their canonical spelling.
 */
export type Formula =
  | { readonly kind: 'number'; readonly value: Rational }
  | SymbolNode
  | { readonly kind: 'sum'; readonly terms: readonly Formula[] }
  | { readonly kind: 'product'; readonly factors: readonly Formula[] }
  | { readonly kind: 'negate' | 'reciprocal'; readonly operand: Formula }
  | { readonly kind: 'power'; readonly base: Formula; readonly exponent: Formula }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Formula[]; readonly column?: number };

export interface SymbolNode {
  readonly kind: 'symbol';
  readonly name: string;
  readonly column?: number;
  /** A bracket follows at once, as in s(s+1): if the name has no value, it was meant as a function. */
  readonly looksCalled?: boolean;
}

/** The formulas directly inside a formula. */
export function childrenOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case 'number':
    case 'symbol':
      return [];
    case 'sum':
      return formula.terms;
    case 'product':
      return formula.factors;
    case 'power':
      return [formula.base, formula.exponent];
    case 'call':
      return formula.args;
    default:
      return [formula.operand];
  }
}
