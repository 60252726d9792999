/** `npm run papers`: repeats the papers' experiments and writes docs/papers.md. A word as argument prints one part. */
import { writeFileSync } from 'node:fs';
import { abateWhitt } from './abate-whitt';
import { comparison } from './comparison';
import { dingfelderWeideman } from './dingfelder-weideman';
import { equations } from './equations';
import { heston, ngounda, weideman, wu } from './operators';
import type { Section } from './section';
import { talbot } from './talbot';
import { abateChoudhuryWhitt, brancik } from './two-variables';
import { cuomo, nag } from './weeks';
import { weidemanFornberg } from './weideman-fornberg';

const SECTIONS: readonly Section[] = [
  talbot,
  dingfelderWeideman,
  nag,
  cuomo,
  abateWhitt,
  abateChoudhuryWhitt,
  brancik,
  weidemanFornberg,
  weideman,
  ngounda,
  heston,
  wu,
  equations,
  comparison,
];

const INTRODUCTION = `# The papers' results, reproduced

\`npm run papers\` runs every experiment on this page and writes it. Where a cell holds two figures, ours comes first
and the printed one follows in brackets.`;

const wanted = process.argv[2]?.toLowerCase();
const parts: string[] = [];
for (const section of SECTIONS) {
  if (wanted && !section.title.toLowerCase().includes(wanted)) continue;
  console.error(section.title);
  parts.push(`## ${section.title}`, ...(await section.blocks()));
}
if (wanted) console.log(parts.join('\n\n'));
else writeFileSync(new URL('../../docs/papers.md', import.meta.url), `${[INTRODUCTION, ...parts].join('\n\n')}\n`);
