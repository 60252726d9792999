/** A transform given as a function of doubles: what the user passes in, and how many digits come out. */
import { InversionError } from './errors';
import type { ArithmeticName, Complex } from './numbers/arithmetic';
import { logAdd } from './numbers/log-scale';
import { memoize } from './numbers/memoize';
import { reciprocal, times } from './numbers/plane';
import { shown } from './options';
import { sizeOf } from './refinement/sizes';
import { bitsFor, type Result, resultOf } from './result';
import { boxInverter } from './selection/black-box';
import type { Box } from './selection/black-box/box';
import { type Estimate, type Goal, type Instant, timeOf } from './selection/estimate';
import type { MethodName } from './selection/named';
import { BEFORE_ZERO } from './selection/original';

/** A pole, branch point or essential singularity. Of a conjugate pair one is enough. */
export type ListedSingularity = number | { readonly re: number; readonly im?: number; readonly order?: number };

interface Hints {
  /** F is analytic right of Re s = this. Unless given, it is that of the rightmost singularity listed, or 0. */
  readonly abscissa?: number;
  /** All the singularities of F; of an endless row along the negative axis, the first. */
  readonly singularities?: readonly ListedSingularity[];
}

/** F as a function of complex doubles, or of real ones where it exists on the real axis only. */
export type BlackBox = Hints & ({ evaluate(s: Complex): Complex | number } | { evaluateReal(s: number): number });

export const isBlackBox = (input: unknown): input is BlackBox =>
  typeof input === 'object' && input !== null && ('evaluate' in input || 'evaluateReal' in input);

const misuse = (message: string): InversionError => new InversionError('argument', message);

function readFinite(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw misuse(`${name} must be a finite number, not ${shown(value)}.`);
}

function readSingularities(list: unknown): Box['singularities'] {
  if (list === undefined) return undefined;
  if (!Array.isArray(list)) {
    throw misuse(`singularities must be an array such as [{ re: 0, im: 1 }], not ${shown(list)}.`);
  }
  return list.map((entry: unknown) => {
    const {
      re,
      im = 0,
      order = 0,
    } = (typeof entry === 'number' ? { re: entry } : Object(entry)) as Record<string, unknown>;
    return {
      re: readFinite("A singularity's re", re),
      im: readFinite("A singularity's im", im),
      multiplicity: readFinite('order', order),
    };
  });
}

/** The user's function, with its faults turned into refusals. */
function readFunction(input: BlackBox, name: 'evaluate' | 'evaluateReal'): (s: Complex) => Complex {
  const F = (input as unknown as Record<string, unknown>)[name];
  if (typeof F !== 'function') throw misuse(`${name} must be a function, not ${shown(F)}.`);
  return ({ re, im }) => {
    let value: Partial<Complex> | number | undefined;
    try {
      value = F.call(input, name === 'evaluate' ? { re, im } : re);
    } catch (cause) {
      const said = cause instanceof Error ? cause.message : shown(cause);
      throw Object.assign(misuse(`${name} failed at { re: ${re}, im: ${im} }: ${said}`), { cause });
    }
    if (typeof value === 'number' && (im === 0 || value === 0)) return { re: value, im: 0 };
    if (typeof value === 'object' && typeof value?.re === 'number' && typeof value.im === 'number') {
      return { re: value.re, im: value.im };
    }
    const wanted = name === 'evaluate' ? '{ re, im } in numbers' : 'a number';
    throw misuse(`${name} must return ${wanted} at once, not ${shown(value)}.`);
  };
}

/** Values that are kept, since the methods on the real axis share their nodes. */
const KEPT_VALUES = 4096;
/** Tuned: an imaginary part below this share of a value on the real axis is rounding. */
const ROUNDED_IMAGINARY = 1e-14;

/** Any points of the real axis would do, so long as F has not underflowed at all of them. */
function isReal(at: Box['at'], abscissa: number): boolean {
  const values = [1.3e-3, 1.3, 1.3e3].map((offset) =>
    at({ re: abscissa + offset * Math.max(1, Math.abs(abscissa)), im: 0 }),
  );
  return !values.some(({ re, im }) => Math.abs(im) > ROUNDED_IMAGINARY * Math.abs(re));
}

/** The box of s^derivative·F. */
function readBlackBox(input: BlackBox, derivative: number, arithmetic: ArithmeticName): Box {
  const onAxis = !('evaluate' in input);
  const F = readFunction(input, onAxis ? 'evaluateReal' : 'evaluate');
  const listed = readSingularities(input.singularities);
  const rightmost = (listed ?? []).reduce((most, { re }) => Math.max(most, re), -Infinity);
  const given =
    input.abscissa === undefined ? (listed?.length ? rightmost : 0) : readFinite('abscissa', input.abscissa);
  if (rightmost > given) throw misuse(`A singularity at Re s = ${rightmost} lies right of the abscissa, ${given}.`);
  const abscissa = derivative < 0 ? Math.max(0, given) : given;
  let calls = 0;
  const valueAt = memoize(KEPT_VALUES, (key: string) => {
    const [re, im] = key.split(' ').map(Number);
    let value = (calls++, F({ re, im }));
    for (let k = 0; k < Math.abs(derivative); k++) {
      value = times(value, derivative > 0 ? { re, im } : reciprocal({ re, im }));
    }
    return value;
  });
  const at = ({ re, im }: Complex): Complex => valueAt(`${re} ${im}`);
  const singularities = listed?.length ? listed : undefined;
  return { at, calls: () => calls, real: onAxis || isReal(at, abscissa), onAxis, abscissa, singularities, arithmetic };
}

/** The most digits that a double holds. */
const DOUBLE_DIGITS = 15;
/** Tuned: without `digits`, a value that is lost in its error is taken for zero if that error is below 10^−this. */
const ZERO_DIGITS = 6;

/** The Result with this many digits, if the estimate keeps the promise for them. */
function within(estimate: Estimate, digits: number): Result | undefined {
  const result = resultOf(estimate, digits);
  const size = result.value
    .abs()
    .plus(result.imag?.abs() ?? 0)
    .div(result.imag ? Math.SQRT2 : 1);
  return result.error.lte(size.minus(result.error).times(`1e${1 - digits}`)) ? result : undefined;
}

/** With `digits`, those or a refusal. Without, as many as the estimate supports, and at least two. */
export function boxResult(estimate: Estimate, digits: number | undefined): Result {
  if (estimate.final || estimate.error === -Infinity) return resultOf(estimate, digits ?? DOUBLE_DIGITS);
  let reached = Math.min(digits ?? Infinity, DOUBLE_DIGITS);
  let result = within(estimate, reached);
  while (!result && reached > 2) result = within(estimate, --reached);
  if (result && reached === (digits ?? reached)) return result;
  const bound = logAdd(estimate.error, sizeOf(estimate.value));
  const isZero =
    !result && (digits === undefined ? bound < -bitsFor(ZERO_DIGITS) : estimate.vanishes && bound < -bitsFor(digits));
  if (isZero) return resultOf({ ...estimate, vanishes: true }, 1);
  const gives = result ? `${reached} digits here, not ${digits}` : 'no digit of this value';
  const advice = `${result ? 'Leave out `digits`, or give' : 'Give'} a formula or a callback that can be traced`;
  throw new InversionError('accuracy', `In doubles this transform gives ${gives}. ${advice}.`);
}

export interface BoxRequest {
  readonly method: MethodName | undefined;
  readonly nodes: number | undefined;
  readonly derivative: number;
  readonly arithmetic: ArithmeticName;
}

/** The original of a black box, as near to the goal as its doubles allow. */
export function boxOriginal(
  input: BlackBox,
  { method, nodes, derivative, arithmetic }: BoxRequest,
): (t: Instant, goal: Goal) => Estimate {
  const inverter = boxInverter(readBlackBox(input, derivative, arithmetic), method, nodes);
  return (t, goal) => {
    const time = timeOf(t);
    if (time.value === 0 && derivative > 0) {
      throw misuse('The derivative of a black box has no value at t = 0. Ask for a later time.');
    }
    return time.value < 0 ? BEFORE_ZERO : inverter(time, goal);
  };
}
