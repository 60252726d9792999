/**
 * Talbot's contour (1979): s = σ + λ(θ·cot θ + iνθ) for −π < θ < π, summed by the trapezoidal rule (28).
 * talbot-strategy.ts chooses the parameters.
 */
import type { Arithmetic } from '../numbers/arithmetic';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';

/** A contour in the plane z = (s − σ₀)·t, where σ₀ is the initial shift. */
export interface TalbotContour {
  /** τ = λt. */
  readonly tau: number;
  /** σ′t = (σ − σ₀)·t. */
  readonly offset: number;
  readonly nu: number;
  /** The nodes are at θ = kπ/n for k below n. */
  readonly n: number;
}

function buildRule<T>(A: Arithmetic<T>, { tau, offset, nu, n }: TalbotContour): Rule<T> {
  const step = A.divNumber(A.pi(), n);
  const stretch = A.of(nu);
  const [nodes, weights]: T[][] = [[], []];
  for (let k = 0; k < n; k++) {
    const theta = A.mulNumber(step, k);
    const turn = A.exp(A.mulI(theta));
    const alpha = k === 0 ? A.one : A.div(A.mul(theta, A.re(turn)), A.im(turn));
    const beta = k === 0 ? A.zero : A.add(theta, A.div(A.mul(alpha, A.sub(alpha, A.one)), theta));
    const node = A.add(A.of(offset), A.mulNumber(A.add(alpha, A.mulI(A.mul(stretch, theta))), tau));
    const slope = A.mulNumber(A.add(stretch, A.mulI(beta)), tau);
    nodes.push(node);
    weights.push(A.divNumber(A.mul(A.exp(node), slope), k === 0 ? 4 * n : 2 * n));
  }
  return { nodes, weights };
}

/** The rule with n nodes. */
export function talbotRule<T>(A: Arithmetic<T>, contour: TalbotContour): Rule<T> {
  const { tau, offset, nu, n } = contour;
  return cachedRule(A, `talbot ${tau} ${offset} ${nu} ${n}`, () => buildRule(A, contour));
}
