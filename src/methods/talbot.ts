/**
 * Talbot's curve z = offset + μθ·cot(αθ) + iνθ, of which every published Talbot contour is a case. Its parameters come
 * from talbot-strategy.ts (Talbot 1979) or talbot-optimized.ts (Weideman 2006; Dingfelder and Weideman 2015).
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { widened } from '../numbers/special/accuracy';
import { type Path, type Rule, ruleOn } from './rule';

/** The curve with `nodes` nodes on its upper half, at θ = (k + first)·step. */
export interface TalbotGrid {
  readonly offset: number;
  readonly mu: number;
  readonly alpha: number;
  readonly nu: number;
  readonly step: number;
  /** 0 for the trapezoidal rule, and ½ for the midpoint rule. */
  readonly first: 0 | 0.5;
  readonly nodes: number;
}

/** Gives e^(ixθ) at each node in turn, for one product a node. */
function turns<T>(A: Arithmetic<T>, x: number, { step, first }: TalbotGrid): () => T {
  const half = A.exp(A.mulNumber(A.of(0, x), step / 2));
  const whole = A.square(half);
  let turn: T | undefined;
  return () => (turn = turn === undefined ? (first === 0 ? A.one : half) : A.mul(turn, whole));
}

export function talbotPath<T>(A: Arithmetic<T>, grid: TalbotGrid): Path<T> {
  const { offset, mu, alpha, nu, step, first } = grid;
  const scale = A.div(A.of(step / 2), A.pi());
  const [scaledMu, scaledNu] = [A.mulNumber(scale, mu), A.mulNumber(scale, nu)];
  const nextTurn = turns(A, alpha, grid);
  const [nodes, steps]: T[][] = [[], []];
  for (let k = 0; k < grid.nodes; k++) {
    const turn = nextTurn();
    if (k + first === 0) {
      nodes.push(A.add(A.of(offset), A.divNumber(A.of(mu), alpha)));
      steps.push(A.shift(scaledNu, -1));
      continue;
    }
    const theta = A.mulNumber(A.of(step), k + first);
    const cot = A.div(A.re(turn), A.im(turn));
    // −d(θ·cot αθ)/dθ.
    const fall = A.sub(A.mul(A.mulNumber(theta, alpha), A.add(A.one, A.square(cot))), cot);
    nodes.push(A.add(A.of(offset), A.mul(theta, A.add(A.mulNumber(cot, mu), A.of(0, nu)))));
    steps.push(A.add(scaledNu, A.mulI(A.mul(scaledMu, fall))));
  }
  return { nodes, steps };
}

/** Derived: the recurrences and the size of the exponents each cost a bit for every doubling of the nodes. */
const RECURRENCE_LOSS = 2;

/** The rule on a grid. Only the real part of each node takes an exponential. */
export function buildTalbotRule<T>(target: Arithmetic<T>, grid: TalbotGrid): Rule<T> {
  const A = widened(target, RECURRENCE_LOSS * Math.log2(2 * grid.nodes));
  const nextPhase = turns(A, grid.nu, grid);
  return ruleOn(A, talbotPath(A, grid), (z) => A.mul(A.exp(A.re(z)), nextPhase()));
}
