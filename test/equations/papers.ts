/**
 * The worked examples of eight papers, with their misprinted sources corrected. Each has values of its solution,
 * computed with mpmath, and `paperError`, the smallest maximum error that its paper tabulates.
 */
import { readFileSync } from 'node:fs';
import { type Point, type Problem, type Solution, solve } from '../../src/equations';

export interface Example {
  readonly name: string;
  readonly paper: string;
  readonly problem: Problem;
  readonly paperError?: number;
  readonly points: readonly (Point & { readonly t: number; readonly u: number })[];
}

export const EXAMPLES: readonly Example[] = readFileSync(new URL('papers.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** Solves to the paper's own error, held between 1e-13 and 1e-9 (1e-5 on a curved domain) of the solution. */
export function run({ problem, paperError = 1, points }: Example): {
  solution: Solution;
  tolerance: number;
  miss: number;
} {
  const relative = Math.min(problem.domain?.inside ? 1e-5 : 1e-9, Math.max(paperError, 1e-13));
  const tolerance = relative * Math.max(1, ...points.map(({ u }) => Math.abs(u)));
  const solution = solve(problem, { times: points.map(({ t }) => t), tolerance });
  const miss = Math.max(...points.map(({ u, ...point }) => Math.abs(solution.at(point) - u)));
  return { solution, tolerance, miss };
}
