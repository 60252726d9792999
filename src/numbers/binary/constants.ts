/** π and ln 2 in fixed point, at any precision. The longest value computed so far is kept. */
import { big } from './integer';

/** Σ 1/((2k+1)·q^(k−from+1)) over from ≤ k < to, as `numerator`/(`odds`·`power`), by binary splitting. */
function splitSum(q: bigint, from: number, to: number): { numerator: bigint; odds: bigint; power: bigint } {
  if (to - from === 1) return { numerator: 1n, odds: big(2 * from + 1), power: q };
  const middle = (from + to) >> 1;
  const left = splitSum(q, from, middle);
  const right = splitSum(q, middle, to);
  return {
    numerator: left.numerator * right.odds * right.power + right.numerator * left.odds,
    odds: left.odds * right.odds,
    power: left.power * right.power,
  };
}

/** 2^bits times atanh(1/n) if `sign` is 1, or atan(1/n) if it is −1. */
function arcOfReciprocal(n: number, sign: 1 | -1, bits: number): bigint {
  const q = BigInt(sign * n * n);
  const { numerator, odds, power } = splitSum(q, 0, Math.ceil(bits / Math.log2(n * n)) + 1);
  return ((numerator * q) << big(bits)) / (odds * power * big(n));
}

/** Tuned: bits beyond those asked for, which absorb the roundings and spare a recomputation for a slightly longer request. */
const SURPLUS = 128;

function constant(compute: (bits: number) => bigint): (bits: number) => bigint {
  let known = 0;
  let value = 0n;
  return (bits: number): bigint => {
    if (bits + 8 > known) {
      value = compute(bits + SURPLUS);
      known = bits + SURPLUS;
    }
    return value >> big(known - bits);
  };
}

/** π·2^bits within a unit or so, by Machin's formula. */
export const fixedPi = constant((bits) => 16n * arcOfReciprocal(5, -1, bits) - 4n * arcOfReciprocal(239, -1, bits));

/** ln 2·2^bits within a unit or so. */
export const fixedLn2 = constant((bits) => 4n * arcOfReciprocal(7, 1, bits) + 2n * arcOfReciprocal(17, 1, bits));
