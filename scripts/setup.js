/**
 * Makes a clone ready to run: installs the packages if they are missing, and builds dist/ if a source is newer.
 * It reports on standard error alone, so that the output of `npm start` can be piped.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const STAMP = join(root, 'dist', '.built');

/** When a file, or anything in a folder, last changed; 0 if it is not there. */
function changedAt(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  const inside = status.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(status.mtimeMs, ...inside);
}

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(join(root, 'node_modules', 'rollup'))) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}

const sources = ['src', 'plugin', 'rollup.config.js', 'package.json'].map((name) => changedAt(join(root, name)));
if (changedAt(STAMP) < Math.max(...sources)) {
  run('npx rollup --config --silent --environment ONLY:library');
  writeFileSync(STAMP, '');
}
