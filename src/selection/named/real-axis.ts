/**
 * The methods that extrapolate averages of f: Stehfest, Gaver-Wynn and Post-Widder. An average over too wide a window
 * hides an oscillation, and the extrapolation then converges to f without it. So each takes enough terms to see the
 * highest singularity before it counts any towards the digits.
 */
import { InversionError } from '../../errors';
import { gaverWynn as sumGaverWynn } from '../../methods/gaver-wynn';
import { postWidderNodes, type PostWidderParameters, postWidderRule } from '../../methods/post-widder';
import { STEHFEST_GAIN, STEHFEST_LOSS, stehfestRule } from '../../methods/stehfest';
import { BITS_PER_DIGIT } from '../../numbers/log-scale';
import { heightOf, type NamedMethod, type MethodPlan, tapered } from './plan';

const WEAKNESS = 'an original that oscillates, changes abruptly, or is far smaller at t than later';

/** Measured on cos ωt: Stehfest and Gaver-Wynn get their first bits from this many values of F for each unit of ωt. */
const NODES_PER_HEIGHT = 2.5;

function stehfestPlan(N: number): MethodPlan {
  return {
    nodes: N,
    operations: (N * N) / 8,
    loss: STEHFEST_LOSS * N,
    parameters: (shift) => ({ N, shift }),
    start: tapered((A) => stehfestRule(A, N)),
  };
}

export const stehfest: NamedMethod = {
  domain: 'axis',
  weakness: WEAKNESS,
  plan: (problem, decay) =>
    stehfestPlan(2 * Math.ceil(((decay * Math.LOG2E) / STEHFEST_GAIN + NODES_PER_HEIGHT * heightOf(problem)) / 2)),
  classical(_, nodes) {
    if (nodes % 2 !== 0) {
      throw new InversionError('argument', `Stehfest's sum has an even number of nodes, not ${nodes}.`);
    }
    return stehfestPlan(nodes);
  },
};

/** Valkó and Abate (2004): M functionals give 0.8·M digits, and need 2.1·M digits of precision. */
const GAVER_DIGITS = { gained: 0.8, needed: 2.1 };

function gaverPlan(M: number): MethodPlan {
  return {
    nodes: 2 * M,
    operations: 3 * M * M,
    loss: GAVER_DIGITS.needed * BITS_PER_DIGIT * M,
    parameters: (shift) => ({ M, shift }),
    start:
      (F, { shift }) =>
      (t) =>
        sumGaverWynn(F, M, shift, t),
  };
}

export const gaverWynn: NamedMethod = {
  domain: 'axis',
  weakness: WEAKNESS,
  plan(problem, decay) {
    const M = decay / Math.LN10 / GAVER_DIGITS.gained + (NODES_PER_HEIGHT / 2) * heightOf(problem);
    // The ρ algorithm uses all of an odd number of terms.
    return gaverPlan(2 * Math.ceil((M - 1) / 2) + 1);
  },
  classical: (_, nodes) => gaverPlan(Math.ceil(nodes / 2)),
};

/** Abate and Whitt's spacing of the approximants. With it each further one gains about 5.5 bits and loses 1.9. */
const POST_WIDDER = { j: 10, gain: 5.5, loss: 1.9 };

function postWidderPlan(parameters: PostWidderParameters): MethodPlan {
  return {
    nodes: postWidderNodes(parameters),
    loss:
      (parameters.gamma / 2) * BITS_PER_DIGIT +
      POST_WIDDER.loss * parameters.m +
      Math.log2(parameters.j * parameters.m),
    parameters: (shift) => ({ ...parameters, shift }),
    start: tapered((A) => postWidderRule(A, parameters)),
  };
}

export const postWidder: NamedMethod = {
  domain: 'half-plane',
  weakness: WEAKNESS,
  plan(problem, decay) {
    const { j, gain } = POST_WIDDER;
    // Approximant n damps cos ωt by e^(−(ωt)²/2n), which the extrapolation undoes once j·m² passes 2(ωt)².
    const m = Math.ceil((decay * Math.LOG2E) / gain + heightOf(problem) * Math.sqrt(2 / j));
    return postWidderPlan({ j, m, gamma: decay / Math.LN10 });
  },
  classical(_, nodes) {
    const j = Math.max(1, Math.min(POST_WIDDER.j, nodes - 1));
    let m = 1;
    while (postWidderNodes({ j, m: m + 1, gamma: 0 }) <= nodes) m++;
    // The paper has γ = 8 for m = 6.
    return postWidderPlan({ j, m, gamma: (4 * m) / 3 });
  },
};
