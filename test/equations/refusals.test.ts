import { describe, expect, it } from 'vitest';
import { solve } from '../../src/equations';

const heat = { equation: 'u_t = u_xx', domain: { x: [0, 1] }, initial: ['sin(pi*x)'], boundary: 'u = 0' };
const refusal = (code, message) =>
  expect.objectContaining({ name: 'InversionError', code, message: expect.stringMatching(message) });

describe('a problem is refused, with its fault named, for', () => {
  it.each([
    ['a product of unknowns', { equation: 'u_t + u*u_x = u_xx' }, 'argument', /u\*u_x is nonlinear/],
    ['a function of u', { equation: 'u_t = u_xx + sin(u)' }, 'argument', /sin\(u\) is nonlinear/],
    ['u convolved with itself', { equation: 'u - convolve(u, u) = 1' }, 'argument', /nonlinear/],
    ['a nonlinear boundary', { boundary: 'u_x = u^4' }, 'argument', /boundary condition.*u\^4 is nonlinear/],
    ['a coefficient in t', { equation: 'u_t = (1 + t)*u_xx' }, 'argument', /coefficient.*depends on t/],
    ['no initial value', { initial: undefined }, 'argument', /initial value of u is missing/],
    ['no initial velocity', { equation: 'caputo(u, 1.5) = u_xx' }, 'argument', /initial value of u_t is missing/],
    ['an initial value in t', { initial: ['x*t'] }, 'argument', /initial value.*depend on t/],
    ['no boundary', { boundary: undefined }, 'argument', /boundary conditions are missing/],
    ['a side left out', { boundary: { 'x=0': 'u = 0' } }, 'argument', /at x=1 is missing/],
    ['no inflow', { equation: 'u_t + u_x = 0', boundary: { 'x=1': 'u = 0' } }, 'argument', /at x=0 is missing/],
    ['a side that is not there', { boundary: { 'x=2': 'u = 0' } }, 'argument', /no such side.*x=0, x=1/],
    ['a derivative with no axis', { equation: 'u_t = u_yy' }, 'argument', /no interval for y/],
    ['a third derivative', { equation: 'u_t = u_xxx' }, 'argument', /u_xxx is too high/],
    ['an order above 2', { equation: 'caputo(u, 2.5) = u_xx' }, 'argument', /at most 2/],
    ['a name with no value', { equation: 'u_t = k*u_xx' }, 'unknown-symbol', /k has no value/],
    ['arguments on u', { equation: 'u_t = u_xx + u(x)' }, 'syntax', /without arguments/],
    ['no equals sign', { equation: 'u_t - u_xx' }, 'syntax', /one "="/],
    ['a reversed interval', { domain: { x: [1, 0] } }, 'argument', /domain\.x.*smaller first/],
    ['an empty region', { domain: { x: [0, 1], inside: 'x > 2' } }, 'argument', /holds nowhere/],
    ['a misspelt field', { boundry: 'u = 0' }, 'argument', /no field boundry/],
    ['terms that cancel', { equation: 'u_t - u_t = 1' }, 'singular', /cancel/],
    ['data that are not real', { initial: ['sqrt(x - 0.5)'] }, 'singular', /no finite real value at x =/],
    ['a source with no integral', { equation: 'u_t = u_xx + 1/t' }, 'singular', /near t = 0:/],
    ['a source that blows up in time', { equation: 'u_t = u_xx + 1/(t - 0.3)' }, 'accuracy', /near t = 0\.3:/],
    ['diffusion backward in time', { equation: 'u_t = -u_xx' }, 'accuracy', /ill-posed/],
  ])('%s', (_, change, code, message) => {
    expect(() => solve({ ...heat, ...change }, { times: [1] })).toThrow(refusal(code, message));
  });
});

describe('options are refused for', () => {
  it.each([
    ['no times', { times: [] }, 'argument', /options\.times/],
    ['a negative time', { times: [-1] }, 'argument', /starts at t = 0/],
    ['a time that is no number', { times: [NaN] }, 'argument', /finite/],
    ['an unknown name', { digits: 5 }, 'argument', /digits/],
    ['a tolerance of zero', { tolerance: 0 }, 'argument', /positive/],
    ['a tolerance below rounding', { times: [0.01], tolerance: 1e-18 }, 'accuracy', /Rounding/],
    ['a resolution too low for the tolerance', { times: [0.01], resolution: 6 }, 'accuracy', /Raise the resolution/],
    ['a resolution past the limit', { resolution: 1000 }, 'limit', /more nodes/],
    ['a stencil on a box', { stencil: 20 }, 'argument', /inside/],
  ])('%s', (_, change, code, message) => {
    expect(() => solve(heat, { times: [1], ...change })).toThrow(refusal(code, message));
  });
});

describe('a point is refused for', () => {
  const solution = solve(heat, { times: [0.5, 1] });

  it.each([
    ['lying outside the domain', { x: 1.01, t: 1 }, /x = 1\.01 lies outside/],
    ['coming before the first time', { x: 0.5, t: 0.1 }, /outside the times/],
    ['coming after the last', { x: 0.5, t: 2 }, /outside the times/],
    ['lacking a coordinate', { t: 1 }, /each of x, t/],
    ['having one too many', { x: 0.5, y: 0.5, t: 1 }, /no variable y/],
  ])('%s', (_, point, message) => {
    expect(() => solution.at(point)).toThrow(refusal('argument', message));
  });
});

it('notes an initial value that the equation has no use for', () => {
  expect(solve({ ...heat, initial: ['sin(pi*x)', '1'] }, { times: [1] }).notes).toEqual([
    expect.stringMatching(/not used/),
  ]);
});
