/**
 * Bounds the zeros of a function g. Where g over its leading term has a positive real part along the two
 * rays that edge a region, and tends to 1, it has no zero between them, since that real part is harmonic.
 * The rays are sampled, so this is evidence and not proof.
 */
import { isClear, probeOf } from '../../formula/probe';
import type { Program } from '../../formula/program';
import type { Sheet } from '../../formula/sheet';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';

/** The quotient's angle must stay below this, well short of π/2. */
const LARGEST_ANGLE = 1;
/** From one sample to the next the quotient may move this far from 1, as a logarithm, and still count as settled. */
const LARGEST_DRIFT = 0.3;
/** A settled quotient is confirmed this many times further out. */
const CONFIRMATIONS = [4, 64, 2 ** 12, 2 ** 24];
/** After this many failures the radius grows faster, to reach the limit in few steps. */
const PATIENCE = 10;

/** The radius past which `quotient` is settled on `ray`, which maps a radius to a point; undefined where it never is. */
export function settlingRadius(quotient: Program, sheet: Sheet, ray: (radius: number) => Complex, start: number): number | undefined {
  const probe = probeOf(quotient);
  const walker = sheet.enter(ray(start));
  /** How far the quotient is from 1: infinite if its angle is large, NaN if it cannot be evaluated. */
  const departure = (radius: number): number => {
    const { point, angles } = walker.moveTo(ray(radius));
    const [reading] = probe(point, angles);
    return !isClear(reading) ? NaN : Math.abs(reading.angle) < LARGEST_ANGLE ? Math.abs(reading.log) : Infinity;
  };
  for (let radius = start, failures = 0; radius < LIMITS.magnitude; radius *= ++failures < PATIENCE ? 4 : 256) {
    let last = departure(radius);
    if (Number.isNaN(last) && failures >= PATIENCE) return undefined;
    if (!(last < Infinity)) continue;
    const settled = CONFIRMATIONS.every((factor, k) => {
      const next = departure(radius * factor);
      const steady = k === 0 ? Math.abs(next - last) < LARGEST_DRIFT : !(next > last + LARGEST_DRIFT);
      last = next;
      return steady;
    });
    if (settled) return radius;
  }
  return undefined;
}
