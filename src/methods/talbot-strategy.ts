/**
 * The strategy of Talbot (1979, section 5): from the singularities, the digits D wanted and the working digits c,
 * a contour and its number of nodes. Singularities are given as z = (s − σ₀)·t, with Re z ≤ 0. The constants are the
 * paper's fits to its experiments, and the equation numbers are its own.
 */
import type { Arithmetic, Complex } from '../numbers/arithmetic';
import { double } from '../numbers/double';
import type { Rule } from './rule';
import { cachedRule } from './rule-cache';
import { buildTalbotRule } from './talbot';

/** The contour s = σ + λ(θ·cot θ + iνθ), in the plane z = (s − σ₀)·t, where σ₀ is the initial shift. */
export interface TalbotContour {
  /** τ = λt. */
  readonly tau: number;
  /** σ′t = (σ − σ₀)·t. */
  readonly offset: number;
  readonly nu: number;
  /** The nodes are at θ = kπ/n for k below n. */
  readonly n: number;
}

/** The trapezoidal rule (28). */
export function talbotRule<T>(A: Arithmetic<T>, { tau, offset, nu, n }: TalbotContour): Rule<T> {
  return cachedRule(A, `talbot ${tau} ${offset} ${nu} ${n}`, () =>
    buildTalbotRule(A, { offset, mu: tau, alpha: 1, nu: tau * nu, step: Math.PI / n, first: 0, nodes: n }),
  );
}

export interface TalbotSingularity extends Complex {
  /** The order of a pole; 0 for any other singularity. */
  readonly multiplicity: number;
}

type Shape = Omit<TalbotContour, 'n'>;

/** Derived: the paper's value of ln 10. */
const LN10 = 2.3;
const angleOf = ({ re, im }: Complex): number => Math.atan2(Math.abs(im), re);
/** The τ of the plain contour through a point. */
const reachOf = (z: Complex): number => Math.abs(z.im) / angleOf(z);

/** (63): the complex singularity that needs the widest plain contour. */
function dominantOf(singularities: readonly TalbotSingularity[]): TalbotSingularity | undefined {
  const complex = singularities.filter(({ im }) => im !== 0);
  return complex.reduce((best, z) => (reachOf(z) > reachOf(best) ? z : best), complex[0]);
}

/** Case 2, (73) to (75): a contour stretched upwards to pass round the height v at the rightmost real part. */
function stretchedShape(v: number, rightmost: number, omega: number): Shape {
  const kappa = 1.6 + 12 / (v + 25);
  const phi = 1.05 + 1050 / Math.max(553, 800 - v);
  const mu = (omega - rightmost) / (kappa / phi - 1 / Math.tan(phi));
  return { tau: (kappa * mu) / phi, offset: rightmost - mu / Math.tan(phi), nu: v / mu };
}

/** Tuned: a singularity further left may be higher than the dominant one. The contour must pass this much higher. */
const CLEARANCE = 1.25;

function clears({ tau, offset, nu }: Shape, z: Complex): boolean {
  const theta = (CLEARANCE * Math.abs(z.im)) / (nu * tau);
  return theta === 0 || (theta < Math.PI && z.re < offset + (tau * theta) / Math.tan(theta));
}

/** (79): the digits to aim at, which a multiple pole raises. */
const digitsFor = (D: number, { multiplicity: m }: TalbotSingularity): number =>
  D + Math.min(2 * m - 2, 2) + Math.floor(m / 4);

/** Tuned: enough for Newton's method from the paper's starting point. */
const NEWTON_STEPS = 8;

/** (39) to (42) and (80): the nodes that a pole inside the plain contour asks for. */
function nodesForPole(pole: TalbotSingularity, tau: number, D: number): number {
  const [p, q] = [pole.re / tau, Math.abs(pole.im) / tau];
  const y = 2 * Math.PI - 13 / (5 - 2 * p - q - 0.45 * Math.exp(p));
  const u = Math.log((y - q) / (Math.hypot(p, q) * Math.sin(y - angleOf(pole))));
  if (!Number.isFinite(u)) return 0;
  const A = double;
  const s = A.of(p, q);
  let z = A.of(-u, y);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const w = A.sub(A.mul(s, A.sub(A.one, A.exp(A.neg(z)))), z);
    z = A.add(z, A.div(w, A.sub(A.add(A.add(w, z), A.one), s)));
  }
  return z.re < 0 ? (LN10 * digitsFor(D, pole) + pole.re) / -z.re : 0;
}

/** (57) and (85) to (87): the nodes that the growth of e^z asks for. */
function nodesForGrowth({ tau, nu }: Shape, omega: number, D: number): number {
  const e = (LN10 * D + omega) / tau;
  const rho =
    e <= 4.4
      ? (24.8 - 2.5 * e) / (16 + 4.3 * e)
      : e <= 10
        ? (129 / e - 4) / (50 + 3 * e)
        : (256 / e + 0.4) / (44 + 19 * e);
  return tau * ((nu - 1) / 2 + 1 / rho);
}

/** (88) to (90): the nodes that the singularities inside the contour ask for. η need never exceed 2. */
function nodesForInterior({ tau, offset, nu }: Shape, omega: number, v: number, D: number): number {
  const [gamma, y] = [offset / tau, v / 1000];
  const eta = Math.min(2, (1.09 - 0.92 * y + 0.8 * y * y) * Math.min(1.78, 1.236 + 0.0064 * 1.78 ** D));
  return (eta * nu * (LN10 * D + omega)) / (3 + 4 * gamma + Math.exp(-gamma));
}

/** The contour for an absolute error of 10^(−D) in e^(−σ₀t)·f(t), with terms that have c digits. */
export function talbotStrategy(singularities: readonly TalbotSingularity[], D: number, c: number): TalbotContour {
  const dominant = dominantOf(singularities);
  const v = Math.abs(dominant?.im ?? 0);
  const omega = Math.min(0.4 * (c + 1) + v / 2, (2 * (c + 1)) / 3);
  const plain = !dominant || 1.8 * reachOf(dominant) <= omega;
  const rightmost = Math.max(...singularities.map(({ re }) => re));
  let shape = plain ? { tau: omega, offset: 0, nu: 1 } : stretchedShape(v, rightmost, omega);
  if (!singularities.every((z) => clears(shape, z))) {
    shape = stretchedShape(Math.max(...singularities.map(({ im }) => Math.abs(im))), rightmost, omega);
  }
  const interiorDigits = dominant ? digitsFor(D, dominant) : Math.max(0, ...singularities.map((z) => digitsFor(D, z)));
  const needs = [
    plain && dominant?.multiplicity ? nodesForPole(dominant, omega, D) : 0,
    nodesForGrowth(shape, omega, D),
    nodesForInterior(shape, omega, v, interiorDigits),
  ];
  return { ...shape, n: Math.floor(Math.max(...needs)) + 1 };
}
