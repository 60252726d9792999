/** Bounds the zeros of a function: enclosures show that it has none between a square and the horizon. */
import { inv } from '../../formula/algebra';
import type { Expression } from '../../formula/expression';
import type { Complex } from '../../numbers/arithmetic';
import { firstFound } from '../../numbers/lists';
import { modulus } from '../../numbers/plane';
import { FARTHEST_SINGULARITY, HORIZON } from '../enclosure/cell';
import { COARSELY_ANALYTIC, failureIn } from '../enclosure/cover';
import { Encloser } from '../enclosure/encloser';
import type { Asymptotics } from '../infinity/asymptotics';
import { isRealTransform } from '../real';
import { type Polygon, clip, rectangle } from './polygon';

/** Tuned: a square is this many times as wide as the distance of what it must hold. */
export const SQUARE_HEADROOM = 1.3;
/** Tuned: it is also at least this many times as wide as the one that failed. */
const SQUARE_GROWTH = 2.3;

/** The four trapezoids between two squares about the origin. */
function frame(radius: number): Polygon[] {
  const [inner, outer] = [radius, HORIZON].map((r) => rectangle(-r, r, r));
  return inner.map((corner, k) => [corner, outer[k], outer[(k + 1) % 4], inner[(k + 1) % 4]]);
}

/**
 * For a function, the search for the half-width of a square outside which it has no zero, from `least` up. Only the
 * parts of the plane that `searched` keeps count. Undefined where the zeros have no bound.
 */
export function zeroFreeRadius(
  g: Expression,
  asymptotics: Asymptotics,
): (searched: (polygon: Polygon) => Polygon[], least: number) => number | undefined {
  const encloser = new Encloser(inv(g), asymptotics);
  const isReal = isRealTransform(g, asymptotics);
  const claim = { ...COARSELY_ANALYTIC, rank: modulus };
  const failureInside = (region: Polygon): Complex | undefined =>
    failureIn(encloser, isReal ? clip(region, { re: 0, im: 0 }, { re: 1, im: 0 }) : region, claim);
  return (searched, least) => {
    for (let radius = least; radius < FARTHEST_SINGULARITY;) {
      const point = firstFound(frame(radius).flatMap(searched), failureInside);
      if (!point) return radius;
      radius = Math.max(SQUARE_GROWTH * radius, SQUARE_HEADROOM * modulus(point));
    }
    return undefined;
  };
}
