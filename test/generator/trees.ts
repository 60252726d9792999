/** Building formula trees from text templates, with just enough tidying that they read as a person's would. */
import { parse } from '../../src/formula/parse';
import { mapChildren, negate, plus, times, whole } from '../../src/formula/syntax/nodes';
import { childrenOf, type Formula } from '../../src/formula/tree';
import { memoize } from '../../src/numbers/memoize';
import * as Q from '../../src/numbers/rational';

export const number = (value: Q.Rational): Formula =>
  value.n < 0n ? negate(number(Q.neg(value))) : { kind: 'number', value };

/** The value of a literal, with its sign. */
export function literal(formula: Formula): Q.Rational | undefined {
  if (formula.kind === 'number') return formula.value;
  return formula.kind === 'negate' && formula.operand.kind === 'number' ? Q.neg(formula.operand.value) : undefined;
}

export const mentions = (formula: Formula, name: string): boolean =>
  formula.kind === 'symbol' ? formula.name === name : childrenOf(formula).some((child) => mentions(child, name));

/** The literals among `parts` combined, and the other parts. */
function gather(parts: readonly Formula[], combine: typeof Q.add, start: Q.Rational): [Q.Rational, Formula[]] {
  const constant = parts.reduce((total, part) => combine(total, literal(part) ?? start), start);
  return [constant, parts.filter((part) => !literal(part))];
}

export function sumOf(terms: readonly Formula[]): Formula {
  const [constant, rest] = gather(
    terms.flatMap((term) => (term.kind === 'sum' ? term.terms : [term])),
    Q.add,
    Q.ZERO,
  );
  if (constant.n > 0n && rest[0]?.kind === 'negate') rest.unshift(number(constant));
  else if (constant.n !== 0n || rest.length === 0) rest.push(number(constant));
  return rest.length === 1 ? rest[0] : plus(...rest);
}

function factorsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === 'negate') return [whole(-1), ...factorsOf(formula.operand)];
  return formula.kind === 'product' ? formula.factors.flatMap(factorsOf) : [formula];
}

export function productOf(factors: readonly Formula[]): Formula {
  const [constant, rest] = gather(factors.flatMap(factorsOf), Q.mul, Q.ONE);
  if (constant.n === 0n || rest.length === 0) return number(constant);
  const size = constant.n < 0n ? Q.neg(constant) : constant;
  if (!Q.equals(size, Q.ONE)) rest.unshift(number(size));
  const product = rest.length === 1 ? rest[0] : times(...rest);
  return constant.n < 0n ? negate(product) : product;
}

/** Works out exact arithmetic on literals and drops zeros and ones, in a node whose children are tidy. */
function tidy(formula: Formula): Formula {
  if (formula.kind === 'sum') return sumOf(formula.terms);
  if (formula.kind === 'product' || formula.kind === 'negate') return productOf([formula]);
  const [first, second] = childrenOf(formula).map(literal);
  if (formula.kind === 'reciprocal' && first) return number(Q.inv(first));
  if (formula.kind !== 'power' || second?.d !== 1n) return formula;
  if (first) return number(Q.pow(first, second.n));
  return second.n === 0n ? whole(1) : second.n === 1n ? formula.base : formula;
}

/** A formula with values in place of some of its symbols. */
export function substitute(formula: Formula, values: Readonly<Record<string, Formula>>): Formula {
  if (formula.kind === 'symbol') return values[formula.name] ?? formula;
  return tidy(mapChildren(formula, (child) => substitute(child, values)));
}

/** The functions are those that only originals use; oracle.ts defines them. */
const VOCABULARY = {
  functions: ['step', 'floor', 'parity', 'series'],
  parameters: [...'abcdknpvwxy'],
  variables: ['s', 't'],
};

const parsed = memoize(1000, (template: string) => parse(template, VOCABULARY));

/** The formula that a template spells, with values in place of its one-letter names. */
export const fill = (template: string, values: Readonly<Record<string, Formula>>): Formula =>
  substitute(parsed(template), values);
