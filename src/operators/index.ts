/**
 * Vector-valued Laplace inversion and functions of matrices, in doubles: one linear solve for each node of a contour,
 * shared by a whole interval of t. Each result meets its tolerance, or an `InversionError` says why not.
 *
 * @module
 */
export { InversionError } from '../errors';
export {
  type ExponentialOptions,
  expmv,
  expmvAsync,
  mittagLeffler,
  mittagLefflerAsync,
  phi,
  phiAsync,
} from './functions';
export { invertVector, invertVectorAsync } from './invert-vector';
export type { Shape } from './contour/rule';
export type { Complex } from './linear/vector';
export type * from './types';
