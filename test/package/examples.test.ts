import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { node, ROOT } from './node';

const examples = readdirSync(join(ROOT, 'examples')).filter((name) => /\.m?js$/.test(name));

it.each(examples)('the example %s runs and prints numbers', async (name) => {
  const output = await node(join('examples', name));
  expect(output).toMatch(/\d\.\d/);
  expect(output).not.toMatch(/NaN|undefined/);
});
