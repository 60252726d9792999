/** f(0+) of a black box, as the limit of s·F(s) along the real axis. */
import { InversionError } from '../../errors';
import type { Complex } from '../../numbers/arithmetic';
import { binary } from '../../numbers/binary';
import { distance, modulus, scaled } from '../../numbers/plane';
import type { Estimate } from '../estimate';
import { type Box, isFiniteValue } from './box';

/** Tuned: s grows by this factor at each step, for at most this many steps. */
const [GROWTH, STEPS] = [16, 40];
/** Tuned: a limit that has not settled to this share of its size is not trusted. */
const SETTLED = 1e-4;
/** Tuned: what is left of a limit that is taken for zero, as a share of the largest value on the way. */
const VANISHED = 1e-15;

export function startOf(box: Box): Omit<Estimate, 'evaluations' | 'notes'> {
  const values: Complex[] = [];
  for (let k = 1, s = Math.max(1, box.abscissa); k <= STEPS; k++) {
    const value = scaled(box.at({ re: (s *= GROWTH), im: 0 }), s);
    if (!isFiniteValue(value)) break;
    values.push(value);
  }
  const found = (value: Complex, error: number): ReturnType<typeof startOf> => ({
    value: binary(64).of(value.re, value.im),
    error: Math.log2(error),
    real: box.real,
    method: 'limit',
    parameters: {},
  });

  // Cancellation in the user's code can make the far values exactly 0, so a zero counts only after a steady fall.
  const sizes = values.map(modulus);
  const peak = sizes.indexOf(Math.max(...sizes));
  const end = sizes.findIndex((size, k) => k > peak && size <= VANISHED * sizes[peak]);
  const falls = (k: number): boolean => sizes[k] < sizes[k - 1] / 2;
  if (
    end > 0 &&
    falls(end) &&
    (end < 2 || falls(end - 1)) &&
    (sizes[end] > 0 || sizes[end - 1] < SETTLED * sizes[peak])
  ) {
    return { ...found({ re: 0, im: 0 }, VANISHED * sizes[peak]), vanishes: true };
  }
  const change = (k: number): number =>
    k < 2 ? Infinity : distance(values[k], values[k - 1]) + distance(values[k - 1], values[k - 2]) / GROWTH;
  const shares = values.map((_, k) => (sizes[k] > 0 ? Math.max(change(k) / sizes[k], 4 * Number.EPSILON) : Infinity));
  const best = shares.lastIndexOf(Math.min(...shares));
  if (shares[best] < SETTLED) return found(values[best], 4 * shares[best] * sizes[best]);
  throw new InversionError(
    'singular',
    's·F(s) does not settle as s grows, so f has no limit at t = 0 that can be found. Ask for a later time.',
  );
}
