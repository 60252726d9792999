/**
 * Bounds ∫|F(s)·e^(rate·s)|·|ds| along a path, by branch and bound: the piece with the largest bound is halved until
 * no piece's bound is far above what F is seen to reach. Sizes are natural logarithms.
 */
import type { Complex } from '../../numbers/arithmetic';
import { Heap } from '../../numbers/heap';
import { logSum } from '../../numbers/log-scale';
import { distance, modulus } from '../../numbers/plane';
import { cellOf, middleOf } from './cell';
import { type Encloser, SMALLEST_SHARE, Unresolved } from './encloser';
import type { Enclosure } from './enclosure';
import type { Anchor, Evaluation } from './evaluation';

export interface Demand {
  readonly rate: number;
  /** A piece below this is not refined. */
  readonly enough: number;
  /** A bound above this is of no use, and the search is given up as soon as F is seen to pass it. */
  readonly ceiling: number;
}

export interface PathBound {
  readonly bound: number;
  /** Where the bound is largest, or could not be found. */
  readonly peak: Complex;
}

interface Piece {
  readonly start: Anchor;
  readonly end: Complex;
  readonly bound: number;
}

/** Tuned: a piece's bound may be this far above the largest that a value of F suggests. It trades cells for digits. */
const PIECE_SLACK = 1.5;
/** Tuned: and by this share of itself, since a vast logarithm cannot be known so closely. */
const RELATIVE_SLACK = 2 ** -30;
/** Tuned: with this many pieces, the bound is taken as it stands. */
const MOST_PIECES = 40_000;
/** Tuned: a value that may vanish is lost in rounding unless this share of it comes from unresolved exponentials. */
const LEAST_ROUGH = 0.01;

const isSharp = ({ mayVanish, radius }: Enclosure): boolean => !mayVanish && radius < 1;

/** A bound on log|F·e^(rate·s)| at an anchor, which is close to its value unless F is lost in rounding there. */
export function sizeAt(encloser: Encloser, anchor: Anchor, rate: number): { size: number; isLost: boolean } {
  const evaluation = encloser.over(cellOf([anchor.point]), anchor, (trial) => isSharp(trial.of(encloser.root)));
  const value = evaluation.of(encloser.root);
  return { size: evaluation.highest(value, rate), isLost: value.mayVanish && !(value.rough > LEAST_ROUGH) };
}

export function pathBound(encloser: Encloser, path: readonly Complex[], { rate, enough, ceiling }: Demand): PathBound {
  const { root } = encloser;
  const scale = Math.min(...path.map(modulus));
  let allowed = enough;
  const pieces = new Heap<Piece>(({ bound }) => bound);

  function integralOver(evaluation: Evaluation): number {
    const { corners, inner, outer, width, left, right } = evaluation.cell;
    const value = evaluation.of(root);
    const length = distance(corners[0], corners[1]);
    let bound = evaluation.highest(value, rate) + Math.log(length);
    // Over many scales, |ds| = |s|·|d log s| follows a power law far better.
    if (outer - inner > 1 && inner > -Infinity)
      bound = Math.min(bound, evaluation.highest(value, rate, 1) + Math.log(2 * (outer - inner + width)));
    // Half of e^(rate·s) is integrated exactly, and the other half is left to hold F down.
    const fall = (rate * (right - left)) / 2;
    if (fall > 2)
      bound = Math.min(bound, evaluation.highest(value, rate / 2) + (rate * right) / 2 + Math.log(length / fall));
    return bound;
  }

  function add(start: Anchor, end: Complex): void {
    const evaluation = encloser.over(cellOf([start.point, end]), start, (trial) => integralOver(trial) <= allowed);
    pieces.push({ start, end, bound: integralOver(evaluation) });
  }

  /** How far F may be taken to stay as it is at a point of the segment from a to b. */
  const lengthAt = (point: Complex, a: Complex, b: Complex): number =>
    Math.min(distance(a, b) / Math.max(1, rate * Math.abs(b.re - a.re)), modulus(point) || Infinity);

  try {
    let anchor = encloser.enter(path[0]);
    allowed = Math.max(allowed, sizeAt(encloser, anchor, rate).size + Math.log(lengthAt(path[0], path[0], path[1])));
    if (!(allowed <= ceiling)) return { bound: Infinity, peak: path[0] };
    for (const [k, end] of path.slice(1).entries()) {
      add(anchor, end);
      if (k + 2 < path.length) anchor = encloser.moveTo(anchor, end);
    }
    while (pieces.top.bound > allowed && pieces.items.length < MOST_PIECES) {
      const { start, end, bound } = pieces.top;
      const [middle, length] = [middleOf(start.point, end, scale), distance(start.point, end)];
      const there = encloser.moveTo(start, middle);
      const { size, isLost } = sizeAt(encloser, there, rate);
      const suggested = isLost && bound < ceiling ? bound : size + Math.log(lengthAt(middle, start.point, end));
      if (!(suggested < ceiling) || length < SMALLEST_SHARE * modulus(middle)) return { bound: Infinity, peak: middle };
      allowed = Math.max(allowed, suggested + PIECE_SLACK + RELATIVE_SLACK * Math.abs(suggested));
      if (bound <= allowed) break;
      pieces.pop();
      add(start, middle);
      add(there, end);
    }
  } catch (error) {
    if (error instanceof Unresolved) return { bound: Infinity, peak: error.point };
    throw error;
  }
  const { start, end } = pieces.top;
  return { bound: pieces.items.map(({ bound }) => bound).reduce(logSum), peak: middleOf(start.point, end, scale) };
}
