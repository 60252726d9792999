/**
 * Solves any system at hundreds of values of s for the price of a few dozen true solves (the reduced basis method).
 * The solutions along the line lie near a small subspace. On each panel, the node with the largest residual in that
 * subspace gets a true solve for its error; if that is too large, it joins the subspace and the panel is tried again.
 */
import { InversionError } from '../../errors';
import {
  addScaled,
  type Complex,
  type ComplexVector,
  fromReal,
  inner,
  largestEntry,
  MINUS_ONE,
  realNorm,
} from '../../operators/linear/vector';
import type { Work } from '../../work';
import type { Forcing } from '../forcing';
import { INTERIOR } from '../space/grid';
import { applyAt, applyEach, type System } from '../system';
import type { Response } from '../time/inversion';
import type { Mode, Symbols } from '../time/poles';
import { combination, largestPart } from '../vectors';
import { frozenModes } from './frozen';
import { type IterativeSolver, iterativeSolver } from './iterative';
import type { GridSolver } from './solver';
import { type SubspaceFit, subspace } from './subspace';

/** Tuned: the work, in the units of work.ts, of one value of s, and of a product in a small solve and in a true one. */
const [NODE_COST, PRODUCT_COST, SOLVE_PRODUCT_COST] = [200, 1 / 300, 1 / 150];
/** Tuned: see `GridSolver`. The errors of the solves grow with the distance too. */
const WIDEST_CLEARANCE = 2;
/** Tuned: nodes of a panel that are at most this far apart share one true solve. */
const NEIGHBOURS = 2;
/** Tuned: an error's real or imaginary part joins the subspace if it is above this share of what is allowed. */
const WORTH_ADDING = 1 / 4;
/** Tuned: a relative residual that is enough to tell the size of an error, and the least that is ever asked for. */
const [ROUGH, FINE] = [1e-3, 1e-11];
/** Tuned: errors below this share of the solution are the rounding of the residual. */
const ROUNDING = 1e-13;
/** Tuned: rounding grows with the imbalance of the rows, so they are balanced this many abscissas up the line. */
const MID_LINE = 128;
/** Tuned: enough to place the nearest pole roughly, which is all that the line needs. */
const INVERSE_ITERATIONS = 12;
/** Tuned: fits in a large subspace cost more than true solves, so a round takes one more per this many dimensions. */
const DIMENSIONS_PER_SOLVE = 16;

/** The Rayleigh quotients of the mode that inverse iteration finds. */
function nearestMode(
  system: System,
  solver: IterativeSolver,
  here: readonly Complex[],
  beside: readonly Complex[],
): Mode {
  const solve = solver.at(here);
  const slopes = here.map(({ re }, g) => beside[g].re - re);
  let vector: Float64Array = new Float64Array(system.grid.points.length).fill(1);
  for (let step = 0; step < INVERSE_ITERATIONS; step++) {
    const next = solve(fromReal(combination(slopes, applyEach(system, vector))), ROUGH ** 2).re;
    const size = realNorm(next);
    vector = next.map((entry) => entry / size);
  }
  const weights = fromReal(vector.map((entry, node) => (system.grid.parts[node] === INTERIOR ? entry : 0)));
  return applyEach(system, vector).map((image) => inner(weights, fromReal(image)));
}

/** The nodes with the largest residuals, worst first, no two of them neighbours. */
function peaksOf(fits: readonly SubspaceFit[]): number[] {
  const ranked = [...fits.keys()].sort((i, j) => fits[j].residual - fits[i].residual);
  return ranked.reduce<number[]>(
    (peaks, j) => (peaks.every((i) => Math.abs(i - j) > NEIGHBOURS) ? [...peaks, j] : peaks),
    [],
  );
}

/** The values of the symbols and of the forcing at one s. */
interface Node {
  readonly symbols: readonly Complex[];
  readonly amplitudes: ComplexVector;
}

function response(system: System, solver: IterativeSolver, forcing: Forcing, symbols: Symbols): Response {
  const { shapes } = forcing;
  const space = subspace(system, shapes, solver.rowScales(symbols.at(MID_LINE * symbols.abscissa)));
  // Once a true solve has found nothing to add, errors are estimated from the residuals, by the largest ratio seen.
  let [magnification, isSettled] = [0, false];

  const fitAll = (nodes: readonly Node[], work: Work): SubspaceFit[] => {
    const cost = PRODUCT_COST * nodes.length * space.dimension() * (space.dimension() ** 2 + 2 * shapes[0].length);
    // The true solves of every line on this grid count, since one solver serves them all.
    if (work.affords(cost + SOLVE_PRODUCT_COST * solver.products())) {
      work.spend(cost);
      return nodes.map((node) => space.solve(node.symbols, node.amplitudes));
    }
    throw new InversionError(
      'accuracy',
      'The solution holds too many modes, for a problem whose space operator does not separate. ' +
        'Try a larger tolerance or an earlier last time.',
    );
  };

  /** The size of a fit's error. If that is more than `allowed`, the error joins the subspace. */
  const correct = (node: Node, { coordinates, residual }: SubspaceFit, allowed: number): number => {
    const guess = space.expand(coordinates);
    const load = { re: combination(node.amplitudes.re, shapes), im: combination(node.amplitudes.im, shapes) };
    const rest = addScaled(load, MINUS_ONE, applyAt(system, node.symbols, guess));
    const solveFor = solver.at(node.symbols);
    const error = largestPart(solveFor(rest, ROUGH));
    if (residual > 0) magnification = Math.max(magnification, error / residual);
    if (error > Math.max(allowed, ROUNDING * largestPart(guess))) {
      const { re, im } = solveFor(rest, Math.max(FINE, (ROUGH * allowed) / error));
      for (const part of [re, im]) if (largestEntry(part) > WORTH_ADDING * allowed) space.extend(part);
    }
    return error;
  };

  const solve: Response['solve'] = (omegas, allowed, work) => {
    const nodes = omegas.map((omega) => ({ symbols: symbols.at(omega), amplitudes: forcing.amplitudes(omega) }));
    for (;;) {
      const [dimension, fits] = [space.dimension(), fitAll(nodes, work)];
      const meanResidual = fits.reduce((sum, fit) => sum + fit.residual, 0) / fits.length;
      let error = magnification * meanResidual;
      if (!isSettled || error > allowed / 2) {
        const [worst, ...others] = peaksOf(fits).slice(0, 1 + dimension / DIMENSIONS_PER_SOLVE);
        // The panel's mean error is to the worst node's as their residuals are.
        const evenness = meanResidual / fits[worst].residual || 1;
        error = evenness * correct(nodes[worst], fits[worst], allowed / evenness);
        isSettled = space.dimension() === dimension;
        for (const j of isSettled ? [] : others) correct(nodes[j], fitAll([nodes[j]], work)[0], allowed / evenness);
      }
      if (isSettled) return { values: fits.map((fit) => space.expand(fit.coordinates)), error };
    }
  };
  return { solve, toValues: (values) => values, cost: NODE_COST };
}

export function reducedSolver(system: System): GridSolver {
  const solver = iterativeSolver(system);
  return {
    modes: frozenModes(system),
    widestClearance: WIDEST_CLEARANCE,
    nearestMode: (here, beside) => nearestMode(system, solver, here.at(0), beside.at(0)),
    response: (forcing, symbols) => response(system, solver, forcing, symbols),
  };
}
