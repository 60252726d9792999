import { productCost } from '../work';
import type { Operation, Program } from './program';

/** The cost of one run of a program, with the rule's own arithmetic on the result. */
export function evaluationCost({ instructions }: Program, A: { name: string; bits: number }): number {
  const transcendental = 6 + Math.sqrt(A.bits) / 3;
  const weights: Partial<Record<Operation, number>> = {
    add: 0.3,
    sub: 0.3,
    div: 2.5,
    sqrt: 4,
    exp: transcendental,
    log: transcendental,
    call: 50 + A.bits,
  };
  return (
    productCost(A) *
    instructions.reduce((total, { operation, varies }) => total + (varies ? (weights[operation] ?? 1) : 0), 5)
  );
}
