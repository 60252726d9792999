/**
 * Powers, sin and sinh on any back end. A formula's own elementary functions do not come here: they are written with exp
 * and log, and its evaluator bounds their errors.
 */
import { type Arithmetic, isHardware } from './arithmetic';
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

/** Tuned: up to this exponent, repeated squaring is quicker than exp and log, and keeps a real power real. */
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

/** Derived: below 2^this, e^x − e^−x loses more than a bit to cancellation, and one more for each halving of x. */
const SMALL = -2;
/** Tuned: the series is the quicker way once it has fewer than about half this many terms. */
const SHORT_SERIES = 16;
/** Tuned: bits are added in steps of this many, so that few precisions need tables. */
const ADDED_BITS_STEP = 32;

function sinhFromExp<T>(A: Arithmetic<T>, x: T): T {
  const growth = A.exp(x);
  return A.shift(A.sub(growth, A.inv(growth)), -1);
}

/** Near 0 the exponentials get more bits if the back end has them. Otherwise, or if it is short, the series is summed. */
export function sinh<T>(A: Arithmetic<T>, x: T): T {
  const size = A.log2Abs(x);
  if (size >= SMALL) return sinhFromExp(A, x);
  if (-size < A.bits / SHORT_SERIES && !isHardware(A))
    return A.mul(A.one, sinhFromExp(A.withBits(A.bits + ADDED_BITS_STEP * Math.ceil(-size / ADDED_BITS_STEP)), x));
  if (2 * size < -A.bits) return x;
  const square = A.square(x);
  let tail = A.zero;
  for (let k = 1, term = x; A.log2Abs(term) > size - A.bits; k++) {
    term = A.divNumber(A.mul(term, square), 2 * k * (2 * k + 1));
    tail = A.add(tail, term);
  }
  return A.add(x, tail);
}

/**
 * sin x, to a few bits less than the arithmetic relative to its modulus, also near 0. Near another zero, such as π, the
 * error is that of a change in the last bits of x.
 */
export function sin<T>(A: Arithmetic<T>, x: T): T {
  const value = A.neg(A.mulI(sinh(A, A.mulI(x))));
  return A.isReal(x) ? A.re(value) : value;
}
