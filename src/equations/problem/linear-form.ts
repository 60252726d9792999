/**
 * A formula that is linear in u, as a list of terms and a right-hand side.
 *
 * Every operator in time is a derivative followed by convolutions. Caputo's derivative counts as a derivative of
 * fractional order; that of Caputo and Fabrizio is u_t convolved with exp(−a·t/(1−a))/(1−a).
 */
import { InversionError } from '../../errors';
import { toText } from '../../formula/print';
import { call, minus, negate, over, plus, symbol, times, whole } from '../../formula/syntax/nodes';
import type { Formula } from '../../formula/tree';
import { constantOf, hasSpace, hasTime, mentions } from './real';
import { separate } from './separate';
import { TIME_OPERATORS, isUnknown } from './text';

export interface TimeOperator {
  /** The order of the derivative, from 0 to 2. */
  readonly order: number;
  /** Functions of t that the derivative is then convolved with. */
  readonly kernels: readonly Formula[];
}

/** The axes to differentiate along, by index and in ascending order: [0, 1] is ∂²/∂x∂y. */
export type Derivative = readonly number[];

/** Stands in a derivative for the outward normal of the boundary. */
export const NORMAL = -1;

export interface EquationTerm {
  /** A function of space. */
  readonly coefficient: Formula;
  readonly derivative: Derivative;
  readonly time: TimeOperator;
}

/** Σ terms = data. */
export interface LinearForm {
  readonly terms: readonly EquationTerm[];
  readonly data: Formula;
}

/** Σ terms + Σ free. */
interface Parts {
  readonly terms: readonly EquationTerm[];
  readonly free: readonly Formula[];
}

const HIGHEST_ORDER = 2;

const hasUnknown = (formula: Formula): boolean => mentions(formula, isUnknown);
const refusal = (message: string): InversionError => new InversionError('argument', message);
const nonlinear = (formula: Formula): InversionError =>
  refusal(`The term ${toText(formula)} is nonlinear in u. Only a linear equation can be transformed.`);

function unknownTerm(name: string, axes: readonly string[]): EquationTerm {
  const letters = [...name.slice(2)];
  const spatial = letters.filter((letter) => letter !== 't');
  const order = letters.length - spatial.length;
  const stray = name === 'u_n' ? undefined : spatial.find((letter) => !axes.includes(letter));
  if (stray) throw refusal(`${name} is a derivative in ${stray}, but the domain has no interval for ${stray}.`);
  if (Math.max(order, spatial.length) > HIGHEST_ORDER) {
    throw refusal(`The order of ${name} is too high: at most 2 in time and 2 in space.`);
  }
  const derivative = spatial.map((letter) => (letter === 'n' ? NORMAL : axes.indexOf(letter))).sort();
  return { coefficient: whole(1), derivative, time: { order, kernels: [] } };
}

function scaled({ terms, free }: Parts, factor: Formula): Parts {
  return {
    terms: terms.map((term) => ({ ...term, coefficient: times(factor, term.coefficient) })),
    free: free.map((part) => times(factor, part)),
  };
}

function productParts(product: Formula, factors: readonly Formula[], axes: readonly string[]): Parts {
  const [linear, ...more] = factors.filter(hasUnknown);
  if (more.length > 0) throw nonlinear(product);
  const others = factors.filter((factor) => factor !== linear);
  if (others.some(hasTime)) {
    throw refusal(`The coefficient in ${toText(product)} depends on t. Coefficients may vary in space only.`);
  }
  return scaled(partsOf(linear, axes), times(...others));
}

function operandTerms(operator: Formula, operand: Formula, axes: readonly string[]): readonly EquationTerm[] {
  const { terms, free } = partsOf(operand, axes);
  if (terms.length > 0 && free.length === 0) return terms;
  throw refusal(
    `${toText(operator)} must act on u and its derivatives alone. Write out its effect on known functions.`,
  );
}

function differentiated(term: EquationTerm, order: number, operator: Formula): EquationTerm {
  const { time } = term;
  if (time.kernels.length > 0 || !Number.isInteger(time.order) || time.order + order > HIGHEST_ORDER) {
    throw refusal(`${toText(operator)} may act on u or u_t and their derivatives in space, to a total order of 2.`);
  }
  return { ...term, time: { order: time.order + order, kernels: [] } };
}

const convolved = (term: EquationTerm, kernel: Formula): EquationTerm => ({
  ...term,
  time: { ...term.time, kernels: [...term.time.kernels, kernel] },
});

function convolutionTerms(operator: Formula, args: readonly Formula[], axes: readonly string[]): EquationTerm[] {
  if (args.every(hasUnknown)) throw nonlinear(operator);
  const [kernel, operand] = hasUnknown(args[0]) ? [args[1], args[0]] : args;
  const terms = operandTerms(operator, operand, axes);
  return separate(kernel).flatMap(({ space, time }) => {
    if (hasSpace(time)) throw refusal(`The kernel ${toText(kernel)} must be a sum of products of space and time.`);
    return scaled({ terms: terms.map((term) => convolved(term, time)), free: [] }, space).terms;
  });
}

function operatorTerms(operator: Formula & { kind: 'call' }, axes: readonly string[]): readonly EquationTerm[] {
  const { name, args } = operator;
  if (name === 'convolve') return convolutionTerms(operator, args, axes);
  const terms = operandTerms(operator, args[0], axes);
  const order = constantOf(args[1], `The order of ${name}`);
  const highest = name === 'caputo' ? HIGHEST_ORDER : 1;
  if (order <= 0 || order > highest) {
    throw refusal(`The order in ${toText(operator)} must be above 0 and at most ${highest}.`);
  }
  if (name === 'caputo' || order === 1) return terms.map((term) => differentiated(term, order, operator));
  const rest = minus(whole(1), args[1]);
  const kernel = over(call('exp', negate(times(over(args[1], rest), symbol('t')))), rest);
  return terms.map((term) => convolved(differentiated(term, 1, operator), kernel));
}

function partsOf(formula: Formula, axes: readonly string[]): Parts {
  if (formula.kind === 'call' && TIME_OPERATORS.includes(formula.name)) {
    return { terms: operatorTerms(formula, axes), free: [] };
  }
  if (!hasUnknown(formula)) return { terms: [], free: [formula] };
  switch (formula.kind) {
    case 'symbol':
      return { terms: [unknownTerm(formula.name, axes)], free: [] };
    case 'sum': {
      const parts = formula.terms.map((term) => partsOf(term, axes));
      return { terms: parts.flatMap(({ terms }) => terms), free: parts.flatMap(({ free }) => free) };
    }
    case 'negate':
      return scaled(partsOf(formula.operand, axes), whole(-1));
    case 'product':
      return productParts(formula, formula.factors, axes);
    default:
      throw nonlinear(formula);
  }
}

/** Reads formula = 0. */
export function linearForm(formula: Formula, axes: readonly string[]): LinearForm {
  const { terms, free } = partsOf(formula, axes);
  if (terms.length === 0) throw refusal('The unknown, u, does not appear.');
  return { terms, data: free.length === 0 ? whole(0) : negate(plus(...free)) };
}

/** Equal for operators that are written alike. */
export const operatorKey = ({ order, kernels }: TimeOperator): string => [order, ...kernels.map(toText)].join(' ∗ ');
