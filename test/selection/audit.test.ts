import { afterEach, describe, expect, test, vi } from 'vitest';
import { invert } from '../../src';
import { knowledge } from '../../src/analysis/locator';
import { Part } from '../../src/analysis/part';
import { readTransform } from '../../src/input';
import { binary } from '../../src/numbers/binary';
import { byContours } from '../../src/selection/automatic/contours';
import { ZERO_ESTIMATE, approximateTime } from '../../src/selection/estimate';
import { Audit, passesAudit } from '../../src/selection/line/audit';
import { Work } from '../../src/work';
import { Wide, expectPromise, expectRefusal } from '../promise';

/** The lies that the analysis is made to tell. */
const sabotage = vi.hoisted(() => ({ current: {} }));

vi.mock('../../src/analysis/singularity', async (load) => {
  const honest = await load();
  return { ...honest, merged: (...args) => honest.merged(...args).filter((p) => !sabotage.current.drops?.(p)) };
});

vi.mock('../../src/analysis/survey', async (load) => {
  const honest = await load();
  return { ...honest, surveyOf: (...args) => ({ ...honest.surveyOf(...args), ...sabotage.current.survey }) };
});

vi.mock('../../src/analysis/infinity/base-point', async (load) => {
  const honest = await load();
  const turned = (angle) => angle + 2 * Math.PI * (sabotage.current.turns ?? 0);
  return { ...honest, baseAngles: (...args) => honest.baseAngles(...args).map(turned) };
});

afterEach(() => (sabotage.current = {}));

const A = binary(64);
const partOf = (F) => new Part(readTransform(F, {}), knowledge());
const estimateOf = (re, im = 0) => ({
  ...ZERO_ESTIMATE,
  value: A.of(re, im),
  error: Math.log2(Math.hypot(re, im)) - 45,
});
const isAt = (re, im) => (p) => Math.hypot(p.re - re, p.im - im) < 1e-6;

/** What contours and residues give with no audit, and whether the audit lets that pass. */
function audited(F, t) {
  const [part, time] = [partOf(F), approximateTime(t)];
  const estimate = byContours(part, time, { bits: 40, arithmetic: 'auto', work: new Work() });
  return { value: A.toComplex(estimate.value), passes: passesAudit(estimate, part, time) };
}

/** The original of 1/√(s + a). */
const root = (a, t) => Wide.exp(-a * t).div(Wide.acos(-1).mul(t).sqrt());
/** By mpmath. */
const J0_OF_6 = '0.1506452572509969316623279';

const LIES = [
  {
    lie: 'drops the rightmost pole',
    F: '1/sqrt(s+1)+1/(s-2)',
    t: 30,
    drops: isAt(2, 0),
    f: [root(1, 30).add(Wide.exp(60))],
  },
  {
    lie: 'drops a lesser pole',
    F: '1/(s-3)+1/(s-2)+1/sqrt(s+50)',
    t: 4,
    drops: isAt(2, 0),
    f: [root(50, 4).add(Wide.exp(12)).add(Wide.exp(8))],
  },
  {
    lie: 'drops a pair of ringing poles',
    F: '1/sqrt(s)+40/((s+1/4)^2+1600)',
    t: 3,
    drops: ({ im }) => Math.abs(im) > 39,
    f: [root(0, 3).add(Wide.sin(120).mul(Wide.exp(-0.75)))],
  },
  {
    lie: 'drops the upper of two conjugate poles',
    F: '1/sqrt(s)+40/(s^2+1600)',
    t: 3,
    drops: isAt(0, 40),
    f: [root(0, 3).add(Wide.sin(120))],
  },
  {
    lie: 'drops the lower of two conjugate poles of a complex F',
    F: 'i/sqrt(s)+40/(s^2+1600)',
    t: 3,
    drops: isAt(0, -40),
    f: [Wide.sin(120), root(0, 3)],
  },
  {
    // The imaginary part is far below the digits all along a contour round 0.
    lie: 'calls a complex F real',
    F: '1/sqrt(s)+factorial(11)/(3*s+300*i)^12',
    t: 3,
    survey: { real: true },
    f: [root(0, 3).add(Wide.cos(300).div(3)), Wide.sin(-300).div(3)],
  },
  { lie: 'takes a root on its other branch', F: '1/sqrt(s^2+4)', t: 3, turns: 1, f: [J0_OF_6] },
  { lie: 'finds no singularity, and so a zero', F: '1/sqrt(s+1)', t: 3, drops: () => true, f: [root(1, 3)] },
];

describe.each(LIES)('where the analysis $lie', ({ F, t, f: [re, im = 0], ...lie }) => {
  const missOf = (value) => Math.hypot(value.re - re, value.im - im) / Math.hypot(re, im);

  test('the honest value passes the audit', () => {
    const { value, passes } = audited(F, t);
    expect(missOf(value)).toBeLessThan(1e-10);
    expect(passes).toBe(true);
  });

  test('contours give a wrong value, and the audit objects', () => {
    sabotage.current = lie;
    const { value, passes } = audited(F, t);
    expect(missOf(value)).toBeGreaterThan(1e-3);
    expect(passes).toBe(false);
  });

  test('invert takes the right value from a line', () => {
    sabotage.current = lie;
    const result = invert(F, t);
    expectPromise(result, 15, re, im);
    expect(result.method).toBe('line');
  });
});

test('the times of an array, which share their contours, are audited too', () => {
  sabotage.current = { drops: ({ im }) => Math.abs(im) > 39 };
  const times = Array.from({ length: 12 }, (_, k) => 3 + k / 32);
  invert('1/sqrt(s)+40/(s^2+1600)', times, { digits: 5 }).forEach((result, k) =>
    expectPromise(result, 5, root(0, times[k]).add(Wide.sin(40 * times[k]))),
  );
});

test('a value is refused where the audit objects and no line is within reach', () => {
  sabotage.current = { drops: ({ im }) => Math.abs(im) > 1e8 };
  expectRefusal(() => invert('1/sqrt(s)+1e9/((s-1)^2+1e18)', 20), 'accuracy', 'limit');
});

describe('the audit of one value', () => {
  /** The audit is told of the given points alone. */
  function objects(F, t, estimate, isListed = () => true) {
    const part = partOf(F);
    const listed = part.survey(t).singularities.filter(isListed);
    return new Audit(part.exterior, () => listed).objectsTo(estimate, approximateTime(t));
  }
  const f = Number(root(1, 3));

  test('accepts the closed form', () => {
    expect(objects('1/sqrt(s+1)', 3, estimateOf(f))).toBe(false);
  });

  test.each([
    ['an error of one percent', estimateOf(1.01 * f)],
    ['the wrong sign', estimateOf(-f)],
    ['an imaginary part that f does not have', estimateOf(f, f / 10)],
    ['an exact zero', ZERO_ESTIMATE],
  ])('objects to %s', (_, estimate) => {
    expect(objects('1/sqrt(s+1)', 3, estimate)).toBe(true);
  });

  test('accepts a right value although the rightmost singularity was not listed', () => {
    const right = estimateOf(Number(root(1, 3).add(Wide.exp(6))));
    expect(objects('1/sqrt(s+1)+1/(s-2)', 3, right, ({ re }) => re < 0)).toBe(false);
  });

  test('objects to an unlisted singularity on the right at a frequency that no line reaches', () => {
    const [F, rest] = ['1/sqrt(s)+1e9/((s-1)^2+1e18)', estimateOf(Number(root(0, 20)))];
    expect(objects(F, 20, rest, ({ im }) => im === 0)).toBe(true);
  });
});
