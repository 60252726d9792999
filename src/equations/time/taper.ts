/**
 * A smooth step down from 1 to 0, whose Fourier transform falls off like a Gaussian. The taper of
 * methods/tapered-line.ts is shorter, but exists only as running sums over equal steps; panels need one at any point.
 */
import { double } from '../../numbers/double';
import { memoize } from '../../numbers/memoize';
import { erfc } from '../../numbers/special';

/** Derived: erfc(x)/2 is within rounding of 0 or 1 beyond this. */
const REACH = 5.9;

/** Derived: a taper of width w holds no frequency above this divided by w. */
export const TAPER_BANDWIDTH = 4 * REACH ** 2;

/** Every resolution in space asks for the same points again. */
const halfErfc = memoize(4096, (x: number): number => double.toComplex(erfc(double, double.of(x))).re / 2);

/** 1 up to `start`, and 0 from `end` on. */
export function taper(x: number, start: number, end: number): number {
  if (x <= start) return 1;
  return x >= end ? 0 : halfErfc((REACH * (2 * x - start - end)) / (end - start));
}

/** How fast the taper falls. */
export function taperSlope(x: number, start: number, end: number): number {
  if (x <= start || x >= end) return 0;
  const rate = (2 * REACH) / (end - start);
  return (rate * Math.exp(-((rate * (x - (start + end) / 2)) ** 2))) / Math.sqrt(Math.PI);
}
