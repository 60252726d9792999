import { add, complex, divide, exp, identity, lusolve, multiply, pow, sqrt, subtract } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { heatProblem, TIMES } from '../../bench/heat-problem';
import { invertVector } from '../../src/operators';
import { factorDense } from '../../src/operators/linear/lu';
import { fromReal, plus, power } from '../../src/operators/linear/vector';
import { expectRight, pole, refusal } from './support';

/** The transform of 2·cos(ωt)·e^(σt). */
const wave = (z, sigma, omega) => plus(pole(z, sigma, omega), pole(z, sigma, -omega));

describe('without a word on the singularities', () => {
  it.each([
    ['decay', (z) => [pole(z, -1), pole(z, -1e6)], 2, [Math.exp(-2), 0]],
    ['growth', (z) => [pole(z, 30), pole(z, -1)], 2, [Math.exp(60), Math.exp(-2)]],
    ['oscillation', (z) => wave(z, 0, 100), 1, [2 * Math.cos(100)]],
    ['growing oscillation', (z) => wave(z, 20, 50), 1, [2 * Math.cos(50) * Math.exp(20)]],
    ['a zero of the original', (z) => wave(z, 0, 1), Math.PI / 2, [0]],
    ['a branch point', (z) => power(z, -0.5), 2, [1 / Math.sqrt(2 * Math.PI)]],
    ['a complex original', (z) => [pole(z, -1, 7)], 1, [Math.cos(7) / Math.E, Math.sin(7) / Math.E]],
    ['nothing', () => [0, 0], 1, [0, 0]],
    ['t = 0', (z) => [pole(z, -3), power(z, -2)], 0, [1, 0]],
    ['a negative t', (z) => [pole(z, -3), 0], -1, [0, 0]],
  ])('%s', (_, solve, t, exact) => expectRight(invertVector(solve, t), exact, [2]));

  it('finds a faint, fast oscillation that any two ordinary contours would miss', () => {
    const solve = (z) => add(complex(power(z, -0.5)), multiply(1e-7, complex(wave(z, 0, 200))));
    expectRight(invertVector(solve, 1), [1 / Math.sqrt(Math.PI) + 2e-7 * Math.cos(200)]);
  });

  it("takes mathjs's lusolve as it is", () => {
    const solve = (z) =>
      lusolve(
        subtract(multiply(complex(z), identity(2)), [
          [0, -3],
          [3, 0],
        ]),
        [1, 0],
      );
    expectRight(invertVector(solve, 2), [Math.cos(6), Math.sin(6)]);
  });

  it("inverts a reactor's outlet, which nearly has a delay", () => {
    const solve = (z) => {
      const a = sqrt(add(1, divide(complex(z), 5)));
      const echo = multiply(pow(subtract(1, a), 2), exp(multiply(-20, a)));
      return divide(multiply(4, a, exp(multiply(10, subtract(1, a)))), subtract(pow(add(1, a), 2), echo));
    };
    // The eigenfunction series for a Péclet number of 20.
    const exact = [0.2645911096, 1.2947818458, 0.03286028956];
    invertVector(solve, [0.5, 1, 2]).forEach(({ value }, k) => expect(value[0]).toBeCloseTo(exact[k], 9));
  });
});

describe('with the singularities stated', () => {
  it('saves the search for them', () => {
    const solve = (z) => wave(z, -1, 5);
    const result = invertVector(solve, 1, { singularities: [{ re: -1, im: 5 }] });
    expectRight(result, [(2 * Math.cos(5)) / Math.E], [2]);
    expect(result.solves).toBeLessThan(invertVector(solve, 1).solves - 50);
  });

  it('reaches 3e-12 on the heat equation from at most 40 calls if nothing is to be checked', () => {
    const { matrix, initial, error } = heatProblem(49);
    let calls = 0;
    const solve = (z) => {
      calls++;
      const part = (shift, sign) =>
        Float64Array.from(matrix.flatMap((row, i) => row.map((a, j) => sign * a + (i === j ? shift : 0))));
      return factorDense({ n: 49, re: part(z.re, -1), im: part(z.im, 0) })(fromReal(initial));
    };
    for (const result of invertVector(solve, TIMES, { tolerance: 3e-12, check: false })) {
      expect(error(result.value, result.t)).toBeLessThan(Math.min(3e-12, result.error));
      expect(result.solves).toBe(calls);
    }
    expect(calls).toBeLessThanOrEqual(40);
  });
});

describe('refusals', () => {
  it.each([
    ['argument', /function/, [1], 1],
    ['argument', /undefined/, () => undefined, 1],
    ['argument', /invertVectorAsync/, async (z) => pole(z, 0), 1],
    ['argument', /entries at one z/, (z) => (z.im > 10 ? [1, 2] : [1]), 1],
    ['argument', /singularities/, (z) => pole(z, 0), 1, { singularities: 3 }],
    ['accuracy', /no finite solution/, () => [NaN], 1],
    ['accuracy', /could not be located/, (z) => divide(exp(complex(-z.re, -z.im)), complex(z)), 2],
    [
      'accuracy',
      /inexact solves/,
      (z) => multiply(complex(pole(z, -1)), 1 + 1e-6 * Math.sin(1e9 * z.im ** 2)),
      1,
      { singularities: [] },
    ],
    ['singular', /no limit/, (z) => power(z, -0.5), 0],
    ['limit', /oscillates/, (z) => wave(z, 0, 1e6), 1],
  ])('%s: %s', (code, words, ...call) => expect(() => invertVector(...call)).toThrow(refusal(code, words)));

  it("passes on the solver's own exception", () => {
    expect(() => invertVector(() => JSON.parse('{'), 1)).toThrow(SyntaxError);
  });
});
