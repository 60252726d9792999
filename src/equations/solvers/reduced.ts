/**
 * Solves any system at hundreds of values of s for the price of a few dozen true solves (the reduced basis method).
 * The solutions along the line lie near a small subspace. On each panel, the node with the largest residual in that
 * subspace gets a true solve for its error; if that is too large, it joins the subspace and the panel is tried again.
 */
import { InversionError } from '../../errors';
import { addScaled, type Complex, type ComplexVector, fromReal, inner, largestEntry, realNorm } from '../../operators/linear/vector';
import type { Forcing } from '../forcing';
import { INTERIOR } from '../space/grid';
import { applyEach, type System } from '../system';
import type { Response } from '../time/inversion';
import type { Mode, Symbols } from '../time/poles';
import { combination, largestPart } from '../vectors';
import { frozenModes } from './frozen';
import { type IterativeSolver, iterativeSolver } from './iterative';
import type { Solver } from './solver';
import { subspace } from './subspace';

const MOST_EVALUATIONS = 100_000;
/** The sum over all small solves of their dimension cubed, and the like for the rest: some ten seconds of work. */
const WORK = 6e9;
/** A relative residual that is enough to tell the size of an error, and the least that is ever asked for. */
const [ROUGH, FINE] = [1e-3, 1e-11];
/** Errors below this share of the solution are the rounding of the residual. */
const ROUNDING = 1e-13;
const INVERSE_ITERATIONS = 12;

/** The Rayleigh quotients of the mode that inverse iteration finds. */
function nearestMode(system: System, solver: IterativeSolver, here: readonly Complex[], beside: readonly Complex[]): Mode {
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

function residualOf(system: System, symbols: readonly Complex[], shapes: readonly Float64Array[], amplitudes: ComplexVector, x: ComplexVector): ComplexVector {
  const [re, im] = [applyEach(system, x.re), applyEach(system, x.im)];
  const b: ComplexVector = { re: combination(amplitudes.re, shapes), im: combination(amplitudes.im, shapes) };
  return symbols.reduce((rest, symbol, g) => addScaled(rest, { re: -symbol.re, im: -symbol.im }, { re: re[g], im: im[g] }), b);
}

function response(system: System, solver: IterativeSolver, { shapes, amplitudes }: Forcing, symbols: Symbols): Response {
  const space = subspace(system, shapes, solver.rowScales(symbols.at(0)));
  let work = 0;
  /** The largest ratio of error to residual seen so far, if the last true solve found nothing to add. */
  let magnification = Infinity;
  let worstMagnification = 0;

  const solve: Response['solve'] = (omegas, allowed) => {
    const nodes = omegas.map((omega) => ({ here: symbols.at(omega), forced: amplitudes(omega) }));
    for (;;) {
      const dimension = space.dimension();
      work += nodes.length * dimension * (dimension ** 2 + 2 * shapes[0].length);
      if (work > WORK) {
        throw new InversionError('accuracy', 'The solution holds too many oscillating modes for a problem that does not separate.');
      }
      const fits = nodes.map(({ here, forced }) => space.solve(here, forced));
      const worst = fits.reduce((best, fit, j) => (fit.residual > fits[best].residual ? j : best), 0);
      const { coordinates, residual } = fits[worst];
      const done = (error: number): ReturnType<Response['solve']> => ({ values: fits.map((fit) => space.expand(fit.coordinates)), error });
      if (magnification * residual <= allowed / 4) return done(magnification * residual);

      const [{ here, forced }, guess] = [nodes[worst], space.expand(coordinates)];
      const [correct, rest] = [solver.at(here), residualOf(system, here, shapes, forced, guess)];
      const error = largestPart(correct(rest, ROUGH));
      if (!(error < Infinity)) return done(error);
      worstMagnification = Math.max(worstMagnification, error / residual || 0);
      magnification = worstMagnification;
      if (error <= Math.max(allowed, ROUNDING * largestPart(guess))) return done(error);

      const correction = correct(rest, Math.max(FINE, (ROUGH * allowed) / error));
      for (const part of [correction.re, correction.im]) if (largestEntry(part) > allowed / 4) space.extend(part);
      if (space.dimension() === dimension) return done(error);
      magnification = Infinity;
    }
  };
  return { solve, toValues: (values) => values, capacity: MOST_EVALUATIONS };
}

export function reducedSolver(system: System): Solver {
  const solver = iterativeSolver(system);
  return {
    modes: frozenModes(system),
    nearestMode: (here, beside) => nearestMode(system, solver, here.at(0), beside.at(0)),
    response: (forcing, symbols) => response(system, solver, forcing, symbols),
  };
}
