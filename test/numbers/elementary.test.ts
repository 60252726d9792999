import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Arithmetic, OutOfRange } from '../../src/numbers/arithmetic';
import { binary } from '../../src/numbers/binary';
import { decimal } from '../../src/numbers/decimal';
import { double } from '../../src/numbers/double';
import { doubleDouble } from '../../src/numbers/double-double';
import * as elementary from '../../src/numbers/elementary';
import { bitsLost, operands, type Reference, referenceValue } from './compare';

const { abs, convert, pow, powInt } = elementary;

/** The real and imaginary parts of each function, from the addition theorems. */
const FORWARD: Record<string, Reference> = {
  sin: ([a, b]) => [a.sin().mul(b.cosh()), a.cos().mul(b.sinh())],
  cos: ([a, b]) => [a.cos().mul(b.cosh()), a.sin().mul(b.sinh()).neg()],
  tan: ([a, b]) => [a.mul(2).sin(), b.mul(2).sinh()].map((part) => part.div(a.mul(2).cos().add(b.mul(2).cosh()))),
  sinh: ([a, b]) => [a.sinh().mul(b.cos()), a.cosh().mul(b.sin())],
  cosh: ([a, b]) => [a.cosh().mul(b.cos()), a.sinh().mul(b.sin())],
  tanh: ([a, b]) => [a.mul(2).sinh(), b.mul(2).sin()].map((part) => part.div(a.mul(2).cosh().add(b.mul(2).cos()))),
};

/** The defining logarithms, which cancel near 0 and so run with many more bits. They hold off the axes. */
const R = binary(900);
const timesMinusI = (x) => R.neg(R.mulI(x));
const INVERSE = {
  asinh: (x) => R.log(R.add(x, R.sqrt(R.add(R.square(x), R.one)))),
  acosh: (x) => R.log(R.add(x, R.mul(R.sqrt(R.add(x, R.one)), R.sqrt(R.sub(x, R.one))))),
  atanh: (x) => R.shift(R.sub(R.log(R.add(R.one, x)), R.log(R.sub(R.one, x))), -1),
  asin: (x) => timesMinusI(INVERSE.asinh(R.mulI(x))),
  acos: (x) => R.sub(R.shift(R.pi(), -1), INVERSE.asin(x)),
  atan: (x) => timesMinusI(INVERSE.atanh(R.mulI(x))),
};

const [PI, ACOSH_2, ATANH_HALF] = [Math.PI, Math.acosh(2), Math.atanh(0.5)];
/** Function, argument and value on the cuts, by mpmath's convention. */
const ON_CUTS: [string, number, number, number, number][] = [
  ['asin', 2, 0, PI / 2, -ACOSH_2],
  ['asin', -2, 0, -PI / 2, ACOSH_2],
  ['acos', 2, 0, 0, ACOSH_2],
  ['acos', -2, 0, PI, -ACOSH_2],
  ['atan', 0, 2, PI / 2, ATANH_HALF],
  ['atan', 0, -2, -PI / 2, -ATANH_HALF],
  ['asinh', 0, 2, ACOSH_2, PI / 2],
  ['asinh', 0, -2, -ACOSH_2, -PI / 2],
  ['acosh', 0.5, 0, 0, PI / 3],
  ['acosh', -2, 0, ACOSH_2, PI],
  ['atanh', 2, 0, ATANH_HALF, -PI / 2],
  ['atanh', -2, 0, -ATANH_HALF, PI / 2],
];

const BACK_ENDS = [double, doubleDouble, binary(240), decimal(80)] as Arithmetic<unknown>[];

describe.each(BACK_ENDS)('on $name', (A) => {
  const trials = { seed: 2, numRuns: A.name === 'decimal' ? 10 : 40, endOnFailure: true };

  test.each(Object.keys(FORWARD))('%s agrees with MPFR, with its relative accuracy near 0', (name) => {
    const property = fc.property(fc.oneof(operands(A, -150, 0), operands(A, -6, 0)), (x) => {
      expect(bitsLost(A, elementary[name](A, x), referenceValue(A, FORWARD[name], x))).toBeLessThan(4);
    });
    fc.assert(property, trials);
  });

  test.each(Object.keys(INVERSE))('%s is the principal value in every quadrant, at every size', (name) => {
    const property = fc.property(fc.oneof(operands(A, -150, 150), operands(A, -4, 4)), (x) => {
      fc.pre(!A.isReal(x) && !A.isZero(A.re(x)));
      expect(bitsLost(A, elementary[name](A, x), INVERSE[name](A.toBinary(x)))).toBeLessThan(4);
    });
    fc.assert(property, trials);
  });

  test.each([...Object.keys(FORWARD), ...Object.keys(INVERSE)])('%s is real on its real domain', (name) => {
    for (const x of name === 'acosh' ? [1 + 2 ** -40, 7] : [-0.9, 1e-5, 0.3, 1 - 2 ** -40]) {
      const value = elementary[name](A, A.of(x));
      expect(A.isReal(value)).toBe(true);
      expect(
        bitsLost(
          A,
          value,
          referenceValue(A, ([a]) => [a[name]()], A.of(x)),
        ),
      ).toBeLessThan(4);
    }
  });

  test.each(ON_CUTS)('%s(%d + %di) takes the conventional side of its cut', (name, a, b, re, im) => {
    const value = A.toComplex(elementary[name](A, A.of(a, b)));
    expect(value).toEqual({ re: expect.closeTo(re, 14), im: expect.closeTo(im, 14) });
  });

  test('the odd functions are exactly 0 at 0, and tanh is ±1 far out', () => {
    for (const name of ['sin', 'tan', 'sinh', 'tanh', 'asin', 'atan', 'asinh', 'atanh']) {
      expect(A.isZero(elementary[name](A, A.zero))).toBe(true);
    }
    expect(A.toComplex(elementary.tanh(A, A.of(-1e20, 3)))).toEqual({ re: -1, im: 0 });
  });

  test('powers are principal, and whole powers of a negative number are real', () => {
    expect(A.toComplex(pow(A, A.of(-2), A.of(-3)))).toEqual({ re: -0.125, im: 0 });
    expect(A.toComplex(pow(A, A.of(-4), A.of(1.5)))).toEqual({ re: 0, im: -8 });
    expect(A.toComplex(powInt(A, A.of(1, 1), 10))).toEqual({ re: 0, im: 32 });
    const root = pow(A, A.of(-8), A.fromRatio(1n, 3n));
    expect(bitsLost(A, root, R.add(R.one, R.sqrt(R.of(-3))))).toBeLessThan(4);
  });

  test('0 to a power is 0, 1 or out of range', () => {
    expect([0.3, 2, 0].map((y) => A.toComplex(pow(A, A.zero, A.of(y))).re)).toEqual([0, 0, 1]);
    for (const y of [-0.3, -2]) expect(() => pow(A, A.zero, A.of(y))).toThrow(OutOfRange);
  });

  test('abs is the modulus', () => {
    for (const x of [A.of(-5), A.of(5), A.of(-3, 4)]) expect(A.toComplex(abs(A, x))).toEqual({ re: 5, im: 0 });
  });

  test.each(BACK_ENDS)('a number survives conversion to $name, as far as the bits allow', (B) => {
    const x = A.exp(A.of(1e6, 1));
    expect(bitsLost(B, convert(A, B, x), A.toBinary(x))).toBeLessThan(2 + Math.max(0, B.bits - A.bits));
  });
});
