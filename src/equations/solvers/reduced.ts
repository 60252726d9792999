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
  realNorm,
} from '../../operators/linear/vector';
import type { Forcing } from '../forcing';
import { INTERIOR } from '../space/grid';
import { applyEach, type System } from '../system';
import type { Response } from '../time/inversion';
import type { Mode, Symbols } from '../time/poles';
import { combination, largestPart } from '../vectors';
import { frozenModes } from './frozen';
import { type IterativeSolver, iterativeSolver } from './iterative';
import type { Solver } from './solver';
import { type Fit, subspace } from './subspace';

const MOST_EVALUATIONS = 100_000;
/** The sum over all small solves of their dimension cubed, and the like for the rest: some twenty seconds of work. */
const WORK = 6e9;
/** What a product in a true solve counts for. */
const SOLVE_COST = 2;
/** A relative residual that is enough to tell the size of an error, and the least that is ever asked for. */
const [ROUGH, FINE] = [1e-3, 1e-11];
/** Errors below this share of the solution are the rounding of the residual. */
const ROUNDING = 1e-13;
/** Rows are balanced this many abscissas up the line, midway on a log scale: rounding grows with their imbalance. */
const MID_LINE = 128;
const INVERSE_ITERATIONS = 12;
/** As the subspace grows, fitting a panel comes to cost more than a true solve, so a round takes one more of those. */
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
function peaksOf(fits: readonly Fit[]): number[] {
  const ranked = [...fits.keys()].sort((i, j) => fits[j].residual - fits[i].residual);
  return ranked.reduce<number[]>((peaks, j) => (peaks.every((i) => Math.abs(i - j) > 2) ? [...peaks, j] : peaks), []);
}

function residualOf(
  system: System,
  { symbols, amplitudes }: Node,
  shapes: readonly Float64Array[],
  x: ComplexVector,
): ComplexVector {
  const [re, im] = [applyEach(system, x.re), applyEach(system, x.im)];
  const b: ComplexVector = { re: combination(amplitudes.re, shapes), im: combination(amplitudes.im, shapes) };
  return symbols.reduce(
    (rest, symbol, g) => addScaled(rest, { re: -symbol.re, im: -symbol.im }, { re: re[g], im: im[g] }),
    b,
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
  let work = 0;
  /** The largest ratio of error to residual seen. It spares true solves while the last one found nothing to add. */
  let [magnification, isSettled] = [0, false];

  const fitAll = (nodes: readonly Node[]): Fit[] => {
    work += nodes.length * space.dimension() * (space.dimension() ** 2 + 2 * shapes[0].length);
    if (work + SOLVE_COST * solver.work() <= WORK) {
      return nodes.map((node) => space.solve(node.symbols, node.amplitudes));
    }
    throw new InversionError(
      'accuracy',
      'The solution holds too many modes, for a problem whose space operator does not separate. ' +
        'Try a larger tolerance or an earlier last time.',
    );
  };

  /** The size of a fit's error. If that is more than `allowed`, the error joins the subspace. */
  const correct = (node: Node, { coordinates, residual }: Fit, allowed: number): number => {
    const guess = space.expand(coordinates);
    const [solveFor, rest] = [solver.at(node.symbols), residualOf(system, node, shapes, guess)];
    const error = largestPart(solveFor(rest, ROUGH));
    if (residual > 0) magnification = Math.max(magnification, error / residual);
    if (error > Math.max(allowed, ROUNDING * largestPart(guess))) {
      const { re, im } = solveFor(rest, Math.max(FINE, (ROUGH * allowed) / error));
      for (const part of [re, im]) if (largestEntry(part) > allowed / 4) space.extend(part);
    }
    return error;
  };

  const solve: Response['solve'] = (omegas, allowed) => {
    const nodes = omegas.map((omega) => ({ symbols: symbols.at(omega), amplitudes: forcing.amplitudes(omega) }));
    for (;;) {
      const [dimension, fits] = [space.dimension(), fitAll(nodes)];
      const meanResidual = fits.reduce((sum, fit) => sum + fit.residual, 0) / fits.length;
      let error = magnification * meanResidual;
      if (!isSettled || error > allowed / 2) {
        const [worst, ...others] = peaksOf(fits).slice(0, 1 + dimension / DIMENSIONS_PER_SOLVE);
        const evenness = meanResidual / fits[worst].residual || 1;
        error = evenness * correct(nodes[worst], fits[worst], allowed / evenness);
        isSettled = space.dimension() === dimension;
        for (const j of isSettled ? [] : others) correct(nodes[j], fitAll([nodes[j]])[0], allowed / evenness);
      }
      if (isSettled) return { values: fits.map((fit) => space.expand(fit.coordinates)), error };
    }
  };
  return { solve, toValues: (values) => values, capacity: MOST_EVALUATIONS };
}

export function reducedSolver(system: System): Solver {
  const solver = iterativeSolver(system);
  return {
    modes: frozenModes(system),
    widestClearance: 2,
    nearestMode: (here, beside) => nearestMode(system, solver, here.at(0), beside.at(0)),
    response: (forcing, symbols) => response(system, solver, forcing, symbols),
  };
}
