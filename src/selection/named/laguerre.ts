/**
 * The two forms of Weeks' method. One expansion holds for every time up to t₁. Its coefficients fall at a rate set by
 * every singularity, also one that has long decayed, and fall geometrically only if f is smooth at t = 0.
 */
import { type LaguerreExpansion, laguerreErrors, sumLaguerre } from '../../methods/laguerre';
import { designWeeks, weeksExpansion, type WeeksParameters } from '../../methods/weeks';
import { weeksFromTaylor } from '../../methods/weeks-real';
import { powerOfTwoFrom } from '../../numbers/fft';
import { lastWhere } from '../../numbers/search';
import {
  growthAllowed,
  type NamedMethod,
  type MethodValue,
  type MethodPlan,
  type ScaledProblem,
  type Source,
} from './plan';

const WEAKNESS = 'an original that is not smooth at t = 0, or whose time scales lie far apart';

/** The fewest coefficients whose decay can be judged; C06LBF has the same. */
const FEWEST = 8;

type Expand = <T>(F: Source<T>, sigma: T, b: T) => LaguerreExpansion<T>;

/** The expansion as a function of t, with C06LBF's error terms. */
function evaluator<T>(expansion: LaguerreExpansion<T>): (t: T) => MethodValue<T> {
  const A = expansion.arithmetic;
  const { K, R, truncation, condition } = laguerreErrors(expansion);
  const terms = { K, R, discretizationError: truncation, truncationError: truncation, conditionError: condition };
  const found = Object.fromEntries(
    Object.entries(terms).map(([name, log]) => [name, Math.min(2 ** log, Number.MAX_VALUE)]),
  );
  return (t) => ({
    ...sumLaguerre(expansion, t),
    truncation: truncation + 1 + A.toComplex(A.mul(expansion.sigma, t)).re * Math.LOG2E,
    found,
  });
}

function laguerrePlan(
  { sigma, b, m }: WeeksParameters,
  cost: Pick<MethodPlan, 'nodes' | 'operations' | 'loss'>,
  expand: Expand,
): MethodPlan {
  return {
    ...cost,
    loss: cost.loss + sigma * Math.LOG2E + 2 * Math.log2(m),
    parameters: (shift, t) => ({ sigma: shift + sigma / t, b: b / t, m }),
    start(F, { shift, latest }) {
      const A = F.arithmetic;
      return evaluator(expand(F, A.add(shift, A.div(A.of(sigma), latest)), A.div(A.of(b), latest)));
    },
  };
}

function design(problem: ScaledProblem, decay: number): WeeksParameters {
  const parameters = designWeeks(problem.everyPoint, decay, growthAllowed(problem, decay));
  return { ...parameters, m: Math.max(FEWEST, Math.ceil(parameters.m)) };
}

/** The σ and b that get the most from m coefficients. No coefficient gains more than e^16. */
function designWith(problem: ScaledProblem, m: number): WeeksParameters {
  const decay = lastWhere((trial) => designWeeks(problem.everyPoint, trial).m <= m, 1, 16 * m);
  return { ...designWeeks(problem.everyPoint, decay), m };
}

function weeksPlan(parameters: WeeksParameters): MethodPlan {
  const size = powerOfTwoFrom(Math.max(2, parameters.m));
  return laguerrePlan(
    parameters,
    { nodes: size / 2, operations: 2 * size * Math.log2(size), loss: 0 },
    (F, sigma, b) => {
      const expansion = weeksExpansion(F, sigma, b, size);
      return { ...expansion, coefficients: expansion.coefficients.slice(0, parameters.m) };
    },
  );
}

export const weeks: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  needsDecay: true,
  widestRatio: Infinity,
  plan(problem, decay) {
    const parameters = design(problem, decay);
    return weeksPlan({ ...parameters, m: powerOfTwoFrom(parameters.m) });
  },
  classical: (problem, nodes) => weeksPlan(designWith(problem, nodes)),
};

function weeksRealPlan(parameters: WeeksParameters): MethodPlan {
  const { sigma, b, m } = parameters;
  // F's own series converges within σ + b/2 of its centre, and is summed at a distance b.
  const loss = m * Math.log2(1 + b / (sigma + b / 2));
  return laguerrePlan(parameters, { nodes: 1, operations: 3 * m * m, loss }, (F, sigmaOfS, bOfS) => {
    const A = F.arithmetic;
    return weeksFromTaylor(A, F.taylor?.(A.add(sigmaOfS, A.shift(bOfS, -1)), m) ?? [], sigmaOfS, bOfS);
  });
}

export const weeksReal: NamedMethod = {
  domain: 'derivatives',
  weakness: WEAKNESS,
  needsDecay: true,
  widestRatio: Infinity,
  plan: (problem, decay) => weeksRealPlan(design(problem, decay)),
  classical: (problem, nodes) => weeksRealPlan(designWith(problem, nodes)),
};
