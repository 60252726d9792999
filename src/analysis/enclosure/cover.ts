/** Establishes a claim about a region, by cutting it into cells until the claim holds on each. */
import type { Complex } from '../../numbers/arithmetic';
import { distance, modulus } from '../../numbers/plane';
import { type Polygon, rightmost } from '../zeros/polygon';
import {
  type Cell,
  HORIZON,
  cellOf,
  cutByAngle,
  cutByLength,
  cutByRadius,
  diameterOf,
  isLong,
  middleOf,
  outerChord,
  quadrantsOf,
} from './cell';
import { type Encloser, SMALLEST_SHARE, Unresolved } from './encloser';
import { UNKNOWN } from './enclosure';
import type { Anchor, Evaluation } from './evaluation';

export interface Claim {
  /** Unless this is given, the claim is that the formula is analytic. */
  holds?(evaluation: Evaluation): boolean;
  /** No cell is cut finer than this, nor than `finestShare` of its distance from the origin. */
  readonly finest: number;
  readonly finestShare?: number;
  /** Cells that rank higher are tried first, so that the point of failure is among the highest. */
  rank?(point: Complex): number;
  readonly mostCells?: number;
}

/** Tuned: the effort for a claim that only spares a search for zeros, and is given up where one comes near. */
export const COARSELY_ANALYTIC: Claim = { finest: 0, finestShare: 2 ** -9, mostCells: 1500 };

/** Tuned: a claim that needs more cuts than this fails, unless it has a limit of its own. */
const MOST_CELLS = 30_000;
/** Tuned: up to this many cuts are cheaper than measuring a sum that cancels, short of the horizon. */
const PLAIN_CELLS = 100;
/**
 * Tuned: enough cuts to reach the smallest cell in both directions. Past it, rounding has stopped them from shrinking.
 */
const DEEPEST_CUT = 250;
/** Tuned: at the horizon a formula changes with the direction alone, so that a coarser cell is already hopeless. */
const SMALLEST_FAR_SHARE = 2 ** -14;

function isSmallest({ corners }: Cell, { finest, finestShare = SMALLEST_SHARE }: Claim): boolean {
  const size = modulus(corners[0]);
  const share = size > HORIZON / 4 ? SMALLEST_FAR_SHARE : finestShare;
  return distance(...diameterOf(corners)) <= Math.max(finest, share * size);
}

const nearestCorner = (corners: Polygon, point: Complex): Complex =>
  corners.reduce((a, b) => (distance(b, point) < distance(a, point) ? b : a));

/**
 * A point of a convex polygon, or of a segment, near which the claim could not be established; undefined where it
 * holds all over. The region's rightmost corner must be reachable along a horizontal line from the right.
 */
export function failureIn(encloser: Encloser, region: Polygon, claim: Claim): Complex | undefined {
  if (region.length === 0) return undefined;
  const isAnalytic = (evaluation: Evaluation): boolean => evaluation.of(encloser.root) !== UNKNOWN;
  const { holds = isAnalytic, rank, mostCells = MOST_CELLS } = claim;
  const scale = Math.min(...region.map(modulus));
  let cells = 0;

  /** Throws `Unresolved` at the first point near which the claim fails. */
  function establish(corners: Polygon, from: Anchor, depth = 0): void {
    const anchor = encloser.moveTo(from, nearestCorner(corners, from.point));
    const cell = cellOf(corners);
    const isWorthMeasuring = (): boolean =>
      cells > PLAIN_CELLS || cell.outer > Math.log(HORIZON) - 2 || isSmallest(cell, claim);
    if (encloser.over(cell, anchor, holds, isWorthMeasuring).isEnough) return;
    if (isSmallest(cell, claim) || ++cells > mostCells || depth > DEEPEST_CUT) throw new Unresolved(corners[0]);
    const pieces = cut(cell, anchor).filter((piece) => piece.length > 0);
    if (rank && pieces.length === 2 && Math.max(...pieces[1].map(rank)) > Math.max(...pieces[0].map(rank)))
      pieces.reverse();
    for (const piece of pieces) establish(piece, anchor, depth + 1);
  }

  function cut(cell: Cell, anchor: Anchor): Polygon[] {
    const { corners } = cell;
    if (corners.length === 2) {
      const middle = middleOf(corners[0], corners[1], scale);
      return corners.map((end) => [end, middle]);
    }
    if (!isLong(cell)) return cutByLength(corners);
    const before = cells;
    establish(outerChord(cell), anchor);
    return cells > before ? cutByAngle(cell) : cutByRadius(cell, claim.finest);
  }

  try {
    const entrance = encloser.enter(rightmost(region));
    for (const piece of region.length > 2 ? quadrantsOf(region) : [region]) establish(piece, entrance);
    return undefined;
  } catch (error) {
    if (error instanceof Unresolved) return error.point;
    throw error;
  }
}
