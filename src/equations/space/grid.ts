import type { Entries } from '../../operators/linear/sparse';
import type { Derivative } from '../problem/linear-form';

/** The part of a node at which the equation holds, and no boundary condition. */
export const INTERIOR = -1;

export type Position = readonly number[];

/** Nodes in space, and functions given by their values there. */
export interface Grid {
  /** Where each node's row of the system holds, and where `differentiate` and `resample` give their values. */
  readonly points: readonly Position[];
  /** Where each node lies. That is its point, except for a ghost: a node just outside, whose row is on the boundary. */
  readonly sites: readonly Position[];
  /** Intervals between nodes along each axis. */
  readonly resolution: readonly number[];
  /** The part of the boundary whose condition holds at each node, as the model numbers them, or INTERIOR. */
  readonly parts: readonly number[];
  /** No function on the grid oscillates faster than this along each axis. */
  readonly wavenumbers: readonly number[];
  /** The outward unit normal at a node of the boundary. */
  normal(node: number): Position;
  differentiate(derivative: Derivative, values: Float64Array): Float64Array;
  /** A sparse matrix near that of `differentiate`, to precondition with. */
  sparse(derivative: Derivative): Entries;
  /** Interpolates at one point. */
  valueAt(values: Float64Array, point: Position): number;
  /** Interpolates at the points of a finer grid of the same kind. */
  resample(functions: readonly Float64Array[], finer: Grid): Float64Array[];
}

/** The outward normal of a side of the box. */
export const sideNormal = (part: number, dimension: number): Position =>
  Array.from({ length: dimension }, (_, axis) => (axis === part >> 1 ? 2 * (part & 1) - 1 : 0));
