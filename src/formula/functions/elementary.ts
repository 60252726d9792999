/** exp, log and the constants, and every other elementary function written in terms of them. */
import { InversionError } from '../../errors';
import * as Q from '../../numbers/rational';
import { eulerGamma } from '../../numbers/special';
import {
  I,
  ONE,
  ZERO,
  add,
  coefficientOf,
  div,
  half,
  inv,
  isZero,
  mul,
  neg,
  power,
  raise,
  sqrt,
  sub,
  sum,
  termsOf,
} from '../algebra';
import { type Expression, call } from '../expression';
import type { FunctionEntry } from './entry';

function namedConstant(name: string, value: FunctionEntry['value']): Expression {
  return call({ name, value, slope: () => -Infinity, derivative: () => ZERO });
}

export const PI = namedConstant('pi', (A) => A.pi());
export const EULER_GAMMA = namedConstant('EulerGamma', (A) => eulerGamma(A));

export const EXP: FunctionEntry = {
  name: 'exp',
  value: (A, [z]) => A.exp(z),
  slope: (_, size) => size,
  derivative: ([z]) => exp(z),
  nonvanishing: true,
  exponent: ([z]) => z,
};

export const LOG: FunctionEntry = {
  name: 'log',
  value: (A, [z], turns) => (turns === 0 ? A.log(z) : A.add(A.log(z), A.mulI(A.mulNumber(A.pi(), 2 * turns)))),
  slope: ([z]) => -Math.log2(Math.hypot(z.re, z.im)),
  derivative: ([z]) => inv(z),
  branched: () => true,
};

/** Stands for the neglected terms of an expansion, of the size of its argument. It has no value. */
export const BIG_O: FunctionEntry = { name: 'O', value: (A) => A.zero, slope: () => Infinity, derivative: () => ZERO };
export const bigO = (size: Expression): Expression => call(BIG_O, size);

/** e^z. The sign of z is made canonical, so that e^z and e^(−z) share one evaluation and cancel. */
export function exp(z: Expression): Expression {
  if (isZero(z)) return ONE;
  const negative = coefficientOf(termsOf(z)[0]).n < 0n;
  const argument = sum([negative ? neg(z) : z]);
  const value = argument.kind === 'call' && argument.entry === LOG ? argument.args[0] : call(EXP, argument);
  return negative ? inv(value) : value;
}

export function log(z: Expression): Expression {
  if (isZero(z)) throw new InversionError('not-a-transform', 'The formula takes the logarithm of zero.');
  if (z.id === E.id) return ONE;
  return z.id === ONE.id ? ZERO : call(LOG, z);
}

export const E = exp(ONE);

/** x^y for any exponent. */
export function pow(x: Expression, y: Expression): Expression {
  if (x.id === E.id) return exp(y);
  return y.kind === 'constant' ? power(x, y.value) : exp(mul(y, log(x)));
}

type Unary = (z: Expression) => Expression;

const timesI: Unary = (z) => mul(I, z);
const overI: Unary = (z) => neg(timesI(z));
const sinh: Unary = (z) => half(sub(exp(z), exp(neg(z))));
const cosh: Unary = (z) => half(add(exp(z), exp(neg(z))));
const tanh: Unary = (z) => div(sinh(z), cosh(z));
export const sin: Unary = (z) => overI(sinh(timesI(z)));
export const cos: Unary = (z) => cosh(timesI(z));
const tan: Unary = (z) => div(sin(z), cos(z));
const asinh: Unary = (z) => log(add(z, sqrt(add(raise(z, 2), ONE))));
const acosh: Unary = (z) => log(add(z, mul(sqrt(add(z, ONE)), sqrt(sub(z, ONE)))));
const atanh: Unary = (z) => half(sub(log(add(ONE, z)), log(sub(ONE, z))));
const asin: Unary = (z) => overI(asinh(timesI(z)));
const acos: Unary = (z) => sub(half(PI), asin(z));
const atan: Unary = (z) => overI(atanh(timesI(z)));

const reciprocalOf =
  (f: Unary): Unary =>
  (z) =>
    inv(f(z));
const atReciprocal =
  (f: Unary): Unary =>
  (z) =>
    f(inv(z));

/** The elementary functions by name. */
export const ELEMENTARY: Readonly<Record<string, Unary>> = {
  exp,
  log,
  sin,
  cos,
  tan,
  sinh,
  cosh,
  tanh,
  asin,
  acos,
  atan,
  asinh,
  acosh,
  atanh,
  sqrt: (z) => power(z, Q.HALF),
  csc: reciprocalOf(sin),
  sec: reciprocalOf(cos),
  cot: (z) => div(cos(z), sin(z)),
  csch: reciprocalOf(sinh),
  sech: reciprocalOf(cosh),
  coth: reciprocalOf(tanh),
  acsc: atReciprocal(asin),
  asec: atReciprocal(acos),
  acot: (z) => (isZero(z) ? half(PI) : atan(inv(z))),
  acsch: atReciprocal(asinh),
  asech: atReciprocal(acosh),
  acoth: atReciprocal(atanh),
};
