/** The sizes that a formula can have at large real s, and how they compare. */
import { add, mul, product, power, S, scale, sub, sum, ZERO } from '../../formula/algebra';
import { imaginarySignOf, signOf, vanishes } from '../../formula/constants';
import { exp, log } from '../../formula/functions/elementary';
import type { Expression } from '../../formula/expression';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';

/** exp(Σ growth)·s^power·(log s)^log. The terms of `growth` grow, largest first, and have no growth of their own. */
export interface Scale {
  readonly growth: readonly Term[];
  readonly power: Rational;
  readonly log: Rational;
}

/** A scale times a constant that is not zero. */
export interface Term extends Scale {
  readonly coefficient: Expression;
}

export const UNIT: Scale = { growth: [], power: Q.ZERO, log: Q.ZERO };
export const powerScale = (exponent: number): Scale => ({ ...UNIT, power: Q.integer(exponent) });
export const termOf = (coefficient: Expression, { growth, power, log }: Scale = UNIT): Term => ({
  coefficient,
  growth,
  power,
  log,
});

const comparePowers = (a: Scale, b: Scale): number => Q.compare(a.power, b.power) || Q.compare(a.log, b.log);

function addGrowth(a: readonly Term[], b: readonly Term[], combine = add): readonly Term[] {
  if (b.length === 0) return a;
  const merged: Term[] = [];
  for (let j = 0, k = 0; j < a.length || k < b.length;) {
    const order = j === a.length ? -1 : k === b.length ? 1 : comparePowers(a[j], b[k]);
    const shape = order >= 0 ? a[j] : b[k];
    const coefficient = combine(order >= 0 ? a[j++].coefficient : ZERO, order <= 0 ? b[k++].coefficient : ZERO);
    if (order !== 0 || !vanishes(coefficient)) merged.push(termOf(coefficient, shape));
  }
  return merged;
}

function compareGrowth(a: Scale, b: Scale, sign: (x: Expression) => number): number {
  if (a.growth === b.growth || a.growth.length + b.growth.length === 0) return 0;
  for (const { coefficient } of addGrowth(a.growth, b.growth, sub)) {
    const order = sign(coefficient);
    if (order !== 0) return order;
  }
  return 0;
}

/** Positive where a outgrows b. Scales that differ only in how they oscillate tie. */
export const compareSizes = (a: Scale, b: Scale): number => compareGrowth(a, b, signOf) || comparePowers(a, b);
/** A total order: by size, then by oscillation. */
export const compareScales = (a: Scale, b: Scale): number => compareSizes(a, b) || compareGrowth(a, b, imaginarySignOf);

export function multiplyScales(a: Scale, b: Scale): Scale {
  return { growth: addGrowth(a.growth, b.growth), power: Q.add(a.power, b.power), log: Q.add(a.log, b.log) };
}

export function raiseScale(a: Scale, exponent: Rational): Scale {
  const growth = a.growth.map((term) => termOf(scale(term.coefficient, exponent), term));
  return { growth, power: Q.mul(a.power, exponent), log: Q.mul(a.log, exponent) };
}

export const multiplyTerms = (a: Term, b: Term): Term =>
  termOf(mul(a.coefficient, b.coefficient), multiplyScales(a, b));

/** Whether the scale is s^k for a whole k, and so the transform of an impulse or a power of t. */
export const isWholePower = (a: Scale): boolean => a.growth.length === 0 && a.log.n === 0n && a.power.d === 1n;

export function expressionOf(term: Term): Expression {
  return product([
    term.coefficient,
    power(S, term.power),
    power(log(S), term.log),
    exp(sum(term.growth.map(expressionOf))),
  ]);
}
