/**
 * Says where an expression can be zero or infinite. It is put over a common denominator and read as a
 * product of powers of atoms: polynomials, sums and calls that have no poles of their own.
 */
import { factorsOf, inv, power, product, sum } from '../formula/algebra';
import { type Expression, type Factor, callsIn, constant, memoized } from '../formula/expression';
import { flatMap } from '../numbers/lists';
import * as Q from '../numbers/rational';

/** An atom and its exponent: negative where the atom's zeros are poles. */
export interface AtomPower {
  readonly atom: Expression;
  readonly power: number;
}

export interface Divisors {
  /** The same function as a product of powers of atoms. */
  together(x: Expression): Expression;
  /** Every atom that vanishes somewhere. */
  all(x: Expression): AtomPower[];
  /** The atoms of the denominator, with positive powers that bound the orders of the poles. */
  poles(x: Expression): AtomPower[];
}

const canVanish = (base: Expression): boolean =>
  base.variables !== 0 && !(base.kind === 'call' && base.entry.nonvanishing);

/** The least product that clears every negative power in the terms. */
function commonDenominator(terms: readonly Expression[]): Expression {
  const lowestPowers = new Map<number, Factor>();
  for (const factor of flatMap(terms, factorsOf)) {
    const known = lowestPowers.get(factor.base.id)?.exponent ?? Q.ZERO;
    if (canVanish(factor.base) && Q.compare(factor.exponent, known) < 0) lowestPowers.set(factor.base.id, factor);
  }
  return product([...lowestPowers.values()].map(({ base, exponent }) => power(base, Q.neg(exponent))));
}

/** Poles that a function has of itself stay inside their atoms, so no bound on their order is known. */
function polesOfCalls(x: Expression): AtomPower[] {
  return flatMap(callsIn(x), ({ entry, args }) => {
    const atom = entry.denominator?.(args);
    return atom ? [{ atom, power: -Infinity }] : [];
  });
}

export function divisors(): Divisors {
  /** With `keepZeros` off, numerators are dropped: building them is most of the work. */
  function rewrite(x: Expression, keepZeros: boolean): Expression {
    const inner = keepZeros ? together : denominatorOnly;
    if (x.variables === 0 || x.kind === 'call' || x.kind === 'variable' || x.kind === 'constant') return x;
    if (x.kind === 'product') {
      const rewritten = ({ base, exponent }: Factor): Expression =>
        exponent.d !== 1n ? base : exponent.n < 0n ? together(base) : inner(base);
      return product([
        constant(x.coefficient),
        ...x.factors.map((factor) => power(rewritten(factor), factor.exponent)),
      ]);
    }
    const terms = x.terms.map(inner);
    const denominator = commonDenominator(terms);
    if (!keepZeros) return inv(denominator);
    if (denominator.variables === 0 && terms.every((term, k) => term.id === x.terms[k].id)) return x;
    return product([sum(terms.map((term) => product([term, denominator]))), inv(denominator)]);
  }
  const together = memoized((x) => rewrite(x, true));
  const denominatorOnly = memoized((x) => rewrite(x, false));

  const atomsOf = memoized((rewritten): AtomPower[] => {
    const powers = new Map<number, AtomPower>();
    for (const { base, exponent } of factorsOf(rewritten).filter(({ base }) => canVanish(base))) {
      const isAtom = base.kind !== 'product' && together(base).id === base.id;
      for (const { atom, power } of isAtom ? [{ atom: base, power: 1 }] : atomsOf(together(base))) {
        powers.set(atom.id, { atom, power: (powers.get(atom.id)?.power ?? 0) + power * Q.toNumber(exponent) });
      }
    }
    return [...powers.values()];
  });

  const flip = ({ atom, power }: AtomPower): AtomPower => ({ atom, power: -power });
  return {
    together,
    all: memoized((x) => [...atomsOf(together(x)), ...polesOfCalls(x)]),
    poles: memoized((x) =>
      [...atomsOf(denominatorOnly(x)), ...polesOfCalls(x)].filter(({ power }) => power < 0).map(flip),
    ),
  };
}
