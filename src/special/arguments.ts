/** Reads the arguments of the special functions: numbers in any form, or constants such as 'pi/2' and '3+4i'. */
import { InversionError } from '../errors';
import { number, sub } from '../formula/algebra';
import { constantIn, constantValue, decisiveBits, isRealConstant, signOf } from '../formula/constants';
import { Evaluator } from '../formula/evaluator';
import type { Expression } from '../formula/expression';
import { compile } from '../formula/program';
import { LIMITS } from '../limits';
import { binary } from '../numbers/binary';
import { BITS_PER_DIGIT } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import { readConstant, shown } from '../options';
import type { Exact, Expansions } from './problem';

/** Derived: the length of a series is planned in doubles, which must resolve Γ at the parameters to a fraction of a bit. */
const LARGEST_PARAMETER = 1e9;
/** Tuned: an order is divided by, in doubles. */
const SMALLEST_ORDER = 1e-100;

const log2Size = (x: Expression): number => binary(64).log2Abs(constantValue(x, 64));

/** A real or complex number. */
export function readComplex(name: string, value: unknown): Expression {
  const x = readConstant(name, value);
  const size = log2Size(x);
  if (Number.isFinite(size) && Math.abs(size) > (LIMITS.exponent + 1) * BITS_PER_DIGIT) {
    throw new InversionError(
      'limit',
      `${name} is ${shown(value)}; its decimal exponent may be at most ${LIMITS.exponent} in size.`,
    );
  }
  return x;
}

/** A real number. */
export function readReal(name: string, value: unknown): Expression {
  const x = readComplex(name, value);
  if (!isRealConstant(x)) throw new InversionError('argument', `${name} must be real, not ${shown(value)}.`);
  return x;
}

/** A real number that enters a gamma function. */
export function readParameter(name: string, value: unknown): Expression {
  const x = readReal(name, value);
  if (log2Size(x) > Math.log2(LARGEST_PARAMETER)) {
    throw new InversionError('limit', `${name} is ${shown(value)}; the limit is ${LARGEST_PARAMETER} in size.`);
  }
  return x;
}

/** A parameter strictly between `least` and `most`. */
export function readOrder(name: string, value: unknown, least: number, most?: number): Expression {
  const x = readParameter(name, value);
  const margins = [sub(x, number(least)), ...(most === undefined ? [] : [sub(number(most), x)])];
  if (margins.some((margin) => signOf(margin) <= 0)) {
    const range = most === undefined ? `greater than ${least}` : `strictly between ${least} and ${most}`;
    throw new InversionError('argument', `${name} must be ${range}, not ${shown(value)}.`);
  }
  if ([x, ...margins].some((distance) => signOf(distance) !== 0 && log2Size(distance) < Math.log2(SMALLEST_ORDER))) {
    throw new InversionError(
      'limit',
      `${name} is ${shown(value)}; keep it ${SMALLEST_ORDER} from 0 and from the ends of its range.`,
    );
  }
  return x;
}

/** The bits that tell a constant from a simpler one next to it, such as 1 + exp(−1000) from 1. */
export function resolvingBits(x: Expression): number {
  return x.kind === 'constant' ? Q.height(x.value) : decisiveBits(x, new Evaluator(compile(x), binary(64)));
}

/** A real constant as a fraction: itself, or else close enough for a sum at `bits` bits. */
function fraction(x: Expression, bits: number): Q.Rational {
  if (x.kind === 'constant') return x.value;
  const { re, exp } = constantValue(x, bits + resolvingBits(x));
  return exp < 0 ? Q.ratio(re, 1n << BigInt(-exp)) : Q.ratio(re << BigInt(exp));
}

/** Expansions that take their real arguments as fractions, so that a pole of Γ is met or missed exactly. */
export function withFractions(
  args: readonly Expression[],
  expand: (...fractions: Q.Rational[]) => Expansions,
): Expansions {
  return (A, budget) => expand(...args.map((x) => fraction(x, A.bits)))(A, budget);
}

/** A constant at whatever precision is asked for. */
export const exactly =
  (z: Expression): Exact =>
  (A) =>
    constantIn(A, z);
