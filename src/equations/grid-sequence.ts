/** The sequence of ever finer grids that a problem is solved on. */
import { InversionError } from '../errors';
import { NORMAL } from './problem/linear-form';
import type { Model } from './problem/model';
import { type BoxGrid, boxGrid } from './space/box';
import { lastCoefficients } from './space/chebyshev';
import type { Grid } from './space/grid';
import { radialGrid } from './space/radial';
import { outlineOf } from './space/scatter';
import { monomialsUpTo } from './space/stencil';
import { along, sizeOf } from './space/tensor';
import type { SolveOptions } from './types';
import { largestOf } from './vectors';

export interface GridSequence {
  /** Whether the user has set the resolution. The last grid is then used, even if a coarser one would do. */
  readonly isFixed: boolean;
  /** Whether the grid just given is the last of a fixed sequence. */
  isLast(grid: Grid): boolean;
  first(): Grid;
  /** The next grid if there is one, given the solution and the data on this one and an error that does not matter. */
  next(grid: Grid, values: readonly Float64Array[], negligible: number): Grid | undefined;
}

/** The choices that the user has made. */
export type Overrides = Pick<SolveOptions, 'resolution' | 'stencil' | 'shape'>;

/** Derived: each grid is this much finer than the last: enough to at least halve an error of second order. */
const GROWTH = Math.SQRT2;
/** Tuned: the intervals along each axis of a box's first grid. */
const FIRST_RESOLUTION = 8;
/** Tuned, by dimension: the most intervals on one Chebyshev axis, and the most nodes in a box and in a region. */
const MOST_INTERVALS = [0, 512, 256, 128];
const MOST_BOX_NODES = [1, 513, 54_000, 120_000];
const MOST_SCATTERED_NODES = [0, 2000, 8000, 8000];
/** Tuned, by dimension: the nodes of the first scattered grid, and the degree of the polynomials in a stencil. */
const FIRST_SCATTERED_NODES = [0, 24, 200, 350];
const DEGREES = [0, 9, 9, 6];

const tooFine = (resolution: number): InversionError =>
  new InversionError('limit', `A resolution of ${resolution} needs more nodes than this kind of domain allows.`);

/** With a resolution given, two coarser grids come first, to estimate the error with. */
const leadingUpTo = (resolution: number): number[] => [resolution / GROWTH ** 2, resolution / GROWTH, resolution];

function boxGrids(model: Model, { resolution }: Overrides): GridSequence {
  const { box } = model.region;
  const fits = (counts: readonly number[]): boolean =>
    counts.every((n) => n <= MOST_INTERVALS[box.length]) &&
    sizeOf(counts.map((n) => n + 1)) <= MOST_BOX_NODES[box.length];
  if (resolution !== undefined && !fits(box.map(() => resolution))) throw tooFine(resolution);
  const gridOf = (counts: readonly number[]): Grid => boxGrid(box, counts, model.conditions.map(Boolean));
  const given = resolution === undefined ? undefined : leadingUpTo(resolution).map(Math.round);
  return {
    isFixed: given !== undefined,
    isLast: (grid) => grid.resolution[0] === resolution,
    first: () => gridOf(box.map(() => given?.[0] ?? FIRST_RESOLUTION)),
    next: (grid, values, negligible) => {
      const counts = grid.resolution.map((n, axis) => {
        if (given) return given.find((count) => count > n) ?? Infinity;
        const last = lastCoefficients(n);
        const tail = largestOf(values.map((u) => along(last, u, (grid as BoxGrid).lengths, axis)));
        // An axis that is resolved still moves on a little, so that two grids never share an error.
        return tail <= negligible ? n + 2 : 2 * Math.ceil((GROWTH * n) / 2);
      });
      return fits(counts) ? gridOf(counts) : undefined;
    },
  };
}

function radialGrids(model: Model, { resolution, stencil, shape }: Overrides): GridSequence {
  const { region, equation, conditions } = model;
  const dimension = region.axes.length;
  const outline = outlineOf(region);
  const longest = Math.max(...outline.bounds.map(([low, high]) => high - low));
  const fits = (spacing: number): boolean => outline.measure / spacing ** dimension <= MOST_SCATTERED_NODES[dimension];
  if (resolution !== undefined && !fits(longest / resolution)) throw tooFine(resolution);

  // A stencil has twice as many nodes as polynomials (Bayona, Flyer, Fornberg and Barnett 2017).
  let degree = DEGREES[dimension];
  while (stencil !== undefined && degree > 0 && 2 * monomialsUpTo(degree, dimension).length > stencil) degree--;
  const monomials = monomialsUpTo(degree, dimension);
  if (degree < 2 && shape === undefined) {
    throw new InversionError(
      'argument',
      `A stencil needs at least ${2 * monomialsUpTo(2, dimension).length} nodes here.`,
    );
  }
  const derivatives = [equation, ...conditions]
    .flatMap((form) => form?.terms ?? [])
    .flatMap(({ derivative }) => (derivative[0] === NORMAL ? region.axes.map((_, axis) => [axis]) : [derivative]))
    .filter((derivative) => derivative.length > 0);
  const hasFlux = conditions.map((form) => form?.terms.some(({ derivative }) => derivative.length > 0) ?? false);
  const design = { monomials, shape, derivatives, hasFlux, width: stencil ?? 2 * monomials.length };

  const spacings = resolution === undefined ? [] : leadingUpTo(resolution).map((count) => longest / count);
  if (resolution === undefined) {
    const widest = (outline.measure / Math.max(FIRST_SCATTERED_NODES[dimension], 2 * design.width)) ** (1 / dimension);
    // In three dimensions a step of √2 would nearly treble the nodes.
    for (let spacing = widest; fits(spacing); spacing /= Math.min(GROWTH, 2 ** (1 / dimension))) spacings.push(spacing);
  }
  const gridOf = (level: number): Grid => radialGrid(region, outline, { ...design, spacing: spacings[level] });
  let level = 0;
  return {
    isFixed: resolution !== undefined,
    isLast: () => level === spacings.length - 1,
    first: () => gridOf((level = 0)),
    next: () => (++level < spacings.length ? gridOf(level) : undefined),
  };
}

export function gridsFor(model: Model, overrides: Overrides): GridSequence {
  if (model.region.level) return radialGrids(model, overrides);
  if (overrides.stencil === undefined && overrides.shape === undefined) return boxGrids(model, overrides);
  throw new InversionError('argument', 'options.stencil and options.shape apply only to a domain with `inside`.');
}
