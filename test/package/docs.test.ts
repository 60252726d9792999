import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { node, ROOT } from './node';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A js block is a whole module, and a text block right after it is what it prints. */
const SAMPLE = /^```js\n(.*?)^```\n(?:\s*^```text\n(.*?)^```)?/gms;
/** Without a text block, what it prints may stand in a comment after console.log. */
const PRINTED = /^console\.log\(.*\); \/\/ (.*)$/gm;
/** A console block is a command after "$ ", and then what it prints. */
const SESSION = /^```console\n\$ (?:npx )?bromwich ([^\n]*)\n(.*?)^```/gms;

const trimmed = (text) => text.replace(/ +$/gm, '').trim();

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const lineOf = ({ index }) => text.slice(0, index).split('\n').length;

  for (const sample of text.matchAll(SAMPLE)) {
    it(`the sample at line ${lineOf(sample)} runs as shown`, async () => {
      const output = await node('--input-type=module', '--eval', sample[1]);
      if (sample[2] !== undefined) expect(trimmed(output)).toBe(trimmed(sample[2]));
      else for (const [, line] of sample[1].matchAll(PRINTED)) expect(output.split('\n')).toContain(line);
    });
  }

  for (const session of text.matchAll(SESSION)) {
    it(`the command at line ${lineOf(session)} prints what is shown`, async () => {
      const words = session[1].match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
      expect(trimmed(await node('dist/cli.cjs', ...words))).toBe(trimmed(session[2]));
    });
  }

  it('links only to files that exist', () => {
    const prose = text.replace(/```.*?```|`[^`]*`/gs, '');
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#\s]+\.\w+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});
