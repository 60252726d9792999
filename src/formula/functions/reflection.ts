/**
 * Euler's reflection formula, Γ(z)·Γ(1 − z) = π/sin(πz), applied to a product. With z = is the two gammas have their
 * poles all along the imaginary axis, where no search can list them; as a hyperbolic sine they cancel or become delays.
 */
import * as Q from '../../numbers/rational';
import { I, coefficientOf, div, factorsOf, inv, mul, number, power, product, sub, sum, termsOf } from '../algebra';
import { type Expression, type Factor, argumentOf, constant } from '../expression';
import { multiplyOut } from '../multiply-out';
import { PI } from './elementary';
import { RECIPROCAL_GAMMA } from './gamma';
import { cos, sin } from './trigonometric';

/** Tuned: arguments may add up to an integer this far from 0. Each step from 1 costs a linear factor. */
const LARGEST_SUM = 64;

const expanded = (z: Expression): readonly Expression[] => multiplyOut(z, ({ variables }) => variables !== 0);

/** The z of a factor that is a whole power of Γ(z). */
function gammaArgument({ base, exponent }: Factor): Expression | undefined {
  const isGamma = base.kind === 'call' && base.variables !== 0 && base.entry === RECIPROCAL_GAMMA;
  return isGamma && exponent.d === 1n ? argumentOf(base) : undefined;
}

function integerSum(z: Expression, w: Expression): number | undefined {
  const total = sum([...expanded(z), ...expanded(w)]);
  const n = total.kind === 'constant' && total.value.d === 1n ? Number(total.value.n) : Infinity;
  return Math.abs(n) <= LARGEST_SUM ? n : undefined;
}

function rationalPart(z: Expression): Q.Rational {
  return termsOf(z).find((term) => term.kind === 'constant')?.value ?? Q.ZERO;
}

/** sin(πz), with whole quarter periods taken out, so that it cancels against a sinh or cosh as that is written. */
function sinPi(z: Expression): Expression {
  const offset = rationalPart(z);
  if (offset.d > 2n) return sin(mul(PI, z));
  const rest = mul(PI, sub(z, constant(offset)));
  return mul(number(Q.floor(offset) % 2n === 0n ? 1 : -1), offset.d === 1n ? sin(rest) : cos(rest));
}

/** 1/(Γ(z)·Γ(n − z)). */
function reflectedPair(z: Expression, n: number): Expression {
  const steps = Array.from({ length: Math.abs(n - 1) }, (_, k) => sub(number(Math.min(n, 1) + k), z));
  return mul(div(sinPi(z), PI), n > 1 ? inv(product(steps)) : product(steps));
}

/** Whether sin(πz) is a multiple of sinh(x) for an x without a minus sign. */
const givesPlainSinh = (z: Expression): boolean =>
  coefficientOf(termsOf(mul(I, sub(z, constant(rationalPart(z)))))[0]).n > 0n;

/** x with a sine for each pair of gammas whose arguments add up to an integer. */
export function withGammasReflected(x: Expression): Expression {
  const gammas = factorsOf(x).flatMap((factor) => {
    const z = gammaArgument(factor);
    return z ? [{ ...factor, z }] : [];
  });
  for (const [k, a] of gammas.entries()) {
    for (const b of gammas.slice(k + 1)) {
      const n = Q.sign(a.exponent) === Q.sign(b.exponent) ? integerSum(a.z, b.z) : undefined;
      if (n === undefined) continue;
      const shared = a.exponent.n ** 2n < b.exponent.n ** 2n ? a.exponent : b.exponent;
      const ratio = div(reflectedPair(givesPlainSinh(a.z) ? a.z : b.z, n), mul(a.base, b.base));
      return withGammasReflected(mul(x, power(ratio, shared)));
    }
  }
  return x;
}
