/** Reads and checks what a user passes in. */
import type { Decimal } from 'decimal.js';
import { InversionError } from './errors';
import { I, add, mul } from './formula/algebra';
import { type Expression, constant } from './formula/expression';
import { lower } from './formula/lower';
import { parse } from './formula/parse';
import type { Formula } from './formula/tree';
import { LIMITS } from './limits';
import type { ArithmeticName } from './numbers/arithmetic';
import { parseRational } from './numbers/decimal-io';
import type { Rational } from './numbers/rational';

/** An exact number. 0.1 is one tenth in every form. */
export type Numeric = string | number | bigint | Decimal;
/** A number, a complex one, or a constant formula such as '1/3', '2+3i' or 'pi/4'. */
export type ParameterValue = Numeric | { readonly re: Numeric; readonly im: Numeric } | Formula;

/** A list, or a matrix as a list of rows. Text such as '[0 1; -2 -3]' serves too. */
export type ParameterList = ArrayLike<ParameterValue> | readonly ArrayLike<ParameterValue>[];

/** A function of s that can stand as a parameter, as `forward(f)` does. */
export interface TransformParameter {
  /** @internal */
  readonly expression: Expression;
  (s: ParameterValue): unknown;
}

export interface PrecisionOptions {
  /** Significant digits; 15 unless given. */
  readonly digits?: number;
  readonly arithmetic?: ArithmeticName;
}

const DEFAULT_DIGITS = 15;
const ARITHMETICS: readonly ArithmeticName[] = ['auto', 'binary', 'decimal', 'double'];

/** A value as it may be quoted in a message. */
export function shown(value: unknown): string {
  const text =
    typeof value === 'string'
      ? JSON.stringify(value)
      : Object(value) === value && !('toFixed' in Object(value))
        ? typeof value
        : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function checkOptionNames(options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InversionError(
      'argument',
      `The options must be an object such as { digits: 30 }, not ${shown(options)}.`,
    );
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InversionError('argument', `Unknown option ${shown(unknown)}. The options are ${names.join(', ')}.`);
}

/** One of `choices`; the first where none is given. */
export function readChoice<C extends string>(name: string, value: unknown, choices: readonly C[]): C {
  if (value === undefined) return choices[0];
  if (choices.includes(value as C)) return value as C;
  throw new InversionError('argument', `Unknown ${name} ${shown(value)}. Choose from ${choices.join(', ')}.`);
}

/** A whole number from `least` up. Past `most` in size it is beyond the limits. */
export function readCount(name: string, value: unknown, least: number, most: number): number {
  const exact = parseRational(value as Numeric);
  if (!exact || exact.d !== 1n || exact.n < least) {
    throw new InversionError(
      'argument',
      `${name} must be a whole number${least > -Infinity ? ` of at least ${least}` : ''}, not ${shown(value)}.`,
    );
  }
  if (Math.abs(Number(exact.n)) > most)
    throw new InversionError('limit', `${name} is ${shown(value)}; the limit is ${most}.`);
  return Number(exact.n);
}

export function readPrecision({ digits, arithmetic }: PrecisionOptions): Required<PrecisionOptions> {
  return {
    digits: digits === undefined ? DEFAULT_DIGITS : readCount('digits', digits, 1, LIMITS.digits),
    arithmetic: readChoice('arithmetic', arithmetic, ARITHMETICS),
  };
}

export function readRational(name: string, value: unknown): Rational {
  const exact = parseRational(value as Numeric);
  if (!exact) throw new InversionError('argument', `${name} must be a finite real number, not ${shown(value)}.`);
  return exact;
}

export const isFormula = (value: unknown): value is Formula =>
  typeof value === 'object' && value !== null && 'kind' in value;

/** A real or complex constant, in any form that a parameter may take. */
export function readConstant(name: string, value: unknown): Expression {
  const exact = parseRational(value as Numeric);
  if (exact) return constant(exact);
  if (typeof value === 'object' && value !== null && 're' in value && 'im' in value) {
    return add(constant(readRational(name, value.re)), mul(I, constant(readRational(name, value.im))));
  }
  try {
    if (typeof value === 'string' || isFormula(value))
      return lower(isFormula(value) ? value : parse(value, { purpose: 'constant' }), new Map());
  } catch (error) {
    if (!(error instanceof InversionError) || error.code === 'limit') throw error;
  }
  throw new InversionError(
    'argument',
    `${name} must be a finite number or a constant such as "pi/4", not ${shown(value)}.`,
  );
}

export const isList = (x: unknown): x is readonly unknown[] => Array.isArray(x) || ArrayBuffer.isView(x);

/** Refuses a time or a point, `given` by the user, whose `size` is too small or too large. */
export function checkMagnitude(name: string, given: unknown, size: number): void {
  if (size >= 1 / LIMITS.magnitude && size <= LIMITS.magnitude) return;
  throw new InversionError(
    'limit',
    `${name} is ${shown(given)}, outside ${1 / LIMITS.magnitude} to ${LIMITS.magnitude}. Rescale s and t.`,
  );
}
