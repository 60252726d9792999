import { whole } from '../../src/formula/syntax/nodes';
import type { Formula } from '../../src/formula/tree';
import { fill, mentions, productOf, sumOf } from './trees';

/** The derivative of each function at x; v is the order of a Bessel function. Impulses are left out. */
const SLOPES: Readonly<Record<string, string>> = {
  exp: 'exp(x)',
  log: '1/x',
  sqrt: '1/(2*sqrt(x))',
  sin: 'cos(x)',
  cos: '-sin(x)',
  sinh: 'cosh(x)',
  cosh: 'sinh(x)',
  tanh: '1/cosh(x)^2',
  coth: '-1/sinh(x)^2',
  atan: '1/(1+x^2)',
  atanh: '1/(1-x^2)',
  erf: '2*exp(-x^2)/sqrt(pi)',
  erfc: '-2*exp(-x^2)/sqrt(pi)',
  expint: '-exp(-x)/x',
  gamma: 'gamma(x)*digamma(x)',
  besselj: 'v*besselj(v,x)/x - besselj(v+1,x)',
  besseli: 'v*besseli(v,x)/x + besseli(v+1,x)',
  besselk: 'v*besselk(v,x)/x - besselk(v+1,x)',
  step: '0',
  floor: '0',
  parity: '0',
};

export const canDifferentiate = (name: string): boolean => name in SLOPES || name === 'series';

/** The derivative of a formula by one of its symbols. Factors keep their order, so a step still comes first. */
export function derivative(formula: Formula, variable: string): Formula {
  if (!mentions(formula, variable)) return whole(0);
  const slope = (part: Formula): Formula => derivative(part, variable);
  switch (formula.kind) {
    case 'sum':
      return sumOf(formula.terms.map(slope));
    case 'product':
      return sumOf(formula.factors.map((factor, k) => productOf(formula.factors.with(k, slope(factor)))));
    case 'negate':
      return fill('-d', { d: slope(formula.operand) });
    case 'reciprocal':
      return fill('-d/x^2', { x: formula.operand, d: slope(formula.operand) });
    case 'power': {
      // No exponent holds the variable. One that holds n must not become n − 1, which cancels to the last bit.
      const template = mentions(formula.exponent, 'n') ? 'p*x^p*d/x' : 'p*x^(p-1)*d';
      return fill(template, { x: formula.base, p: formula.exponent, d: slope(formula.base) });
    }
    case 'call': {
      const x = formula.args[formula.args.length - 1];
      if (formula.name === 'series') return fill('series(d)', { d: slope(x) });
      return productOf([fill(SLOPES[formula.name], { x, v: formula.args[0] }), slope(x)]);
    }
    default:
      return whole(1);
  }
}
