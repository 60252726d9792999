/** u_t = u_xx on [0, π] from 0 with the right end at 1, less its steady state (Weideman 2006; Ngounda 2009). */
import { chebyshevLaplacian } from '../examples/lib/chebyshev.mjs';

/** The times of Ngounda's Table 4.1. */
export const TIMES = [0.02, 0.04, 0.08, 0.3, 0.7, 0.8, 0.9, 1];

export interface HeatProblem {
  readonly matrix: number[][];
  readonly initial: number[];
  /** The largest difference from the sine series of the solution. */
  error(values: ArrayLike<number>, t: number): number;
}

/** By Chebyshev collocation with this many unknowns. */
export function heatProblem(unknowns: number): HeatProblem {
  const { x, matrix }: { x: number[]; matrix: number[][] } = chebyshevLaplacian(unknowns + 1, Math.PI);
  const exact = (point: number, t: number): number => {
    let sum = 0;
    for (let k = Math.ceil(Math.sqrt(40 / t)); k > 0; k--)
      sum += ((-1) ** k * Math.sin(k * point) * Math.exp(-k * k * t)) / k;
    return (2 * sum) / Math.PI;
  };
  return {
    matrix,
    initial: x.map((point) => -point / Math.PI),
    error: (values, t) => Math.max(...x.map((point, j) => Math.abs(values[j] - exact(point, t)))),
  };
}
