/**
 * Makes a clone ready to run: installs the packages if they are missing, and builds dist/ if a source is newer.
 * It builds the library and the command; with the argument `package`, also the types and the browser scripts.
 * It reports on standard error alone, so that the output of `npm start` can be piped.
 */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const wanted = process.argv[2] ?? 'library';

/** Says what was last built. */
const STAMP = join(root, 'dist', '.built');
const SOURCES = ['src', 'plugin', 'rollup.config.js', 'package.json'];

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

// The last two flags undo what `npm pack --dry-run` and `npm install --global` would pass down.
if (!existsSync(join(root, 'node_modules', 'rollup'))) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global');
}

const isCurrent = SOURCES.every((name) => changedAt(join(root, name)) <= changedAt(STAMP));
if (!isCurrent || ![wanted, 'package'].includes(readFileSync(STAMP, 'utf8'))) {
  run(`node node_modules/rollup/dist/bin/rollup --config --silent --environment TARGET:${wanted}`);
  writeFileSync(STAMP, wanted);
}
