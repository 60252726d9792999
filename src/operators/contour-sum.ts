/** One contour's sums for several times, with the sizes from which their errors are estimated. */
import { InversionError } from '../errors';
import type { Contour } from './contour/design';
import { addRealPart, coefficient } from './contour/rule';
import { type Complex, EPSILON, modulus, norm, power, realNorm, times } from './linear/vector';
import type { Task } from './task';

/** The original at time t of U(z)/(zt)^integrals. */
export interface OutputPoint {
  readonly t: number;
  readonly integrals: number;
}

export interface ContourSum {
  readonly value: Float64Array;
  /** The error from inexact solves. */
  readonly solveError: number;
  /** The error from rounding the terms. */
  readonly roundoff: number;
  /** The sum of the terms' norms. */
  readonly mass: number;
  /** The norm of the last term, which is larger than those left out. */
  readonly tail: number;
}

export interface ContourSums {
  readonly sums: ContourSum[];
  /** ‖U(z)‖ at each node. */
  readonly norms: number[];
}

/** Tuned: solutions held at one time: enough to keep many workers busy. */
const BATCH = 64;
/** Tuned: numbers in the results of one call: 800 MB. */
const MAX_RESULTS = 1e8;

export function checkResultSize(size: number, count: number): void {
  if (size * count > MAX_RESULTS) {
    throw new InversionError('limit', `The results would hold more than ${MAX_RESULTS} numbers. Ask for fewer times.`);
  }
}

export function unsolved(z: Complex): InversionError {
  const place = `${z.re.toPrecision(4)} + ${z.im.toPrecision(4)}i`;
  return new InversionError(
    'accuracy',
    `The solve at z = ${place} gave no finite solution. Try rescaling the problem.`,
  );
}

export function* sumContour(contour: Contour, outputs: readonly OutputPoint[], accuracy: number): Task<ContourSums> {
  const sums = outputs.map(() => ({ value: new Float64Array(0), solveError: 0, roundoff: 0, mass: 0, tail: 0 }));
  const norms: number[] = [];
  for (let start = 0; start < contour.nodes.length; start += BATCH) {
    const nodes = contour.nodes.slice(start, start + BATCH);
    const solutions = yield { nodes, accuracy, following: contour.nodes.length - start - nodes.length };
    checkResultSize(solutions[0].x.re.length, outputs.length);
    solutions.forEach(({ x, error }, k) => {
      const z = nodes[k];
      const size = norm(x);
      if (!Number.isFinite(size + error)) throw unsolved(z);
      norms.push(size);
      outputs.forEach(({ t, integrals }, i) => {
        const sum = sums[i];
        const factor = times(coefficient(contour, start + k, t), power({ re: z.re * t, im: z.im * t }, -integrals));
        if (sum.value.length === 0) sum.value = new Float64Array(x.re.length);
        addRealPart(sum.value, factor, x);
        sum.tail = modulus(factor) * size;
        sum.mass += sum.tail;
        sum.solveError += modulus(factor) * error;
        // Rounding z moves the exponent zt. The terms' errors are independent, so they add in squares.
        sum.roundoff = Math.hypot(sum.roundoff, 2 * EPSILON * (2 + Math.abs(integrals) + modulus(z) * t) * sum.tail);
      });
    });
  }
  // Each addition rounds the running sum too, which shows on a long contour.
  for (const sum of sums) sum.roundoff += EPSILON * Math.sqrt(norms.length) * realNorm(sum.value);
  return { sums, norms };
}
