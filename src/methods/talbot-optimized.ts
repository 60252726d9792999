/**
 * The truncated Talbot contour of Dingfelder and Weideman (2015): z = N·ζ(θ) for −π ≤ θ ≤ π, with
 * ζ(θ) = −σ + μθ·cot(αθ) + iνθ, summed by the midpoint rule. With singularities on the negative real
 * axis the error is of order e^(−cN), and c is at best 1.358. Equation numbers are theirs.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import { double } from '../numbers/double';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';
import { lastWhere } from '../numbers/search';

/** The two numbers that fix a contour: the cotangent's α, and the rate c that the contour aims at. */
export interface TalbotShape {
  readonly alpha: number;
  readonly c: number;
}

/** σ, μ and ν by (12), at the precision in use. They give ζ a double zero at ic, and Re ζ(π) = −c. */
export function talbotConstants<T>(A: Arithmetic<T>, { alpha, c }: TalbotShape): { sigma: T; mu: T; nu: T } {
  const twiceAlphaC = A.mulNumber(A.of(alpha), 2 * c);
  const growth = A.exp(twiceAlphaC);
  const decay = A.inv(growth);
  const sigma = A.mulNumber(twiceAlphaC, c);
  const mu = A.sub(A.shift(A.add(growth, decay), -1), A.one);
  const nu = A.sub(A.shift(A.sub(growth, decay), -1), twiceAlphaC);
  const cotangent = cotangentOf(A, A.exp(A.mulI(A.mulNumber(A.pi(), alpha))));
  const B = A.div(A.of(c), A.sub(sigma, A.mul(A.mul(mu, A.pi()), cotangent)));
  return { sigma: A.mul(sigma, B), mu: A.mul(mu, B), nu: A.mul(nu, B) };
}

/** cot x from e^(ix), for real x. */
function cotangentOf<T>(A: Arithmetic<T>, turn: T): T {
  return A.div(A.re(turn), A.im(turn));
}

/**
 * The α that gives the largest c: the solution of the saddle-point equations (13), which the paper prints as 0.6407
 * and 1.3580. Solving them takes longer than a whole inversion, so `npm run papers` and a test do that instead.
 */
export const FASTEST_SHAPE: TalbotShape = { alpha: 0.6406598345, c: 1.357971404702452 };

/** ζ(0): the terms of the sum are e^(N·ζ(0)) times larger than its value. */
export function talbotVertex(shape: TalbotShape): number {
  const { sigma, mu } = talbotConstants(double, shape);
  return mu.re / shape.alpha - sigma.re;
}

/**
 * Roundoff control (18) for an arithmetic of fixed precision. Past the N at which rounding takes over, c is
 * lowered until truncation and rounding are equal. The contour narrows, so this is for real singularities only.
 */
export function controlledTalbotShape(nodes: number, bits: number): TalbotShape {
  const { alpha } = FASTEST_SHAPE;
  const fits = (c: number): boolean => c + talbotVertex({ alpha, c }) <= (bits * Math.LN2) / nodes;
  return fits(FASTEST_SHAPE.c) ? FASTEST_SHAPE : { alpha, c: lastWhere(fits, 0, FASTEST_SHAPE.c) };
}

/** Bits that the recurrences below and the size of the exponents cost, for each doubling of N. */
const GUARD_PER_DOUBLING = 2;

function buildRule<T>(target: Arithmetic<T>, N: number, shape: TalbotShape): Rule<T> {
  const A = target.withBits(target.bits + 16 * Math.ceil((GUARD_PER_DOUBLING * Math.log2(N)) / 16));
  const { sigma, mu, nu } = talbotConstants(A, shape);
  const halfStep = A.divNumber(A.pi(), N);
  const halfRise = A.mulI(A.mul(nu, A.pi()));
  // e^(iαθ) and e^(iNνθ) advance by one product a node, which leaves one real exponential for each.
  let turn = A.exp(A.mulI(A.mulNumber(halfStep, shape.alpha)));
  let phase = A.exp(halfRise);
  const [turnStep, phaseStep] = [A.square(turn), A.square(phase)];
  const [nodes, weights]: T[][] = [[], []];
  for (let odd = 1; odd < N; odd += 2) {
    const theta = A.mulNumber(halfStep, odd);
    const cot = cotangentOf(A, turn);
    const x = A.mulNumber(A.sub(A.mul(A.mul(mu, theta), cot), sigma), N);
    const fall = A.mul(mu, A.sub(A.mul(A.mulNumber(theta, shape.alpha), A.add(A.one, A.square(cot))), cot));
    nodes.push(target.add(x, A.mulNumber(halfRise, odd)));
    weights.push(target.mul(A.mul(A.exp(x), phase), A.add(nu, A.mulI(fall))));
    turn = A.mul(turn, turnStep);
    phase = A.mul(phase, phaseStep);
  }
  return { nodes, weights };
}

/** The midpoint rule (4) with an even number N of `nodes`, of which the N/2 above the axis are listed. */
export function optimizedTalbotRule<T>(A: Arithmetic<T>, nodes: number, shape: TalbotShape = FASTEST_SHAPE): Rule<T> {
  return cachedRule(A, `talbot-optimized ${nodes} ${shape.c}`, () => buildRule(A, nodes, shape));
}
