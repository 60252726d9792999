/**
 * The zeros of a transcendental atom on the whole sheet, but for a wedge to the left of each of its own
 * singularities. A contour encloses those wedges anyway, and infinite families of poles, as in heat
 * conduction, lie inside them. The wedges are widened until only finitely many zeros remain outside.
 */
import { InversionError } from '../../errors';
import { derivative } from '../../formula/calculus';
import type { Expression } from '../../formula/expression';
import { probeOf, quotient } from '../../formula/probe';
import { compile } from '../../formula/program';
import { Obstructed } from '../../formula/sheet';
import { modulus, plus, polar } from '../../numbers/plane';
import { unlessThrown } from '../../numbers/unless-thrown';
import { notATransform } from '../infinity/onset';
import type { Locator } from '../locator';
import type { Root } from '../roots/root';
import { type Singularity, changed } from '../singularity';
import { SQUARE_HEADROOM, zeroFreeRadius } from './outer-radius';
import { type Polygon, clip, rectangle, rightOf, rightmost, withoutWedge } from './polygon';
import { ZeroFinder } from './zero-finder';

/**
 * Tuned: half-angles of the wedges, none a simple fraction of π. The second and fourth are there in case a zero lies on
 * an edge.
 */
const WEDGE_ANGLES = [0.283, 0.311, 0.61, 0.87, 1.11, 1.29, 1.42, 1.51, 1.553];
/** Tuned: a wedge's apex stays far enough from an essential singularity that |g′/g|·distance is below this. */
const MOST_VARIATION = 60;
/** Tuned: doubles cannot come closer to a point than this share of its modulus. */
const CLOSEST_APPROACH = 2 ** -40;
/** Tuned: |g′/g| is sampled in these directions, at margins up to that many times the scale of the sheet. */
const [SAMPLED_DIRECTIONS, WIDEST_MARGIN] = [[0.5, 1.6, 2.7], 2 ** 22];
/** Tuned: the wedges have met at this many times the sheet's scale. */
const WEDGES_MEET = 1.5;

export interface Findings {
  readonly zeros: readonly Root[];
  /** The atom's singularities, each with the wedge that was left out. */
  readonly wedges: readonly Singularity[];
}

function marginOf(apex: Singularity, atom: Expression, locator: Locator): number {
  const least = Math.max(locator.resolution, 4 * apex.radius, CLOSEST_APPROACH * modulus(apex), apex.margin);
  // Nothing left of the floor is searched, so the search does not come near the apex.
  if (!apex.essential || apex.re + 4 * least < locator.floor) return least;
  const program = compile(atom, derivative(atom));
  const [sheet, probe] = [locator.sheetOf(program), probeOf(program)];
  let best = { margin: least, variation: Infinity };
  for (let margin = least; best.variation > MOST_VARIATION && margin < WIDEST_MARGIN * sheet.scale; margin *= 4) {
    const variations = SAMPLED_DIRECTIONS.map((angle) => {
      const { point, angles } = sheet.enter(plus(apex, polar(margin / 4, angle))).position;
      const [value, slope] = probe(point, angles);
      return (modulus(quotient(slope, value)) * margin) / 4;
    });
    if (Math.max(...variations) < best.variation) best = { margin, variation: Math.max(...variations) };
  }
  return best.margin;
}

/** The part of a polygon within 0.4π of the positive real axis, and so well clear of the imaginary one. */
const nearRealAxis = (polygon: Polygon): Polygon =>
  [-0.4, 1.4].reduce((part, turn) => clip(part, { re: 0, im: 0 }, polar(1, Math.PI * turn)), polygon);

/** `apexes` are the atom's own singularities. */
export function searchRegion(atom: Expression, apexes: readonly Singularity[], locator: Locator): Findings {
  const { floor, resolution, window, known } = locator;
  const sheet = locator.sheetOf(compile(atom), apexes);
  const finder = new ZeroFinder(atom, sheet, resolution, known.asymptotics);
  const outerRadius = zeroFreeRadius(atom, known.asymptotics);
  const margins = apexes.map((apex) => marginOf(apex, atom, locator));
  // From here out, the wedges have met and hold every cut.
  const start = Math.max(
    WEDGES_MEET * sheet.scale,
    4 * Math.max(0, ...margins),
    floor > -Infinity ? 2 * Math.abs(floor) : 0,
  );
  const wideEnough = WEDGE_ANGLES.filter((angle) => apexes.every(({ spread }) => spread <= Math.tan(angle)));
  for (const angle of floor > -Infinity ? wideEnough.slice(0, 2) : wideEnough) {
    const wedges = apexes.map(({ re, im, height }, k) => ({
      apex: { re: re + margins[k] + height / Math.tan(angle), im },
      angle,
    }));
    const searched = (polygon: Polygon): Polygon[] =>
      wedges.reduce(
        (cells, wedge) => cells.flatMap((cell) => withoutWedge(cell, wedge)),
        [floor > -Infinity ? rightOf(polygon, floor - angle * resolution) : polygon].filter(({ length }) => length > 0),
      );
    const zeros = unlessThrown(Obstructed, () => {
      const radius = window > 0 ? SQUARE_HEADROOM * (start + window) : outerRadius(searched, SQUARE_HEADROOM * start);
      const cells = radius ? searched(rectangle(-radius, radius, radius)) : undefined;
      return cells?.flatMap((cell) => finder.zerosIn(cell, sheet.enter(rightmost(cell)).position));
    });
    if (zeros)
      return { zeros, wedges: apexes.map((apex, k) => changed(apex, { margin: margins[k], spread: Math.tan(angle) })) };
  }
  if (floor === -Infinity && outerRadius((polygon) => [nearRealAxis(polygon)], start) === undefined)
    throw notATransform('it has singularities arbitrarily far to the right');
  throw new InversionError(
    'accuracy',
    'The singularities cannot be accounted for: a denominator has zeros without end near or right of the imaginary axis. Add damping that grows with the frequency.',
  );
}
