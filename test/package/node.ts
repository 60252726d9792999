import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** What Node.js prints when run from the package's root, where 'bromwich' is the build in dist/. It must succeed. */
export async function node(...args: string[]): Promise<string> {
  const env = { ...process.env, FORCE_COLOR: '0', NO_COLOR: undefined };
  return (await promisify(execFile)(process.execPath, args, { cwd: ROOT, env, timeout: 110_000 })).stdout;
}
