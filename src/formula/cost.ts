import { productCost } from '../work';
import type { Operation, Program } from './program';

/** What one run of a program does, leaving out its constants. `products` is all but the functions, in products. */
interface Operations {
  products: number;
  exp: number;
  log: number;
  call: number;
}

const PRODUCTS: Partial<Record<Operation, number>> = { add: 0.3, sub: 0.3, div: 2.5, sqrt: 4 };
const counted = new WeakMap<Program, Operations>();

export function operationsOf(program: Program): Readonly<Operations> {
  let count = counted.get(program);
  if (count) return count;
  counted.set(program, (count = { products: 0, exp: 0, log: 0, call: 0 }));
  for (const { operation, varies } of program.instructions) {
    if (!varies) continue;
    if (operation === 'exp' || operation === 'log' || operation === 'call') count[operation]++;
    else count.products += PRODUCTS[operation] ?? 1;
  }
  return count;
}

/** The cost of one run of a program, with the rule's own arithmetic on the result. */
export function evaluationCost(program: Program, A: { name: string; bits: number }): number {
  const { products, exp, log, call } = operationsOf(program);
  return productCost(A) * (5 + products + (exp + log) * (6 + Math.sqrt(A.bits) / 3) + call * (50 + A.bits));
}
