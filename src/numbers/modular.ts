/** Exact integers from their remainders modulo primes that are small enough for doubles. */

/** The integer x modulo p, from 0 to p − 1, for |x| < 2^52. */
export const reduced = (x: number, p: number): number => x - p * Math.floor(x / p);

export const remainderOf = (n: bigint, p: number): number => reduced(Number(n % BigInt(p)), p);

/** 1/x modulo p, by Euclid's algorithm. */
export function inverseModulo(x: number, p: number): number {
  let [a, b, u, v] = [p, x, 0, 1];
  while (b !== 0) {
    const quotient = Math.floor(a / b);
    const rest = a - quotient * b;
    const next = u - quotient * v;
    a = b;
    b = rest;
    u = v;
    v = next;
  }
  return reduced(u, p);
}

/** The odd primes below `limit`, from the largest down. */
export function* primesBelow(limit: number): Generator<number, void> {
  for (let n = 2 * Math.floor(limit / 2) - 1; n > 2; n -= 2) {
    let divisor = 3;
    while (divisor * divisor <= n && n % divisor !== 0) divisor += 2;
    if (divisor * divisor > n) yield n;
  }
}

/** The integers nearest to zero that have all the remainders given so far, by the Chinese remainder theorem. */
export class Remainders {
  modulus = 1n;
  readonly values: bigint[];

  constructor(count: number) {
    this.values = Array<bigint>(count).fill(0n);
  }

  /** Takes in the remainders modulo one more prime below 2^26, and says whether any value changed. */
  include(remainders: ArrayLike<number>, p: number): boolean {
    const inverse = inverseModulo(remainderOf(this.modulus, p), p);
    let hasChanged = false;
    this.values.forEach((value, k) => {
      const step = reduced((remainders[k] - remainderOf(value, p)) * inverse, p);
      this.values[k] += this.modulus * BigInt(2 * step > p ? step - p : step);
      hasChanged ||= step !== 0;
    });
    this.modulus *= BigInt(p);
    return hasChanged;
  }
}
