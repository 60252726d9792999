/** What `bromwich/operators` takes and returns. */
import type { Shape } from './contour/rule';
import type { Complex } from './linear/vector';

/** A number, a complex number, or a mathjs BigNumber or Fraction. */
export type Scalar = number | Complex | { valueOf(): number | string };

/** A mathjs matrix, dense or sparse. */
export interface MathjsMatrix {
  size(): number[];
  storage(): string;
  toArray(): unknown[];
}

/** A list of scalars, its real and imaginary parts, or a mathjs vector. */
export type Vector =
  ArrayLike<Scalar> | { readonly re: ArrayLike<number>; readonly im: ArrayLike<number> } | MathjsMatrix;

/** Diagonals by their offset, positive above the main one. Each is a list, or one scalar that fills it. */
export interface BandedInput {
  readonly size: number;
  readonly diagonals: Readonly<Record<number, Scalar | ArrayLike<Scalar>>>;
}

/** Entries [row, column, value], counted from 0, in any order. Those at one place are summed. */
export interface SparseInput {
  readonly size: number;
  readonly entries: readonly (readonly [number, number, Scalar])[];
}

/** A Toeplitz matrix by its first column and row. Without a row it is symmetric. */
export interface ToeplitzInput {
  readonly column: ArrayLike<Scalar>;
  readonly row?: ArrayLike<Scalar>;
}

/** A square matrix: its rows, or one of the compact forms. */
export type Matrix = readonly ArrayLike<Scalar>[] | BandedInput | SparseInput | ToeplitzInput | MathjsMatrix;

export interface VectorResult {
  readonly t: number;
  readonly value: number[];
  /** Present when the input is complex. */
  readonly imag?: number[];
  /** Covers the Euclidean norm of the error, and so the error of every component. */
  readonly error: number;
  /** Linear solves made by the whole call; all its results share them. */
  readonly solves: number;
  /** Absent where no contour was needed, as at t = 0. */
  readonly contour?: Shape;
}

/** One number or several. */
export type Numbers = number | ArrayLike<number>;

/** One result for a number, and an array of them for several numbers. */
export type Each<Argument extends Numbers, Result = VectorResult> = Argument extends number ? Result : Result[];

export interface Options {
  /** The error allowed, relative to the size of the solution. The default is 1e-10. */
  readonly tolerance?: number;
  readonly contour?: Shape | 'auto';
}

export interface TransformOptions extends Options {
  /**
   * The transform's singularities, or the corners of a convex region that holds them. Conjugates and the real axis
   * left of 0 are implied, so [] means the negative real axis. Without this option they are found by extra solves.
   */
  readonly singularities?: readonly (number | Complex)[];
  /**
   * `false` sums one contour and checks nothing. `error` then holds only for (zI − A)⁻¹v with A and v real,
   * A close to normal, its eigenvalues within `singularities`, and solves that are accurate.
   */
  readonly check?: boolean;
}

export interface Progress {
  readonly done: number;
  /** The solves planned so far. It grows when a check calls for another contour. */
  readonly total: number;
}

export interface AsyncOptions {
  /** Threads to start; by default one for each core. With 0, or in a browser, the calling thread solves. */
  readonly workers?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly signal?: AbortSignal;
}

/** The transform U(z) of a vector-valued function, usually the solution of a linear system. */
export type Solve = (z: Complex) => Vector | Scalar;

export type AsyncSolve = (z: Complex) => Vector | Scalar | Promise<Vector | Scalar>;

/** A file whose default export is a `solve` function, for worker threads to load. */
export interface SolveModule {
  readonly module: string | URL;
}
