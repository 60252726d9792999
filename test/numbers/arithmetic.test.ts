import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Arithmetic, OutOfRange } from '../../src/numbers/arithmetic';
import { binary } from '../../src/numbers/binary';
import { arithmeticFor } from '../../src/numbers/choose';
import { decimal } from '../../src/numbers/decimal';
import { double } from '../../src/numbers/double';
import { doubleDouble } from '../../src/numbers/double-double';
import { convert } from '../../src/numbers/elementary';
import { angle, bitsLost, operands, type Reference, referenceValue } from './compare';

const norm = (a, b) => a.mul(a).add(b.mul(b));
const polar = (modulus, turn) => [modulus.mul(turn.cos()), modulus.mul(turn.sin())];

const REFERENCES: Record<string, Reference> = {
  add: ([a, b, c, d]) => [a.add(c), b.add(d)],
  sub: ([a, b, c, d]) => [a.sub(c), b.sub(d)],
  mul: ([a, b, c, d]) => [a.mul(c).sub(b.mul(d)), a.mul(d).add(b.mul(c))],
  div: ([a, b, c, d]) => [a.mul(c).add(b.mul(d)).div(norm(c, d)), b.mul(c).sub(a.mul(d)).div(norm(c, d))],
  inv: ([a, b]) => [a.div(norm(a, b)), b.neg().div(norm(a, b))],
  square: ([a, b]) => [a.mul(a).sub(b.mul(b)), a.mul(b).mul(2)],
  sqrt: ([a, b], mpfr) => polar(norm(a, b).sqrt().sqrt(), angle(a, b, mpfr).div(2)),
  exp: ([a, b]) => polar(a.exp(), b),
  log: ([a, b], mpfr) => [norm(a, b).ln().div(2), angle(a, b, mpfr)],
};

/** Each back end, at precisions on both sides of its changes of algorithm, with the number of random trials. */
const TRIALS: [Arithmetic<unknown>, number][] = [
  [double, 60],
  [doubleDouble, 150],
  [binary(53), 50],
  [binary(240), 100],
  [binary(624), 20],
  [binary(1000), 10],
  [binary(4000), 3],
  [decimal(64), 20],
  [decimal(400), 5],
];

describe.each(TRIALS.map(([A, runs]) => ({ A, runs })))('$A.name at $A.bits bits', ({ A, runs }) => {
  test.each(Object.keys(REFERENCES))('%s is within 2^(2−bits) of MPFR', (name) => {
    const ordinary = operands(A, -8, 8);
    const operand = fc.oneof(ordinary, name === 'exp' ? operands(A, -60, 28) : operands(A, -1500, 1500));
    const property = fc.property(operand, fc.oneof(ordinary, operand), (x, y) => {
      const expected = referenceValue(A, REFERENCES[name], x, y);
      const value = A[name](x, y);
      expect(bitsLost(A, value, expected, name === 'log' ? 0 : -Infinity)).toBeLessThan(2);
      expect(A.log2Abs(value)).toBeCloseTo(binary(64).log2Abs({ ...A.toBinary(value) }), 5);
    });
    fc.assert(property, { seed: 1, numRuns: runs, endOnFailure: true });
  });
});

describe.each([double, doubleDouble, binary(200), decimal(100)] as Arithmetic<unknown>[])('$name', (A) => {
  const { of, toComplex } = A;
  const seventh = A.fromRatio(1n, 7n);

  test('keeps small integers, halves and perfect squares exact', () => {
    const results = [A.mul(of(3, 4), of(3, -4)), A.div(of(75), of(3)), A.sqrt(of(625)), A.shift(of(12.5), 1)];
    for (const value of results) expect(A.isZero(A.sub(value, of(25)))).toBe(true);
    expect(A.isZero(A.sub(A.exp(A.zero), A.one))).toBe(true);
    expect(A.isZero(A.log(A.one))).toBe(true);
  });

  test('gives real results for real operands', () => {
    for (const f of [A.sqrt, A.exp, A.log, A.inv, A.square]) expect(A.isReal(f(seventh))).toBe(true);
    expect(A.isReal(A.mulI(seventh))).toBe(false);
  });

  test('puts the negative real axis in the upper half plane, however it was reached', () => {
    for (const x of [of(-4), A.neg(of(4)), A.conj(of(-4)), A.square(of(0, -2))]) {
      expect(toComplex(A.sqrt(x))).toEqual({ re: 0, im: 2 });
      expect(toComplex(A.log(x)).im).toBe(Math.PI);
      expect(A.arg(x)).toBe(Math.PI);
    }
    expect(A.arg(A.neg(A.zero))).toBe(0);
  });

  test('returns a double unchanged, from the smallest to the largest', () => {
    for (const x of [0.1, -1 / 3, 5e-324, 1e-310, 2 ** 53 + 2, Number.MAX_VALUE]) {
      expect(toComplex(of(x, -x))).toEqual({ re: x, im: -x });
    }
  });

  test('reads a Binary of any length and a ratio of any size', () => {
    const expected = referenceValue(A, (_, mpfr) => [mpfr.Float(1).div(7)]);
    expect(bitsLost(A, seventh, expected)).toBeLessThan(2);
    expect(bitsLost(A, A.fromBinary({ re: (1n << 5000n) / 7n, im: 0n, exp: -5000 }), expected)).toBeLessThan(2);
    expect(bitsLost(A, A.fromRatio(10n ** 900n, 7n * 10n ** 900n), expected)).toBeLessThan(2);
    expect(
      bitsLost(
        A,
        A.pi(),
        referenceValue(A, (_, mpfr) => [mpfr.Pi()]),
      ),
    ).toBeLessThan(2);
  });

  test.each([3, -1e15, 0.1, 1e300, -1e-300])('multiplies and divides by the double %d', (k) => {
    const x = A.mul(seventh, of(1, 2));
    const B = binary(400);
    expect(bitsLost(A, A.mulNumber(x, k), B.mul(A.toBinary(x), B.of(k)))).toBeLessThan(2);
    expect(bitsLost(A, A.divNumber(x, k), B.div(A.toBinary(x), B.of(k)))).toBeLessThan(2);
  });

  test('keeps what is left when nearly everything cancels', () => {
    const tiny = A.shift(of(1, -1), -40);
    expect(toComplex(A.sub(A.add(of(3, 5), tiny), of(3, 5))).re / 2 ** -40).toBeCloseTo(1, 14);
    expect(A.log2Abs(A.sub(seventh, seventh))).toBe(-Infinity);
  });

  test('rounds the real part to the nearest integer', () => {
    expect([2.4, 2.6, -2.4, -2.6, 1e-300, 0].map((x) => A.round(of(x, 9)))).toEqual([2n, 3n, -2n, -3n, 0n, 0n]);
    expect(A.round(of(3 * 2 ** 70))).toBe(3n << 70n);
  });

  test('reduces a huge angle exactly', () => {
    const x = of(0.5, 1e30);
    expect(bitsLost(A, A.exp(x), referenceValue(A, REFERENCES.exp, x))).toBeLessThan(2);
  });

  test('reaches e^(±10¹⁵), and adds across the gap', () => {
    const [huge, tiny] = [A.exp(of(1e15)), A.exp(of(-1e15))];
    expect(A.log2Abs(huge) / 1e15).toBeCloseTo(Math.LOG2E, 14);
    expect(bitsLost(A, A.mul(huge, tiny), binary(64).one)).toBeLessThan(3);
    expect(bitsLost(A, A.log(tiny), binary(64).of(-1e15))).toBeLessThan(2);
    expect(A.isZero(A.sub(A.add(tiny, huge), huge))).toBe(true);
    expect([toComplex(huge).re, toComplex(tiny).re]).toEqual([Infinity, 0]);
  });

  test('gives zero below its range', () => {
    const tiny = A.exp(of(-3e15));
    for (const x of [A.square(tiny), A.exp(of(-1e16, 1)), A.exp(of(-1e300))]) expect(A.isZero(x)).toBe(true);
  });

  test('throws OutOfRange rather than give NaN or an infinity, or reduce an endless angle', () => {
    const huge = A.exp(of(3e15));
    const faults = [
      () => A.inv(A.zero),
      () => A.divNumber(A.one, 0),
      () => A.fromRatio(1n, 0n),
      () => A.log(A.zero),
      () => A.square(huge),
      () => A.exp(of(1e16)),
      () => A.exp(huge),
      () => A.exp(A.mulI(huge)),
      () => of(NaN),
      () => of(1, Infinity),
    ];
    for (const fault of faults) expect(fault).toThrow(OutOfRange);
  });
});

describe('the two arbitrary-precision back ends', () => {
  test.each(['sqrt', 'exp', 'log'])('agree on %s at 1200 digits', (name) => {
    const [B, D] = [binary(4100), decimal(4000)];
    const x = D.divNumber(D.of(-23, 41), 7);
    expect(bitsLost(D, D[name](x), B[name](convert(D, B, x)))).toBeLessThan(2);
  });

  test.each([binary, decimal])('take operands of another precision', (make: (bits: number) => Arithmetic<unknown>) => {
    const [short, long] = [make(100), make(900)];
    const x = long.sqrt(long.of(2, 1));
    for (const name of Object.keys(REFERENCES)) {
      const expected = long.toBinary(long[name](x, short.pi()));
      expect(bitsLost(short, short[name](x, short.pi()), expected)).toBeLessThan(2);
    }
  });

  test('leave the global settings of decimal.js alone', () => {
    decimal(500).log(decimal(500).of(3));
    expect([Decimal.precision, Decimal.rounding]).toEqual([20, Decimal.ROUND_HALF_UP]);
  });
});

describe('binary', () => {
  test('undoes exp with log at 10,000 digits', () => {
    const A = binary(35_000);
    const x = A.divNumber(A.of(-100, 17), 7);
    expect(bitsLost(A, A.log(A.exp(x)), x)).toBeLessThan(2);
    expect(bitsLost(A, A.square(A.sqrt(x)), x)).toBeLessThan(3);
  });

  test('takes the exact root of any perfect square that fits', () => {
    const A = binary(700);
    const property = fc.property(fc.bigInt(1n, 1n << 340n), (n) => {
      expect(A.isZero(A.sub(A.sqrt(A.fromRatio(n * n, 1n)), A.fromRatio(n, 1n)))).toBe(true);
    });
    fc.assert(property, { seed: 1 });
  });

  test('still knows the size of a number after a hundred squarings', () => {
    const A = binary(300);
    let x = A.exp(A.of(0, 1));
    for (let k = 0; k < 100; k++) x = A.square(x);
    expect(A.log2Abs(x)).toBeCloseTo(0, 10);
    expect(bitsLost(A, x, A.exp(A.of(0, 2 ** 100)))).toBeLessThan(103);
  });
});

describe('arithmeticFor', () => {
  test('chooses double-doubles while they have the bits, and BigInt beyond', () => {
    expect(arithmeticFor('auto', doubleDouble.bits)).toBe(doubleDouble);
    expect(arithmeticFor('auto', doubleDouble.bits + 1)).toBe(binary(112));
  });

  test('gives the back end that is named', () => {
    expect(arithmeticFor('binary', 60)).toBe(binary(64));
    expect(arithmeticFor('decimal', 60)).toBe(decimal(64));
    expect(arithmeticFor('double', 500)).toBe(double);
  });
});
