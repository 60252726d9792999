import { analyze } from '../../analyze';
import { libraryOptions, strayWordAdvice, usageError, type Arguments } from '../arguments';
import { describeAnalysis } from '../output/explain';
import type { Terminal } from '../terminal';

export function analyzeJob(args: Arguments, terminal: Terminal): void {
  if (args.points.length > 0)
    throw usageError(`analyze takes a formula alone, not also "${args.points[0]}". ${strayWordAdvice(args)}`);
  const analysis = analyze(args.subject, libraryOptions(args));
  // JSON has no infinity, and the abscissa of an entire function is -Infinity.
  const spelledOut = (_: string, value: unknown): unknown => (value === -Infinity ? '-Infinity' : value);
  terminal.stdout.write(
    `${'json' in args.options ? JSON.stringify(analysis, spelledOut, 2) : describeAnalysis(analysis).join('\n')}\n`,
  );
}
