import { setImmediate as tick } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import {
  expmvAsync,
  invertVector,
  invertVectorAsync,
  mittagLeffler,
  mittagLefflerAsync,
  phi,
  phiAsync,
} from '../../src/operators';
import { node, ROOT } from '../package/node';
import { expectRight, pole, refusal } from './support';

describe('an asynchronous solver', () => {
  const decay = async (z) => tick(pole(z, -1));

  it('gives what the synchronous one does, with as many calls in flight as allowed', async () => {
    let [flying, most] = [0, 0];
    const solve = async (z) => {
      most = Math.max(most, ++flying);
      return decay(z).finally(() => flying--);
    };
    expect(await invertVectorAsync(solve, [1, 2], { workers: 3 })).toEqual(invertVector((z) => pole(z, -1), [1, 2]));
    expect(most).toBe(3);
  });

  it('reports every solve, and ends at its total', async () => {
    const reports = [];
    const { solves } = await invertVectorAsync(decay, 1, { onProgress: (progress) => reports.push(progress) });
    expect(reports.map(({ done }) => done)).toEqual(reports.map((_, k) => k + 1));
    expect(reports.every(({ done, total }) => done <= total)).toBe(true);
    expect(reports.at(-1)).toEqual({ done: solves, total: solves });
  });

  it('is not called again once it has failed', async () => {
    let calls = 0;
    const failing = async (z) => (++calls === 5 ? Promise.reject(new Error('out of memory')) : decay(z));
    await expect(invertVectorAsync(failing, 1, { workers: 2 })).rejects.toThrow('out of memory');
    for (let k = 0; k < 20; k++) await tick();
    expect(calls).toBeLessThanOrEqual(6);
  });

  it('stops at an abort', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) };
    await expect(invertVectorAsync(decay, 1, options)).rejects.toThrow('enough');
  });
});

describe('worker threads', () => {
  it("run the caller's own module", async () => {
    const module = new URL('./decay-solver.mjs', import.meta.url);
    expectRight(await invertVectorAsync({ module }, 1, { workers: 2 }), [1 / Math.E]);
  });

  it.each([
    ['module', "import * as operators from 'bromwich/operators';"],
    ['commonjs', "const operators = require('bromwich/operators');"],
  ])('give the synchronous result for each kind of matrix, from the build as %s', async (type, load) => {
    const script = `${load}
      const list = (entry) => Array.from({ length: 200 }, (_, k) => entry(k));
      const calls = [
        [[[-1, 2], [-3, 0]], [1, 1]],
        [{ size: 200, diagonals: { 0: -2, 1: 1 } }, list(Math.sin)],
        [{ column: list((k) => -1 / (k + 1) ** 2) }, list(Math.sin)],
      ];
      const same = async (call) =>
        JSON.stringify(await operators.expmvAsync(...call, 1, { workers: 1 })) ===
          JSON.stringify(operators.expmv(...call, 1));
      Promise.all(calls.map(same)).then((answers) => console.log(answers.join()));`;
    expect(await node(`--input-type=${type}`, '--eval', script)).toBe('true,true,true\n');
  });

  it('are left out with workers: 0', async () => {
    expect(await phiAsync([1, 2], [[-1]], [1], [1, 2], { workers: 0 })).toEqual(phi([1, 2], [[-1]], [1], [1, 2]));
    expect(await mittagLefflerAsync(0.5, 1, [[-1]], [1], 1, { workers: 0 })).toEqual(
      mittagLeffler(0.5, 1, [[-1]], [1], 1),
    );
  });

  it.each([{ workers: -1 }, { workers: 1.5 }, { onProgress: 1 }, { signal: {} }])(
    'refuse the options %j',
    async (options) => {
      await expect(expmvAsync([[1]], [1], 1, options)).rejects.toEqual(refusal('argument'));
    },
  );
});

it('bundles for a browser, and runs there without threads', async () => {
  const options = { bundle: true, platform: 'browser', globalName: 'operators', write: false, logLevel: 'error' };
  const { outputFiles } = await build({ entryPoints: [`${ROOT}/src/operators/index.ts`], ...options });
  const operators = runInNewContext(`${outputFiles[0].text}; operators`, { setTimeout });
  expectRight(operators.expmv([[-1]], [1], 1), [1 / Math.E]);
  expectRight(await operators.expmvAsync([[-1]], [1], 1), [1 / Math.E]);
});
