import { expect } from 'vitest';
import { type Problem, type Solution, solve, type SolveOptions } from '../../src/equations';

export type Exact = (point: Record<string, number>) => number;

const STEPS = [0.618034, 0.754878, 0.56984];

/** Points spread over the box, starting with two opposite corners. */
function pointsIn({ domain = {} }: Problem): Record<string, number>[] {
  const axes = Object.entries(domain).filter(([name]) => name !== 'inside') as [string, number[]][];
  return Array.from({ length: axes.length > 0 ? 25 : 1 }, (_, k) =>
    Object.fromEntries(
      axes.map(([name, [low, high]], axis) => [name, low + (high - low) * (k === 1 ? 1 : (k * STEPS[axis]) % 1)]),
    ),
  );
}

/** Solves, and checks that the error covers the true miss and is within the tolerance, 1e-9 unless given. */
export function expectSolution(
  problem: Problem,
  options: SolveOptions,
  exact: Exact,
  isInside: (point: Record<string, number>) => boolean = () => true,
): Solution {
  const solution = solve(problem, { tolerance: 1e-9, ...options });
  const points = solution.times.flatMap((t) =>
    pointsIn(problem)
      .filter(isInside)
      .map((point) => ({ ...point, t })),
  );
  const miss = Math.max(...points.map((point) => Math.abs(solution.at(point) - exact(point))));
  expect(points.length).toBeGreaterThan(0);
  expect(miss).toBeLessThanOrEqual(solution.error);
  expect(solution.error).toBeLessThanOrEqual(options.tolerance ?? 1e-9);
  return solution;
}

/** Σ term(k) for k from 1 to 400. */
export const series = (term: (k: number) => number): number =>
  Array.from({ length: 400 }, (_, k) => term(400 - k)).reduce((a, b) => a + b);
