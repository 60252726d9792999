import { productCost } from '../work';
import type { Program } from './program';

/** The cost of one run of a program, with the rule's own arithmetic on the result. */
export function evaluationCost({ counts }: Program, A: { name: string; bits: number }): number {
  const { add, div, sqrt, exp, log, call, other } = counts;
  const functions = (exp + log) * (6 + Math.sqrt(A.bits) / 3) + call * (50 + A.bits);
  return productCost(A) * (5 + other + 0.3 * add + 2.5 * div + 4 * sqrt + functions);
}
