import type { Arithmetic, Binary } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { memoize } from '../numbers/memoize';

/** A node of a quadrature rule with its weight. */
export interface Node<T> {
  readonly at: T;
  readonly weight: T;
}

/** Tuned: covers the recurrence's rounding, and the digits lost in measuring a node from the end of the interval. */
const NODE_LOSS_BITS = 32;

/** P_n(x) and P_(n−1)(x). */
function legendre(A: Arithmetic<Binary>, n: number, x: Binary): [Binary, Binary] {
  let [before, value] = [A.one, x];
  for (let k = 2; k <= n; k++) {
    const next = A.sub(A.mulNumber(A.mul(x, value), 2 * k - 1), A.mulNumber(before, k - 1));
    [before, value] = [value, A.divNumber(next, k)];
  }
  return [value, before];
}

/** The k-th zero of (1 − x²)·P_n′(x) from the right, by Newton's method at doubling precision. */
function zero(bits: number, n: number, k: number): Binary {
  const A = binary(bits);
  const step = (x: Binary): Binary => {
    const [value, before] = legendre(A, n, x);
    return A.sub(x, A.divNumber(A.sub(x, A.div(before, value)), n + 1));
  };
  if (bits > 4 * NODE_LOSS_BITS) return step(zero(Math.ceil(bits / 2) + NODE_LOSS_BITS, n, k));
  let x = A.of(Math.cos((Math.PI * (k + 0.25)) / (n + 0.5)));
  for (let known = 3; known < bits; known *= 2) x = step(x);
  return x;
}

const rules = memoize(32, (key: string): Node<Binary>[] => {
  const [bits, count] = key.split(' ').map(Number);
  const [A, n] = [binary(bits), count - 1];
  const half = Array.from({ length: Math.ceil(count / 2) }, (_, k) => {
    const x = k === 0 ? A.one : 2 * k === n ? A.zero : zero(bits, n, k);
    return { x, weight: A.inv(A.mulNumber(A.square(legendre(A, n, x)[0]), n * count)) };
  });
  const left = half.slice(0, count >> 1).map(({ x, weight }) => ({ at: A.shift(A.sub(A.one, x), -1), weight }));
  return [...left, ...half.map(({ x, weight }) => ({ at: A.shift(A.add(A.one, x), -1), weight })).reverse()];
});

/**
 * The Gauss-Lobatto rule on [0, 1], from left to right. It samples both ends, so unlike
 * Gauss-Legendre it cannot overlook a kink between an end and the nearest node.
 */
export function gaussLobatto<T>(A: Arithmetic<T>, count: number): Node<T>[] {
  const rule = rules(`${64 * Math.ceil((A.bits + NODE_LOSS_BITS) / 64)} ${count}`);
  return rule.map(({ at, weight }) => ({ at: A.fromBinary(at), weight: A.fromBinary(weight) }));
}
