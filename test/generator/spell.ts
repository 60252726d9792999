/** Other ways to write a transform. Each keeps its values at large real s, which is all that a formula means. */
import { integerValue, mapChildren, whole } from '../../src/formula/syntax/nodes';
import type { Formula } from '../../src/formula/tree';
import { isPositive, polynomialOf, writtenOut } from './polynomial';
import { type Random, typed } from './random';
import { fill, mentions, number, productOf, substitute, sumOf } from './trees';

type Spelling = (formula: Formula, random: Random) => Formula;

/** Applies a rewrite to every node, from the leaves up; the rewrite returns undefined to leave a node alone. */
function everywhere(rewrite: (node: Formula) => Formula | undefined): (formula: Formula) => Formula {
  const walk = (formula: Formula): Formula => {
    const node = mapChildren(formula, walk);
    return (mentions(node, 's') && rewrite(node)) || node;
  };
  return (formula) => substitute(walk(formula), {});
}

/** Rewrites calls by templates in their argument x. */
const byIdentities = (templates: Readonly<Record<string, string>>): Spelling =>
  everywhere((node) =>
    node.kind === 'call' && node.name in templates ? fill(templates[node.name], { x: node.args[0] }) : undefined,
  );

/** A formula as a numerator and a denominator, over a common denominator that is not reduced. */
function fractionOf(formula: Formula): [Formula, Formula] {
  if (formula.kind === 'reciprocal') return fractionOf(formula.operand).reverse() as [Formula, Formula];
  if (formula.kind === 'negate') return fractionOf({ kind: 'product', factors: [whole(-1), formula.operand] });
  if (formula.kind === 'product') {
    const parts = formula.factors.map(fractionOf);
    return [productOf(parts.map(([above]) => above)), productOf(parts.map(([, below]) => below))];
  }
  if (formula.kind === 'sum') {
    return formula.terms
      .map(fractionOf)
      .reduce(([a, b], [c, d]) => [fill('a*d+c*b', { a, b, c, d }), productOf([b, d])]);
  }
  return [formula, whole(1)];
}

function commonDenominator(formula: Formula): Formula {
  const [x, y] = fractionOf(formula);
  return fill('x/y', { x, y });
}

const multipliedOut = everywhere((node) => {
  const polynomial = polynomialOf(node);
  return polynomial && writtenOut(polynomial);
});

const MAX_TERMS = 12;

const distributed = everywhere((node) => {
  if (node.kind !== 'product') return undefined;
  const terms = node.factors
    .map((factor) => (factor.kind === 'sum' ? factor.terms : [factor]))
    .reduce((left, right) => left.flatMap((x) => right.map((y) => productOf([x, y]))));
  return terms.length <= MAX_TERMS ? sumOf(terms) : undefined;
});

/** √(pq/r) as √p·√q/√r and log(pq/r) as log p + log q − log r, where p, q and r are positive polynomials. */
const splitOverFactors = everywhere((node) => {
  if (node.kind !== 'call' || !['sqrt', 'log'].includes(node.name)) return undefined;
  const [above, below] = fractionOf(node.args[0]).map((part) => (part.kind === 'product' ? part.factors : [part]));
  if (![...above, ...below].every(isPositive)) return undefined;
  const each = (factors: readonly Formula[]): Formula[] =>
    factors.filter((x) => integerValue(x) !== 1).map((x) => ({ ...node, args: [x] }));
  return node.name === 'sqrt'
    ? fill('x/y', { x: productOf(each(above)), y: productOf(each(below)) })
    : fill('x-y', { x: sumOf(each(above)), y: sumOf(each(below)) });
});

const powersAsExponentials = everywhere((node) =>
  node.kind === 'power' && integerValue(node.exponent) === undefined
    ? fill('exp(p*log(x))', { x: node.base, p: node.exponent })
    : undefined,
);

const negativePowers = everywhere((node) =>
  node.kind === 'reciprocal' ? fill('x^(-1)', { x: node.operand }) : undefined,
);

/** A factor above and below, multiplied out where it can be, so that its zero looks like a pole. */
const withCancellingFactor: Spelling = (formula, random) => {
  const [x, y] = fractionOf(formula);
  const u = fill(random.pick(['s+c', 's-c', 's^2+c']), { c: number(typed(random.across(0.1, 10))) });
  return multipliedOut(fill('x/y', { x: productOf([x, u]), y: productOf([y, u]) }));
};

export const SPELLINGS: Readonly<Record<string, Spelling>> = {
  commonDenominator,
  multipliedOut,
  quotientOfPolynomials: (formula) => multipliedOut(commonDenominator(formula)),
  distributed,
  splitOverFactors,
  powersAsExponentials,
  negativePowers,
  withCancellingFactor,
  growingExponentials: byIdentities({
    sinh: '(exp(x)-exp(-x))/2',
    cosh: '(exp(x)+exp(-x))/2',
    tanh: '(exp(2*x)-1)/(exp(2*x)+1)',
    coth: '(exp(2*x)+1)/(exp(2*x)-1)',
    exp: '1/exp(-x)',
  }),
  decayingExponentials: byIdentities({
    sinh: 'exp(x)*(1-exp(-2*x))/2',
    cosh: 'exp(x)*(1+exp(-2*x))/2',
    tanh: '(1-exp(-2*x))/(1+exp(-2*x))',
    coth: '(1+exp(-2*x))/(1-exp(-2*x))',
  }),
  otherFunctions: byIdentities({
    sqrt: 'x^0.5',
    exp: 'e^x',
    tanh: 'sinh(x)/cosh(x)',
    coth: '1/tanh(x)',
    atan: 'pi/2-atan(1/x)',
    atanh: 'log((1+x)/(1-x))/2',
    erf: '1-erfc(x)',
    erfc: '1-erf(x)',
  }),
};
