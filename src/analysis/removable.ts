/**
 * Tells true singularities from removable ones by measuring F beside them. A plain blow-up or a plain jump
 * across a cut settles it in doubles. Only what cancels at the decisive precision is called removable.
 */
import { MOST_BITS } from '../formula/constants';
import { isClear } from '../formula/probe';
import { Walker } from '../formula/sheet';
import type { Binary, Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { logAdd } from '../numbers/log-scale';
import { TURN, modulus, plus, polar, unwrap } from '../numbers/plane';
import type { Sampler } from './sampler';

/** A located point, with no other known singularity within `room` of it. */
export interface Site extends Complex {
  readonly room: number;
  readonly locate: (bits: number) => Binary;
}

/** Points beside a singularity are taken in this direction, which is no axis and no cut. */
const ASIDE = 0.7;
/** The two radii of a slope differ by this many bits. */
const BASELINE = 8;
/** Past this decisive precision a singularity is simply kept. */
const MOST_DECISIVE_BITS = 20_000;

/** Whether |F| plainly grows towards the site. */
export function blowsUp(F: Sampler, site: Site): boolean {
  const radius = site.room * 2 ** -12;
  if (radius < modulus(site) * 2 ** -28) return false;
  const angles = F.anglesAt(plus(site, polar(radius, ASIDE)));
  const [outer, inner] = [radius, radius / 4].map((r) => F.probe(plus(site, polar(r, ASIDE)), angles)[0]);
  return isClear(outer) && isClear(inner) && inner.log - outer.log > 1;
}

/** The p in |F| ~ |s − site|^p as s comes to the site; NaN where it cannot be measured, infinite where F is zero. */
export function localPower(F: Sampler, site: Site): number {
  const beside = plus(site, polar(site.room / 2, ASIDE));
  const angles = F.anglesAt(beside);
  const decisive = F.decisiveBitsAt(beside, angles);
  if (decisive > MOST_DECISIVE_BITS) return NaN;
  const offset = Math.max(0, Math.ceil(Math.log2(modulus(site) / site.room)));
  for (let bits = 2 * decisive + offset; bits < Math.min(MOST_BITS, 64 * decisive); bits *= 2) {
    const A = binary(bits);
    const direction = A.mulNumber(A.of(Math.cos(ASIDE), Math.sin(ASIDE)), site.room);
    const [outer, inner] = [decisive, decisive + BASELINE].map((closeness) => {
      const { value, error } = F.evaluator(A).evaluate(
        [A.add(site.locate(bits), A.shift(direction, -closeness))],
        angles,
      );
      return error < A.log2Abs(value) - 12 ? A.log2Abs(value) : NaN;
    });
    if (!Number.isNaN(outer + inner)) return (outer - inner) / BASELINE;
  }
  return NaN;
}

/** The p in |F| ~ |s − site|^p at a distance of site.room/2. */
export function outerPower(F: Sampler, site: Site): number {
  const [outer, inner] = [0.6, 0.3].map((share) => F.read(plus(site, polar(site.room * share, ASIDE))).log);
  return (outer - inner) / Math.LN2;
}

/** Whether F comes back to its value after one turn round the site, at a distance of site.room/2. */
export function isSingleValued(F: Sampler, site: Site): boolean {
  const corner = (k: number): Complex => plus(site, polar(site.room / 2, ASIDE + (k * TURN) / 4));
  const { point, angles: before } = F.sheet.enter(corner(0)).position;
  const walker = new Walker(F.sheet, { point, angles: before });
  for (const next of [corner(1), corner(2), corner(3), point]) walker.moveTo(next);
  const after = walker.position.angles;
  const [first, second] = [before, after].map((angles) => F.probe(point, angles)[0]);
  const jump = Math.hypot(first.log - second.log, unwrap(first.angle - second.angle, 0));
  if (!isClear(first) || !isClear(second) || jump > 0.01) return false;
  const bits = F.decisiveBitsAt(point, before);
  if (bits > MOST_DECISIVE_BITS) return false;
  const A = binary(bits + 64);
  const [one, other] = [before, after].map((angles) => F.evaluator(A).evaluate([A.of(point.re, point.im)], angles));
  const noise = logAdd(one.error, other.error);
  return noise < A.log2Abs(one.value) - bits / 2 && A.log2Abs(A.sub(one.value, other.value)) <= noise + 2;
}
