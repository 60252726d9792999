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
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Formula[]; readonly column?: number }
  | UnfoldedAway;

/** What `unfold` removes, so that all that comes after it sees numbers and functions alone. */
export type UnfoldedAway =
  | Definitions
  /** A name that the text defines, or that a function or a sum binds. */
  | { readonly kind: 'local'; readonly name: string; readonly column?: number }
  /** Makes or takes lists and matrices. unfold/operations.ts has the names. */
  | { readonly kind: 'operation'; readonly name: string; readonly args: readonly Formula[]; readonly column?: number };

export interface Definition {
  readonly name: string;
  /** The arguments, if it is a function. */
  readonly formals?: readonly string[];
  readonly value: Formula;
}

/** A formula with the definitions that it uses. It stands at the root of any tree that holds a local or an operation. */
export interface Definitions {
  readonly kind: 'definitions';
  readonly definitions: readonly Definition[];
  readonly result: Formula;
  /** The variable, where the text names it. */
  readonly variable?: string;
  /** Signs that the text is in a language that counts from 0, in Python, or in one whose * works element by element. */
  readonly dialect?: { readonly countsFromZero: boolean; readonly isPython: boolean; readonly hasArrays: boolean };
}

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
    case 'local':
      return [];
    case 'sum':
      return formula.terms;
    case 'product':
      return formula.factors;
    case 'power':
      return [formula.base, formula.exponent];
    case 'call':
    case 'operation':
      return formula.args;
    case 'definitions':
      return [...formula.definitions.map(({ value }) => value), formula.result];
    default:
      return [formula.operand];
  }
}

/** Every node of a formula, with a shared part once. */
export function nodesOf(formula: Formula): Formula[] {
  const nodes = new Set([formula]);
  for (const node of nodes) for (const child of childrenOf(node)) nodes.add(child);
  return [...nodes];
}

export const mentions = (formula: Formula, kind: 'symbol' | 'local', name?: string): boolean =>
  nodesOf(formula).some((node) => node.kind === kind && (name === undefined || node.name === name));

/** The names and the lists that they run through, from the arguments of the operation `each`. */
export const bindingsIn = ([, ...rest]: readonly Formula[]): Formula[][] =>
  [0, 1].map((side) => rest.filter((_, k) => k % 2 === side));
