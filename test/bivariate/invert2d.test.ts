// Expected values are mpmath's: from closed forms, and for the queues from nested Euler sums at 50 digits.
import { describe, expect, it } from 'vitest';
import { invert2d } from '../../src/index';
import { expectPromise, expectRefusal } from '../promise';

const check =
  (digits, method, options = {}) =>
  (F, t1, t2, re, im) => {
    const result = invert2d(F, t1, t2, { digits, ...options });
    expect(result.method).toBe(method);
    expectPromise(result, digits, re, im);
  };

describe('a transform that comes down to one variable', () => {
  it.each([
    ['1/((s1-2)*(s2-3))', '10', '20', '55406223843935100525711733958316612.9'],
    ['1/sqrt((s1^2+1)*(s2^2+4))', '30', '20', '-0.000636263485022725954079652219399318489'],
  ])('is a product if it is %s', check(30, 'product'));

  it.each([
    ['1/(s1*s2+1)', '30', '40', '0.0780043938438320546056522796811249076'],
    ['1/(s1*s2+1)', '0', '3', '1'],
    ['1/(s1*s2-1)', '20', '30', '107888340722769465561.725503297674973'],
    ['1/(s1*s2+1)^2', '2', '3', '-0.770477196807299878230423761765891776'],
    ['1/(s1*s2^2+1)', '2', '3', '-2.49357167373625745247989569917620952'],
    ['1/(s1*(s2+sqrt(s1)))', '0.01', '5', '8.30017257119652275204401276951372277e-274'],
    ['1/(s2*(s1+sqrt(s2)))', '1', '2', '0.61707507745197379272459077878332452'],
    ['(1/(s1^2+1)-1/(s2^2+1))/(s2-s1)', '20', '20', '0.745113160479348786987709402636344342'],
    ['(s2-s1)/((s1^2+1)*(s2^2+1))', '2', '2', '0'],
    ['exp(-s1-2*s2)/(s1*s2+1)', '1.001', '2.5', '0.999500062496527886282552113473843678'],
  ])('is inverted by residues if it is %s, at (%s, %s)', check(30, 'residues'));

  it.each([
    ['1/(s1*s2*(s1+s2))', '1', '1', '1'],
    ['1/(s1*s2*(s1+s2))', '1', '1.000001', '1'],
    ['1/(s1*(s1+s2))', '1', '1.001', '0'],
    ['1/(s1*(s1+s2))', '1.001', '1', '1'],
    ['1/((s1+1)*(s2+2)*(s1+2*s2+1))', '1', '2', '0.0902853735430892136247219304345781108'],
    ['1/(s1*s2*sqrt(s1+s2))', '2', '1.99', '1.59177469951716902687531839910569682'],
    ['(1/sqrt(s1)+1/sqrt(s2))/(s1+s2)', '1', '1.01', '5.64189583547756286948079451560772586'],
  ])('is exact beside the kink or jump of %s, at (%s, %s)', (F, t1, t2, f) => {
    expectPromise(invert2d(F, t1, t2, { digits: 30 }), 30, f);
  });

  it('is zero before its delay and at negative times', () => {
    expectPromise(invert2d('exp(-s1)/(s1*s2+1)', 0.5, 5), 15, 0);
    expectPromise(invert2d('1/(s1*s2+1)', 1, -1), 15, 0);
  });

  it('has an impulse refused where it is, and noted elsewhere', () => {
    expectRefusal(() => invert2d('1/(s1+s2)', 1, 1), 'singular');
    expect(invert2d('s2/(s1*s2+1)', 1, 2).notes.join()).toMatch(/impulse along t2 = 0/);
  });
});

describe('any other transform', () => {
  it.each([
    ['1/sqrt(s1*s2+1)', '20', '30', '0.003779500672526766'],
    ['1/(s1*s2-1)^1.5', '2', '3', '42.69979132754271'],
    ['1/sqrt(s1*s2+i)', '2', '3', '-1.970703753708767', '0.6572731309552093'],
    ['log(s1/s2)/(s1-s2)', '1', '1', '0.5'],
    ['log(s1/s2)/(s1-s2)', '0', '2', '0.5'],
    ['1/(s1*s2-1)^1.5', '0', '1', '0'],
    ['(1/sqrt(s1^2+1)-1/sqrt(s2^2+1))/(s2-s1)', '20', '20', '0.00736689058423729'],
    ['(1-exp(-s1))/sqrt(s1*s2+1)', '3', '5', '-0.09171209962909278'],
    ['1/(sqrt(s1*s2)*(s1+s2))', '1', '3', '0.4192007182789827'],
  ])('takes two lines if it is %s, at (%s, %s)', check(10, 'nested'));

  it.each([['exp(-1/(s1*s2))/(s1*s2)', '2', '3', '-1.41062716117447051008479829618']])(
    'gives 25 digits of %s',
    check(25, 'nested'),
  );

  it('keeps a fast oscillation that lies along the diagonal', () => {
    check(6, 'nested')('1/(s1*s2) + 1/sqrt(s1*s2+2500)', 1, 1, 1 + Math.cos(100) / Math.PI);
  });

  it('keeps a faint pole far to the right', () => {
    check(8, 'nested', { method: 'nested' })('1/(s1*s2) + 1e-30/((s1-70)*s2)', 1, 1, 1 + 1e-30 * Math.exp(70));
  });

  it.each(['1/(s1-s2)', 'exp(s1)/(s1*s2+1)', '1/(s1+s2^2)', 'exp(s1*s2)'])(
    'is refused if it is %s, which is none',
    (F) => {
      expectRefusal(() => invert2d(F, 1, 2), 'not-a-transform', 'accuracy');
    },
  );
});

describe('the workload of an M/G/1 queue', () => {
  it.each([
    ['1/(1+Z)', 0.9, 1, 200, 10, '0.288227828087375189701'],
    ['1/(1+Z)', 2, 2, 20, 30, '0.187939890125324446837'],
    ['(2/(2+Z))^2', 0.7, 1, 5, 3, '0.120773767819011542243'],
    ['1/sqrt(1+2*Z)', 2, 2, 20, 30, '0.232406312774850491027'],
    ['1/sqrt(1+2*Z)', 0.7, 1, 0, 5, '0.025347318677468264'], // erfc(√2.5)
  ])('comes out for service %s and load %s', (service, lambda, customers, t1, t2, f) => {
    const [G, h] = [
      `fixedpoint(x, ${service.replace('Z', '(s1+lambda-lambda*x)')})`,
      `(${service.replace('Z', 's2')})`,
    ];
    const F = `(1/s1 - (${h}^customers - s2*${G}^customers/(s1+lambda-lambda*${G}))/(s1-s2+lambda-lambda*${h}))/s2`;
    expectPromise(invert2d(F, t1, t2, { digits: 10, parameters: { lambda, customers } }), 10, f);
  });
});

describe.each(['laguerre', 'fft', 'nested'])('%s', (method) => {
  it.each([
    ['1/(s1*s2+1)', '2', '3', '-0.2100594022073706'],
    ['1/(s1*s2+1)', '0', '2', '1'],
    ['1/(s1*s2-1)', '2', '3', '24.89213493140662'],
    ['1/((s1^2+1)*(s2^2+4))', '10', '7', '-0.2694556570501522'],
  ])('runs by name on %s at (%s, %s)', check(8, method, { method }));

  it('gives a zero as zero', () => check(8, method, { method })('(s2-s1)/((s1^2+1)*(s2^2+1))', 2, 2, 0));

  it('fills a grid', () => {
    const times = [0, 0.5, 1, 1.5];
    invert2d('1/((s1+1)*(s2+2))', times, times, { method, digits: 6 }).forEach((row, i) =>
      row.forEach((result, j) => expectPromise(result, 6, Math.exp(-times[i] - 2 * times[j]))),
    );
  });
});

describe('a grid', () => {
  const J0 = (x) =>
    Array.from({ length: 32 }, (_, k) => Math.cos(x * Math.sin((Math.PI * (k + 0.5)) / 32))).reduce((a, b) => a + b) /
    32;
  const times = Array.from({ length: 64 }, (_, k) => (k + 1) / 16);

  it('of a smooth original shares one series, at about one evaluation a point', () => {
    const grid = invert2d('1/(s1*s2+1)', times, times, { digits: 8 });
    const misses = grid.flatMap((row, i) =>
      row.filter(({ value, error }, j) => !error.gte(Math.abs(value - J0(2 * Math.sqrt(times[i] * times[j]))))),
    );
    expect(misses).toEqual([]);
    expect(grid.flat().reduce((sum, { evaluations }) => sum + evaluations, 0)).toBeLessThan(1.1 * 64 * 64);
  });

  it('has a row for each t1, also across a kink', () => {
    const [rows, columns] = [times.slice(0, 12), times.slice(3, 13)];
    const grid = invert2d('1/(s1*s2*(s1+s2))', rows, columns, { digits: 8 });
    expect(grid.map((row) => row.map(({ value }) => value.toNumber()))).toEqual(
      rows.map((a) => columns.map((b) => Math.min(a, b))),
    );
  });

  it('is a list where one time is a number', () => {
    expect(invert2d('1/(s1^2*s2^3)', [1, 2], 2).map(String)).toEqual(['2', '4']);
    expect(invert2d('1/(s1^2*s2^3)', 1, [2, 4]).map(String)).toEqual(['2', '8']);
    expect(invert2d('1/(s1*s2)', [], [1])).toEqual([]);
  });
});

describe('invert2d', () => {
  it('takes other variables, parameters and irrational times', () => {
    expectPromise(
      invert2d('a/(p^2*q)', 'pi', 1, { variables: ['p', 'q'], parameters: { a: 2 } }),
      15,
      '6.28318530717958647693',
    );
  });

  it('refuses bad arguments', () => {
    const F = '1/(s1*s2)';
    for (const args of [
      [5, 1, 1],
      [F, 'x', 1],
      [F, 1],
      [F, 'i', 1],
      [F, 1, 1, { method: 'talbot' }],
      [F, 1, 1, { variables: ['p', 'p'] }],
    ]) {
      expectRefusal(() => invert2d(...args), 'argument');
    }
    expectRefusal(() => invert2d('1/(s*s2)', 1, 1), 'unknown-symbol');
    expectRefusal(() => invert2d(F, Array(2000).fill(1), Array(2000).fill(1)), 'limit');
  });
});
