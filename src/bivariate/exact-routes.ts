/** The routes that bring a delay-free F down to inversions in one variable, and so keep all that those can do. */
import { InversionError } from '../errors';
import { S, coefficientOf, factorsOf, mul, power, product, sub, sum } from '../formula/algebra';
import { substitute, substituteAll } from '../formula/calculus';
import { isRealConstant, inputBits, signOf } from '../formula/constants';
import { EXP, exp } from '../formula/functions/elementary';
import { type Expression, type Factor, constant } from '../formula/expression';
import { multiplyOut } from '../formula/multiply-out';
import { horizonOf } from '../formula/opaque';
import { binary } from '../numbers/binary';
import { logAdd } from '../numbers/log-scale';
import { Cache } from '../numbers/memoize';
import * as Q from '../numbers/rational';
import { combine, faintestIn } from '../selection/combine';
import type { Estimate, Goal } from '../selection/estimate';
import { type AtTime, originalOf } from '../selection/opaque/original';
import { halfInverse, shearOf, swapped, wedgeInverse } from './residues';
import { type Route, firstOf, impulseAlong } from './route';

/** A grid's rows and columns that are remembered. */
const REMEMBERED = 4096;
/** Tuned: a sum of more terms than this is quicker on two lines than term by term. */
const MOST_TERMS = 24;
/** Tuned: each factor of a product gets this many extra bits, since their relative errors add. */
const FACTOR_GUARD_BITS = 2;
/** Tuned: a product with a factor that is taken for zero must be this many bits smaller than the accuracy asked for. */
const ZERO_MARGIN_BITS = 4;

/** `make`, run once for each expression and key. */
function remembered<R>(): (x: Expression, key: number, make: () => R) => R {
  const known = new Cache<string, R>(REMEMBERED);
  return (x, key, make) => known.of(`${x.id} ${key}`, make);
}

function multiplied(a: Estimate, b: Estimate, bits: number): Estimate {
  const A = binary(32 * Math.ceil(bits / 32 + 1));
  const [value, first, second] = [A.mul(a.value, b.value), A.log2Abs(a.value), A.log2Abs(b.value)];
  const error = [a.error + logAdd(second, b.error), b.error + first, first + second + 2 - A.bits].reduce(logAdd);
  const vanishes = a.vanishes || b.vanishes;
  if (vanishes && error > -bits - ZERO_MARGIN_BITS)
    throw new InversionError('accuracy', 'The value cannot be told from zero.');
  const notes = [...a.notes.map((note) => `in t1: ${note}`), ...b.notes.map((note) => `in t2: ${note}`)];
  return {
    value,
    error,
    vanishes,
    faintest: () => faintestIn(a) + faintestIn(b),
    notes,
    real: a.real && b.real,
    method: 'product',
    evaluations: a.evaluations + b.evaluations,
    parameters: {},
  };
}

const isPositiveFarOut = (x: Expression): boolean => {
  const far = constant(Q.ratio(BigInt(horizonOf(x))));
  const value = substituteAll(x, [0, 1], [far, far]);
  return isRealConstant(value) && signOf(value) > 0;
};

/** One factor as several, where it is e^(a + b), or a power of a product whose factors are positive at large s. */
function separated({ base, exponent }: Factor): Expression[] {
  if (base.variables === 3 && base.kind === 'call' && base.entry === EXP && exponent.d === 1n) {
    return multiplyOut(base.args[0], () => true).map((term) => power(exp(term), exponent));
  }
  const inner =
    base.variables === 3 && base.kind === 'product'
      ? [constant(base.coefficient), ...base.factors.map((f) => power(f.base, f.exponent))]
      : [];
  return (inner.length > 0 && inner.every(isPositiveFarOut) ? inner : [base]).map((x) => power(x, exponent));
}

/** F = A(s1)·B(s2). A value that a grid reuses counts its evaluations once. */
export function productRoute(F: Expression): Route | undefined {
  const factors = factorsOf(F).flatMap(separated);
  if (factors.some(({ variables }) => variables === 3)) return undefined;
  const first = product([constant(coefficientOf(F)), ...factors.filter(({ variables }) => variables !== 2)]);
  const second = substitute(product(factors.filter(({ variables }) => variables === 2)), S, 1);
  const originals = [first, second].map((factor): AtTime => {
    const [original, known] = [originalOf(factor), remembered<Estimate>()];
    return (t, goal) => {
      let evaluations = 0;
      const found = known(t, goal.bits, () => {
        const fresh = original(t, { ...goal, bits: goal.bits + FACTOR_GUARD_BITS });
        evaluations = fresh.evaluations;
        return fresh;
      });
      return { ...found, evaluations };
    };
  });
  return ([t1, t2], goal) => multiplied(originals[0](t1, goal), originals[1](t2, goal), goal.bits);
}

const byResidues = (found: Estimate, left: number, ...notes: string[]): Estimate => ({
  ...found,
  method: 'residues',
  parameters: { ...found.parameters, inner: found.method },
  notes: [...found.notes.map((note) => `in t${left + 1}: ${note}`), ...notes],
});

/** Residues in variable `inverted`, and then an inversion in the other. */
function residueRoute(F: Expression, inverted: number): Route | undefined {
  const half = halfInverse(inverted === 1 ? F : swapped(F));
  const rows = remembered<AtTime>();
  return (
    half &&
    ((times, goal) => {
      const t = times[inverted];
      if (half.hasImpulses && signOf(t) === 0)
        throw new InversionError('singular', `f has an impulse at t${inverted + 1} = 0. Ask for a later time.`);
      const found = rows(t, 0, () => originalOf(half.at(t)))(times[1 - inverted], goal);
      return byResidues(found, 1 - inverted, ...(half.hasImpulses ? [impulseAlong(inverted)] : []));
    })
  );
}

/** The side of a kink on which the time of variable `inverted` is the later one. */
function wedgeRoute(F: Expression, inverted: number): Route | undefined {
  const G = inverted === 1 ? F : swapped(F);
  const k = shearOf(G);
  const side = k && wedgeInverse(G, k);
  const diagonals = remembered<AtTime>();
  return (
    side &&
    ((times, goal) => {
      const t = times[1 - inverted];
      const excess = sub(times[inverted], mul(k, t));
      // At the origin the two sides need not agree with the limit along an axis.
      if (signOf(excess) < 0 || times.every((time) => signOf(time) === 0)) return undefined;
      return byResidues(diagonals(excess, 0, () => originalOf(side(excess)))(t, goal), 1 - inverted);
    })
  );
}

const wholeRoute = (F: Expression): Route =>
  firstOf([
    () => productRoute(F),
    () => residueRoute(F, 1),
    () => wedgeRoute(F, 0),
    () => residueRoute(F, 0),
    () => wedgeRoute(F, 1),
  ]);

/** A term has no exact route at these times. */
class Inexact extends Error {}

/** Term by term. A term need not be a transform where the sum is one, so its refusal says nothing about f. */
function termsRoute(F: Expression): Route | undefined {
  const terms = multiplyOut(F, ({ variables }) => variables === 3);
  if (terms.length < 2 || terms.length > MOST_TERMS) return undefined;
  const routes = terms.map(wholeRoute);
  return (times, goal) => {
    const summands = routes.map((route) => (finer: Goal): Estimate => {
      const found = route(times, finer);
      if (!found) throw new Inexact();
      return found;
    });
    try {
      return combine(summands, goal, () => inputBits(sum([F, ...times])));
    } catch (error) {
      if (error instanceof Inexact || error instanceof InversionError) return undefined;
      throw error;
    }
  };
}

export const exactRoute = (F: Expression): Route => firstOf([() => wholeRoute(F), () => termsRoute(F)]);

/** The exact routes' answer where it is zero, and nothing else. */
export function zeroRoute(F: Expression): Route {
  const route = exactRoute(F);
  return (times, goal) => {
    try {
      const found = route(times, { ...goal, arithmetic: 'auto' });
      return found && (found.vanishes || binary(64).isZero(found.value)) ? found : undefined;
    } catch (error) {
      if (error instanceof InversionError && error.code !== 'singular') return undefined;
      throw error;
    }
  };
}
