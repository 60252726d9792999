/** Integrals over the whole real axis for a function that is known by its values there alone. */
import type { Arithmetic } from '../numbers/arithmetic';
import { logAdd } from '../numbers/log-scale';
import { type Integral, type Integrand, integrate } from './quadrature';
import { NotFinite } from './source';

/** Tuned: the integrand is sampled at times that grow by this factor, and this many in a row must be negligible. */
const [RATIO, QUIET] = [2 ** 0.125, 12];
/** Tuned: it is given up on this many times further out than its natural unit. */
const FURTHEST = 2 ** 16;

/** The time past which an integrand no longer counts, if it falls at all. It is followed to `least` in any case. */
function endOf<T>(
  A: Arithmetic<T>,
  integrand: Integrand<T>,
  unit: number,
  least: number,
  accuracy: number,
): number | undefined {
  let [peak, quiet, t] = [-Infinity, 0, unit / 64];
  try {
    for (; quiet < QUIET || t < least; t *= RATIO) {
      if (t > FURTHEST * unit) return undefined;
      const share = A.log2Abs(integrand(A.of(t), peak - accuracy - 12 - Math.log2(t)).value) + Math.log2(t);
      peak = Math.max(peak, share);
      quiet = share < peak - accuracy - 8 ? quiet + 1 : 0;
    }
  } catch (error) {
    if (!(error instanceof NotFinite) || peak === -Infinity) throw error;
  }
  return quiet > 0 ? t / RATIO ** Math.min(Math.max(1, quiet - 1), 4 * QUIET) : undefined;
}

/** ∫ from 0 to infinity of an integrand with the factor e^(−rate·t), or undefined if it does not converge. */
export function overRealAxis<T>(
  A: Arithmetic<T>,
  integrand: Integrand<T>,
  rate: number,
  accuracy: number,
): Integral<T> | undefined {
  const unit = rate > 0 ? 1 / rate : 1;
  const end = endOf(A, integrand, unit, rate > 0 ? accuracy * unit : 0, accuracy);
  if (end === undefined) return undefined;
  const integral = integrate(A, integrand, Math.min(1, unit, end / 8), end, accuracy);
  return { ...integral, error: logAdd(integral.error, integral.mass - accuracy - 4) };
}
