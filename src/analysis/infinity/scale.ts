/** The sizes that a formula can have at large real s, and how they compare. */
import { add, mul, product, power, S, scale, sub, sum, ZERO } from '../../formula/algebra';
import { imaginarySignOf, signOf, vanishes } from '../../formula/constants';
import { exp, log } from '../../formula/functions/elementary';
import type { Expression } from '../../formula/expression';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';

/**
 * exp(Σ growth)·s^power·(log s)^logs[0]·(log log s)^logs[1]·…, where `logs` does not end in 0. The terms of `growth`
 * grow, largest first, and have no growth of their own.
 */
export interface Scale {
  readonly growth: readonly ScaledTerm[];
  readonly power: Rational;
  readonly logs: readonly Rational[];
}

/** A scale times a constant that is not zero. */
export interface ScaledTerm extends Scale {
  readonly coefficient: Expression;
}

export const UNIT: Scale = { growth: [], power: Q.ZERO, logs: [] };
export const powerScale = (exponent: number): Scale => ({ ...UNIT, power: Q.integer(exponent) });
export const LINEAR = powerScale(1);
export const termOf = (coefficient: Expression, { growth, power, logs }: Scale = UNIT): ScaledTerm => ({
  coefficient,
  growth,
  power,
  logs,
});

/** The power of s at depth 0, of log s at depth 1, and so on. */
const powerAt = ({ power, logs }: Scale, depth: number): Rational =>
  depth === 0 ? power : (logs[depth - 1] ?? Q.ZERO);

/** The logarithm of s, nested `depth` times, to a power. */
export const nestedLog = (depth: number, power = Q.ONE): Scale =>
  depth === 0 ? { ...UNIT, power } : { ...UNIT, logs: [...Array<Rational>(depth - 1).fill(Q.ZERO), power] };

/** The least depth at which two scales have different powers; −1 if there is none. */
function firstDifference(a: Scale, b: Scale): number {
  for (let depth = 0; depth <= a.logs.length || depth <= b.logs.length; depth++)
    if (!Q.equals(powerAt(a, depth), powerAt(b, depth))) return depth;
  return -1;
}

function comparePowers(a: Scale, b: Scale): number {
  const depth = firstDifference(a, b);
  return depth < 0 ? 0 : Q.compare(powerAt(a, depth), powerAt(b, depth));
}

function addGrowth(a: readonly ScaledTerm[], b: readonly ScaledTerm[], combine = add): readonly ScaledTerm[] {
  if (b.length === 0) return a;
  const merged: ScaledTerm[] = [];
  for (let j = 0, k = 0; j < a.length || k < b.length;) {
    const order = j === a.length ? -1 : k === b.length ? 1 : comparePowers(a[j], b[k]);
    const shape = order >= 0 ? a[j] : b[k];
    const coefficient = combine(order >= 0 ? a[j++].coefficient : ZERO, order <= 0 ? b[k++].coefficient : ZERO);
    if (order !== 0 || !vanishes(coefficient)) merged.push(termOf(coefficient, shape));
  }
  return merged;
}

/** The largest term of the exponent of a/b that has a sign. */
function leadingGrowth(a: Scale, b: Scale, sign: (x: Expression) => number): ScaledTerm | undefined {
  if (a.growth === b.growth || a.growth.length + b.growth.length === 0) return undefined;
  return addGrowth(a.growth, b.growth, sub).find(({ coefficient }) => sign(coefficient) !== 0);
}

/** Positive where a outgrows b. Scales that differ only in how they oscillate tie. */
export function compareSizes(a: Scale, b: Scale): number {
  const growth = leadingGrowth(a, b, signOf);
  if (!growth) return comparePowers(a, b);
  // An exponential may be slower than a power, as e^√(log s) is.
  const depth = firstDifference(a, b);
  return depth < 0 || comparePowers(growth, nestedLog(depth + 1)) > 0
    ? signOf(growth.coefficient)
    : comparePowers(a, b);
}

/** A total order: by size, then by oscillation. */
export const compareScales = (a: Scale, b: Scale): number =>
  compareSizes(a, b) || imaginarySignOf(leadingGrowth(a, b, imaginarySignOf)?.coefficient ?? ZERO);

function addLogs(a: readonly Rational[], b: readonly Rational[]): readonly Rational[] {
  if (a.length < b.length) return addLogs(b, a);
  if (b.length === 0) return a;
  const logs = a.map((power, k) => Q.add(power, b[k] ?? Q.ZERO));
  while (logs.at(-1)?.n === 0n) logs.pop();
  return logs;
}

export function multiplyScales(a: Scale, b: Scale): Scale {
  return { growth: addGrowth(a.growth, b.growth), power: Q.add(a.power, b.power), logs: addLogs(a.logs, b.logs) };
}

export function raiseScale(a: Scale, exponent: Rational): Scale {
  const growth = a.growth.map((term) => termOf(scale(term.coefficient, exponent), term));
  return { growth, power: Q.mul(a.power, exponent), logs: a.logs.map((power) => Q.mul(power, exponent)) };
}

export const multiplyTerms = (a: ScaledTerm, b: ScaledTerm): ScaledTerm =>
  termOf(mul(a.coefficient, b.coefficient), multiplyScales(a, b));

/** Whether the scale is s^k for a whole k, and so the transform of an impulse or a power of t. */
export const isWholePower = (a: Scale): boolean => a.growth.length === 0 && a.logs.length === 0 && a.power.d === 1n;

export function expressionOf(term: ScaledTerm): Expression {
  let nested: Expression = S;
  return product([
    term.coefficient,
    power(S, term.power),
    ...term.logs.map((exponent) => power((nested = log(nested)), exponent)),
    exp(sum(term.growth.map(expressionOf))),
  ]);
}
