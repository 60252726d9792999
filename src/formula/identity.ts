/**
 * Decides by algebra that two formulas are the same function. Each special function and the logarithm of each radicand
 * is replaced by an indeterminate, and what is left is tested at one point with nothing special about it (Schwartz
 * 1980). No term can hide by being small: erfc(1000s) and the s^20·log s in K₂₀(√s) get values near 1 like any other.
 * The rules of exp, the parities and the continuation of each function round 0 are known. An identity that rests on
 * more, such as Γ(s + 1) = s·Γ(s), is not seen.
 */
import { InversionError } from '../errors';
import { binary } from '../numbers/binary';
import * as Q from '../numbers/rational';
import { I, add, div, factorsOf, mul, neg, number, power, product, scale, sub, sum } from './algebra';
import { derivative } from './calculus';
import { approximate, constantValue, vanishes } from './constants';
import { continued } from './continuation';
import { type Call, type Expression, type Factor, argumentOf, constant, memoized } from './expression';
import { EXP, LOG, PI, exp, log } from './functions/elementary';

/** A formula near some point, where `angleOf` gives the continuous argument of each radicand, or NaN for none. */
export interface Germ {
  readonly expression: Expression;
  angleOf(radicand: Expression): number;
}

/** A function u under a call or a root. It stands for −u too, and for both on all their branches. */
interface Argument {
  /** What u is replaced by. */
  readonly value: Expression;
  /** The angle of u on the branch that the indeterminates belong to, once that matters. */
  angle?: number;
  readonly indeterminates: Map<string, Expression>;
}

/** Arguments are sorted by their logarithms to this many decimals, so that few pairs have to be compared in full. */
const SORTING_DECIMALS = 6;
/** Exponents are scaled down to at most 2^this, so that no exponential swallows another. */
const LARGEST_EXPONENT_BITS = 6;

/** A transcendental number between 1 and e that depends on all bits of a hash. */
const genericValue = (hash: number): Expression => exp(constant(Q.ratio(BigInt(hash), 2n ** 53n)));
const log2Abs = (c: Expression): number => binary(64).log2Abs(constantValue(c, 40));

function angleOfConstant(c: Expression): number {
  return approximate(log(c)).im;
}

class Substitution {
  /** log₂ of the largest exponent that was met. */
  largestExponent = -Infinity;
  private readonly arguments = new Map<string, Argument[]>();
  private count = 0;
  private hasTrueLogarithm = false;

  /** exp(z) becomes exp(z·2^−shrink), which obeys the same rules. */
  constructor(private readonly shrink: number) {}

  /** The constant that stands for a germ. */
  of({ expression, angleOf }: Germ): Expression {
    const logarithmOf = memoized((radicand): Expression => {
      const isVarying = ({ base }: Factor): boolean => base.variables !== 0;
      const raised = ({ base, exponent }: Factor): Expression => power(base, exponent);
      const shape = product(factorsOf(radicand).filter(isVarying).map(raised));
      const weight = div(radicand, shape);
      return add(log(weight), this.logarithm(shape, replace(shape), angleOf(radicand) - angleOfConstant(weight)));
    });

    function ofFactor({ base, exponent }: Factor): Expression {
      if (base.variables === 0 || exponent.d === 1n) return power(replace(base), exponent);
      const whole = Q.ratio(Q.floor(exponent));
      return mul(power(replace(base), whole), exp(scale(logarithmOf(base), Q.sub(exponent, whole))));
    }

    const replace = memoized((x): Expression => {
      if (x.variables === 0) return x;
      if (x.kind === 'sum') return sum(x.terms.map(replace));
      if (x.kind === 'product') return product([constant(x.coefficient), ...x.factors.map(ofFactor)]);
      if (x.kind !== 'call' || x.entry.opaque) return genericValue(x.id);
      const z = argumentOf(x);
      if (x.entry === LOG) return logarithmOf(z);
      if (x.entry === EXP) return this.exponential(replace(z));
      return this.special(x, replace(z), x.entry.branched?.(x.args) ? angleOf(z) : undefined);
    });
    return replace(expression);
  }

  private exponential(z: Expression): Expression {
    const size = log2Abs(z) - this.shrink;
    this.largestExponent = Math.max(this.largestExponent, size);
    // The caller starts again where an exponent is too large, so any value serves then.
    return size > LARGEST_EXPONENT_BITS ? this.fresh() : exp(scale(z, Q.ratio(1n, 2n ** BigInt(this.shrink))));
  }

  private logarithm(radicand: Expression, value: Expression, angle: number): Expression {
    const { argument, halfTurns } = this.locate(value, angle);
    // The logarithm of one linear radicand may have its true value, for all its branches obey the same identities.
    if (!this.hasTrueLogarithm && !argument.indeterminates.has(LOG.name) && derivative(radicand).variables === 0) {
      argument.indeterminates.set(LOG.name, log(argument.value));
      this.hasTrueLogarithm = true;
    }
    return add(this.indeterminate(argument, LOG.name), product([number(halfTurns), PI, I]));
  }

  private special(x: Call, value: Expression, angle: number | undefined): Expression {
    const { argument, halfTurns } = this.locate(value, angle);
    const orders = x.args.slice(0, -1);
    const named = (name: string): Expression =>
      this.indeterminate(argument, [name, ...orders.map(({ id }) => id)].join());
    return continued(x.entry.name, orders, halfTurns, named);
  }

  /** A value at an angle, as a known argument turned through a multiple of π. */
  private locate(value: Expression, angle: number | undefined): { argument: Argument; halfTurns: number } {
    const key = log2Abs(value).toFixed(SORTING_DECIMALS);
    const peers = this.arguments.get(key) ?? [];
    const same = peers.find((peer) => vanishes(sub(value, peer.value)));
    const opposite = same ? undefined : peers.find((peer) => vanishes(sub(value, neg(peer.value))));
    const argument: Argument = same ?? opposite ?? { value, indeterminates: new Map() };
    if (!same && !opposite) this.arguments.set(key, [...peers, argument]);
    const flip = opposite ? 1 : 0;
    if (angle === undefined) return { argument, halfTurns: flip };
    if (Number.isNaN(angle)) throw new InversionError('accuracy', 'The branch of a radicand is not known.');
    argument.angle ??= angle - flip * Math.PI;
    return { argument, halfTurns: flip + 2 * Math.round(((angle - argument.angle) / Math.PI - flip) / 2) };
  }

  private indeterminate({ indeterminates }: Argument, name: string): Expression {
    const value = indeterminates.get(name) ?? this.fresh();
    indeterminates.set(name, value);
    return value;
  }

  private fresh(): Expression {
    return genericValue(number(this.count++).id);
  }
}

function cancel(a: Germ, b: Germ, shrink: number): boolean {
  const substitution = new Substitution(shrink);
  const difference = sub(substitution.of(a), substitution.of(b));
  const { largestExponent } = substitution;
  if (largestExponent > LARGEST_EXPONENT_BITS) return cancel(a, b, shrink + Math.ceil(largestExponent));
  return vanishes(difference);
}

/** Whether two germs at one point are the same function. False where that is not established. */
export function areIdentical(a: Germ, b: Germ): boolean {
  try {
    return cancel(a, b, 0);
  } catch (error) {
    if (error instanceof InversionError) return false;
    throw error;
  }
}
