import { describe, expect, test } from 'vitest';
import { analyze, invert } from '../../src';
import { chainsOf } from '../../src/analysis/delays/chains';
import { delaysOf } from '../../src/analysis/delays/split';
import { leadingOf } from '../../src/analysis/leading';
import { knowledge } from '../../src/analysis/locator';
import { zeroFreeRadius } from '../../src/analysis/zeros/outer-radius';
import { rectangle, rightOf, rightmost } from '../../src/analysis/zeros/polygon';
import { ZeroFinder } from '../../src/analysis/zeros/zero-finder';
import { compile } from '../../src/formula/program';
import { Obstructed } from '../../src/formula/sheet';
import { readTransform } from '../../src/input';
import { distance, modulus } from '../../src/numbers/plane';
import { expectRefusal } from '../promise';

const { PI, LN2 } = Math;
const read = (text) => readTransform(text, {});
const at = (re, im = 0) => ({ re, im });
const pair = (re, im) => [at(re, im), at(re, -im)];

/** Each expected point is found once, and nothing else is. */
function expectPoints(found, expected) {
  const matches = (point) => found.filter((p) => distance(p, point) < 1e-9 * modulus(point)).length;
  expect(expected.map(matches)).toEqual(expected.map(() => 1));
  expect(found).toHaveLength(expected.length);
}

/** The zeros of s + e^−s are the values of Lambert's W at −1, here by mpmath. */
const LAMBERT = [
  ...pair(-0.3181315052047641, 1.3372357014306895),
  ...pair(-2.062277729598284, 7.588631178472513),
  ...pair(-2.653191974038697, 13.949208334533214),
];

describe('the zeros in a polygon', () => {
  function zerosIn(text, polygon) {
    const [g, known] = [read(text), knowledge()];
    const sheet = known.locator(1e-6, -Infinity).sheetOf(compile(g));
    return new ZeroFinder(g, sheet, 1e-6, known.asymptotics).zerosIn(polygon, sheet.enter(rightmost(polygon)).position);
  }

  test.each([
    ['exp(s)-2', rectangle(-1, 2, 40), Array.from({ length: 13 }, (_, k) => at(LN2, 2 * PI * (k - 6)))],
    ['exp(s)-2', rectangle(0.7, 2, 40), []],
    ['s+exp(-s)', rectangle(-5, 1, 15), LAMBERT],
    ['log(s)-1', rectangle(0.1, 1e6, 1e6), [at(Math.E)]],
    ['besselj(0,s)', rectangle(1, 9, 1), [at(2.404825557695773), at(5.520078110286311), at(8.653727912911013)]],
    ['erfc(s)', rectangle(-2, 1, 2.3), pair(-1.354810128112006, 1.99146684283388)],
    ['cosh(s-1)-1-5e-9', rectangle(0.1, 2, 1), [1, -1].map((sign) => at(1 + sign * 2 * Math.asinh(5e-5)))],
  ])('of %s are all found, each once', (g, polygon, zeros) => expectPoints(zerosIn(g, polygon), zeros));

  test('come with their multiplicity', () => {
    expect(zerosIn('log(s)^2', rectangle(0.1, 2, 1))).toMatchObject([{ re: expect.closeTo(1, 9), multiplicity: 2 }]);
  });

  test('are not counted where one lies on the edge', () => {
    expect(() => zerosIn('log(s)', rectangle(1, 2, 1))).toThrow(Obstructed);
  });
});

describe('the square that holds all zeros right of a line', () => {
  const radiusOf = (g, x) => zeroFreeRadius(read(g), knowledge().asymptotics)((polygon) => [rightOf(polygon, x)], 2);

  test.each([
    ['log(s)-100', 1, Math.exp(100)],
    ['1-1e-30*sqrt(s)', 1, 1e60],
    ['s+exp(-s)', -2.8, 13.95],
    ['s+1e6*i+1/sqrt(s+9)', -1, 1e6],
  ])('of %s reaches past the furthest, and not far past it', (g, x, furthest) => {
    expect(radiusOf(g, x)).toBeGreaterThan(furthest);
    expect(radiusOf(g, x)).toBeLessThan(5 * furthest);
  });

  test('does not grow where there is no zero', () => expect(radiusOf('1+sqrt(s)', 1)).toBe(2));

  test.each(['cosh(s)', 'cos(s)'])('does not exist for %s', (g) => expect(radiusOf(g, -1)).toBeUndefined());
});

describe('the search of the whole sheet', () => {
  const listed = (F, floor = -Infinity) => knowledge().locator(1e-4, floor).singularities(read(F));
  const poles = (F, floor) => listed(F, floor).filter((p) => p.locate && !p.cut && p.spread === 0 && p.order > 0);

  test.each([
    ['1/log(s/3)', [at(3)]],
    ['1/(log(s)-3*i)', []],
    ['1/(log(s)-2*i)', [at(Math.cos(2), Math.sin(2))]],
    ['1/(log(s)-4*i)', []],
    ['1/(log(s)^2+1)', pair(Math.cos(1), Math.sin(1))],
  ])('lists the poles of %s that lie outside the wedge round its cut', (F, zeros) => expectPoints(poles(F), zeros));

  test('leaves the poles of a slab in a wedge that holds them', () => {
    expect(listed('1/cosh(sqrt(s))')).toMatchObject([{ re: 0, im: 0, spread: expect.toSatisfy((x) => x > 0) }]);
  });

  test('lists the poles of a delay equation right of a floor', () => {
    expectPoints(poles('1/(s+exp(-s))', -2.8), LAMBERT);
  });

  test('refuses zeros without end on the imaginary axis, and further right', () => {
    expectRefusal(() => listed('1/cosh(s)'), 'accuracy');
    expectRefusal(() => listed('1/cos(sqrt(s))'), 'not-a-transform');
  });
});

describe('the chains of zeros of a denominator with delays', () => {
  const chains = (g) => chainsOf(read(g), knowledge().asymptotics);
  const golden = Math.log((1 + Math.sqrt(5)) / 2);

  test.each([
    ['1+2*exp(-s)', LN2, LN2],
    ['s+1+s*exp(-2*s)/4', -LN2, -LN2],
    ['1-exp(-s)-exp(-2*s)', golden, golden],
    // The roots of 1 + z + z² have modulus 1, but the two delayed terms could add up further right.
    ['1+exp(-s)+exp(-2*s)', 0, golden],
    // Unrelated delays do come into phase, and each of these terms has modulus 1/2 at Re s = 1.
    ['1+exp(-s)*exp(1)/2+exp(-pi*s)*exp(pi)/2', 1, 1],
  ])('of %s approach the line Re s = %d', (g, abscissa, bound) => {
    expect(chains(g)).toMatchObject({ abscissa: expect.closeTo(abscissa, 6), bound: expect.closeTo(bound, 6) });
  });

  test('approach no line where the delayed term falls behind', () => expect(chains('s+9*exp(-s)')).toBeUndefined());

  test('are refused where the delayed term outgrows the first', () => {
    expectRefusal(() => chains('1+s*exp(-s)/1000'), 'not-a-transform');
  });
});

describe('the leading singularities', () => {
  function leading(F) {
    const [expression, known] = [read(F), knowledge()];
    return leadingOf(expression, delaysOf(expression, known.asymptotics), known);
  }

  test('of a retarded equation leave no doubt and approach no line', () => {
    const { survey, asymptote, doubt } = leading('1/(s+exp(-s))');
    expectPoints(survey.singularities.slice(0, 2), LAMBERT.slice(0, 2));
    expect([asymptote, doubt]).toEqual([-Infinity, undefined]);
  });

  test('of a neutral equation approach the line of its chain', () => {
    expect(leading('1/(s+3+s*exp(-s)/2)')).toMatchObject({ asymptote: expect.closeTo(-LN2, 9), doubt: undefined });
  });

  test('leave a doubt at an unstable pole above every window, and analyze refuses', () => {
    const F = '1/((s+exp(-s))*((s-1)^2+1e12+exp(-s)))';
    expect(distance(leading(F).doubt, at(1, 1e6))).toBeLessThan(0.1);
    expectRefusal(() => analyze(F), 'accuracy');
  });
});

describe('analyze', () => {
  // The abscissas without a closed form are roots by mpmath.
  test.each([
    ['1/log(s/3)', 3],
    ['12/(s*(12+cosh(sqrt(s/500))))', 500 * (Math.acosh(12) ** 2 - PI ** 2)],
    ['1/((1e10*s)^0.6-1)', 1e-10],
    ['1/(1+50*erfcx(s)^3)', 0.8935597556469296],
    ['1/(1+0.5*exp(-s)*(s^2+s+3561)/(s^2+0.1*s+3561))', 0.24113953802617266],
    ['1/(1+1.5*exp(-s)*s/(s+200))', Math.log(1.5)],
    ['1/(1+1.2*exp(-s)*(s^2+3*s+300^2)/(s^2+2*s+300^2)+0.5*exp(-2*s))', 0.128793507830337],
    ['(1-exp(1-s))/(s-1)/(1+exp(-s)*30*s/(s^2+20*s+300^2))', 0.360622339236],
  ])('finds the unstable poles of %s', (F, abscissa) => {
    expect(analyze(F).abscissa / abscissa).toBeCloseTo(1, 9);
  });

  test('finds the abscissa of a stable loop whose gain falls only at high frequency', () => {
    expect(analyze('1/(1+0.4*exp(-s)/(1+s/500))').abscissa).toBeCloseTo(-0.914479829695708, 9);
  });

  test.each([
    ['a loop that is written with the poles of its open loop', '1/(1+exp(-s)/s)', -0.318131505204764],
    ['a resonance behind a hold', '(1-exp(-s))/s/(s+1+0.1*exp(-s))/(1+exp(-s)*15*s/(s^2+20*s+300^2))', -0.270496345775],
    ['a pole beside a vast entire term', 'erfcx(s)+1/(s+30)', -30],
  ])('finds the abscissa of %s', (_, F, abscissa) => expect(analyze(F).abscissa).toBeCloseTo(abscissa, 9));

  test.each([
    '1/(s*(log(s)^2-1100*log(s)+300000))',
    '1/(s*(s^0.002-5*s^0.001+6))',
    '1/(s*log(log(s)/1000))',
    '1/(s*(1-2*exp(-s^0.001/10)))',
    'gamma(1-1000/log(s))/s',
  ])('refuses %s, whose poles are too far out for doubles, and so does invert', (F) => {
    expectRefusal(() => analyze(F), 'limit');
    expectRefusal(() => invert(F, 1), 'limit');
  });

  test('finds a neutral loop unstable whose poles cross the axis far above the roots of its gain', () => {
    const { abscissa } = analyze('1/(1-0.33*exp(-s)+0.845*exp(-3*s)*(s^2+1.4*s+1.8^2)/(s^2+24*s+1.8^2))');
    expect(abscissa).toBeCloseTo(0.0006494680635315, 9);
  });

  test('refuses a loop whose gain grows with frequency', () => {
    expectRefusal(() => analyze('1/(1+(s/100+0.1)*exp(-s))'), 'not-a-transform');
  });
});
