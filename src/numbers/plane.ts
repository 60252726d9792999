/** Geometry of the complex plane in plain doubles. */
import type { Complex } from './arithmetic';

export const TURN = 2 * Math.PI;

export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});
export const scaled = (a: Complex, k: number): Complex => ({ re: a.re * k, im: a.im * k });
export const polar = (radius: number, angle: number): Complex => ({
  re: radius * Math.cos(angle),
  im: radius * Math.sin(angle),
});

/** Derived: a sum of squares between these has neither overflowed nor lost bits. Any other is rescaled by the third. */
const [LEAST_SQUARE, MOST_SQUARE, RESCALING] = [1e-290, 1e290, 2 ** 600];

/** Math.hypot is several times slower. */
export function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  if (square > LEAST_SQUARE && square < MOST_SQUARE) return Math.sqrt(square);
  const scale = square > 1 ? 1 / RESCALING : RESCALING;
  return Math.sqrt((x * scale) ** 2 + (y * scale) ** 2) / scale;
}

export const modulus = (a: Complex): number => hypot(a.re, a.im);
export const distance = (a: Complex, b: Complex): number => hypot(a.re - b.re, a.im - b.im);

export function reciprocal(a: Complex): Complex {
  const size = modulus(a);
  return { re: a.re / size / size, im: -a.im / size / size };
}

/** The distance to the nearest of `others`; infinite where there is none. */
export function nearest(point: Complex, others: readonly Complex[]): number {
  let least = Infinity;
  for (const other of others) least = Math.min(least, distance(point, other));
  return least;
}

/** The angle equal to `angle` but for whole turns that is nearest to `hint`. */
export const unwrap = (angle: number, hint: number): number => angle + TURN * Math.round((hint - angle) / TURN);
