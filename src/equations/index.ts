/**
 * `bromwich/equations`: linear evolution equations, written as text and solved by Laplace inversion.
 * @module bromwich/equations
 */
export { InversionError } from '../errors';
export { solve } from './solve';
export type { Constant, Domain, Point, Problem, Solution, SolveOptions } from './types';
