/**
 * Decides that a formula is zero everywhere, by algebra alone. Each call and each root is replaced by an indeterminate,
 * which leaves a rational function, and that is tested at one point with nothing special about it (Schwartz 1980). No
 * term can hide by being small, since e^(−1000s) gets a value near 1 like any other, and no branch is chosen. An
 * identity that rests on more than the functions' parity, such as log(2s) = log 2 + log s, is not seen.
 */
import { InversionError } from '../errors';
import * as Q from '../numbers/rational';
import { inv, isZero, mul, neg, power, product, sub, sum } from './algebra';
import { approximate, vanishes } from './constants';
import { type Call, type Expression, type Factor, argumentOf, constant, memoized } from './expression';
import { EXP, exp } from './functions/elementary';

/** Arguments are sorted by this many digits, so that few pairs have to be compared in full. */
const SORTING_DIGITS = 6;

/** A transcendental number between 1 and e that depends on all bits of a hash. */
const genericValue = (hash: number): Expression => exp(constant(Q.ratio(BigInt(hash), 2n ** 53n)));

function indeterminates(): (x: Expression) => Expression {
  const known = new Map<string, { argument: Expression; value: Expression }[]>();
  let count = 0;

  /** Those of a function at arguments of the same size as this one. */
  function peersOf(name: string, argument: Expression): { argument: Expression; value: Expression }[] {
    const { re, im } = approximate(argument);
    const key = `${name} ${Math.hypot(re, im).toPrecision(SORTING_DIGITS)}`;
    if (!known.has(key)) known.set(key, []);
    return known.get(key) ?? [];
  }

  const valueIfKnown = (name: string, argument: Expression): Expression | undefined =>
    peersOf(name, argument).find((peer) => vanishes(sub(peer.argument, argument)))?.value;

  function valueOf(name: string, argument: Expression): Expression {
    const value = valueIfKnown(name, argument) ?? genericValue(constant(Q.integer(count++)).id);
    peersOf(name, argument).push({ argument, value });
    return value;
  }

  function ofCall(x: Call): Expression {
    const name = [x.entry.name, ...x.args.slice(0, -1).map(({ id }) => id)].join();
    if (x.entry.opaque) return genericValue(x.id);
    const z = replace(argumentOf(x));
    const opposite = valueIfKnown(name, z) ? undefined : valueIfKnown(name, neg(z));
    if (opposite && x.entry === EXP) return inv(opposite);
    // The reflection of Γ is no parity: it leads to 1 − z.
    const reflected = opposite && !x.entry.zeroAtNonpositiveIntegers && x.entry.reflected?.(x.args);
    return reflected ? replace(reflected) : valueOf(name, z);
  }

  function ofFactor({ base, exponent }: Factor): Expression {
    if (base.variables === 0 || exponent.d === 1n) return power(replace(base), exponent);
    const whole = Q.floor(exponent);
    const root = valueOf(`root ${exponent.d}`, replace(base));
    return mul(power(replace(base), Q.ratio(whole)), power(root, Q.ratio(exponent.n - whole * exponent.d)));
  }

  const replace = memoized((x): Expression => {
    if (x.variables === 0) return x;
    if (x.kind === 'sum') return sum(x.terms.map(replace));
    if (x.kind === 'product') return product([constant(x.coefficient), ...x.factors.map(ofFactor)]);
    return x.kind === 'call' ? ofCall(x) : genericValue(x.id);
  });
  return replace;
}

/** False where that is not established. */
export function isIdenticallyZero(x: Expression): boolean {
  if (isZero(x)) return true;
  try {
    return vanishes(indeterminates()(x));
  } catch (error) {
    if (error instanceof InversionError) return false;
    throw error;
  }
}
