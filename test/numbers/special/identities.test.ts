import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { binary } from '../../../src/numbers/binary';
import { sin } from '../../../src/numbers/elementary';
import {
  besselI,
  besselJ,
  besselK,
  besselY,
  erf,
  erfc,
  eulerGamma,
  expint,
  gamma,
  polygamma,
} from '../../../src/numbers/special';
import { bitsLost, operands } from '../compare';

describe.each([
  [80, 60],
  [700, 15],
  [3400, 1],
])('at %i bits', (bits, numRuns) => {
  const A = binary(bits);
  const holds = (...property) => fc.assert(fc.property(...property), { seed: 3, numRuns });
  const points = operands(A, -12, 9).filter((z) => !A.isZero(z));
  const orders = fc.oneof(
    fc.integer({ min: -40, max: 40 }).map((k) => k / 2),
    fc.integer({ min: -1e7, max: 1e7 }).map((k) => k / 2 ** 18),
  );

  /** The terms add up to `total`, as closely as their own rounding allows. */
  function expectSum(terms, total) {
    expect(bitsLost(A, terms.reduce(A.add), total, Math.max(...terms.map(A.log2Abs)))).toBeLessThan(6);
  }

  it('I and K have the Wronskian 1/z', () => {
    holds(orders, points, (order, z) => {
      const [own, next] = [A.of(order), A.of(order + 1)];
      expectSum(
        [A.mul(besselI(A, own, z), besselK(A, next, z)), A.mul(besselI(A, next, z), besselK(A, own, z))],
        A.inv(z),
      );
    });
  });

  it('J and Y have the Wronskian 2/πz', () => {
    holds(orders, points, (order, z) => {
      const [own, next] = [A.of(order), A.of(order + 1)];
      const terms = [
        A.mul(besselJ(A, next, z), besselY(A, own, z)),
        A.neg(A.mul(besselJ(A, own, z), besselY(A, next, z))),
      ];
      expectSum(terms, A.div(A.of(2), A.mul(A.pi(), z)));
    });
  });

  it('Γ(z)·Γ(−z) = −π/(z·sin πz)', () => {
    const W = binary(bits + 64);
    holds(points, (z) => {
      expectSum([A.mul(gamma(A, z), gamma(A, A.neg(z)))], W.neg(W.div(W.pi(), W.mul(z, sin(W, W.mul(W.pi(), z))))));
    });
  });

  it('ψ(2z) = (ψ(z) + ψ(z + ½))/2 + log 2', () => {
    const W = binary(bits + 64);
    holds(points, (z) => {
      const halves = [z, W.add(z, W.of(0.5))].map((x) => A.shift(polygamma(A, 0, x), -1));
      expectSum([...halves, A.log(A.of(2))], polygamma(A, 0, A.shift(z, 1)));
    });
  });

  it("ψ(1) is minus Euler's constant", () => {
    expectSum([polygamma(A, 0, A.one)], A.neg(eulerGamma(A)));
  });

  it('erf(z) − erfc(−z) = −1', () => {
    holds(points, (z) => expectSum([erf(A, z), A.neg(erfc(A, A.neg(z)))], A.of(-1)));
  });

  it('erfc and E₁ keep their values at a precision that takes another expansion', () => {
    const W = binary(2 * bits);
    holds(points, fc.constantFrom(erfc, expint), (z, f) => expectSum([f(A, z)], f(W, z)));
  });
});
