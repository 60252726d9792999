import Decimal from 'decimal.js';
import { createRequire } from 'node:module';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { install } from '../../plugin/nerdamer';

const Wide = Decimal.clone({ precision: 60 });
const PI = Wide.acos(-1);

/** The relative distance of nerdamer's exact fraction from a value. */
function distance(expression, expected) {
  const [numerator, denominator = 1] = expression.text('fractions').split('/');
  return Wide.div(numerator, denominator).div(expected).sub(1).abs().toNumber();
}

describe.each(['nerdamer', 'nerdamer-prime'])('in %s', (name) => {
  const nerdamer = createRequire(import.meta.url)(`${name}/all`);
  install(nerdamer);

  it.each([
    ['nilt(1/(s^2+1), s, 2, 30)', Wide.sin(2)],
    ['nilt(1/(s + 0.123456789012345678901), s, 1/3, 30)', Wide.div('-0.123456789012345678901', 3).exp()],
    ['nilt(gamma(1.5)/p^1.5, p, pi, 30)', PI.sqrt()],
    ['nilt(2*besselk(0, 2*sqrt(s)), s, 1, 30)', Wide.exp(-1)],
    ['nilt(1/(s(s+1)), s, 2, 30)', Wide.sub(1, Wide.exp(-2))],
    ['nilt(laplace(sin(t), t, s), s, 1, 30)', Wide.sin(1)],
    ['nilt(abs(1 + 2*i)/s, s, 1, 30)', Wide.sqrt(5)],
    ['nilt(1/(s+100), s, 3, 30)', Wide.exp(-300)],
    ['1 + 2*nilt(1/s^2, s, nilt(1/(s-1), s, 1, 40), 30)', Wide.exp(1).mul(2).add(1)],
    ['nilt2(1/((p+1)*(q+2)), p, q, 1, 1/2, 30)', Wide.exp(-2)],
    ['nlt(sqrt(t), t, 1, 30)', PI.sqrt().div(2)],
    ['mittagLeffler(2, 1, -4, 30)', Wide.cos(2)],
    ['stableDensity(1/2, 1, 30)', Wide.exp(-0.25).div(PI.sqrt()).div(2)],
  ])('%s keeps all its digits', (expression, value) =>
    expect(distance(nerdamer(expression), value)).toBeLessThan(1e-29),
  );

  it('nilt stays unevaluated while t or a parameter is symbolic, and evaluate() rounds nothing in it', () => {
    const held = nerdamer('nilt(a*sqrt(2)*gamma(1/2)*exp(-s)/(s + pi)^(1/2), s, t, 30)');
    expect(held.toString()).toMatch(/^nilt\(.*,s,t,30\)$/);
    expect(held.evaluate({ t: 3 }).toString()).toMatch(/^nilt\(.*a.*,s,3,30\)$/);
    const value = PI.mul(-2).exp().mul(5);
    expect(distance(held.evaluate({ a: 5, t: 3 }), value)).toBeLessThan(1e-29);
    expect(distance(held.sub('a', '5').sub('t', '3').evaluate(), value)).toBeLessThan(1e-29);
  });

  it("nilt reads nerdamer's variables and the user's functions", () => {
    nerdamer.setVar('plant', '1/(sqrt(s^2) + 1)');
    nerdamer.setFunction('lag', ['x'], '1/(x + 1)');
    expect(distance(nerdamer('nilt(plant*lag(s), s, 2)'), Wide.exp(-2).mul(2))).toBeLessThan(1e-14);
  });

  it('nilt maps over a vector of times, and gives a complex original', () => {
    expect(nerdamer('nilt(1/s^2, s, [1, 1/2])').toString()).toBe('[1,1/2]');
    expect(distance(nerdamer('imagpart(nilt(1/(s - 2*i), s, 1, 30))'), Wide.sin(2))).toBeLessThan(1e-29);
  });

  it('nilt is also a method, and installing twice does no harm', () => {
    install(nerdamer);
    expect(distance(nerdamer.nilt('gamma(3)/s^3', 's', 3), 9)).toBe(0);
  });

  it("nilt is not cut short by the host's time limit", () => {
    // tick moves the clock on by a minute, as a long job would.
    const clock = vi.spyOn(Date, 'now');
    nerdamer.register({
      name: 'tick',
      visible: true,
      numargs: 1,
      build: () => (x) => (clock.mockReturnValue(Date.now() + 60_000), x),
    });
    onTestFinished(() => clock.mockRestore());
    expect(nerdamer('nilt(1/s^2, s, 2) + tick(1)').toString()).toBe('3');
  });

  it('other expressions are left alone', () => {
    expect(nerdamer('diff(gamma*x^2, x)').toString()).toBe('2*gamma*x');
  });

  it.each([
    ['nilt(exp(s)/s, s, 1)', /transform/],
    ['nilt(1/s, 2, 1)', /name of its variable/],
    ['nilt(1/s, s)', /Write nilt\(formula, s, t\)/],
    ['nilt(1/s(s+1), s, 1)', /unclear/],
  ])('%s is refused', (expression, message) => expect(() => nerdamer(expression)).toThrow(message));
});
