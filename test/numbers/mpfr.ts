/** MPFR as an oracle, with exact conversions to and from the binary kernel's numbers. */
import { type CalculateType, type FloatType, init } from 'gmp-wasm';
import type { Binary } from '../../src/numbers/arithmetic';

const gmp = await init();

export type Real = FloatType;
export type Mpfr = CalculateType;

/** Runs `compute` with MPFR at this precision, and frees every number that it made. */
export function withMpfr<V>(bits: number, compute: (mpfr: Mpfr) => V): V {
  const context = gmp.getContext({ precisionBits: Math.ceil(bits) });
  try {
    return compute(context);
  } finally {
    context.destroy();
  }
}

/** mantissa·2^exp. */
export const toReal = (mpfr: Mpfr, mantissa: bigint, exp: number): Real =>
  mpfr.Float(`${mantissa.toString(16)}p${exp}`, { radix: 16 });

export function fromReal(mpfr: Mpfr, x: Real): Binary {
  if (!x.isNumber()) throw new Error('MPFR gave no finite number');
  if (x.isZero()) return { re: 0n, im: 0n, exp: 0 };
  const mantissa = mpfr.Integer(0);
  const exp = gmp.binding.mpfr_get_z_2exp(mantissa.mpz_t, x.mpfr_t);
  return { re: BigInt(mantissa.toString()), im: 0n, exp };
}
