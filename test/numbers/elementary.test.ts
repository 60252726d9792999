import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Arithmetic, OutOfRange } from '../../src/numbers/arithmetic';
import { binary } from '../../src/numbers/binary';
import { decimal } from '../../src/numbers/decimal';
import { double } from '../../src/numbers/double';
import { doubleDouble } from '../../src/numbers/double-double';
import { abs, convert, pow, powInt, sin, sinh } from '../../src/numbers/elementary';
import { bitsLost, operands, type Reference, referenceValue } from './compare';

/** Each function with its real and imaginary parts, from the addition theorems. */
const SINES: [string, typeof sin, Reference][] = [
  ['sin', sin, ([a, b]) => [a.sin().mul(b.cosh()), a.cos().mul(b.sinh())]],
  ['sinh', sinh, ([a, b]) => [a.sinh().mul(b.cos()), a.cosh().mul(b.sin())]],
];
const R = binary(900);

const BACK_ENDS = [double, doubleDouble, binary(240), decimal(80)] as Arithmetic<unknown>[];

describe.each(BACK_ENDS)('on $name', (A) => {
  const trials = { seed: 2, numRuns: A.name === 'decimal' ? 10 : 40, endOnFailure: true };

  test.each(SINES)('%s agrees with MPFR, with its relative accuracy near 0', (_, f, parts) => {
    const property = fc.property(fc.oneof(operands(A, -150, 0), operands(A, -6, 0)), (x) => {
      expect(bitsLost(A, f(A, x), referenceValue(A, parts, x))).toBeLessThan(4);
    });
    fc.assert(property, trials);
  });

  test.each(SINES)('%s is real on the real axis, and exactly 0 at 0', (_, f, parts) => {
    for (const x of [-0.9, 1e-5, 0.3, 1 - 2 ** -40].map((re) => A.of(re))) {
      expect(A.isReal(f(A, x))).toBe(true);
      expect(bitsLost(A, f(A, x), referenceValue(A, parts, x))).toBeLessThan(4);
    }
    expect(A.isZero(f(A, A.zero))).toBe(true);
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
