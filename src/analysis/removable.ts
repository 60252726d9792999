/**
 * Tells true singularities from removable ones. A plain blow-up or a plain jump across a cut settles it in doubles. A
 * branch point is removable only where algebra shows that a turn round it changes nothing, and a pole only where it
 * cancels at the decisive precision.
 */
import { MOST_BITS } from '../formula/constants';
import { type Germ, areIdentical } from '../formula/identity';
import { isClear } from '../formula/probe';
import { type Position, Sheet, Walker } from '../formula/sheet';
import type { Binary, Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { TURN, distance, modulus, plus, polar, unwrap } from '../numbers/plane';
import { missingBits, withEnoughBits } from '../numbers/precision';
import { MOST_DECISIVE_BITS, type Sampler } from './sampler';

/** A located point, with no other known singularity within `room` of it. */
export interface Site extends Complex {
  readonly room: number;
  readonly locate: (bits: number) => Binary;
}

/** Tuned: points beside a singularity are taken in this direction, which is no axis and no cut. */
const ASIDE = 0.7;
/** Tuned: doubles look at a site from this share of its room. */
const CLOSE = 2 ** -12;
/** Tuned: doubles can approach a site to within this share of its modulus. */
export const CLOSEST_SHARE = 2 ** -30;
/** Tuned: the two radii of a slope differ by this many bits. */
const BASELINE = 8;
/**
 * Tuned: the values at both need this many good bits, and the precision rises at most that many times over for them.
 */
const [GOOD_BITS, MOST_PRECISION_RISE] = [12, 16];
/** Tuned: a circle is walked as a polygon with this many sides. */
const SIDES = 8;
/** Tuned: an atom that has not come back after this many turns is given up. A root of this order closes in as many. */
const MOST_TURNS = 6;
/** Tuned: logarithms that differ by more than this differ plainly. */
const PLAIN_JUMP = 0.01;
/** Tuned: two powers that differ by more than this show a zero between them, as do turns that differ by that. */
const [POWER_TOLERANCE, WINDING_TOLERANCE] = [0.2, 0.25];

/** Whether |F| plainly grows towards the site. */
export function blowsUp(F: Sampler, site: Site): boolean {
  const radius = site.room * CLOSE;
  if (radius / 4 < CLOSEST_SHARE * modulus(site)) return false;
  const angles = F.anglesAt(plus(site, polar(radius, ASIDE)));
  const [outer, inner] = [radius, radius / 4].map((r) => F.probe(plus(site, polar(r, ASIDE)), angles)[0]);
  return isClear(outer) && isClear(inner) && inner.log - outer.log > 1;
}

/** The p in |F| ~ |s − site|^p as s comes to the site; NaN where it cannot be measured. */
export function localPower(F: Sampler, site: Site): number {
  const beside = plus(site, polar(site.room / 2, ASIDE));
  const angles = F.anglesAt(beside);
  // Another term may be far larger at the site than beside it, and swallow the pole for longer.
  const closest = Math.min(site.room / 2, Math.max(CLOSE * site.room, CLOSEST_SHARE * modulus(site)));
  const close = plus(site, polar(closest, ASIDE));
  const decisive = Math.max(F.decisiveBitsAt(beside, angles), F.decisiveBitsAt(close, angles));
  if (decisive > MOST_DECISIVE_BITS) return NaN;
  const offset = Math.max(0, Math.ceil(Math.log2(modulus(site) / site.room)));
  const first = 2 * decisive + offset;
  const { missing, power } = withEnoughBits(first, Math.min(MOST_BITS, MOST_PRECISION_RISE * first), (bits) => {
    const A = binary(bits);
    const direction = A.mulNumber(A.of(Math.cos(ASIDE), Math.sin(ASIDE)), site.room);
    const [outer, inner] = [decisive, decisive + BASELINE].map((closeness) => {
      const point = A.add(site.locate(bits), A.shift(direction, -closeness));
      const { value, error } = F.evaluator(A).evaluate([point], angles);
      return { size: A.log2Abs(value), missing: missingBits(A.log2Abs(value), error, GOOD_BITS) };
    });
    return { missing: Math.max(outer.missing, inner.missing), power: (outer.size - inner.size) / BASELINE };
  });
  return missing <= 0 && Number.isFinite(power) ? power : NaN;
}

/** Tuned: the power is also measured between this share of the room and half of that. */
const OUTER_SHARE = 0.6;

/** The p in |F| ~ |s − site|^p at a distance of about site.room/2. */
function outerPower(F: Sampler, site: Site): number {
  const [outer, inner] = [OUTER_SHARE, OUTER_SHARE / 2].map(
    (share) => F.read(plus(site, polar(site.room * share, ASIDE))).log,
  );
  return (outer - inner) / Math.LN2;
}

const cornerOf = (site: Site, radius: number, k: number): Complex =>
  plus(site, polar(radius, ASIDE + ((k % SIDES) * TURN) / SIDES));

/** Takes a walker once round the site, from corner 0 back to it. */
function goRound(walker: Walker, site: Site, radius: number): Position {
  for (let k = 1; k <= SIDES; k++) walker.moveTo(cornerOf(site, radius, k));
  return walker.position;
}

/**
 * Whether F is the same function after one turn round the site. Values can only refute that, since a jump may be of any
 * order, as the s^20·log s of K₂₀(√s) is.
 */
export function isSingleValued(F: Sampler, site: Site): boolean {
  const { point, angles: before } = F.sheet.enter(cornerOf(site, site.room / 2, 0)).position;
  const after = goRound(new Walker(F.sheet, { point, angles: before }), site, site.room / 2).angles;
  const [first, second] = [before, after].map((angles) => F.probe(point, angles)[0]);
  const jump = Math.hypot(first.log - second.log, unwrap(first.angle - second.angle, 0));
  if (isClear(first) && isClear(second) && jump > PLAIN_JUMP) return false;
  const indices = new Map(F.program.radicands.map(({ id }, k) => [id, k]));
  const germOf = (angles: readonly number[]): Germ => ({
    expression: F.expression,
    angleOf: ({ id }) => angles[indices.get(id) ?? -1] ?? NaN,
  });
  return areIdentical(germOf(before), germOf(after));
}

/**
 * Whether an atom has no zero within `reach` of the site, on any sheet, but for the site itself. A circle is followed
 * until the atom comes back to a multiple of itself. By the argument principle, its angle has then turned by just its
 * power at the site. `ZeroFinder` cannot count here, since a circle that crosses a cut is no closed path.
 */
export function isZeroFreeAround(atom: Sampler, site: Site, reach: number): boolean {
  const radius = Math.max(site.room / 2, reach / Math.cos(Math.PI / SIDES));
  const power = localPower(atom, site);
  // Two values show most zeros (Jensen's formula), and save a long walk among them.
  if (radius > site.room || !(Math.abs(power - outerPower(atom, site)) < POWER_TOLERANCE)) return false;
  const { radicands, obstacles, scale } = atom.sheet;
  const watching = new Sheet([...radicands, { expression: atom.expression }], [...obstacles, site], scale);
  const walker = new Walker(watching, atom.sheet.enter(cornerOf(site, radius, 0)).position);
  const [angle, start] = [walker.position.angles[radicands.length], walker.trends[walker.trends.length - 1]];
  for (let turns = 1; turns <= MOST_TURNS; turns++) {
    const winding = (goRound(walker, site, radius).angles[radicands.length] - angle) / TURN;
    const { log, slope } = walker.trends[walker.trends.length - 1];
    if (Math.hypot(log - start.log, radius * distance(slope, start.slope)) < PLAIN_JUMP)
      return Math.abs(winding - turns * power) < WINDING_TOLERANCE;
  }
  return false;
}
