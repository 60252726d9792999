/** Builds the scalar formula that a text unfolds to. Equal parts are one object, and the whole is kept within the limits. */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import type { Rational } from '../../numbers/rational';
import type { Ring } from '../../numbers/ring';
import { integerValue, negate, power, reciprocal, whole } from '../syntax/nodes';
import { type Formula, childrenOf } from '../tree';

interface Measure {
  readonly id: number;
  readonly depth: number;
  /** Its nodes, with a part that is used twice counted twice. */
  readonly size: number;
}

/** Derived: each bracket of a formula may hold a sum, a product and a reciprocal. */
export const DEEPEST = 3 * LIMITS.nesting;

export const tooDeep = (): InversionError =>
  new InversionError(
    'limit',
    `Written out, the formula is nested more than ${LIMITS.nesting} deep. Use sum or product.`,
  );

function labelOf(formula: Formula): string {
  if (formula.kind === 'number') return `${formula.value.n.toString(32)}/${formula.value.d.toString(32)}`;
  return 'name' in formula ? formula.name : '';
}

export class Scalars implements Ring<Formula> {
  private readonly known = new Map<string, Formula>();
  private readonly measures = new Map<Formula, Measure>();
  private left: number = LIMITS.operations;
  readonly zero = this.shared(whole(0));
  readonly one = this.shared(whole(1));

  spend(operations: number): void {
    if ((this.left -= operations) >= 0) return;
    throw new InversionError('limit', `Written out, the formula has more than ${LIMITS.operations} operations.`);
  }

  measureOf(formula: Formula): Measure {
    return this.measures.get(formula) as Measure;
  }

  /** The one object for a formula whose parts have come from here. */
  shared(formula: Formula): Formula {
    const parts = childrenOf(formula).map((child) => this.measureOf(child));
    this.spend(Math.max(1, parts.length - 1));
    const key = `${formula.kind} ${parts.map(({ id }) => id).join()} ${labelOf(formula)}`;
    const known = this.known.get(key);
    if (known) return known;
    const depth = 1 + parts.reduce((most, part) => Math.max(most, part.depth), 0);
    if (depth > DEEPEST) throw tooDeep();
    this.measures.set(formula, {
      id: this.known.size,
      depth,
      size: parts.reduce((total, { size }) => total + size, 1),
    });
    this.known.set(key, formula);
    return formula;
  }

  number(value: Rational): Formula {
    return this.shared({ kind: 'number', value });
  }

  sum(all: readonly Formula[]): Formula {
    const terms = all.filter((term) => term !== this.zero);
    return terms.length > 1 ? this.shared({ kind: 'sum', terms }) : (terms[0] ?? this.zero);
  }

  product(all: readonly Formula[]): Formula {
    const factors = all.filter((factor) => factor !== this.one);
    return factors.length > 1 ? this.shared({ kind: 'product', factors }) : (factors[0] ?? this.one);
  }

  add(x: Formula, y: Formula): Formula {
    return this.sum([x, y]);
  }

  sub(x: Formula, y: Formula): Formula {
    return this.sum([x, this.neg(y)]);
  }

  /** Unlike `product`, it drops what is multiplied by a zero, as most entries of a sparse matrix are. */
  mul(x: Formula, y: Formula): Formula {
    return x === this.zero || y === this.zero ? this.zero : this.product([x, y]);
  }

  div(x: Formula, y: Formula): Formula {
    return this.product([x, this.shared(reciprocal(y))]);
  }

  neg(x: Formula): Formula {
    return x === this.zero ? x : this.shared(negate(x));
  }

  power(x: Formula, y: Formula): Formula {
    return integerValue(y) === 1 ? x : this.shared(power(x, y));
  }

  mulNumber(x: Formula, k: number): Formula {
    return this.mul(this.shared(whole(k)), x);
  }

  isZero(x: Formula): boolean {
    return x === this.zero;
  }
}
