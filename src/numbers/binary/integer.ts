/** What BigInt lacks: shifts by a plain number, lengths and square roots. */

/** Converting a number to a BigInt costs more than the shift that it is for, so the usual counts are kept. */
const SMALL = new Array<bigint | undefined>(4096).fill(undefined);

/** The integer k as a BigInt. */
export function big(k: number): bigint {
  return k >= 0 && k < SMALL.length ? (SMALL[k] ??= BigInt(k)) : BigInt(k);
}

/** ⌊n·2^k⌋. */
export function shifted(n: bigint, k: number): bigint {
  return k > 0 ? n << big(k) : k < 0 ? n >> big(-k) : n;
}

/** Tuned: from this many bits on, a complex product is quicker with three multiplications and five additions. */
export const THREE_PRODUCTS_FROM = 500;

/** Derived: integers of up to this many bits convert to doubles whose squares can still be added. */
export const DOUBLE_REACH = 500;

/** log₂|re + i·im|, or −Infinity at zero. `atMost` is a bound on it; the closer, the quicker. */
export function log2Modulus(re: bigint, im: bigint, atMost: number): number {
  for (let dropped = Math.ceil(atMost) - DOUBLE_REACH; dropped > 0; dropped -= DOUBLE_REACH - 64) {
    const count = big(dropped);
    const a = Number(re >> count);
    const b = Number(im >> count);
    const norm = a * a + b * b;
    if (norm > 2 ** 120) return dropped + Math.log2(norm) / 2;
  }
  const a = Number(re);
  const b = im === 0n ? 0 : Number(im);
  return Math.log2(a * a + b * b) / 2;
}

/** A bound on the number of bits in n, at most a few too high. */
export function lengthBound(n: bigint): number {
  const near = Math.abs(Number(n));
  return near < Infinity ? Math.log2(near + 1) + 1 : 4 * n.toString(16).length;
}

/** Derived: a double's square root is good for this many bits. */
const SEED_BITS = 51;

/**
 * √(n/4^dropped) within one unit, and exact for a perfect square. The root has `length` bits, give or take one.
 * It is one of Newton's steps from the root of half the length.
 */
export function squareRoot(n: bigint, length: number, dropped: number = 0): bigint {
  if (length <= SEED_BITS) return BigInt(Math.round(Math.sqrt(Number(n >> big(2 * dropped)))));
  const gain = (length - 3) >> 1;
  const rough = squareRoot(n, length - gain, dropped + gain);
  return (rough << big(gain - 1)) + (n >> big(2 * dropped + gain + 1)) / rough;
}
