/** Solves the saddle-point equations (13) of Dingfelder and Weideman (2015) for the best truncated Talbot contour. */
import { talbotConstants, type TalbotShape } from '../../src/methods/talbot-optimized';
import { double as A, type WideDouble } from '../../src/numbers/double';

const NEWTON_STEPS = 8;

/** The saddle point of ζ(θ) − iθ below the axis, and by how much the error there exceeds e^(−cN), per node. */
export function saddle(shape: TalbotShape): { at: WideDouble; excess: number } {
  const { sigma, mu, nu } = talbotConstants(shape);
  const rise = A.of(0, nu - 1);
  let at = A.of(3.4, -2.3);
  let cot = A.zero;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const angle = A.mulNumber(at, shape.alpha);
    const turn = A.exp(A.shift(A.mulI(angle), 1));
    cot = A.mulI(A.div(A.add(turn, A.one), A.sub(turn, A.one)));
    const cosecSquared = A.add(A.one, A.square(cot));
    const slope = A.add(A.mulNumber(A.sub(cot, A.mul(angle, cosecSquared)), mu), rise);
    const bend = A.mul(A.mulNumber(cosecSquared, 2 * mu * shape.alpha), A.sub(A.mul(angle, cot), A.one));
    at = A.sub(at, A.div(slope, bend));
  }
  return { at, excess: A.mul(at, A.add(A.mulNumber(cot, mu), rise)).re - sigma + shape.c };
}

function secantRoot(f: (x: number) => number, start: number): number {
  let [x0, x1] = [start, start * 1.001];
  for (let f0 = f(x0); Math.abs(x1 - x0) > 1e-10;) {
    const f1 = f(x1);
    [x0, x1, f0] = [x1, x1 - (f1 * (x1 - x0)) / (f1 - f0), f1];
  }
  return x1;
}

/** The α with the largest c, and that c. */
export function solveFastestShape(): TalbotShape {
  const excess = (alpha: number, c: number): number => saddle({ alpha, c }).excess;
  const rateAt = (alpha: number): number => secantRoot((c) => excess(alpha, c), 1.36);
  const bestAlpha = (c: number): number => secantRoot((a) => excess(a + 1e-4, c) - excess(a - 1e-4, c), 0.64);
  // c is flat at its maximum, so each round doubles the digits of α.
  const alpha = bestAlpha(rateAt(bestAlpha(rateAt(0.64))));
  return { alpha, c: rateAt(alpha) };
}
