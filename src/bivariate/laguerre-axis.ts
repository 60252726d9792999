/**
 * One variable of the Laguerre series of Abate, Choudhury and Whitt (1996). Reducing both variables is the
 * two-dimensional FFT of their (24), on the generating function (35). Finishing both sums (37) and (38), with Wynn's ε
 * where the coefficients have not died out. The scaling (32) puts the circle |z| = 1 on the line Re s = σ, right of
 * every singularity, so no smaller radius is needed against aliasing.
 */
import { laguerreFunctions } from '../methods/laguerre';
import { wynnEpsilon } from '../methods/wynn';
import type { Arithmetic } from '../numbers/arithmetic';
import { fft, powerOfTwoFrom, unitRoots } from '../numbers/fft';
import * as Q from '../numbers/rational';
import { realMatrix } from '../numbers/real-matrix';
import { type Axis, type AxisPlan, type Effort, type Span, latestOf } from '../selection/on-line/axis';

/** The third order of ε, as in the paper. */
const ACCELERATED_SUMS = 7;

export function laguerreAxis({ times, abscissa, frequency }: Span, { accuracy, stretch, check }: Effort, accelerates: boolean): AxisPlan {
  const latest = latestOf(times);
  // A larger σ makes the coefficients fall faster and multiplies their errors by e^(σt). This share of the digits
  // suits an original that is entire; b sends the singularities near 0 and those at its frequency about equally far.
  const damping = (accuracy * Math.LN2 * (check ? 0.2 : 0.18)) / latest;
  const [sigma, b] = [abscissa + damping, (check ? 3.2 : 3) * Math.hypot(damping, frequency / 1.5)];
  const count = powerOfTwoFrom(accuracy / 2 + 2 * Math.max(0, frequency - damping) * latest) * stretch;

  function build<T>(A: Arithmetic<T>): Axis<T> {
    const roots = unitRoots(A, 2 * count, count);
    const factors = Array.from({ length: count / 2 }, (_, k) => A.div(A.of(b), A.sub(A.one, roots[count - 1 - 2 * k])));
    const functions = times.map(({ n, d }) => {
      const t = A.fromRatio(n, d);
      const growth = A.exp(A.mulNumber(t, sigma));
      return laguerreFunctions(A, A.mulNumber(t, b), count).map((l) => A.mul(l, growth));
    });
    const multiply = realMatrix(A, functions);
    const shifts = roots.map((root) => A.divNumber(A.conj(root), count));
    return {
      nodes: factors.map((factor) => A.add(A.of(sigma), A.sub(factor, A.of(b / 2)))),
      scales: factors.map(A.log2Abs),
      gains: times.map((t) => sigma * Q.toNumber(t) * Math.LOG2E),
      reduce(upper, lower) {
        const circle = [...upper.map((x, k) => A.mul(x, factors[k])).reverse(), ...lower.map((x, k) => A.mul(x, A.conj(factors[k])))];
        return fft(A, circle, -1).map((sum, n) => A.mul(sum, shifts[n]));
      },
      finish(coefficients) {
        const sizes = coefficients.map(A.log2Abs);
        const floor = Math.max(...sizes) - accuracy - damping * latest * Math.LOG2E;
        const kept = sizes.findLastIndex((size) => size > floor) + 1;
        if (!accelerates || kept < count) return multiply(coefficients.slice(0, kept));
        // The upper half of the coefficients is the worse for aliasing, so the sums are taken from the middle.
        return multiply(coefficients.slice(0, count / 2)).map((head, j) => {
          const [l, sums] = [functions[j], [head]];
          for (let n = count / 2; sums.length < ACCELERATED_SUMS; n++) sums.push(A.add(sums[sums.length - 1], A.mul(coefficients[n], l[n])));
          return wynnEpsilon(A, sums);
        });
      },
    };
  }
  return { count: count / 2, real: sigma, magnification: damping * latest * Math.LOG2E, cost: 4 * Math.log2(count), parameters: { sigma, b, terms: count }, build };
}
