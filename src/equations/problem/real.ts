/** Formulas as functions of real variables, in doubles. Where a formula has no real value the result is NaN. */
import { InversionError } from '../../errors';
import { toText } from '../../formula/print';
import { childrenOf, type Formula } from '../../formula/tree';
import { type Arithmetic, OutOfRange } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { doubleDouble } from '../../numbers/double-double';
import { toNumber } from '../../numbers/rational';
import {
  besselI,
  besselJ,
  besselK,
  besselY,
  erf,
  erfc,
  expint,
  gamma,
  logGamma,
  polygamma,
} from '../../numbers/special';

/** Takes the values of the variables in the order in which they were named. */
export type RealFunction = (values: ArrayLike<number>) => number;

type Special = <T>(A: Arithmetic<T>, first: T, second: T) => T;

function real<T>(A: Arithmetic<T>, special: Special): (x: number, y?: number) => number {
  return (x: number, y: number = 0): number => {
    if (!Number.isFinite(x + y)) return NaN;
    try {
      const { re, im } = A.toComplex(special(A, A.of(x), A.of(y)));
      return im === 0 ? re : NaN;
    } catch (error) {
      if (error instanceof OutOfRange) return NaN;
      throw error;
    }
  };
}

/** Γ to the last bit: it scales whole terms, so its error would not average out. */
const realGamma = real(doubleDouble, gamma);

const { abs, acos, acosh, asin, asinh, atan, atanh, cos, cosh, exp, log, max, min, sign, sin, sinh, sqrt, tan, tanh } =
  Math;

const CALLS: Readonly<Record<string, (x: number, y: number) => number>> = {
  abs,
  acos,
  acosh,
  asin,
  asinh,
  atan,
  atanh,
  cos,
  cosh,
  exp,
  log,
  max,
  min,
  sign,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
  cot: (x) => 1 / tan(x),
  sec: (x) => 1 / cos(x),
  csc: (x) => 1 / sin(x),
  coth: (x) => 1 / tanh(x),
  sech: (x) => 1 / cosh(x),
  csch: (x) => 1 / sinh(x),
  acot: (x) => atan(1 / x),
  asec: (x) => acos(1 / x),
  acsc: (x) => asin(1 / x),
  acoth: (x) => atanh(1 / x),
  asech: (x) => acosh(1 / x),
  acsch: (x) => asinh(1 / x),
  heaviside: (x) => (x >= 0 ? 1 : x < 0 ? 0 : NaN),
  erf: (x) => (Number.isFinite(x) ? finiteErf(x) : sign(x)),
  erfc: (x) => (Number.isFinite(x) ? finiteErfc(x) : 1 - sign(x)),
  gamma: realGamma,
  loggamma: real(double, logGamma),
  digamma: real(double, (A, x) => polygamma(A, 0, x)),
  expint: real(double, expint),
  besseli: real(double, besselI),
  besselj: real(double, besselJ),
  besselk: real(double, besselK),
  bessely: real(double, besselY),
};

const [finiteErf, finiteErfc] = [real(double, erf), real(double, erfc)];

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
  ['EulerGamma', 0.5772156649015329],
]);

/** Whether the formula holds a symbol that passes the test. */
export function mentions(formula: Formula, test: (name: string) => boolean): boolean {
  return formula.kind === 'symbol' ? test(formula.name) : childrenOf(formula).some((child) => mentions(child, test));
}

export const hasTime = (formula: Formula): boolean => mentions(formula, (name) => name === 't');
export const hasSpace = (formula: Formula): boolean =>
  mentions(formula, (name) => name !== 't' && !CONSTANTS.has(name));

/** Whether this variable, and no other, appears in the formula. */
export const dependsOnlyOn = (formula: Formula, variable: string): boolean =>
  mentions(formula, (name) => name === variable) &&
  !mentions(formula, (name) => name !== variable && !CONSTANTS.has(name));

function compileNode(formula: Formula, variables: readonly string[]): RealFunction {
  const parts = childrenOf(formula).map((child) => compile(child, variables));
  const [first, second] = parts;
  switch (formula.kind) {
    case 'number':
      return () => toNumber(formula.value);
    case 'symbol': {
      const index = variables.indexOf(formula.name);
      return index < 0 ? (): number => CONSTANTS.get(formula.name) ?? NaN : (values): number => values[index];
    }
    case 'sum':
      return (values) => parts.reduce((sum, part) => sum + part(values), 0);
    case 'product':
      return (values) => parts.reduce((product, part) => product * part(values), 1);
    case 'negate':
      return (values) => -first(values);
    case 'reciprocal':
      return (values) => 1 / first(values);
    case 'power':
      return (values) => first(values) ** second(values);
    default: {
      const apply = CALLS[formula.name];
      if (!apply) throw new InversionError('argument', `${formula.name} cannot be used in an equation's data.`);
      return (values) => apply(first(values), second?.(values));
    }
  }
}

/** The formula as a function of the variables. Constant parts are worked out once, and calls in t alone once a time. */
export function compile(formula: Formula, variables: readonly string[]): RealFunction {
  const evaluate = compileNode(formula, variables);
  if (!mentions(formula, (name) => variables.includes(name))) {
    const constant = evaluate([]);
    return () => constant;
  }
  if (formula.kind !== 'call' || variables.length < 2 || hasSpace(formula)) return evaluate;
  const clock = variables.indexOf('t');
  let [time, value] = [NaN, NaN];
  return (values) => {
    if (values[clock] !== time) [time, value] = [values[clock], evaluate(values)];
    return value;
  };
}

/** The value of a formula that must be a finite constant; `what` names it in the refusal. */
export function constantOf(formula: Formula, what: string): number {
  const value = compile(formula, [])([]);
  if (Number.isFinite(value)) return value;
  throw new InversionError('argument', `${what} must be a finite real constant, but is ${toText(formula)}.`);
}
