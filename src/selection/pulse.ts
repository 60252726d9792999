/**
 * The tail of a pulse. Once (1 − e^(−s))·G(s)/s has ended, its two terms are both near G(0) and cancel to what is left
 * of the transients. As one part, with the delays in an entire cofactor, it has no pole at 0 and nothing cancels.
 */
import { Part } from '../analysis/part';
import { ONE, S, coefficientOf, mul, sub, sum } from '../formula/algebra';
import { exp } from '../formula/functions/elementary';
import { logSum } from '../numbers/log-scale';
import { Cache, Slot } from '../numbers/memoize';
import * as Q from '../numbers/rational';
import type { Piece } from './piece';

/** Each part's pulses, by their cofactors. */
const pulses = new Slot<Part, Cache<number, Part>>();

/** Time counts from the last delay, since the youngest term is the largest in a tail. */
function asOne(pieces: readonly Piece[]): Piece {
  if (pieces.length === 1) return pieces[0];
  const last = pieces.reduce((a, b) => (b.at > a.at ? b : a));
  const expression = sum(pieces.map(({ weight, delay }) => mul(weight, exp(mul(sub(last.delay, delay), S)))));
  const logBound = (x: number): number =>
    pieces.map(({ weight, at }) => Q.log2Abs(coefficientOf(weight)) * Math.LN2 + (last.at - at) * x).reduce(logSum);
  const cofactor = { expression, delay: 0, logBound };
  const made = pulses.of(last.part, () => new Cache());
  const part = made.of(expression.id, () => new Part(last.part.expression, last.part.known, -Infinity, cofactor));
  return { ...last, weight: ONE, part };
}

/**
 * The pieces, with those that share a part made one; undefined where none do. Only fractions are taken as weights,
 * since their length bounds how nearly they can cancel a pole without removing it.
 */
export function asPulses(pieces: readonly Piece[]): Piece[] | undefined {
  const groups = new Map<Part | Piece, Piece[]>();
  for (const piece of pieces) {
    const key = piece.weight.kind === 'constant' ? piece.part : piece;
    groups.set(key, [...(groups.get(key) ?? []), piece]);
  }
  return groups.size < pieces.length ? [...groups.values()].map(asOne) : undefined;
}
