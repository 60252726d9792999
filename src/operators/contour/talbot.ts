/**
 * Talbot's contour as Weideman (2006) tuned it for one time and singularities on the real axis:
 * z = (N/t)(−σ + μ(θ cot θ + iνθ)) with step π/N. Its last quarter adds nothing visible and is left out.
 */
import { midpointRule, type Rule } from './rule';

const SIGMA = 0.48137507;
const MU = 0.6442951;
const NU = 0.56528993;
/** The error falls like e^(−RATE·N). */
const RATE = 1.89746098;
/** The share of the contour on which e^(zt) exceeds that error. */
const VISIBLE = 0.7409;

/** The rule with an error near e^(−decay) at time t, for singularities on the real axis up to `abscissa`. */
export function talbotRule(decay: number, t: number, abscissa: number): Rule {
  const count = Math.ceil((VISIBLE * decay) / RATE);
  const n = count / VISIBLE;
  const scale = (MU * n) / t;
  return midpointRule(
    'talbot',
    count,
    Math.PI / n,
    (theta) => ({ re: abscissa + scale * (theta / Math.tan(theta) - SIGMA / MU), im: scale * NU * theta }),
    (theta) => ({ re: scale * (1 / Math.tan(theta) - theta / Math.sin(theta) ** 2), im: scale * NU }),
  );
}
