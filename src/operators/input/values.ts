/** Reads the numbers, vectors and options that a caller passes, and refuses what is malformed. */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import type { Shape } from '../contour/rule';
import { type Complex, type ComplexVector, zeros } from '../linear/vector';
import type { MathjsMatrix, Options } from '../types';

export interface Settings {
  readonly tolerance: number;
  readonly shape: Shape | 'auto';
}

const DEFAULT_TOLERANCE = 1e-10;
/** Tuned: a sum of doubles cannot be shown to be closer than this. */
const SMALLEST_TOLERANCE = 1e-15;
/** Derived: times lie within this factor of 1, so that the squares of a contour's nodes are doubles. */
const TIME_RANGE = 1e100;
const SHAPES = ['auto', 'talbot', 'hyperbola', 'parabola'];

export function refuseArgument(message: string): never {
  throw new InversionError('argument', message);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export function isMathjsMatrix(value: unknown): value is MathjsMatrix {
  return isRecord(value) && value.isMatrix === true;
}

/** A scalar in any accepted form, which may be NaN or infinite; undefined for anything else. */
function toComplex(value: unknown): Complex | undefined {
  if (typeof value === 'number') return { re: value, im: 0 };
  if (!isRecord(value)) return undefined;
  if (typeof value.re === 'number' && typeof value.im === 'number') return { re: value.re, im: value.im };
  return value.isBigNumber || value.isFraction ? { re: Number(value.valueOf()), im: 0 } : undefined;
}

export function readScalar(value: unknown, name: string): Complex {
  const z = toComplex(value);
  if (z && Number.isFinite(z.re) && Number.isFinite(z.im)) return z;
  return refuseArgument(
    `${name} must hold finite numbers or { re, im }, but it holds ${describe(z?.im === 0 ? z.re : value)}.`,
  );
}

function describe(value: unknown): string {
  if (isList(value)) return 'a list';
  return isRecord(value) ? 'another object' : typeof value === 'string' ? `the text "${value}"` : String(value);
}

/** A vector in any accepted form, or a scalar as a vector of one. Its entries may be NaN or infinite. */
export function toVector(value: unknown, name: string): ComplexVector {
  if (isMathjsMatrix(value)) return toVector(value.toArray(), name);
  if (isRecord(value) && isList(value.re) && isList(value.im)) {
    if (value.re.length !== value.im.length) refuseArgument(`The parts re and im of ${name} differ in length.`);
    return { re: toVector(value.re, name).re, im: toVector(value.im, name).re };
  }
  const list = isList(value) ? value : [value];
  if (list.length === 0) refuseArgument(`${name} is empty.`);
  const vector = zeros(list.length);
  for (let i = 0; i < list.length; i++) {
    const item = list[i];
    // mathjs writes a column as rows of one entry.
    const entry = isList(item) && item.length === 1 ? item[0] : item;
    const z = toComplex(entry) ?? readScalar(entry, name);
    vector.re[i] = z.re;
    vector.im[i] = z.im;
  }
  return vector;
}

export function readVector(value: unknown, name: string): ComplexVector {
  const vector = toVector(value, name);
  for (const part of [vector.re, vector.im]) {
    const bad = part.findIndex((entry) => !Number.isFinite(entry));
    if (bad >= 0) refuseArgument(`${name} must hold finite numbers, but entry ${bad} is ${part[bad]}.`);
  }
  return vector;
}

export function readNumbers(value: unknown, name: string): number[] {
  const list = isList(value) ? value : [value];
  if (list.length > LIMITS.times) throw new InversionError('limit', `${name} has more than ${LIMITS.times} values.`);
  return Array.from(list, (item) =>
    Number.isFinite(item)
      ? (item as number)
      : refuseArgument(`${name} must be a finite number, not ${describe(item)}.`),
  );
}

export function checkTimeRange(t: number): void {
  if (t > TIME_RANGE || t < 1 / TIME_RANGE) {
    throw new InversionError(
      'limit',
      `t = ${t} is outside ${1 / TIME_RANGE} to ${TIME_RANGE}. Change the unit of time.`,
    );
  }
}

/** The options common to every function. Any beyond those and `others` is a mistake. */
export function readSettings(options: Options, others: readonly string[]): Settings {
  if (!isRecord(options) || isList(options))
    refuseArgument('The options must be an object, such as { tolerance: 1e-8 }.');
  const known = ['tolerance', 'contour', ...others];
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown) refuseArgument(`There is no option "${unknown}". The options are ${known.join(', ')}.`);
  const { tolerance = DEFAULT_TOLERANCE, contour = 'auto' } = options as Options;
  if (!(typeof tolerance === 'number' && tolerance > 0 && tolerance < 1)) {
    refuseArgument(`The tolerance must be a number between 0 and 1, not ${describe(tolerance)}.`);
  }
  if (tolerance < SMALLEST_TOLERANCE) {
    throw new InversionError('accuracy', `Doubles cannot reach a tolerance of ${tolerance}. Try 1e-13 or more.`);
  }
  if (!SHAPES.includes(contour)) refuseArgument(`The contour must be one of ${SHAPES.join(', ')}.`);
  return { tolerance, shape: contour };
}
