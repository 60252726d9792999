import { ONE, div, factorsOf, power, product } from '../../formula/algebra';
import { exp } from '../../formula/functions/elementary';
import { type Expression, argumentOf, memoized } from '../../formula/expression';
import type { Asymptotics } from '../infinity/asymptotics';
import { UNIT, compareSizes } from '../infinity/scale';

/**
 * An atom divided by the exponentials of its largest term. It has the same zeros, but its angle no longer
 * winds like that of cosh(√s), so a path can take long steps however far out it goes.
 */
export function levelled(atom: Expression, { lead }: Asymptotics): Expression {
  const exponentials = memoized((x): Expression => {
    if (x.variables === 0 || !lead(x)?.growth.length) return ONE;
    if (x.kind === 'sum')
      return exponentials(x.terms.reduce((a, b) => (compareSizes(lead(b) ?? UNIT, lead(a) ?? UNIT) > 0 ? b : a)));
    if (x.kind !== 'call')
      return product(
        factorsOf(x)
          .filter(({ exponent }) => exponent.d === 1n)
          .map(({ base, exponent }) => power(exponentials(base), exponent)),
      );
    // The exponent of Γ holds a logarithm, whose cut the atom does not have.
    const isPlain = !x.entry.zeroAtNonpositiveIntegers && compareSizes(lead(argumentOf(x)) ?? UNIT, UNIT) > 0;
    const exponent = isPlain ? x.entry.exponent?.(x.args) : undefined;
    return exponent ? exp(exponent) : ONE;
  });
  return div(atom, exponentials(atom));
}
