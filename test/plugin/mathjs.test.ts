import { all, create } from 'mathjs';
import { describe, expect, it } from 'vitest';
import plugin from '../../plugin/mathjs';

function host(config = {}) {
  const instance = create(all, config);
  instance.import(plugin);
  return instance;
}

const math = host();
const big = host({ number: 'BigNumber', precision: 40 });
const distance = (value, expected) => big.bignumber(String(value)).div(big.evaluate(expected)).sub(1).abs().toNumber();

describe('nilt in mathjs', () => {
  it.each([
    ['nilt(1/(s^2+1), s, 2)', Math.sin(2)],
    ['nilt(1/(p^2+pi^2), p, 1/4)', Math.SQRT1_2 / Math.PI],
    ['nilt(1/(s(s+1)), s, 2)', 1 - Math.exp(-2)],
    ['nilt(1/(s(s+1)^2), s, 2)', 1 - 3 * Math.exp(-2)],
    ['nilt(e^(-2s) ./ s.^2, s, 3)', 1],
    ['nilt(divide(3!, pow(s, 4)), s, 2)', 8],
    ['nilt(2 besselk(0, 2 sqrt(s)), s, 1)', Math.exp(-1)],
    ['nilt(fixedpoint(s2, (1 + s2)/(s + 2)), s, 1)', Math.exp(-1)],
    ['nilt("1/(s²+1)", "s", 2)', Math.sin(2)],
  ])('gives %s as a number', (expression, value) => expect(math.evaluate(expression)).toBeCloseTo(value, 14));

  it('takes parameters from the scope and leaves it as it was', () => {
    const scope = { a: math.fraction(1, 2), k: [5, 3], s: 7, e: 2 };
    expect(math.evaluate('nilt(e * max(k[2], 1)/(s + a), s, s)', scope)).toBeCloseTo(6 * Math.exp(-3.5), 14);
    expect(scope).toEqual({ a: math.fraction(1, 2), k: [5, 3], s: 7, e: 2 });
  });

  it("takes the scope's vectors and matrices in a quoted formula, and in no other", () => {
    const parser = math.parser();
    parser.evaluate('g = [5, 3]; A = [0, 1; -2, -3]');
    expect(parser.evaluate('nilt("sum(g./(s + g))", s, 1)')).toBeCloseTo(5 * Math.exp(-5) + 3 * Math.exp(-3), 14);
    expect(parser.evaluate('nilt("g(2)/det(s*eye(2) - A)", s, 1)')).toBeCloseTo(3 * (Math.exp(-1) - Math.exp(-2)), 14);
    expect(() => parser.evaluate('nilt(g*g/s, s, 1)')).toThrow(/in quotes/);
  });

  it("writes out the user's functions, each with the names of its own scope", () => {
    const parser = math.parser();
    parser.evaluate('a = 1; G(x) = 1/(x + a); H(s, n) = G(s)^n; f(a) = nilt(H(s + a, 2), s, 2)');
    expect(parser.evaluate('nilt(G, s, 2)')).toBeCloseTo(Math.exp(-2), 14);
    expect(parser.evaluate('nilt("G(2s)", s, 2)')).toBeCloseTo(Math.exp(-1) / 2, 14);
    expect(parser.evaluate('f(3)')).toBeCloseTo(2 * Math.exp(-8), 16);
  });

  it('keeps the shape of a vector or a matrix of times', () => {
    expect(math.evaluate('nilt(1/s^2, s, [1, 2; 3, 4])')).toEqual(
      math.matrix([
        [1, 2],
        [3, 4],
      ]),
    );
    expect(math.evaluate('nilt(1/s^2, s, 1:3)')).toEqual(math.matrix([1, 2, 3]));
    expect(math.evaluate('nilt(1/s^2, s, T)', { T: [0.5, 2] })).toEqual([0.5, 2]);
  });

  it('works in map and in compiled expressions', () => {
    expect(math.evaluate('map([1, 2], f(t) = nilt(2/s^3, s, t))').toArray()).toEqual([1, 4]);
    const compiled = math.compile('nilt(a/s^2, s, t)');
    expect([compiled.evaluate({ a: 2, t: 3 }), compiled.evaluate({ a: 5, t: 1 })]).toEqual([6, 5]);
  });

  it('gives a BigNumber for given digits, with 0.1 and 1/3 exact', () => {
    const value = math.evaluate('nilt(1/(s + 0.1), s, 1/3, 35)');
    expect(math.isBigNumber(value)).toBe(true);
    expect(distance(value, 'exp(-1/30)')).toBeLessThan(1e-34);
  });

  it('works to the precision of BigNumber mode', () => {
    const value = big.evaluate('nilt(1/(s + 1.00000000000000000001), s, 2)');
    expect(distance(value, 'exp(-2.00000000000000000002)')).toBeLessThan(2e-39);
  });

  it('gives a Complex for a complex original', () => {
    const { re, im } = math.evaluate('nilt(1/(s - w), s, 1)', { w: math.complex(0, 2) });
    expect(Math.hypot(re - Math.cos(2), im - Math.sin(2))).toBeLessThan(1e-15);
  });

  it('can be called from JavaScript, on text or on a node', () => {
    expect(math.nilt('1/s^2', 's', [1, 2])).toEqual([1, 2]);
    expect(math.nilt(math.parse('1/x^2'), 'x', 3)).toBe(3);
  });

  it('is typeset', () => {
    expect(math.parse('nilt(1/s, s, 2)').toTex()).toMatch(
      /^\\mathcal\{L\}\^\{-1\}_\{.*s.*\}\\left\\\{\\frac\{1\}.*\\left\(2\\right\)$/,
    );
  });

  it.each([
    ['nilt(1/(s + b), s, 1)', 'unknown-symbol'],
    ['nilt(max(s, 1), s, 1)', 'unknown-symbol'],
    ['nilt(opaque(s), s, 1)', 'unknown-symbol'],
    ['nilt(1/s, 2, 1)', 'argument'],
    ['nilt(1/s, s)', 'argument'],
    ['nilt(1/s, s, 1, 2.5)', 'argument'],
    ['nilt(1/s, s, NaN)', 'argument'],
    ['nilt(foreign(s), s, 1)', 'argument'],
    ['nilt(exp(s)/s, s, 1)', 'not-a-transform'],
    ['nilt(1/(s - 1), s, 1000)', 'limit'],
    ['R(x) = R(x) + R(x); nilt(R(s), s, 1)', 'limit'],
  ])('refuses %s', (expression, code) => {
    const scope = { a: 2, opaque: (s) => 1 / s, foreign: math.evaluate('F(s) = 1/(s + a)', { a: 1 }) };
    expect(() => math.evaluate(expression, scope)).toThrow(expect.objectContaining({ code }));
  });
});

describe('the other functions in mathjs', () => {
  it.each([
    ['nilt2(1/((p + 1)(q + 2)), p, q, 1, 0.5)', Math.exp(-2)],
    ['nlt(x sin(x), x, 2)', 4 / 25],
    ['mittagLeffler(2, 1, -4)', Math.cos(2)],
    ['prabhakar(1, 1, 2, 1)', 2 * Math.E],
    ['wright(-1/2, 1/2, -2)', Math.exp(-1) / Math.sqrt(Math.PI)],
    ['stableDensity(1/2, 1)', Math.exp(-0.25) / (2 * Math.sqrt(Math.PI))],
    // W(b/2, b) = K0(b); Abramowitz and Stegun, Table 9.8.
    ['hantush(1/2, 1)', 0.42102443824070834],
  ])('%s', (expression, value) => expect(math.evaluate(expression)).toBeCloseTo(value, 14));
});
