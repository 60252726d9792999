/**
 * The limit on work. It is counted, not timed, so that a request has the same outcome on every machine,
 * and it is charged before the work is done, so that a hopeless job is refused at once.
 */
import { InversionError } from '../errors';
import type { Operation, Program } from '../formula/program';

/** The unit is about a microsecond. Every request may use this much. */
const ALLOWANCE = 5e6;
/** At high precision a request may cost this many plain inversions, but never more than the ceiling. */
const PLAIN_INVERSIONS = 24;
const CEILING = 6e8;

/** The cost of one complex multiplication. */
export function productCost({ name, bits }: { name: string; bits: number }): number {
  if (name === 'double' || name === 'double-double') return 0.04;
  return name === 'decimal' ? 3 + (bits / 150) ** 2 : 0.25 + (bits / 750) ** 1.6;
}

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

export class Work {
  private spent = 0;
  private allowed: number;

  /** `scale` stretches the allowance for a slow back end. */
  constructor(private readonly scale = 1) {
    this.allowed = ALLOWANCE * scale;
  }

  /** Notes what a plain inversion costs at the precision asked for. */
  expect(cost: number): void {
    this.allowed = Math.max(this.allowed, Math.min(CEILING * this.scale, PLAIN_INVERSIONS * cost));
  }

  affords(cost: number): boolean {
    return this.spent + cost <= this.allowed;
  }

  spend(cost: number): void {
    if (!this.affords(cost)) {
      throw new InversionError(
        'limit',
        'This value needs more work than the limit allows. Ask for fewer digits, or a less extreme time.',
      );
    }
    this.spent += cost;
  }
}
