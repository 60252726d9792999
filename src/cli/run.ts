/** From the command's words to its output and exit status. What a plain inversion does not need is loaded on demand. */
import { version } from '../../package.json';
import { InversionError } from '../errors';
import { parseArguments, usageError, type Arguments, type JobName } from './arguments';
import { help } from './help';
import { analyzeJob } from './jobs/analyze';
import { invertJob } from './jobs/invert';
import { printable, type Terminal } from './terminal';

type Job = (args: Arguments, terminal: Terminal) => Promise<void> | void;

const JOBS: Record<JobName, Job> = {
  invert: invertJob,
  invert2d: async (args, terminal) => (await import('./jobs/invert2d')).invert2dJob(args, terminal),
  forward: async (args, terminal) => (await import('./jobs/forward')).forwardJob(args, terminal),
  analyze: analyzeJob,
  solve: async (args, terminal) => (await import('./jobs/solve')).solveJob(args, terminal),
};

/** Characters of a formula shown on each side of a fault. */
const CONTEXT = 36;

function pointerInto(formula: string, column: number): string {
  const start = Math.max(0, column - 1 - CONTEXT);
  const before = (start > 0 ? '…' : '') + formula.slice(start, column - 1);
  const after = formula.slice(column - 1, column + CONTEXT) + (formula.length > column + CONTEXT ? '…' : '');
  return `  ${printable(before + after)}\n  ${' '.repeat([...before].length)}^\n`;
}

function describeFailure(error: unknown, args?: Arguments): string {
  if (!(error instanceof InversionError))
    return `bromwich: This is a fault in bromwich itself: ${printable(String(error))}\n`;
  const column = args?.job === 'solve' ? undefined : error.column;
  const advice =
    error.code === 'unknown-symbol' && /no value/.test(error.message) ? ' Here that is --set NAME=VALUE.' : '';
  const pointer = args && column ? pointerInto(args.subject, column) : '';
  return `bromwich: ${printable(error.message)}${advice} (${error.code})\n${pointer}`;
}

/** Gives 0 if there was an answer, and 1 after a refusal. */
export async function run(argv: readonly string[], terminal: Terminal): Promise<number> {
  let args: Arguments | undefined;
  try {
    args = parseArguments(argv);
    if ('help' in args.options) terminal.stdout.write(help());
    else if ('version' in args.options) terminal.stdout.write(`${version}\n`);
    else if (args.subject !== '') await JOBS[args.job](args, terminal);
    else if (args.job === 'solve')
      throw usageError('Give the file of a problem, as in: bromwich solve problem.json 0.5 1');
    else throw usageError('Give a formula and a time, as in: bromwich "1/(s^2+1)" 2. See bromwich --help.');
    return 0;
  } catch (error) {
    terminal.stderr.write(describeFailure(error, args));
    return 1;
  }
}
