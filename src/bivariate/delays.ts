/**
 * Splits off the delays that stand as plain factors. `analysis/delays/split.ts` finds more, but needs an expansion at
 * infinity, which a formula in two variables does not have.
 */
import { InversionError } from '../errors';
import { ZERO, coefficientOf, div, factorsOf, isZero, mul, power, product, sub, sum } from '../formula/algebra';
import { isRealConstant, signOf } from '../formula/constants';
import { EXP, exp } from '../formula/functions/elementary';
import { type Expression, constant, subexpressions, variable } from '../formula/expression';
import { multiplyOut } from '../formula/multiply-out';

/** One term of a formula: e^(−Σ delay·s) times the rest. */
export interface DelayedInEach {
  readonly delays: readonly Expression[];
  readonly rest: Expression;
}

const varies = (x: Expression): boolean => x.variables !== 0;

/** The delay in each variable that a call holds as a factor, and the call without them. */
function delaysIn(x: Expression, count: number): DelayedInEach | undefined {
  if (x.kind !== 'call' || x.entry !== EXP) return undefined;
  const terms = multiplyOut(x.args[0], varies);
  const rates = Array.from({ length: count }, (_, k) =>
    sum(terms.map((term) => div(term, variable(k))).filter((rate) => !varies(rate))),
  );
  const delays = rates.map((rate) => (isRealConstant(rate) ? sub(ZERO, rate) : ZERO));
  return delays.every(isZero)
    ? undefined
    : { delays, rest: exp(sum([...terms, ...delays.map((delay, k) => mul(delay, variable(k)))])) };
}

function termOf(term: Expression, count: number): DelayedInEach {
  const factors = factorsOf(term).map(({ base, exponent }) => ({
    exponent,
    ...(delaysIn(base, count) ?? { delays: [], rest: base }),
  }));
  return {
    delays: Array.from({ length: count }, (_, k) =>
      sum(factors.map(({ delays, exponent }) => mul(constant(exponent), delays[k] ?? ZERO))),
    ),
    rest: product([constant(coefficientOf(term)), ...factors.map(({ rest, exponent }) => power(rest, exponent))]),
  };
}

/**
 * F as a sum over its distinct delays in the first `count` variables. Those inside denominators or calls stay there.
 */
export function splitDelays(F: Expression, count: number): DelayedInEach[] {
  const holdsDelay = (x: Expression): boolean => subexpressions(x).some((y) => delaysIn(y, count) !== undefined);
  if (!holdsDelay(F)) return [{ delays: Array(count).fill(ZERO), rest: F }];
  const groups = new Map<string, DelayedInEach>();
  for (const { delays, rest } of multiplyOut(F, holdsDelay).map((term) => termOf(term, count))) {
    const key = delays.map(({ id }) => id).join();
    groups.set(key, { delays, rest: sum([groups.get(key)?.rest ?? ZERO, rest]) });
  }
  const terms = [...groups.values()];
  if (terms.every(({ delays }) => delays.every((delay) => signOf(delay) >= 0))) return terms;
  if (terms.some(({ rest }) => holdsDelay(rest))) return [{ delays: Array(count).fill(ZERO), rest: F }];
  throw new InversionError(
    'not-a-transform',
    'The formula has a factor such as exp(s), which no Laplace transform has.',
  );
}
