import { describe, expect, test } from 'vitest';
import { S, number, sub } from '../../src/formula/algebra';
import { substitute } from '../../src/formula/calculus';
import { vanishes } from '../../src/formula/constants';
import { type Expression, subexpressions } from '../../src/formula/expression';
import { flattened } from '../../src/formula/flatten';
import { lower } from '../../src/formula/lower';
import { parse } from '../../src/formula/parse';
import { bitsFor, resultOf } from '../../src/result';
import { automatic } from '../../src/selection/automatic';
import { Original } from '../../src/selection/original';
import { Work, withWork } from '../../src/work';
import { seeded } from '../generator/random';
import { Wide, expectPromise } from '../promise';

const read = (text: string, scope: Record<string, Expression> = {}): Expression =>
  lower(parse(text), new Map([['s', S], ...Object.entries(scope)]));

/** `step` makes x anew from the last x, for k from 1 on. */
function chain(start: string, step: string, count = 100): Expression {
  let x = read(start);
  for (let k = 1; k <= count; k++) x = read(step, { x, k: number(k) });
  return x;
}

function atOne(F: Expression) {
  const work = new Work();
  const goal = { bits: bitsFor(15), arithmetic: 'auto', work } as const;
  return resultOf(
    withWork(work, () => new Original(F).at({ n: 1n, d: 1n }, goal, automatic, true)),
    15,
  );
}

describe('a chain of definitions', () => {
  test.each([
    ['1/(s+1)', 'x/(1+x)', '1/(s+101)'],
    ['1/s', 'x-x/(s+k)', '1/(s+100)'],
    ['1/s', '(x*x-1)/(x-1)-1', '1/s'],
    ['1/(sqrt(s)+1)', 'x/(1+x)', '1/(sqrt(s)+101)'],
    ['1/s', 'x/(1+pi*x)', '1/(s+100*pi)'],
  ])('from %s by %s cancels down to %s', (start, step, expected) => {
    expect(flattened(chain(start, step)).id).toBe(read(expected).id);
  });

  test('keeps its value when it is flattened', () => {
    const random = seeded(5);
    const weights = ['1', '-2', 'k', 's', '1/(s+1)', 'sqrt(s)', 'sqrt(2)', 'i', 'exp(-s)', 's^2-1'];
    let changed = 0;
    for (let round = 0; round < 20; round++) {
      const [a, b] = [0, 1].map(() => random.pick(weights));
      const nested = chain('1/(s+3)', `((${a})*x+3)/(5+(${b})*x)`, 16);
      const flat = flattened(nested);
      if (flat.id !== nested.id) changed++;
      expect(vanishes(substitute(sub(flat, nested), number(7, 5)))).toBe(true);
    }
    expect(changed).toBeGreaterThan(10);
  });

  test('of equal layers is one thick layer', () => {
    // tanh(100√s)/√s is the transform of a theta function, whose other terms are below e^(−10000).
    const layers = chain('0', '(x+tanh(sqrt(s)))/(1+x*tanh(sqrt(s)))');
    expectPromise(atOne(read('x/sqrt(s)', { x: layers })), 15, Wide.acos(-1).pow(-0.5));
  });

  test('whose degree doubles stays as it is', () => {
    const nested = chain('1/(s+1)', '(x+1/(s+1)/x)/2', 20);
    expect(subexpressions(flattened(nested))).toHaveLength(subexpressions(nested).length);
  });

  test('is walked without overflowing the stack', () => {
    const nested = chain('1', '1/(1+x)+sqrt(s)', 1500);
    expect(substitute(nested, number(0))).toMatchObject({ kind: 'constant' });
  });

  test('of constants is evaluated once', () => {
    let x = Wide.acos(-1);
    for (let k = 0; k < 100; k++) x = x.mul(x.add(1)).sqrt();
    expectPromise(atOne(read('1/(s+x)', { x: chain('pi', 'sqrt(x*(x+1))') })), 15, x.neg().exp());
  });

  test('whose exact numbers double in length is refused', () => {
    expect(() => chain('1/3', '3.7*x*(1-x)')).toThrow(/digits/);
  });
});
