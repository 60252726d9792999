import fc from 'fast-check';
import { bignumber, complex, fraction, matrix as dense, sparse } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { heatProblem, TIMES } from '../../bench/heat-problem';
import { expmv } from '../../src/operators';
import { expectRight, list, refusal, rod, scale, stepped } from './support';

const bump = (n) => list(n, (i) => Math.exp(-100 * (i / n - 0.3) ** 2));
const rough = (n) => list(n, (i) => Math.sin((i + 1) ** 2));

describe('solve counts on the heat equation', () => {
  const { matrix, initial, error } = heatProblem(49);

  it('reaches 3e-12 over t in [0.02, 1] from at most 40 solves', () => {
    for (const { t, value, solves } of expmv(matrix, initial, TIMES, { tolerance: 3e-12 })) {
      expect(solves).toBeLessThanOrEqual(40);
      expect(error(value, t)).toBeLessThan(3e-12);
    }
  });

  it('takes one contour for hundreds of times', () => {
    expect(
      expmv(
        matrix,
        initial,
        list(300, (k) => 0.02 + k / 306),
      )[0].solves,
    ).toBeLessThanOrEqual(40);
  });

  it.each([4, 6, 8, 10, 12])('takes at most one solve for each of %i digits at one time', (digits) => {
    const { value, solves } = expmv(matrix, initial, 1, { tolerance: 10 ** -digits });
    expect(solves).toBeLessThanOrEqual(digits);
    expect(error(value, 1)).toBeLessThan(10 ** -digits);
  });
});

describe('small matrices with a closed form', () => {
  it.each([
    [
      'a rotation by 300 radians',
      [
        [0, -300],
        [300, 0],
      ],
      [1, 0],
      [Math.cos(300), Math.sin(300)],
    ],
    [
      'growth',
      [
        [40, 0],
        [0, -1],
      ],
      [1, 1],
      [Math.exp(40), Math.exp(-1)],
    ],
    [
      'a singular generator',
      [
        [-1, 1],
        [1, -1],
      ],
      [1, 0],
      [(1 + Math.exp(-2)) / 2, (1 - Math.exp(-2)) / 2],
    ],
    [
      'a nilpotent matrix',
      [
        [0, 6, 0],
        [0, 0, 6],
        [0, 0, 0],
      ],
      [0, 0, 1],
      [18, 6, 1],
    ],
    [
      'a Jordan block with a large hump',
      [
        [-1, 1e6],
        [0, -1],
      ],
      [0, 1],
      [1e6 / Math.E, 1 / Math.E],
    ],
    [
      'stiffness of 1e20',
      [
        [-1e20, 0],
        [0, -1],
      ],
      [1, 1],
      [0, 1 / Math.E],
    ],
    [
      'stiff coupling',
      [
        [-1e12 - 1, 1e12],
        [1e12, -1e12 - 1],
      ],
      [1, 0],
      [0.5 / Math.E, 0.5 / Math.E],
    ],
    [
      "Moler and Van Loan's example",
      [
        [-49, 24],
        [-64, 31],
      ],
      [1, 0],
      [3 * Math.exp(-17) - 2 / Math.E, 4 * Math.exp(-17) - 4 / Math.E],
    ],
    [
      'the zero matrix',
      [
        [0, 0],
        [0, 0],
      ],
      [3, 4],
      [3, 4],
    ],
    [
      'the zero vector',
      [
        [1, 2],
        [3, 4],
      ],
      [0, 0],
      [0, 0],
    ],
    ['a complex matrix', [[{ re: -1, im: 20 }]], [1], [Math.cos(20) / Math.E, Math.sin(20) / Math.E]],
    [
      'a complex vector',
      [
        [0, -1],
        [1, 0],
      ],
      [{ re: 0, im: 1 }, 0],
      [0, 0, Math.cos(1), Math.sin(1)],
    ],
  ])('%s', (_, matrix, v, exact) => expectRight(expmv(matrix, v, 1), exact));

  it('any 2 × 2 matrix meets any tolerance', () => {
    const entry = fc.integer({ min: -400, max: 400 }).map((k) => k / 16);
    fc.assert(
      fc.property(entry, entry, entry, fc.integer({ min: 2, max: 10 }), (a, b, c, digits) => {
        // With trace 0, A² = (a² + bc)·I.
        const square = a * a + b * c;
        const root = Math.sqrt(Math.abs(square));
        const [even, odd] =
          square < 0 ? [Math.cos(root), Math.sin(root) / root] : [Math.cosh(root), Math.sinh(root) / root || 1];
        const tolerance = 10 ** -digits;
        const result = expmv(
          [
            [a, b],
            [c, -a],
          ],
          [1, Math.SQRT2],
          1,
          { tolerance },
        );
        expectRight(
          result,
          [even + odd * (a + b * Math.SQRT2), even * Math.SQRT2 + odd * (c - a * Math.SQRT2)],
          [1, 2],
          tolerance,
        );
      }),
      { seed: 7, numRuns: 150 },
    );
  });

  it('keeps the relative accuracy of a solution that has decayed', () => {
    expect(expmv([[-40]], [1], 1).value[0] / Math.exp(-40)).toBeCloseTo(1, 9);
  });

  it.each([1e300, 1e-300])('scales with a vector of size %d', (size) => {
    expect(expmv([[-1]], [size], 1).value[0] / size).toBeCloseTo(1 / Math.E, 9);
  });

  it('answers times in the order given, from 0 and over many decades', () => {
    const times = [5, 0, 1e-200, 1e-9, 5, 1e4];
    const results = expmv([[-1]], [2], times);
    results.forEach((result, k) => expectRight(result, [2 * Math.exp(-times[k])], [2]));
    expect(results[1]).toMatchObject({ t: 0, value: [2], error: 0 });
    expect(expmv([[-1]], [2], [])).toEqual([]);
  });

  it('adds a constant source, also to a singular matrix', () => {
    expectRight(
      expmv(
        [
          [-2, 0],
          [0, 0],
        ],
        [1, 1],
        3,
        { source: [4, 5] },
      ),
      [2 - Math.exp(-6), 16],
    );
  });

  it.each(['talbot', 'hyperbola', 'parabola'])('runs the %s contour when told to', (contour) => {
    const result = expmv([[-3]], [1], 1, { contour });
    expectRight(result, [Math.exp(-3)]);
    expect(result.contour).toBe(contour);
  });
});

describe('large matrices', () => {
  it('refinement keeps the digits that a norm of 4e8 would cost', () => {
    const { matrix, mode, lambda } = rod(10_000);
    expectRight(expmv(matrix, mode, 0.1, { tolerance: 1e-12 }), scale(Math.exp(0.1 * lambda), mode), mode, 1e-12);
  });

  it.each([
    ['upwind advection', { '-1': 100, 0: -100 }],
    ['central advection, which is skew-symmetric', { '-1': 30, 1: -30 }],
    ['advection with diffusion and growth', { '-1': 90, 0: -85, 1: 10 }],
    ["fourth-order diffusion, where Gershgorin's discs overshoot", { '-2': -5, '-1': 80, 0: -150, 1: 80, 2: -5 }],
    ["Grcar's matrix", { '-1': -5, 0: -5, 1: 5, 2: 5, 3: 5 }],
  ])('%s', (_, diagonals) => {
    const size = Object.values(diagonals).reduce((sum, entry) => sum + Math.abs(entry), 0);
    for (const n of [40, 410]) {
      expectRight(
        expmv({ size: n, diagonals }, rough(n), 1),
        stepped((i, j) => diagonals[j - i] ?? 0, 3, size, rough(n), 1),
        rough(n),
      );
    }
  });

  it('a dense matrix with a complex spectrum', () => {
    const entry = (i, j) => Math.sin((60 * i + j) ** 2);
    expectRight(
      expmv(
        list(60, (i) => list(60, (j) => entry(i, j))),
        rough(60),
        1,
      ),
      stepped(entry, 60, 20, rough(60), 1),
    );
  });

  it('a solid grid, by GMRES', () => {
    const m = 14;
    const { mode, lambda } = rod(m);
    const strides = [1, m, m * m];
    const place = (i, stride) => Math.floor(i / stride) % m;
    const entries = list(m ** 3, (i) =>
      strides.flatMap((stride) => [
        [i, i, -2 * m * m],
        ...(place(i, stride) > 0
          ? [
              [i, i - stride, m * m],
              [i - stride, i, m * m],
            ]
          : []),
      ]),
    ).flat();
    const v = list(m ** 3, (i) => strides.reduce((product, stride) => product * mode[place(i, stride)], 1));
    expectRight(expmv({ size: m ** 3, entries }, v, 0.05), scale(Math.exp(0.15 * lambda), v), v);
  });

  it('waves as a first-order system, whose numerical range is useless', () => {
    const n = 510;
    const { mode, lambda } = rod(n);
    const frequency = Math.sqrt(-lambda) / n;
    const entries = list(n, (i) => [
      [i, n + i, 1e3],
      [n + i, i, -2e-3],
      ...(i
        ? [
            [n + i, i - 1, 1e-3],
            [n + i - 1, i, 1e-3],
          ]
        : []),
    ]);
    const result = expmv({ size: 2 * n, entries: entries.flat() }, [...mode, ...scale(0, mode)], 5, {
      tolerance: 1e-8,
    });
    const exact = [
      ...scale(Math.cos(5 * frequency), mode),
      ...scale(-1e-3 * frequency * Math.sin(5 * frequency), mode),
    ];
    expectRight(result, exact, mode, 1e-8);
  });

  it.each([
    [
      'diffusion with drift and jumps',
      (k) => 0.05 * Math.exp(-((k / 20 + 0.5) ** 2)) + ([20, -52, 30][k + 1] ?? 0),
      110,
    ],
    ['fractional diffusion', (k) => (k === 0 ? -135 : 50 * Math.abs(k) ** -2.5), 270],
    ['skew-symmetry', (k) => (k === 0 ? 0 : (3 * (-1) ** k) / k), 10],
  ])('a Toeplitz matrix of %s', (_, diagonal, size) => {
    const n = 150;
    const result = expmv({ column: list(n, (k) => diagonal(-k)), row: list(n, diagonal) }, bump(n), 0.5);
    expectRight(
      result,
      stepped((i, j) => diagonal(j - i), n, size, bump(n), 0.5),
      bump(n),
    );
  });
});

describe('forms of input', () => {
  const rows = [
    [-1, 2],
    [0, -1],
  ];
  const exact = [3 / Math.E, 1 / Math.E];

  it.each([
    ['typed rows', rows.map((row) => Float64Array.from(row))],
    ['diagonals', { size: 2, diagonals: { 0: -1, 1: [2] } }],
    [
      'entries with repeats',
      {
        size: 2,
        entries: [
          [1, 1, -1],
          [0, 1, 1],
          [0, 0, -1],
          [0, 1, 1],
        ],
      },
    ],
    ['a column and a row', { column: [-1, 0], row: [-1, 2] }],
    ['a dense mathjs matrix', dense(rows)],
    ['a sparse mathjs matrix', sparse(rows)],
    [
      "mathjs's number types",
      [
        [bignumber(-1), fraction(4, 2)],
        [complex(0, 0), -1],
      ],
    ],
  ])('the matrix may be %s', (_, matrix) => expectRight(expmv(matrix, [1, 1], 1), exact, [1, 1]));

  it.each([
    ['a typed array', Float64Array.of(1, 1)],
    ['a mathjs vector', dense([1, 1])],
    ['a mathjs column', dense([[1], [1]])],
    ['two parts', { re: [1, 1], im: [0, 0] }],
  ])('the vector may be %s', (_, v) => expectRight(expmv(rows, v, 1), exact, [1, 1]));

  it('a result survives JSON', () => {
    const result = expmv(rows, [1, 1], 1);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

describe('refusals', () => {
  it.each([
    [
      'argument',
      /square/,
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [1, 1],
      1,
    ],
    ['argument', /square/, [[1, 2], [3]], [1, 1], 1],
    ['argument', /square/, [1, 2], [1, 1], 1],
    ['argument', /square/, sparse([[1, 2]]), [1], 1],
    ['argument', /size/, [], [], 1],
    ['argument', /array of rows/, null, [1], 1],
    ['argument', /NaN/, [[NaN]], [1], 1],
    ['argument', /text/, [['1']], [1], 1],
    ['argument', /Infinity/, [[1]], [Infinity], 1],
    ['argument', /2 entries/, [[1]], [1, 2], 1],
    ['argument', /indices from 0 to 1/, { size: 2, entries: [[2, 0, 1]] }, [1, 1], 1],
    ['argument', /has 2 entries, not 3/, { size: 3, diagonals: { 1: [1, 2, 3] } }, [1, 1, 1], 1],
    ['argument', /same first entry/, { column: [1, 2], row: [3, 4] }, [1, 1], 1],
    ['argument', /negative/, [[1]], [1], -1],
    ['argument', /finite/, [[1]], [1], NaN],
    ['argument', /no option "tol"/, [[1]], [1], 1, { tol: 1e-3 }],
    ['argument', /between 0 and 1/, [[1]], [1], 1, { tolerance: 0 }],
    ['argument', /contour/, [[1]], [1], 1, { contour: 'circle' }],
    ['argument', /options/, [[1]], [1], 1, null],
    ['accuracy', /cannot reach/, [[1]], [1], 1, { tolerance: 1e-20 }],
    [
      'accuracy',
      /amplify/,
      [
        [40, 0],
        [0, -1],
      ],
      [0, 1],
      1,
    ],
    [
      'accuracy',
      /tolerance/,
      [
        [0, -100],
        [100, 0],
      ],
      [1, 0],
      1,
      { contour: 'talbot' },
    ],
    ['limit', /too large for doubles/, [[1000]], [1], 1],
    ['limit', /too large for doubles/, [[100]], [1e300], 1],
    [
      'limit',
      /oscillates/,
      [
        [0, -1e9],
        [1e9, 0],
      ],
      [1, 0],
      1,
    ],
    ['limit', /rows/, { size: 1e9, entries: [] }, [1], 1],
    [
      'limit',
      /overflow/,
      [
        [1e308, 1e308],
        [1e308, 1e308],
      ],
      [1, 1],
      1,
    ],
    ['limit', /unit of time/, [[-1]], [1], 1e200],
  ])('%s: %s', (code, words, ...call) => expect(() => expmv(...call)).toThrow(refusal(code, words)));
});
