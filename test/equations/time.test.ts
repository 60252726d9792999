import { describe, expect, it } from 'vitest';
import { expectSolution } from './check';

const { cos, exp, PI, sin, sqrt, tan } = Math;
const rod = { domain: { x: [0, 1] }, boundary: 'u = 0' };

describe('poles off the negative axis', () => {
  // The Mittag-Leffler values are sums of the series at 80 digits, by mpmath.
  it("keeps the pair that Talbot's contour misses at order 1.8", () => {
    expectSolution({ equation: 'caputo(u, 1.8) = -200*u', initial: [1, 0] }, { times: 1 }, () => 0.03979360244014013);
  });

  it('follows a free oscillation of order 1.95', () => {
    const problem = { ...rod, equation: 'caputo(u, 1.95) = u_xx', initial: ['sin(3*pi*x)', '0'] };
    expectSolution(problem, { times: 2 }, ({ x }) => 0.2081404228470318 * sin(3 * PI * x));
  });

  it('keeps a faint high mode of the wave equation', () => {
    const problem = { ...rod, equation: 'u_tt = u_xx', initial: ['sin(pi*x) + 1e-6*sin(12*pi*x)', 'sin(2*pi*x)'] };
    expectSolution(
      problem,
      { times: [0.3, 10.1] },
      ({ x, t }) =>
        cos(PI * t) * sin(PI * x) +
        1e-6 * cos(12 * PI * t) * sin(12 * PI * x) +
        (sin(2 * PI * t) * sin(2 * PI * x)) / (2 * PI),
    );
  });

  it('follows 1600 periods of an undamped oscillator', () => {
    expectSolution({ equation: 'u_tt + 10000*u = 0', initial: [1, 0] }, { times: [1, 100] }, ({ t }) => cos(100 * t));
  });

  it('lets a string at resonance grow', () => {
    const problem = { ...rod, equation: 'u_tt = u_xx + sin(pi*t)*sin(pi*x)', initial: [0, 0] };
    expectSolution(
      problem,
      { times: [1, 20] },
      ({ x, t }) => (sin(PI * x) * (sin(PI * t) - PI * t * cos(PI * t))) / (2 * PI * PI),
    );
  });
});

describe('growth', () => {
  it('finds the pole of a fractional equation at s = 9', () => {
    expectSolution(
      { equation: 'caputo(u, 0.5) = 3*u', initial: [1] },
      { times: 1, tolerance: 1e-7 },
      () => 16205.988853999586,
    );
  });

  it('finds a mode that a reaction makes unstable', () => {
    const problem = { ...rod, equation: 'u_t = u_xx + 20*u', initial: ['sin(pi*x)'] };
    expectSolution(problem, { times: 1, tolerance: 1e-6 }, ({ x }) => exp(20 - PI * PI) * sin(PI * x));
  });

  it('finds the growth that a kernel brings', () => {
    expectSolution(
      { equation: 'u = 1 + convolve(exp(t), u)' },
      { times: [1, 4], tolerance: 1e-7 },
      ({ t }) => (1 + exp(2 * t)) / 2,
    );
  });
});

describe('data', () => {
  it.each([
    ['has no transform', '2*t*exp(t^2)', 2, (t: number) => exp(t * t) - 1],
    ['oscillates ever faster', '2*t*cos(t^2)', 8, (t: number) => sin(t * t)],
    ['blows up just after the last time', '1/cos(t)^2', 1.2, tan],
    ['is barely integrable at 0', '0.01*t^(-0.99)', 2, (t: number) => t ** 0.01],
    ['is singular at 0 and in no table', 'cos(sqrt(t))/sqrt(t)', 5, (t: number) => 2 * sin(sqrt(t))],
    ['is a pulse 1e-4 wide', '1e4*exp(-1e8*(t - 0.37)^2)', 1, () => sqrt(PI)],
    ['has kinks', 'abs(sin(t))', 10, () => 7 - cos(10 - 3 * PI)],
    ['has a kink in disguise just before the time', 'sqrt((t - 1)^2)', 1.25, (t: number) => 0.5 + (t - 1) ** 2 / 2],
    ['is on for only 0.0002', 'heaviside(1e-4 - abs(t - 0.37))', 1, () => 2e-4],
    ['has no value before it is switched on', 'heaviside(t - 1)*sqrt(t - 1)', 2, () => 2 / 3],
    ['has a cusp', 'abs(t - 1)^1.5', 2, () => 0.8],
    ['is a high power', '21*t^20', 1, () => 1],
  ])('integrates a source that %s', (_, source, time, exact) => {
    expectSolution({ equation: `u_t = ${source}`, initial: [0] }, { times: time }, ({ t }) => exact(t));
  });

  it('switches a source on and off, also just before a time asked for', () => {
    const problem = { equation: 'u_t + u = heaviside(t - 1) - heaviside(t - 2)', initial: [0] };
    const rise = (t: number) => (t > 0 ? 1 - exp(-t) : 0);
    expectSolution(problem, { times: [0.5, 1, 1.001, 3] }, ({ t }) => rise(t - 1) - rise(t - 2));
  });

  it('takes a source and boundary values that do not separate', () => {
    const problem = {
      ...rod,
      equation: 'u_t = u_xx + x*cos(x*t) + t^2*sin(x*t)',
      initial: [0],
      boundary: 'u = sin(x*t)',
    };
    expectSolution(problem, { times: [0.5, 6] }, ({ x, t }) => sin(x * t));
  });

  it('takes a source that moves', () => {
    const problem = {
      equation: 'u_t = u_xx + exp(-(x-t)^2)*(2 + 2*(x-t) - 4*(x-t)^2)',
      domain: { x: [-2, 4] },
      initial: ['exp(-x^2)'],
      boundary: 'u = exp(-(x-t)^2)',
    };
    expectSolution(problem, { times: [0.5, 3] }, ({ x, t }) => exp(-((x - t) ** 2)));
  });
});

describe('memory', () => {
  it("solves Abel's equation of the first kind", () => {
    expectSolution({ equation: 'convolve(1/sqrt(t), u) = t' }, { times: [0.01, 4] }, ({ t }) => (2 * sqrt(t)) / PI);
  });

  it('takes a kernel that is in no table', () => {
    const problem = { equation: 'u_t + convolve(u, exp(-t^2)) = sqrt(pi)/2*erf(t)', initial: [1] };
    expectSolution(problem, { times: [1, 5] }, () => 1);
  });

  it('takes a kernel that jumps', () => {
    expectSolution({ equation: 'u = 1 + convolve(heaviside(t - 1), u)' }, { times: [0.5, 1.5] }, ({ t }) =>
      Math.max(1, t),
    );
  });

  it('applies the Caputo-Fabrizio derivative to u_t', () => {
    const problem = { equation: 'caputoFabrizio(u_t, 0.5) = 4*(1 - exp(-t))', initial: [1, 3] };
    expectSolution(problem, { times: [0.5, 2] }, ({ t }) => 1 + 3 * t + t * t);
  });

  it('applies a space operator under a time derivative to the initial value', () => {
    const problem = { ...rod, equation: 'u_t = u_xx + u_xxt', initial: ['sin(pi*x)'] };
    expectSolution(problem, { times: 1 }, ({ x }) => sin(PI * x) * exp((-PI * PI) / (1 + PI * PI)));
  });
});

describe('times', () => {
  const heat = { ...rod, equation: 'u_t = u_xx', initial: ['sin(pi*x)'] };
  const decay = ({ x, t }: Record<string, number>) => exp(-PI * PI * t) * sin(PI * x);

  it('serves nine decades and t = 0 from one line', () => {
    expectSolution(heat, { times: [1000, 0, 1e-6, 1e-3, 1], tolerance: 1e-12 }, decay);
  });

  it('gives an integral equation its value at t = 0', () => {
    expectSolution({ equation: 'u + convolve(t, u) = 1' }, { times: [0, 1, 30] }, ({ t }) => cos(t));
  });

  it('answers between the times asked for', () => {
    const solution = expectSolution(heat, { times: [0, 1] }, decay);
    expect(Math.abs(solution.at({ x: 0.3, t: 0.01 }) - decay({ x: 0.3, t: 0.01 }))).toBeLessThanOrEqual(solution.error);
  });
});
