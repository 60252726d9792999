import { describe, expect, it } from 'vitest';
import { mittagLeffler, phi } from '../../src/operators';
import { expectRight, list, refusal, rod, scale } from './support';

const factorial = (k) => (k > 1 ? k * factorial(k - 1) : 1);
const phiSeries = (l, x) => list(40, (k) => x ** k / factorial(k + l)).reduceRight((sum, term) => sum + term);

describe('phi', () => {
  it.each([0, 1, 2, 5, 20])('of order %i is its series, at an eigenvalue of 0 too', (l) => {
    for (const result of phi(
      l,
      [
        [-1, 0],
        [0, 0],
      ],
      [1, 1],
      [0, 1e-3, 0.5, 2],
    )) {
      expectRight(result, [phiSeries(l, -result.t), 1 / factorial(l)], scale(1 / factorial(l), [1, 1]));
    }
  });

  it('of order 1 is (e^z − 1)/z for an imaginary z', () => {
    expectRight(
      phi(
        1,
        [
          [0, -50],
          [50, 0],
        ],
        [1, 0],
        1,
      ),
      [Math.sin(50) / 50, (1 - Math.cos(50)) / 50],
    );
  });

  it('of a high order meets a loose tolerance where the solution grows', () => {
    const exact = list(120, (k) => 18 ** k / factorial(k + 20)).reduceRight((sum, term) => sum + term);
    expectRight(phi(20, [[18]], [1], 1, { tolerance: 1e-6 }), [exact], [0], 1e-6);
  });

  it('of several orders comes near the rounding of doubles', () => {
    const orders = [0, 1, 3, 7];
    phi(orders, [[-1]], [1], 1, { tolerance: 1e-13 }).forEach((result, k) =>
      expectRight(result, [phiSeries(orders[k], -1)], [1 / factorial(orders[k])], 1e-13),
    );
  });

  it('shares its solves among several orders', () => {
    const { matrix, mode, lambda } = rod(100);
    const results = phi([0, 1, 2, 3], matrix, mode, 0.1);
    results.forEach((result, l) => expectRight(result, scale(phiSeries(l, 0.1 * lambda), mode), mode));
    expect(results[0].solves).toBeLessThan(1.5 * phi(3, matrix, mode, 0.1).solves);
  });

  it('serves low and high orders together at times that are decades apart', () => {
    const { matrix, mode, lambda } = rod(40);
    const orders = [0, 1, 3];
    phi(orders, matrix, mode, [1e-7, 1e-3, 0.2]).forEach((results, k) => {
      for (const result of results) expectRight(result, scale(phiSeries(orders[k], result.t * lambda), mode), mode);
    });
  });

  it.each([-1, 1.5, 1000, NaN])('refuses the order %d', (l) => {
    expect(() => phi(l, [[1]], [1], 1)).toThrow(refusal('argument', /order/));
  });
});

describe('mittagLeffler', () => {
  // The series, summed by mpmath with 120 digits.
  it.each([
    [0.5, 1, -3, 0.17900115118138996],
    [0.1, 1, -1.2, 0.4400807689106189],
    [0.8, 0.8, -20, 0.0004958252095920867],
    [0.7, 0, -2, -0.15471644867704246],
    [0.6, 2.5, 4, 1241.633193074588],
    [1.5, 1, -30, -0.014470224834105875],
    [1.8, 1, -200, 0.039793602440140165],
    [1.95, 2, -5000, -0.00011100494025591178],
    [3, 1, -100, -4.332235043228011],
    [1.2, 12, -40, 7.869659976298089e-9],
  ])('E(%d, %d) at %d', (alpha, beta, x, exact) => {
    expectRight(mittagLeffler(alpha, beta, [[x]], [1], 1), [exact], [beta > 10 ? 1 / factorial(beta - 1) : 1]);
  });

  it('finds the poles that a complex eigenvalue brings below order 1', () => {
    expectRight(
      mittagLeffler(
        0.9,
        1,
        [
          [-1, -6],
          [6, -1],
        ],
        [1, 0],
        1,
      ),
      [0.06217087788941276, 0.06849566352330874],
    );
  });

  it('of order 2 is the cosine and sine of a wave, with every mode enclosed', () => {
    const { matrix, mode, lambda } = rod(60, 55);
    const phase = 0.7 * Math.sqrt(-lambda);
    expectRight(mittagLeffler(2, 1, matrix, mode, 0.7), scale(Math.cos(phase), mode), mode);
    expectRight(mittagLeffler(2, 2, matrix, mode, 0.7), scale(Math.sin(phase) / phase, mode), mode);
  });

  it('covers its error at every tolerance on a nilpotent matrix, whose series ends', () => {
    // With α = 1 and β = 3.5 the terms are 1/Γ(3.5), t/Γ(4.5) and t²/Γ(5.5).
    const first = 8 / (15 * Math.sqrt(Math.PI));
    for (const tolerance of list(19, (k) => 10 ** (-2 - k / 2))) {
      const result = mittagLeffler(
        1,
        3.5,
        [
          [0, 1, 0],
          [0, 0, 1],
          [0, 0, 0],
        ],
        [0, 0, 1],
        4,
        { tolerance },
      );
      expectRight(result, scale(first, [16 / (3.5 * 4.5), 4 / 3.5, 1]), [first], tolerance);
    }
  });

  it('is v/Γ(β) at t = 0', () => expectRight(mittagLeffler(0.5, 0.5, [[-1]], [1], 0), [1 / Math.sqrt(Math.PI)]));

  it.each([
    [0, 1],
    [-1, 1],
    [NaN, 1],
    [11, 1],
    ['1', 1],
    [1, -1],
    [1, 1e3],
  ])('refuses α = %s with β = %s', (alpha, beta) => {
    expect(() => mittagLeffler(alpha, beta, [[1]], [1], 1)).toThrow(refusal('argument'));
  });
});
