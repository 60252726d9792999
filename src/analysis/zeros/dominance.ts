/**
 * Bounds the zeros of a function g. Where g over its leading term keeps a positive real part along the two
 * rays that edge a region, and does not wind along the arc between them, the argument principle leaves no
 * zero beyond the arc. The rays are sampled, so this is evidence and not proof.
 */
import type { Expression } from '../../formula/expression';
import { isClear, probeOf } from '../../formula/probe';
import type { Program } from '../../formula/program';
import { Obstructed, Sheet, Walker } from '../../formula/sheet';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';

/** The quotient's angle must stay below this, well short of π/2. */
const LARGEST_ANGLE = 1;
/** From one sample to the next the quotient may move this far from 1, as a logarithm, and still count as settled. */
const LARGEST_DRIFT = 0.3;
/**
 * The quotient may change by no more than the radius does over this share of it, which rules out a fast oscillation.
 */
const NUDGE = 0.0037;
/** Delayed terms together must stay below this share of the first, whatever their phases (Rouché's theorem). */
const LARGEST_RIVALS = 0.9;
/** A settled quotient is confirmed this many times further out. */
const CONFIRMATIONS = [4, 64, 2 ** 12, 2 ** 24];
/** After this many failures the radius grows faster, to reach the limit in few steps. */
const PATIENCE = 10;

/**
 * The radius past which `quotient` is settled on `ray`, which maps a radius to a point; undefined where it
 * never is. Where g has delays, the program's first output is its earliest term and the others follow.
 */
export function settlingRadius(
  quotient: Program,
  sheet: Sheet,
  ray: (radius: number) => Complex,
  start: number,
): number | undefined {
  const probe = probeOf(quotient);
  const walker = sheet.enter(ray(start));
  /** How far the quotient is from 1: infinite if its angle is large, NaN if it cannot be evaluated. */
  const departure = (radius: number): number => {
    const { point, angles } = walker.moveTo(ray(radius));
    const [reading, ...delayed] = probe(point, angles);
    if (!isClear(reading)) return NaN;
    const [beside] = probe(ray(radius * (1 + NUDGE)), angles);
    const steady = !(Math.hypot(beside.log - reading.log, beside.angle - reading.angle) > NUDGE);
    const rivals = delayed.reduce((total, { log }) => total + Math.exp(log - reading.log), 0);
    return steady && rivals < LARGEST_RIVALS && Math.abs(reading.angle) < LARGEST_ANGLE
      ? Math.abs(reading.log)
      : Infinity;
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

/** Whether `quotient` goes round 0, or meets it, along a path that starts and ends where it is settled. */
export function windsAlong(quotient: Expression, sheet: Sheet, [start, ...path]: readonly Complex[]): boolean {
  const watching = new Sheet([...sheet.radicands, { expression: quotient }], sheet.obstacles, sheet.scale);
  try {
    const walker = new Walker(watching, sheet.enter(start).position);
    for (const point of path) walker.moveTo(point);
    return !(Math.abs(walker.position.angles[sheet.radicands.length]) < Math.PI / 2);
  } catch (error) {
    if (error instanceof Obstructed) return true;
    throw error;
  }
}
