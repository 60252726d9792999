/**
 * The forward transform by an exponential sum (Weideman and Fornberg 2023, section 2.3): f ≈ Σ α·e^(λt) from equally
 * spaced samples, and so F ≈ Σ α/(s − λ). The sum is found as de Prony found it. His method is unstable in doubles;
 * here it has bits to spare, and elimination stops at the rank that the samples' own errors allow.
 */
import { aberth, horner, startingPoints } from '../analysis/roots/aberth';
import type { Arithmetic } from '../numbers/arithmetic';
import { mul } from '../numbers/polynomial';
import type { Setting, Source } from './source';
import type { Approximant } from './weeks-pade';

/** Tuned: a pivot within this many bits of the samples' errors is noise. */
const NOISE_MARGIN = 6;
/** Tuned: the most rounds of Aberth's iteration. */
const MOST_SWEEPS = 300;
/**
 * Tuned: the roots get this many times the bits of f. A factor tⁿ in f is a cluster of roots, whose huge amplitudes
 * cancel only if the roots are far more exact than f.
 */
const ROOT_PRECISION = 3;

/** The monic polynomial of least degree whose coefficients annul every run of samples, from their Hankel matrix. */
function annihilator<T>(A: Arithmetic<T>, samples: readonly T[], degree: number, noise: number): T[] {
  const rows = Array.from({ length: samples.length - degree }, (_, i) => samples.slice(i, i + degree + 1));
  let rank = 0;
  for (; rank < degree; rank++) {
    const sizes = rows.map((row, i) => (i < rank ? -Infinity : A.log2Abs(row[rank])));
    const best = sizes.indexOf(Math.max(...sizes));
    // Each elimination can double the noise.
    if (sizes[best] <= noise + NOISE_MARGIN + rank) break;
    [rows[rank], rows[best]] = [rows[best], rows[rank]];
    for (const row of rows.slice(rank + 1)) {
      const factor = A.div(row[rank], rows[rank][rank]);
      for (let j = rank + 1; j <= degree; j++) row[j] = A.sub(row[j], A.mul(factor, rows[rank][j]));
    }
  }
  const p = Array<T>(rank + 1).fill(A.one);
  for (let i = rank - 1; i >= 0; i--) {
    const rest = p.reduce((sum, c, j) => (j > i ? A.add(sum, A.mul(rows[i][j], c)) : sum), A.zero);
    p[i] = A.neg(A.div(rest, rows[i][i]));
  }
  return p;
}

/** At most `terms` exponentials, from twice as many samples at the midpoints of equal steps over [0, window]. */
export function exponentialSum<T>(
  setting: Setting<T>,
  source: Source,
  terms: number,
  window: number,
): Approximant<T> & { terms: number } {
  const f = source.values(setting);
  const step = setting.A.of(window / (2 * terms));
  const samples = Array.from({ length: 2 * terms }, (_, k) => f(setting.A.mulNumber(step, k + 0.5), -Infinity));
  const A = setting.A.withBits(ROOT_PRECISION * setting.A.bits);
  const values = samples.map(({ value }) => value);
  const p = annihilator(setting.A, values, terms, Math.max(...samples.map(({ error }) => error)));
  // Σ values[k]·z^(−k−1) is q/p, whose residues are the amplitudes at the first sample.
  const q = mul(A, p.toReversed(), values, p.length - 1).reverse();
  const [above, below] = [horner(A, q), horner(A, p)];
  const roots =
    p.length > 1 && !A.isZero(p[0]) ? aberth(A, below, startingPoints(A, p.map(A.log2Abs)), MOST_SWEEPS) : [];
  const exponentials = roots.map((z) => ({
    rate: A.div(A.log(z), step),
    amplitude: A.div(above(z).value, A.mul(below(z).slope, A.sqrt(z))),
  }));
  return {
    terms: exponentials.length,
    evaluations: samples.length,
    at: (s) => exponentials.reduce((sum, { rate, amplitude }) => A.add(sum, A.div(amplitude, A.sub(s, rate))), A.zero),
  };
}
