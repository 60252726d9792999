/** Bounds the zeros of a function: enclosures show that it has none between a square and the horizon. */
import { inv } from '../../formula/algebra';
import type { Expression } from '../../formula/expression';
import { LIMITS } from '../../limits';
import type { Complex } from '../../numbers/arithmetic';
import { modulus } from '../../numbers/plane';
import { HORIZON } from '../enclosure/cell';
import { failureIn, isAnalytic } from '../enclosure/cover';
import { Encloser } from '../enclosure/encloser';
import type { Asymptotics } from '../infinity/asymptotics';
import { isRealTransform } from '../real';
import { type Polygon, clip, rectangle } from './polygon';

/** A cell this small beside |s| that may hold a zero is left to the search, by taking a larger square. */
const FINEST_SHARE = 2 ** -9;
const MOST_CELLS = 1500;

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
  const holds = isAnalytic(encloser);
  const claim = { holds, finest: 0, finestShare: FINEST_SHARE, rank: modulus, mostCells: MOST_CELLS };
  const failureBeyond = (regions: readonly Polygon[]): Complex | undefined => {
    for (const region of regions) {
      const point = failureIn(encloser, isReal ? clip(region, { re: 0, im: 0 }, { re: 1, im: 0 }) : region, claim);
      if (point) return point;
    }
    return undefined;
  };
  return (searched, least) => {
    for (let radius = least; radius < 16 * LIMITS.magnitude;) {
      const point = failureBeyond(frame(radius).flatMap(searched));
      if (!point) return radius;
      radius = Math.max(2.3 * radius, 1.3 * modulus(point));
    }
    return undefined;
  };
}
