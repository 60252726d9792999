import { describe, expect, test } from 'vitest';
import { failureIn } from '../../src/analysis/enclosure/cover';
import { abscissaFrom, boundedCutoff, heightOfSingularities, levelAt } from '../../src/analysis/enclosure/line-region';
import { steadyCutoff } from '../../src/analysis/enclosure/steady';
import { pathBound } from '../../src/analysis/enclosure/path-bound';
import { knowledge } from '../../src/analysis/locator';
import { rectangle } from '../../src/analysis/zeros/polygon';
import { readTransform } from '../../src/input';
import { distance } from '../../src/numbers/plane';

const exteriorOf = (F) => knowledge().exterior(readTransform(F, {}));
const at = (re, im = 0) => ({ re, im });
const OPEN = { rate: 0, enough: -Infinity, ceiling: Infinity };

function settingOf(F, t) {
  const exterior = exteriorOf(F);
  return { exterior, sides: exterior.sides, t };
}

function expectBetween(x, low, high) {
  expect(x).toBeGreaterThanOrEqual(low);
  expect(x).toBeLessThanOrEqual(high);
}

/** The logarithmic bound holds, and wastes fewer than `slack` nepers. */
const expectBound = ({ bound }, integral, slack = 5) =>
  expectBetween(bound, Math.log(integral) - 1e-12, Math.log(integral) + slack);

describe('a cover of a region', () => {
  function singularityIn(F, region, claim = {}) {
    const { encloser } = exteriorOf(F);
    return failureIn(encloser, region, { finest: 1e-6, ...claim });
  }

  describe.each([
    ['1/(s-1.3-0.7*i)', at(1.3, 0.7)],
    ['1/s+1e-200/(s-1.3)', at(1.3)],
    ['1/log(s)', at(1)],
    ['1/(exp(s)-4)', at(Math.log(4))],
    ['sqrt(s-1.3)', at(1.3)],
    ['exp(1/(s-1.3))', at(1.3)],
    ['1/besselj(0,2*s)', at(2.404825557695773 / 2)],
  ])('for %s', (F, singularity) => {
    test('fails beside the singularity', () => {
      expect(distance(singularityIn(F, rectangle(0.5, 2, 1)), singularity)).toBeLessThan(1e-4);
    });

    test('holds on a region that ends just short of it', () => {
      expect(singularityIn(F, rectangle(singularity.re + 1e-3, 2, 1))).toBeUndefined();
    });
  });

  test('fails first at the singularity that ranks highest', () => {
    const [F, region] = ['1/((s-1.1)*(s-6.7))', rectangle(0.5, 8, 1)];
    expect(singularityIn(F, region, { rank: ({ re }) => re }).re).toBeCloseTo(6.7, 4);
    expect(singularityIn(F, region, { rank: ({ re }) => -re }).re).toBeCloseTo(1.1, 4);
  });

  test('fails, and does not hold, where it runs out of cells', () => {
    expect(singularityIn('1/(exp(s)-4)', rectangle(1.39, 2, 1), { mostCells: 1 })).toBeDefined();
  });

  test('establishes a bound on a segment only if it is true', () => {
    const { encloser } = exteriorOf('1/(s^2+0.02*s+1)');
    const exceeds = (most) => {
      const holds = (evaluation) => evaluation.highest(evaluation.of(encloser.root)) < Math.log(most);
      return failureIn(encloser, [at(0, 0.1), at(0, 10)], { holds, finest: 1e-9 });
    };
    // The peak is 1/(2ζ·√(1 − ζ²)) = 50.0025 for ζ = 0.01.
    expect(exceeds(51)).toBeUndefined();
    expect(exceeds(50).im).toBeCloseTo(1, 2);
  });
});

describe('a bound on the integral of |F·e^(rate·s)| along a path', () => {
  const boundOf = (F, path, demand = {}) => pathBound(exteriorOf(F).encloser, path, { ...OPEN, ...demand });

  test.each([
    ['1/s^2', [at(1, -50), at(1, 50)], 0, 2 * Math.atan(50)],
    ['1/sqrt(s)', [at(1), at(1e12)], 0, 2e6 - 2],
    ['exp(-sqrt(s))', [at(0, 2), at(0, 1e6)], 0, 8 / Math.E],
    ['exp(s^2)', [at(0, -30), at(0, 30)], 0, Math.sqrt(Math.PI)],
    ['exp(-s)', [at(2, 1), at(2, 4), at(-40, 4)], 3, 3.5 * Math.exp(4)],
  ])('of %s is above the integral, and near it', (F, path, rate, integral) => {
    expectBound(boundOf(F, path, { rate }), integral);
  });

  test('includes a peak a millionth wide, and says where it is', () => {
    const found = boundOf('1/(s+1e-6-37.3*i)^2', [at(0, 1), at(0, 1000)]);
    expectBound(found, Math.PI * 1e6 - 1);
    expect(found.peak.im).toBeCloseTo(37.3, 3);
  });

  test('is infinite through a pole', () => {
    expect(boundOf('1/(s^2+2)', [at(0, 1), at(0, 10)]).bound).toBe(Infinity);
  });

  test('is infinite where F passes the ceiling', () => {
    expect(boundOf('1/(s+1e-6-37.3*i)^2', [at(0, 1), at(0, 1000)], { ceiling: 5 }).bound).toBe(Infinity);
  });
});

describe('the exterior of a transform', () => {
  test.each([
    ['s^30', true],
    ['exp(-s)/s', true],
    ['exp(30*(exp(-s)-1))/s', true],
    ['erfcx(s)', true],
    ['(cosh(s)^2-sinh(s)^2)/s', true],
    ['exp(s)/s', false],
    ['exp(sqrt(s))', false],
    ['exp(-s^2)', false],
    ['sin(s)/s^2', false],
  ])('%s grows at most like a power in the right half plane: %s', (F, isTame) => {
    expect(exteriorOf(F).isTameRightOf(1, 1)).toBe(isTame);
  });

  test.each([
    ['1/(s+1)', 1e-6, true],
    ['exp(-2*s)/s', 2.1, true],
    ['exp(-2*s)/s', 1.9, false],
    ['exp(-s)*besseli(0,s)', 2.1, true],
    ['exp(-s)*besseli(0,s)', 1.9, false],
    ['exp(30*(exp(-s)-1))/s', 1000, false],
    ['exp(exp(-s)*besseli(0,s))-1', 1000, false],
    ['erfcx(s)', 1000, false],
  ])('the line of %s closes round the left half plane at t = %s: %s', (F, t, closes) => {
    expect(exteriorOf(F).closesAt(t)).toBe(closes);
  });

  describe('beyond a corner', () => {
    const beyond = (F, x, height, side = 1) => exteriorOf(F).singularityBeyond(x, height, side, { finest: 1e-3 });

    test('holds a pole at any distance, however weak', () => {
      expect(distance(beyond('1/sqrt(s)+1e-90/(s-3-1e9*i)', 1, 0), at(3, 1e9))).toBeLessThan(0.1);
      expect(beyond('1/(s*(log(s)-200))', 1, 0).re / Math.exp(200)).toBeCloseTo(1, 6);
    });

    test('holds no pole that is left of the corner, below it, or on the other side', () => {
      const F = '1/sqrt(s)+1/(s-3-50*i)';
      expect([beyond(F, 3.1, 0), beyond(F, 1, 50.1), beyond(F, 1, 0, -1)]).toEqual([undefined, undefined, undefined]);
    });

    test('holds a chain of poles at every height, and nothing right of the chain', () => {
      expect(beyond('1/(1+2*exp(-s))', 0.6, 1e4)).toBeDefined();
      expect(beyond('1/(1+2*exp(-s))', 0.8, 0)).toBeUndefined();
    });
  });

  describe('lets a path bend left', () => {
    test('only above the singularities in its way', () => {
      expectBetween(exteriorOf('1/sqrt(s)+1/((s+1)^2+1e6)').bendAt(1, 1).height, 1000, 5000);
    });

    test('less than 45° where F grows like a Gaussian', () => {
      expect(exteriorOf('erfcx(s)').bendAt(1, 1).slope).toBeLessThan(1);
    });

    test('only once a delay has passed', () => {
      expect([1.9, 2.1].map((t) => exteriorOf('exp(-2*s)/s').bendAt(t, 1) !== undefined)).toEqual([false, true]);
    });

    test.each(['1/(s*cosh(s))', '1/(s+exp(-s))', 'exp(exp(-s))/s'])('never for %s', (F) => {
      expect(exteriorOf(F).bendAt(10, 1)).toBeUndefined();
    });
  });

  describe('bounds the tail of the Bromwich integral', () => {
    const tailOf = (F, x, from, t) => exteriorOf(F).tailBound(x, from, Math.sign(from), { ...OPEN, rate: t });

    // e^(st)·(t/s − 1/s²) is the derivative of e^(st)/s.
    test.each([10, -10, 1e6])('from a height of %s, where the path can bend', (from) => {
      expectBound(tailOf('3/s-1/s^2', -2, from, 3), 1 / Math.hypot(2, from));
    });

    test('with the residue of a pole that lies beyond its start', () => {
      expectBound(tailOf('1/(s+2.5-1000*i)', -2, 10, 3), 2 * Math.PI * Math.exp(-1.5) - 0.01, 8);
    });

    test('where delays keep the path vertical', () => {
      // |exp(e^−s)| has the mean I₀(1) over a period, and is nowhere below 1/e.
      expectBound(tailOf('exp(exp(-s))/s^2', 0, 100, 3), 1.2 / 100);
    });

    test('by infinity where F is no transform', () => {
      expect(tailOf('exp(-s^2)', 1, 10, 3).bound).toBe(Infinity);
    });
  });
});

describe('the abscissa of a line', () => {
  describe.each([
    ['1/(s*log(s))', 1],
    ['1/sqrt(s)+1e-60/((s-5)^2+1e12)', 5],
    ['1/(s-2+9*i)', 2],
    ['1/(1+2*exp(-s))', Math.LN2],
    ['1/(s+2*exp(-s))', 0.17281600284],
  ])('of %s', (F, abscissa) => {
    test.each([1, 200])('is right of every singularity and within 5/t of one, at t = %s', (t) => {
      expectBetween(abscissaFrom(settingOf(F, t), 0), abscissa, abscissa + 5 / t);
    });
  });

  test('stays beside a guess that is valid', () => {
    expectBetween(abscissaFrom(settingOf('1/sqrt(s+9)', 10), -7), -7, -6.8);
  });

  test.each(['exp(s)/s', 'tan(s)/s'])('does not exist for %s', (F) => {
    expect(abscissaFrom(settingOf(F, 1), 0)).toBeUndefined();
  });
});

describe('the height of the singularities right of a line', () => {
  const heightOf = (F, x, most = 1e4) => heightOfSingularities(settingOf(F, 10), x, 1, most);
  const F = '1/(((s+1)^2+400)*((s+5)^2+90000))';

  test('is that of the highest one there', () => {
    expect(heightOf(F, -0.5)).toBe(1);
    expectBetween(heightOf(F, -2), 20, 25);
    expectBetween(heightOf(F, -8), 300, 375);
  });

  test('counts the lower half plane of a complex F', () => {
    expectBetween(heightOf('1/(s+70*i)', -1), 70, 90);
  });

  test('is infinite past the most that is allowed, and for a chain without end', () => {
    expect([heightOf(F, -8, 250), heightOf('1/(s*cosh(s))', -1)]).toEqual([Infinity, Infinity]);
  });
});

describe('the cutoff of a line', () => {
  const [t, depth] = [2, 30];
  const cutoffOf = (F, most = 1e5) => {
    const setting = settingOf(F, t);
    return boundedCutoff(setting, 0.5, levelAt(setting, 0.5), depth, most);
  };

  test('is above a faint resonance that reaches the digits', () => {
    expectBetween(cutoffOf('1/sqrt(s)+1e-3/((s+1)^2+1e6)').frequency, 1000, 2000);
  });

  test('is below a resonance that has died away, whose term its bound covers', () => {
    const { frequency, rest } = cutoffOf('1/sqrt(s)+1000/((s+19)^2+1e6)');
    expect(frequency).toBeLessThan(100);
    expectBetween(rest, -19 * t, 5 - depth);
  });

  test('is above a wave packet, which has no singularity', () => {
    // The original of erfcx(s − 500i) is e^(500it − t²/4)/√π.
    expectBetween(cutoffOf('1/(s+1)+erfcx(s-500*i)').frequency, 500, 2500);
  });

  test('is not found where it would be too high, or where the poles have no end', () => {
    expect([cutoffOf('1/(s^2+1e6)', 900), cutoffOf('1/(s*cosh(s))')]).toEqual([undefined, undefined]);
  });

  test('is above a resonance, and has no bound, where no path can leave the line', () => {
    const cutoff = steadyCutoff(settingOf('exp(-s)*besseli(0,s)/((s+1)^2+1e4)', 1), 8, depth, 0.25, 1e5);
    expect(cutoff).toEqual({
      frequency: expect.toSatisfy((frequency) => frequency > 100 && frequency < 500),
      spacing: Infinity,
    });
  });
});
