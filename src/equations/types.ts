/** What `solve` takes and returns. docs/equations.md describes every field. */

import type { Numeric } from '../options';

/** A number, or a formula without variables such as `'2*pi'`. */
export type Constant = Numeric;

/** A box with one interval for each space variable, and optionally the part of it that is meant. */
export interface Domain {
  readonly x?: readonly Constant[];
  readonly y?: readonly Constant[];
  readonly z?: readonly Constant[];
  /** Inequalities joined by `and`, `or` and `not`, such as `'x^2 + y^2 < 1'`. */
  readonly inside?: string;
  /** Any other single letter may name a space variable. */
  readonly [variable: string]: readonly Constant[] | string | undefined;
}

/** A linear equation for the unknown u, from t = 0 on. */
export interface Problem {
  /** For example `'caputo(u, 0.5) = u_xx + t*sin(pi*x)'`. */
  readonly equation: string;
  /** Left out for an ordinary or integral equation. */
  readonly domain?: Domain;
  /** u at t = 0, and u_t as well where an order in time is above 1. */
  readonly initial?: Numeric | readonly Numeric[];
  /** One condition for the whole boundary, or one for each side, keyed `'x=0'`; `default` covers the rest. */
  readonly boundary?: string | Readonly<Record<string, string>>;
}

export interface SolveOptions {
  /** The times at which u is wanted. */
  readonly times: Numeric | ArrayLike<Numeric>;
  /** The largest absolute error allowed. Unless given, 1e-8 on a box and 1e-4 with `inside`, times |u| above 1. */
  readonly tolerance?: number;
  /** Values of the names that the problem uses. An array is a list, and an array of arrays a matrix. */
  readonly parameters?: Readonly<Record<string, Constant | ArrayLike<Constant> | readonly ArrayLike<Constant>[]>>;
  /** Intervals between nodes along each axis; with `inside`, along the longest. Chosen unless given. */
  readonly resolution?: number;
  /** With `inside`: the nodes in a stencil. Chosen unless given. */
  readonly stencil?: number;
  /** With `inside`: use multiquadrics √(1 + (shape·r)²) in place of polyharmonic splines, which need no parameter. */
  readonly shape?: number;
}

/** A time, and a value for each space variable. */
export type Point = { readonly t: Numeric } & Readonly<Record<string, Numeric | undefined>>;

export interface Solution {
  /** u at a point of the domain, at any time from the first of `times` to the last. */
  at(point: Point): number;
  /** An estimate from above of the absolute error of `at`, over the whole domain and all times solved for. */
  readonly error: number;
  /** The times solved for, in ascending order. */
  readonly times: readonly number[];
  /** How space was discretised. */
  readonly method: 'none' | 'chebyshev' | 'radial-basis';
  /** Intervals between nodes along each axis. */
  readonly resolution: readonly number[];
  /** Nodes in space. */
  readonly unknowns: number;
  /** Values of s at which the transformed equation was solved on those nodes. */
  readonly evaluations: number;
  readonly notes: readonly string[];
}
