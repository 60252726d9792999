import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/equations';
import { expectSolution, series } from './check';

const { cos, exp, PI, sin, sqrt } = Math;
const line = { x: [0, 1] };
const square = { x: [0, 1], y: [0, 1] };
const heat = { equation: 'u_t = u_xx', domain: line, boundary: 'u = 0' };
const sineSeries =
  (coefficient: (k: number) => number) =>
  ({ x, t }: Record<string, number>) =>
    series((k) => coefficient(k) * sin(k * PI * x) * exp(-k * k * PI * PI * t));

describe('boundaries', () => {
  it('conserves the mean under insulated sides', () => {
    const problem = {
      equation: 'u_t = u_xx + u_yy',
      domain: square,
      initial: ['1 + cos(pi*x)*cos(pi*y)'],
      boundary: 'u_n = 0',
    };
    expectSolution(
      problem,
      { times: [0.01, 100] },
      ({ x, y, t }) => 1 + exp(-2 * PI * PI * t) * cos(PI * x) * cos(PI * y),
    );
  });

  it('takes Neumann and Robin values that vary in time', () => {
    const boundary = { 'x=0': 'u_x = sin(2*t) - cos(2*t)', 'x = 1': 'u + u_x = exp(-1)*sin(2*t - 1)' };
    expectSolution(
      { ...heat, initial: ['exp(-x)*cos(x)'], boundary },
      { times: [1, 7] },
      ({ x, t }) => exp(-x) * cos(2 * t - x),
    );
  });

  it('takes a Robin coefficient that varies along its side', () => {
    const boundary = { 'x=1': 'u_x + y*u = exp(-2*t)*(cos(1+y) + y*sin(1+y))', default: 'u = exp(-2*t)*sin(x+y)' };
    const problem = { equation: 'u_t = u_xx + u_yy', domain: square, initial: ['sin(x+y)'], boundary };
    expectSolution(problem, { times: 1 }, ({ x, y, t }) => exp(-2 * t) * sin(x + y));
  });

  it('lets a wave leave through an absorbing side', () => {
    const boundary = { 'x=0': 'u = -sin(2*t)', 'x=1': 'u_t + u_x = 0' };
    const problem = { equation: 'u_tt = u_xx', domain: line, initial: ['sin(2*x)', '-2*cos(2*x)'], boundary };
    expectSolution(problem, { times: 3 }, ({ x, t }) => sin(2 * (x - t)));
  });

  it('needs no condition where pure transport flows out', () => {
    const problem = {
      equation: 'u_t + u_x = 0',
      domain: line,
      initial: ['sin(x)'],
      boundary: { 'x=0': 'u = -sin(t)' },
    };
    expectSolution(problem, { times: [0.5, 3] }, ({ x, t }) => sin(x - t));
  });

  it('leaves out a condition where pure transport flows out, and says so', () => {
    const problem = { equation: 'u_t + u_x = 0', domain: line, initial: ['sin(x)'], boundary: 'u = sin(x - t)' };
    const { notes } = expectSolution(problem, { times: 3 }, ({ x, t }) => sin(x - t));
    expect(notes).toEqual([expect.stringMatching(/x=1 is not used/)]);
  });

  it('finds the growth that Robin sides feed, in a problem that does not separate', () => {
    const boundary = { 'x=0': 'u_x = 2*u', 'x=1': 'u_x = 2*u', default: 'u_y = u' };
    const problem = { equation: 'u_t = u_xx + u_xy + u_yy', domain: square, initial: ['exp(2*x + y)'], boundary };
    expectSolution(problem, { times: 1, tolerance: 1e-4 }, ({ x, y, t }) => exp(2 * x + y + 7 * t));
  });
});

describe('rough data', () => {
  it('smooths an initial value that disagrees with the boundary', () => {
    expectSolution(
      { ...heat, initial: [1] },
      { times: [1e-3, 0.1] },
      sineSeries((k) => (k % 2 ? 4 / (k * PI) : 0)),
    );
  });

  it('smooths a kink', () => {
    const exact = sineSeries((k) => (4 * sin((k * PI) / 2)) / (k * PI) ** 2);
    expectSolution({ ...heat, initial: ['min(x, 1 - x)'] }, { times: 0.01 }, exact);
  });

  it('smooths a jump', () => {
    const exact = sineSeries((k) => (2 * (1 - cos(0.3 * k * PI))) / (k * PI));
    expectSolution({ ...heat, initial: ['heaviside(0.3 - x)'] }, { times: 0.01, tolerance: 1e-7 }, exact);
  });

  it('does not overlook a spike that the first grids miss', () => {
    const exact = sineSeries((k) => 0.02 * sqrt(PI) * exp(-((k * PI) ** 2) / 4e4) * sin(0.37 * k * PI));
    expectSolution({ ...heat, initial: ['exp(-1e4*(x - 0.37)^2)'] }, { times: 0.01, tolerance: 1e-3 }, exact);
  });
});

describe('operators', () => {
  it('resolves the layer of advection at a Péclet number of 200', () => {
    const problem = { equation: 'u_t + 200*u_x = u_xx', domain: line, initial: [0], boundary: 'u = x' };
    expectSolution(problem, { times: 1 }, ({ x }) => exp(200 * (x - 1)));
  });

  it('carries a pulse with hardly any diffusion', () => {
    const pulse = 'exp(-(x - 0.3 - t)^2/(0.01 + 0.004*t))/sqrt(1 + 0.4*t)';
    const problem = {
      equation: 'u_t + u_x = 0.001*u_xx',
      domain: line,
      initial: ['exp(-100*(x - 0.3)^2)'],
      boundary: `u = ${pulse}`,
    };
    expectSolution(
      problem,
      { times: [0.2, 0.6] },
      ({ x, t }) => exp(-((x - 0.3 - t) ** 2) / (0.01 + 0.004 * t)) / sqrt(1 + 0.4 * t),
    );
  });

  it('takes mixed derivatives and coefficients that do not separate, in three dimensions', () => {
    const problem = {
      equation: 'u_t = u_xx + u_yy + (1 + x*y)*u_zz + u_xy + (3 + x*y)*exp(-t)*sin(x+y+z)',
      domain: { ...square, z: [0, 1] },
      initial: ['sin(x+y+z)'],
      boundary: 'u = exp(-t)*sin(x+y+z)',
    };
    expectSolution(problem, { times: 1, tolerance: 1e-6 }, ({ x, y, z, t }) => exp(-t) * sin(x + y + z));
  });

  it('tells a reaction that diffusion balances from one that it does not', () => {
    for (const rate of [-0.1, 2]) {
      const equation = 'u_t = (1 + x*y)*(u_xx + u_yy + 2*pi^2*u) + rate*u';
      const problem = { equation, domain: square, initial: ['sin(pi*x)*sin(pi*y)'], boundary: 'u = 0' };
      const options = { times: 4, tolerance: 1e-5, parameters: { rate } };
      expectSolution(problem, options, ({ x, y, t }) => exp(rate * t) * sin(PI * x) * sin(PI * y));
    }
  });

  it('follows a wave under damping that varies in space', () => {
    const equation = 'u_tt + x*u_t = u_xx - pi*x*sin(pi*t)*sin(pi*x)';
    const problem = { ...heat, equation, initial: ['sin(pi*x)', '0'] };
    expectSolution(problem, { times: [1, 5] }, ({ x, t }) => cos(PI * t) * sin(PI * x));
  });

  it('solves for t³·sin(kx + 1) under any order, drift and Robin condition', () => {
    const hundredths = (min: number, max: number) => fc.integer({ min, max }).map((n) => n / 100);
    fc.assert(
      fc.property(
        hundredths(5, 200),
        hundredths(-300, 300),
        hundredths(-300, 300),
        hundredths(0, 200),
        (a, b, k, h) => {
          const problem = {
            equation: 'caputo(u, a) = u_xx + b*u_x + (6*t^(3-a)/gamma(4-a) + k^2*t^3)*sin(k*x+1) - b*k*t^3*cos(k*x+1)',
            domain: line,
            initial: [0, 0],
            boundary: { 'x=0': 'u = t^3*sin(1)', 'x=1': 'u_x + h*u = t^3*(k*cos(k+1) + h*sin(k+1))' },
          };
          expectSolution(
            problem,
            { times: [0.2, 1], parameters: { a, b, k, h } },
            ({ x, t }) => t ** 3 * sin(k * x + 1),
          );
        },
      ),
      { seed: 7, numRuns: 12 },
    );
  });
});

describe('a domain given by inequalities', () => {
  const disc = { x: [-1, 1], y: [-1, 1], inside: 'x^2 + y^2 < 1' };
  const inDisc = ({ x, y }: Record<string, number>) => x * x + y * y < 1;
  const cooling = {
    equation: 'u_t = u_xx + u_yy',
    domain: disc,
    initial: ['sin(x+y)'],
    boundary: 'u = exp(-2*t)*sin(x+y)',
  };
  const cooled = ({ x, y, t }: Record<string, number>) => exp(-2 * t) * sin(x + y);

  it('takes a flux through both edges of an annulus', () => {
    const domain = { ...disc, inside: '0.16 < x^2 + y^2 < 1' };
    const boundary = { inside: 'u_n = sign(x^2 + y^2 - 0.5)*exp(-2*t)*cos(x+y)*(x+y)/sqrt(x^2 + y^2)' };
    const inAnnulus = (point: Record<string, number>) => inDisc(point) && Math.hypot(point.x, point.y) > 0.4;
    expectSolution({ ...cooling, domain, boundary }, { times: 1, tolerance: 1e-5 }, cooled, inAnnulus);
  });

  it('takes a Robin condition round the inner corner of an L', () => {
    const domain = { ...square, inside: 'x < 0.5 or y < 0.5' };
    const boundary = { inside: 'u + u_n = exp(-2*t)*(sin(x+y) + cos(x+y))', default: cooling.boundary };
    const options = { times: 1, tolerance: 1e-4, stencil: 42 };
    expectSolution({ ...cooling, domain, boundary }, options, cooled, ({ x, y }) => x < 0.5 || y < 0.5);
  });

  it('uses the resolution, stencil and shape that it is given', () => {
    const solution = expectSolution(
      cooling,
      { times: 1, tolerance: 1e-2, resolution: 16, stencil: 21, shape: 1 },
      cooled,
      inDisc,
    );
    expect(solution).toMatchObject({ method: 'radial-basis', resolution: [16, 16] });
    expect(() => solution.at({ x: 0.8, y: 0.8, t: 1 })).toThrow(/outside the domain/);
    expect(solution.at({ x: 0.6, y: 0.8, t: 1 })).toBeCloseTo(cooled({ x: 0.6, y: 0.8, t: 1 }), 3);
  });

  it('keeps the condition of a side that an inequality repeats', () => {
    const boundary = { 'x=0': 'u_x = 0', default: 'u = exp(-t)*cos(1)' };
    const problem = {
      equation: 'u_t = u_xx',
      domain: { x: [0, 2], inside: '0 < x < 1' },
      initial: ['cos(x)'],
      boundary,
    };
    expectSolution(
      problem,
      { times: 1, tolerance: 1e-6 },
      ({ x, t }) => exp(-t) * cos(x),
      ({ x }) => x < 1,
    );
  });

  it('reads chains of inequalities, brackets, or and not', () => {
    const domain = { x: [0, 4], inside: '(0.5 < x < 1.5 or (x - 3)^2 <= 0.25) and not x > 3.25' };
    const solution = solve(
      { equation: 'u_t = u_xx', domain, initial: ['sin(x)'], boundary: 'u = exp(-t)*sin(x)' },
      { times: 1 },
    );
    for (const x of [0.5, 1, 2.6, 3.25]) expect(solution.at({ x, t: 1 })).toBeCloseTo(exp(-1) * sin(x), 5);
    for (const x of [0.4, 2, 3.3]) expect(() => solution.at({ x, t: 1 })).toThrow(/outside the domain/);
  });
});

it('uses the resolution that it is given on a box', () => {
  const exact = ({ x, t }: Record<string, number>) => exp(-PI * PI * t) * sin(PI * x);
  expect(expectSolution({ ...heat, initial: ['sin(pi*x)'] }, { times: 0.1, resolution: 30 }, exact).unknowns).toBe(31);
});
