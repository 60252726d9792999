/**
 * The methods that sum a Fourier series on a Bromwich line. Each speeds up the tail of the series on the assumption
 * that its terms vary smoothly, which is true only past the height of every singularity. So the terms up to there are
 * summed as they are. The line makes aliasing e^(−decay).
 */
import { COHEN_RATE, type CohenParameters, cohenRule } from '../../methods/cohen';
import { deHoog, type DeHoogParameters } from '../../methods/dehoog';
import { type EulerParameters, eulerRule } from '../../methods/euler';
import { fourierGrid } from '../../methods/fft';
import { fourierSeries, sumFourierSeries } from '../../methods/fourier-series';
import { powerOfTwoFrom } from '../../numbers/fft';
import { growthAllowed, heightOf, type NamedMethod, type MethodPlan, type ScaledProblem, tapered } from './plan';

const WEAKNESS = 'an original that oscillates fast or changes abruptly near t';

/** Terms, each of height π, that reach past every singularity. */
function directTerms(problem: ScaledProblem): number {
  const height = heightOf(problem);
  return height === 0 ? 0 : Math.ceil(height / Math.PI) + 1;
}

/** The half period over t: 1, unless the precision cannot pay for cancellation of e^(decay/2). */
const halfPeriodOf = (problem: ScaledProblem, decay: number): number =>
  Math.max(1, Math.ceil(decay / (2 * growthAllowed(problem, decay))));

const accelerated = ({ stretch = 1 }: ScaledProblem, terms: number): number => Math.ceil(stretch * terms);

const lossOnLine = (gamma: number, l: number): number => (gamma / (2 * l)) * Math.LOG2E;

function eulerPlan({ A, n, m, l = 1 }: EulerParameters): MethodPlan {
  return {
    nodes: (n + m + 1) * l,
    loss: lossOnLine(A, l),
    parameters: (shift) => ({ A, n, m, l, shift }),
    start: tapered((arithmetic) => eulerRule(arithmetic, { A, n, m, l })),
  };
}

/** Abate and Whitt's A = 18.4, n = 15 and m = 11 take 27 nodes; other sizes keep their proportions. */
const EULER = { A: 18.4, n: 15, m: 11, nodes: 27 };

export const euler: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  plan(problem, decay) {
    const scale = decay / EULER.A;
    // With the paper's m, truncation is a tenth of the digits short of aliasing.
    const m = accelerated(problem, 1.15 * EULER.m * scale);
    return eulerPlan({
      A: decay,
      n: Math.ceil(EULER.n * scale) + directTerms(problem),
      m,
      l: halfPeriodOf(problem, decay),
    });
  },
  classical(_, nodes) {
    const m = Math.floor((EULER.m * nodes) / EULER.nodes);
    return eulerPlan({ A: EULER.A * (nodes / EULER.nodes), n: nodes - m - 1, m });
  },
};

function cohenPlan({ gamma, direct, n, l = 1 }: CohenParameters): MethodPlan {
  return {
    nodes: (direct + n) * l,
    loss: lossOnLine(gamma, l),
    parameters: (shift) => ({ gamma, n, direct, l, shift }),
    start: tapered((A) => cohenRule(A, { gamma, direct, n, l })),
  };
}

/** Derived: the acceleration must gain e^(−γ), and e^(−γ/2) more because the terms are that much too large. */
const COHEN_TERMS_PER_DECAY = 1.5 / COHEN_RATE;

export const cohen: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  plan(problem, decay) {
    const n = Math.ceil(COHEN_TERMS_PER_DECAY * decay);
    return cohenPlan({ gamma: decay, direct: directTerms(problem), n, l: halfPeriodOf(problem, decay) });
  },
  classical: (_, n) => cohenPlan({ gamma: n / COHEN_TERMS_PER_DECAY, direct: 0, n }),
};

/** Measured on poles and branch points: M = 0.42·γ balances the fraction's error with aliasing. */
const FRACTION_PER_DECAY = 0.42;
/** Tuned: bits that the quotient-difference table loses for each unit of M. */
const FRACTION_LOSS = 1.5;
/** The table has 2M² entries, and each costs a division and a product. */
const tableOperations = (M: number): number => 6 * M * M;

function deHoogPlan({ gamma, direct, M, l = 1 }: DeHoogParameters): MethodPlan {
  return {
    nodes: direct + 2 * M + 1,
    operations: tableOperations(M),
    loss: lossOnLine(gamma, l) + FRACTION_LOSS * M,
    parameters: (shift, t) => ({ gamma: shift + gamma / (2 * l * t), T: l * t, M, direct }),
    start:
      (F, { shift }) =>
      (t) =>
        deHoog(F, { gamma, direct, M, l }, shift, t),
  };
}

export const dehoog: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  plan(problem, decay) {
    const l = halfPeriodOf(problem, decay);
    const M = FRACTION_PER_DECAY * decay;
    const direct = l * directTerms(problem) + (l === 1 ? 0 : Math.ceil(termsTimesFraction(decay, 2 * l) / M));
    return deHoogPlan({ gamma: decay, direct, M: accelerated(problem, M), l });
  },
  classical(_, nodes) {
    const M = Math.max(1, Math.floor(nodes / 2));
    return deHoogPlan({ gamma: M / FRACTION_PER_DECAY, direct: 0, M });
  },
};

/**
 * At a t far below the period the terms hardly turn, and a fraction of 2P + 1 terms that starts after they have turned
 * by x has an error of about e^(−√(8Px)). This is the P times direct terms that it takes, with a third to spare.
 */
const termsTimesFraction = (decay: number, periodOverTime: number): number =>
  (decay * decay * periodOverTime) / (12 * Math.PI);

/** τ/t₁, and the points of a grid in one period: at least twice its steps, as Brančík has it. */
function periodOf({ steps }: ScaledProblem, least: number): { period: number; points?: number } {
  if (steps === undefined) return { period: least };
  const points = powerOfTwoFrom(least * steps);
  return { period: points / steps, points };
}

/** Tuned: a time further than this many roundings from a point of the grid is summed on its own. */
const ON_GRID_BITS = 4;

function fftPlan(gamma: number, N: number, P: number, { period, points }: ReturnType<typeof periodOf>): MethodPlan {
  return {
    nodes: N + 2 * P + 1,
    operations: tableOperations(P),
    loss: lossOnLine(gamma, period / 2) + FRACTION_LOSS * P,
    parameters: (shift, t) => ({ c: shift + gamma / (period * t), tau: period * t, N, P }),
    start(F, { shift, latest, grid }) {
      const A = F.arithmetic;
      const tau = grid && points ? A.mulNumber(grid.step, points) : A.mulNumber(latest, period);
      const series = fourierSeries(F, { c: A.add(shift, A.div(A.of(gamma), tau)), period: tau, direct: N, P });
      if (!grid || !points) return (t) => sumFourierSeries(series, t);
      const onGrid = fourierGrid(series, grid.start, points);
      return (t) => {
        const k = Number(A.round(A.div(A.sub(t, grid.start), grid.step)));
        const miss = A.log2Abs(A.sub(t, A.add(grid.start, A.mulNumber(grid.step, k))));
        return miss < A.log2Abs(t) + ON_GRID_BITS - A.bits ? onGrid(k) : sumFourierSeries(series, t);
      };
    },
  };
}

export const fft: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  // The terms grow in proportion to the ratio, so past this a second series is cheaper.
  widestRatio: 128,
  plan(problem, decay) {
    const grid = periodOf(problem, 2 * halfPeriodOf(problem, decay));
    const product = termsTimesFraction(decay, grid.period * problem.ratio);
    // N + 2P is least at P = √(product/2), but every time pays for the fraction anew.
    const P = Math.ceil(Math.max(FRACTION_PER_DECAY * decay, Math.min(Math.sqrt(product / 2), decay)));
    return fftPlan(decay, Math.ceil((grid.period / 2) * directTerms(problem) + product / P), P, grid);
  },
  classical(problem, nodes) {
    const P = Math.max(1, Math.floor(nodes / 4));
    return fftPlan(P / FRACTION_PER_DECAY, Math.max(0, nodes - 2 * P - 1), P, periodOf(problem, 2));
  },
};
