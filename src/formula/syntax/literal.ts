import { ratio, type Rational } from '../../numbers/rational';

/** Up to this many decimal places Euclid's algorithm is the quickest way to lowest terms; its cost is quadratic. */
const FEW_PLACES = 64;

/** digits·10^exponent, exactly. */
export function decimalLiteral(digits: string, exponent: number): Rational {
  const n = BigInt(digits);
  if (exponent === 0 || n === 0n) return { n, d: 1n };
  const scale = 10n ** BigInt(Math.abs(exponent));
  if (exponent > 0) return { n: n * scale, d: 1n };
  if (-exponent <= FEW_PLACES) return ratio(n, scale);
  const common = powerDividing(n, 2n, -exponent) * powerDividing(n, 5n, -exponent);
  return { n: n / common, d: scale / common };
}

/** The highest power of a prime, up to the given one, that divides n. Its exponent is found bit by bit. */
function powerDividing(n: bigint, prime: bigint, highest: number): bigint {
  if (n % prime !== 0n) return 1n;
  let exponent = 0;
  for (let step = 2 ** Math.floor(Math.log2(highest)); step >= 1; step /= 2) {
    if (exponent + step <= highest && n % prime ** BigInt(exponent + step) === 0n) exponent += step;
  }
  return prime ** BigInt(exponent);
}
