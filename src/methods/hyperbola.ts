/**
 * The hyperbola z = μ(1 + sin(iu − α)), summed by the midpoint rule (Weideman and Trefethen 2007; Ngounda 2009).
 * Moving u off the real axis by d turns α into α + d, so the rule's three errors are explicit: from the hyperbola
 * through a singularity, from the vertical line α = 0, and from stopping at u = Mh.
 */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';
import { cheapest } from '../numbers/search';

/** A contour in the plane z = (s − centre)·t₁, for times from t₁/Λ to t₁. */
export interface Hyperbola {
  readonly mu: number;
  readonly alpha: number;
  readonly h: number;
  readonly M: number;
}

/** The α of the hyperbola of width μ that passes through z; its foci are 0 and 2μ. */
function angleThrough({ re, im }: Complex, mu: number): number {
  return Math.asin(Math.min(1, (Math.hypot(re - 2 * mu, im) - Math.hypot(re, im)) / (2 * mu)));
}

/** The α and h that bring each error to e^(−decay), and the M that they take, not yet a whole number. */
function balanced(mu: number, singularities: readonly Complex[], decay: number, ratio: number): Hyperbola {
  const outer = decay + mu;
  let alpha = ((Math.PI / 2) * outer) / (outer + decay);
  for (const z of singularities) {
    // A singularity on the left has decayed, by the earliest time, and may come closer; it must still be inside.
    const inner = Math.max(decay + z.re / ratio, decay / 4);
    alpha = Math.min(alpha, (angleThrough(z, mu) * outer) / (outer + inner));
  }
  const h = (2 * Math.PI * alpha) / outer;
  return { mu, alpha, h, M: Math.acosh((1 + (decay * ratio) / mu) / Math.sin(alpha)) / h };
}

/**
 * The hyperbola with the fewest nodes for an error of e^(−decay), for times within a factor `ratio` (Λ) of each
 * other. Singularities have Re z ≤ 0. Without complex ones this is the papers' optimum: α = 1.1721 for one time.
 * The terms of the sum are at most e^`growth` times too large.
 */
export function designHyperbola(
  singularities: readonly Complex[],
  decay: number,
  ratio: number,
  growth = Infinity,
): Hyperbola {
  const at = (logMu: number): Hyperbola => balanced(Math.exp(logMu), singularities, decay, ratio);
  const cost = (logMu: number): number => {
    const contour = at(logMu);
    return contour.M * Math.max(1, hyperbolaVertex(contour) / growth) ** 4;
  };
  const height = Math.max(decay, ...singularities.map(({ im }) => Math.abs(im)));
  return at(cheapest(cost, Math.log(decay / 100), Math.log(10 * height)));
}

/** The papers' optimal hyperbola with M nodes, for singularities on the negative real axis. */
export function optimalHyperbola(M: number, ratio: number): Hyperbola {
  const unit = designHyperbola([], 1, ratio);
  return { mu: (unit.mu * M) / unit.M, alpha: unit.alpha, h: (unit.h * unit.M) / M, M };
}

/** Where the hyperbola crosses the real axis. */
export const hyperbolaVertex = ({ mu, alpha }: Hyperbola): number => mu * (1 - Math.sin(alpha));

function buildRule<T>(A: Arithmetic<T>, { mu, alpha, h, M }: Hyperbola): Rule<T> {
  const scale = A.div(A.mulNumber(A.of(mu), h), A.shift(A.pi(), 2));
  const [nodes, weights]: T[][] = [[], []];
  for (let k = 0; k < M; k++) {
    // With w = e^(u + iα), sin(iu − α) = i(w − 1/w)/2 and cos(iu − α) = (w + 1/w)/2.
    const w = A.exp(A.add(A.mulNumber(A.of(h), k + 0.5), A.of(0, alpha)));
    const inverse = A.inv(w);
    const node = A.mulNumber(A.add(A.one, A.shift(A.mulI(A.sub(w, inverse)), -1)), mu);
    nodes.push(node);
    weights.push(A.mul(A.mul(A.exp(node), scale), A.add(w, inverse)));
  }
  return { nodes, weights };
}

/** The rule with ⌈M⌉ nodes, at the time t₁. */
export function hyperbolaRule<T>(A: Arithmetic<T>, contour: Hyperbola): Rule<T> {
  const { mu, alpha, h, M } = contour;
  return cachedRule(A, `hyperbola ${mu} ${alpha} ${h} ${M}`, () => buildRule(A, contour));
}
