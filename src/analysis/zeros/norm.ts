/**
 * Clears the square roots from an atom: a + b·√p vanishes only where a² − b²·p does. The roots of the
 * polynomial that is left include the atom's zeros on every sheet, which is both a proof and quicker than a search.
 */
import { ZERO, add, isZero, mul, power, product, raise, sub, sum } from '../../formula/algebra';
import {
  type Expression,
  type Factor,
  callsIn,
  constant,
  distinct,
  factorsIn,
  memoized,
} from '../../formula/expression';
import * as Q from '../../numbers/rational';

/** Tuned: the most roots that are cleared, since each doubles the degree. */
const MOST_RADICALS = 3;
/** Tuned: a sum to a higher power than this is not multiplied out. */
const HIGHEST_POWER = 8n;

/** a + b·√radicand. */
type Pair = readonly [Expression, Expression];

/** Inner ones first; undefined where the expression has any other function of s. */
function radicandsOf(expression: Expression): Expression[] | undefined {
  const factors = factorsIn(expression).filter(({ base }) => base.variables !== 0);
  const canBeCleared = ({ base, exponent: { n, d } }: Factor): boolean =>
    d <= 2n && n > 0n && (base.kind === 'variable' || n <= HIGHEST_POWER);
  if (callsIn(expression).length > 0 || !factors.every(canBeCleared)) return undefined;
  return distinct(factors.filter(({ exponent }) => exponent.d === 2n).map(({ base }) => base));
}

function normOver(expression: Expression, radicand: Expression): Expression {
  const times = ([a, b]: Pair, [c, d]: Pair): Pair =>
    isZero(b) ? [mul(a, c), mul(a, d)] : [add(mul(a, c), product([b, d, radicand])), add(mul(a, d), mul(b, c))];
  const split = memoized((x): Pair => {
    if (x.kind === 'sum')
      return [sum(x.terms.map((term) => split(term)[0])), sum(x.terms.map((term) => split(term)[1]))];
    if (x.kind !== 'product') return [x, ZERO];
    return x.factors.reduce(
      (total: Pair, { base, exponent }) => {
        if (base.id === radicand.id && exponent.d === 2n)
          return times(total, [ZERO, power(base, Q.sub(exponent, Q.HALF))]);
        if (exponent.d !== 1n || isZero(split(base)[1])) return times(total, [power(base, exponent), ZERO]);
        return Array.from({ length: Number(exponent.n) }, () => split(base)).reduce(times, total);
      },
      [constant(x.coefficient), ZERO],
    );
  });
  const [a, b] = split(expression);
  return sub(raise(a, 2), mul(raise(b, 2), radicand));
}

/**
 * A polynomial that vanishes wherever the atom does; undefined unless the atom is made of a few square roots of
 * polynomials.
 */
export function normOf(atom: Expression): Expression | undefined {
  const radicands = radicandsOf(atom);
  const isPlain = (radicand: Expression): boolean => radicandsOf(radicand)?.length === 0;
  return radicands && radicands.length <= MOST_RADICALS && radicands.every(isPlain)
    ? radicands.reduce(normOver, atom)
    : undefined;
}
