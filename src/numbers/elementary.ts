/**
 * Powers and the trigonometric and hyperbolic functions with their inverses, on any back end. Values are principal.
 * A cut belongs to the side from which one reaches it going anticlockwise round its branch point.
 * A result is accurate to a few bits less than the arithmetic, relative to its modulus, also near 0. Near another
 * zero, such as sin at π, the error is that of a change in the argument's last bits.
 */
import type { Arithmetic } from './arithmetic';
import { divisionByZero } from './exponent';

/** x in another back end or at another precision. */
export function convert<From, To>(from: Arithmetic<From>, to: Arithmetic<To>, x: From): To {
  return (from as unknown) === to ? (x as unknown as To) : to.fromBinary(from.toBinary(x));
}

/** |x|, as a real number. */
export function abs<T>(A: Arithmetic<T>, x: T): T {
  if (A.isReal(x)) return A.arg(x) === 0 ? x : A.neg(x);
  return A.sqrt(A.re(A.mul(x, A.conj(x))));
}

/** x^k for an integer k. Its relative error is about |k| roundings. */
export function powInt<T>(A: Arithmetic<T>, x: T, k: number): T {
  if (k < 0) return powInt(A, A.inv(x), -k);
  if (k <= 1) return k === 0 ? A.one : x;
  const even = A.square(powInt(A, x, Math.floor(k / 2)));
  return k % 2 === 0 ? even : A.mul(even, x);
}

/** Up to this exponent, repeated squaring is quicker than exp and log, and keeps a real power real. */
const LARGEST_SQUARED = 2 ** 40;

/** x^y = e^(y·log x). Its relative error is about |y·log x| roundings. */
export function pow<T>(A: Arithmetic<T>, x: T, y: T): T {
  const { re } = A.toComplex(y);
  if (Number.isInteger(2 * re) && Math.abs(re) <= LARGEST_SQUARED && A.isZero(A.sub(y, A.of(re)))) {
    return Number.isInteger(re) ? powInt(A, x, re) : powInt(A, A.sqrt(x), 2 * re);
  }
  if (!A.isZero(x)) return A.exp(A.mul(y, A.log(x)));
  if (Math.abs(A.arg(y)) < Math.PI / 2) return A.zero;
  throw divisionByZero();
}

/** Below 2^this, formulas in exp and log would lose more than three bits to cancellation. */
const SMALL = -2;

/**
 * An odd function near 0, where its `formula` cancels. The formula runs with more bits if the back end has them;
 * otherwise, or if it is short, the series x + c₁x³ + … is summed, with `ratio(k)` = cₖ/cₖ₋₁.
 */
function oddNearZero<T>(
  A: Arithmetic<T>,
  x: T,
  formula: (A: Arithmetic<T>, x: T) => T,
  ratio: (k: number) => readonly [number, number],
): T {
  const size = A.log2Abs(x);
  if (size >= SMALL) return formula(A, x);
  if (-size < A.bits / 16) {
    const longer = A.withBits(A.bits + 32 * Math.ceil(-size / 32));
    if (longer !== A) return A.mul(A.one, formula(longer, x));
  }
  if (2 * size < -A.bits) return x;
  const square = A.square(x);
  let tail = A.zero;
  for (let k = 1, term = x; A.log2Abs(term) > size - A.bits; k++) {
    const [p, q] = ratio(k);
    term = A.divNumber(A.mulNumber(A.mul(term, square), p), q);
    tail = A.add(tail, term);
  }
  return A.add(x, tail);
}

const divI = <T>(A: Arithmetic<T>, x: T): T => A.neg(A.mulI(x));
const isLeft = <T>(A: Arithmetic<T>, x: T): boolean => A.arg(A.re(x)) !== 0;
const isBelow = <T>(A: Arithmetic<T>, x: T): boolean => A.arg(A.im(x)) !== 0;

/** Whether x counts as below cuts that run from ±1 outwards along the real axis. */
const isBelowCuts = <T>(A: Arithmetic<T>, x: T): boolean => (A.isReal(x) ? !isLeft(A, x) : isBelow(A, x));

/** `value`, without the imaginary part that rounding gave it, if x is real. */
const realWith = <T>(A: Arithmetic<T>, x: T, value: T): T => (A.isReal(x) ? A.re(value) : value);

function sinhFromExp<T>(A: Arithmetic<T>, x: T): T {
  const growth = A.exp(x);
  return A.shift(A.sub(growth, A.inv(growth)), -1);
}

export function sinh<T>(A: Arithmetic<T>, x: T): T {
  return oddNearZero(A, x, sinhFromExp, (k) => [1, 2 * k * (2 * k + 1)]);
}

export function cosh<T>(A: Arithmetic<T>, x: T): T {
  const growth = A.exp(x);
  return A.shift(A.add(growth, A.inv(growth)), -1);
}

export function tanh<T>(A: Arithmetic<T>, x: T): T {
  if (A.log2Abs(x) < SMALL) {
    const sine = sinh(A, x);
    return A.div(sine, A.sqrt(A.add(A.one, A.square(sine))));
  }
  if (isLeft(A, x)) return A.neg(tanh(A, A.neg(x)));
  const decay = A.exp(A.mulNumber(x, -2));
  return A.div(A.sub(A.one, decay), A.add(A.one, decay));
}

export const sin = <T>(A: Arithmetic<T>, x: T): T => realWith(A, x, divI(A, sinh(A, A.mulI(x))));
export const cos = <T>(A: Arithmetic<T>, x: T): T => realWith(A, x, cosh(A, A.mulI(x)));
export const tan = <T>(A: Arithmetic<T>, x: T): T => realWith(A, x, divI(A, tanh(A, A.mulI(x))));

function atanhFromLog<T>(A: Arithmetic<T>, x: T): T {
  if (isBelowCuts(A, x)) return A.neg(atanhFromLog(A, A.neg(x)));
  const value = A.shift(A.log(A.div(A.add(A.one, x), A.sub(A.one, x))), -1);
  // Far out, the quotient nears the negative axis and rounding may take it across.
  return A.arg(value) < 0 ? A.conj(value) : value;
}

export function atanh<T>(A: Arithmetic<T>, x: T): T {
  return oddNearZero(A, x, atanhFromLog, (k) => [2 * k - 1, 2 * k + 1]);
}

export const atan = <T>(A: Arithmetic<T>, x: T): T => realWith(A, x, divI(A, atanh(A, A.mulI(x))));

function asinhFromLog<T>(A: Arithmetic<T>, x: T): T {
  // The sum below cancels in the left half plane; the lower half of the imaginary axis goes with that side.
  if (isLeft(A, x) || (A.isZero(A.re(x)) && A.arg(x) < 0)) return A.neg(asinhFromLog(A, A.neg(x)));
  const i = A.mulI(A.one);
  const root = A.sqrt(A.mul(A.add(x, i), A.sub(x, i)));
  // Next to the cut, rounding may put the root on its other side.
  return A.log(A.add(x, A.arg(root) * A.arg(x) < 0 ? A.conj(root) : root));
}

export function asinh<T>(A: Arithmetic<T>, x: T): T {
  return realWith(
    A,
    x,
    oddNearZero(A, x, asinhFromLog, (k) => [-((2 * k - 1) ** 2), 2 * k * (2 * k + 1)]),
  );
}

const isWithinOne = <T>(A: Arithmetic<T>, x: T): boolean =>
  A.isReal(x) && !isLeft(A, A.sub(A.one, x)) && !isLeft(A, A.add(A.one, x));

export function asin<T>(A: Arithmetic<T>, x: T): T {
  const value = A.mulI(asinh(A, divI(A, x)));
  return isWithinOne(A, x) ? A.re(value) : value;
}

/** The half-angle form keeps its relative accuracy at the zero x = 1; symmetries bring x to the first quadrant. */
export function acosh<T>(A: Arithmetic<T>, x: T): T {
  if (isBelow(A, x)) return A.conj(acosh(A, A.conj(x)));
  if (isLeft(A, x)) return A.add(A.mulI(A.pi()), A.conj(acosh(A, A.neg(A.conj(x)))));
  return A.shift(asinh(A, A.sqrt(A.shift(A.sub(x, A.one), -1))), 1);
}

export function acos<T>(A: Arithmetic<T>, x: T): T {
  const value = acosh(A, x);
  if (isWithinOne(A, x)) return A.im(value);
  return isBelowCuts(A, x) ? A.mulI(value) : divI(A, value);
}
