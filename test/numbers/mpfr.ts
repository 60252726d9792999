/** MPFR as an oracle, with exact conversions to and from the binary kernel's numbers. */
import { init } from 'gmp-wasm';
import type { Binary } from '../../src/numbers/arithmetic';

const gmp = await init();

type Unary =
  | 'neg'
  | 'sqrt'
  | 'exp'
  | 'exp10'
  | 'ln'
  | 'sin'
  | 'cos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'floor'
  | 'frac'
  | 'erf'
  | 'erfc'
  | 'eint'
  | 'gamma'
  | 'digamma';

/** An MPFR number. gmp-wasm's own type for it is circular, and TypeScript reads it as empty. */
export interface Real
  extends
    Record<Unary, () => Real>,
    Record<'add' | 'sub' | 'mul' | 'div' | 'pow' | 'jn', (operand: Real | number) => Real>,
    Record<'isZero' | 'isNumber' | 'isInteger', () => boolean>,
    Record<'lessThan' | 'greaterThan', (operand: number) => boolean> {
  readonly mpfr_t: number;
  exponent(): number;
  toNumber(): number;
  toInteger(): { toString(): string };
}

export interface Mpfr {
  Float(value: number | string, options?: { radix: number }): Real;
  Integer(value: number): { readonly mpz_t: number; toString(): string };
  Pi(): Real;
  EulerConstant(): Real;
}

/** Runs `compute` with MPFR at this precision, and frees every number that it made. */
export function withMpfr<V>(bits: number, compute: (mpfr: Mpfr) => V): V {
  const context = gmp.getContext({ precisionBits: Math.ceil(bits) });
  try {
    return compute(context as unknown as Mpfr);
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
