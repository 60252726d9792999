/** Common factors of polynomials with integer coefficients, lowest first. */
import { type Polynomial, valueAt } from './polynomial';
import { gcd } from './rational';
import { INTEGERS } from './ring';

/** Derived: small enough that a product of two residues is exact in a double. */
const PRIME = 67_108_859;
/** Tuned: the gcd is first taken this far past twice the largest coefficient, and then that many times further out. */
const [BASE_OFFSET, BASE_GROWTH] = [29n, 73_794n];

const magnitude = (c: bigint): bigint => (c < 0n ? -c : c);

function primitive(p: Polynomial<bigint>): bigint[] {
  const content = p.reduce(gcd, 0n);
  return p.map((c) => c / content);
}

/** Euclid's algorithm modulo a prime: a quick proof, in the usual case, that p and q share no root. */
function areCoprime(p: Polynomial<bigint>, q: Polynomial<bigint>): boolean {
  let [a, b] = [p, q].map((x) => x.map((c) => Number(c % BigInt(PRIME))));
  if (a.at(-1) === 0 || b.at(-1) === 0) return false;
  while (b.length > 1) {
    while (a.length >= b.length) {
      const [lead, top, offset] = [b[b.length - 1], a[a.length - 1], a.length - b.length];
      const divisor = b;
      a = a.map((c, k) => (c * lead - (k < offset ? 0 : divisor[k - offset] * top)) % PRIME);
      while (a.at(-1) === 0) a.pop();
    }
    [a, b] = [b, a];
  }
  return b.length === 1;
}

/** p/q, if it has integer coefficients. */
export function divideExactly(p: Polynomial<bigint>, q: Polynomial<bigint>): bigint[] | undefined {
  if (q.length > p.length) return undefined;
  const rest = [...p];
  const quotient: bigint[] = [];
  for (let k = p.length - q.length; k >= 0; k--) {
    const digit = rest[k + q.length - 1] / q[q.length - 1];
    q.forEach((c, j) => (rest[k + j] -= digit * c));
    if (rest[k + q.length - 1] !== 0n) return undefined;
    quotient.unshift(digit);
  }
  return rest.every((c) => c === 0n) ? quotient : undefined;
}

/** The heuristic gcd of Char, Geddes and Gonnet (1989): take it at a large integer, read off the digits, and verify. */
export function polynomialGcd(p: Polynomial<bigint>, q: Polynomial<bigint>): Polynomial<bigint> {
  if (q.length <= 1 || areCoprime(p, q)) return [1n];
  const height = p.reduce((most, c) => (magnitude(c) > most ? magnitude(c) : most), 0n);
  for (let base = 2n * height + BASE_OFFSET; ; base = base * BASE_GROWTH + 1n) {
    const [a, b] = [p, q].map((x) => valueAt(INTEGERS, x, base));
    const digits: bigint[] = [];
    for (let rest = gcd(a, b); rest !== 0n;) {
      const digit = rest % base > base / 2n ? (rest % base) - base : rest % base;
      digits.push(digit);
      rest = (rest - digit) / base;
    }
    const candidate = primitive(digits);
    if (divideExactly(p, candidate) && divideExactly(q, candidate)) return candidate;
  }
}
