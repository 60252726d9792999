import { parseRational } from '../../src/numbers/decimal-io';
import type { Rational } from '../../src/numbers/rational';

/** A seeded source of choices. */
export interface Random {
  between(low: number, high: number): number;
  chance(probability: number): boolean;
  pick<V>(options: readonly V[]): V;
  /** A number whose logarithm is uniform between those of the bounds. */
  across(low: number, high: number): number;
}

const MODULUS = 2 ** 31 - 1;

/** The minimal standard generator of Park and Miller. */
export function seeded(seed: number): Random {
  let state = (Math.abs(Math.imul(seed, 0x9e3779b1)) % (MODULUS - 1)) + 1;
  const between = (low: number, high: number): number => {
    state = (state * 48271) % MODULUS;
    return low + ((high - low) * state) / MODULUS;
  };
  return {
    between,
    chance: (probability) => between(0, 1) < probability,
    pick: (options) => options[Math.floor(between(0, options.length))],
    across: (low, high) => Math.exp(between(Math.log(low), Math.log(high))),
  };
}

/** x as a person would type it, with few digits. */
export const typed = (x: number, digits: number = 2): Rational => parseRational(x.toPrecision(digits)) as Rational;
