import { expect, it } from 'vitest';
import { EXAMPLES, run } from './papers';

it.each(EXAMPLES)('solves $name as accurately as its paper, and the error covers the miss', (example) => {
  const { solution, tolerance, miss } = run(example);
  expect(miss).toBeLessThanOrEqual(solution.error);
  expect(solution.error).toBeLessThanOrEqual(tolerance);
});
