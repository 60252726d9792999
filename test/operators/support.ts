import { expect } from 'vitest';

export const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

const length = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));

/** The promise: `error` covers the truth, and is within the tolerance of the larger of the result and `start`. */
export function expectRight(result, exact, start = [1], tolerance = 1e-10) {
  const found = [...result.value, ...(result.imag ?? [])];
  expect(found.length).toBe(exact.length);
  expect(length(found.map((value, i) => value - exact[i]))).toBeLessThanOrEqual(result.error);
  expect(result.error).toBeLessThanOrEqual(tolerance * Math.max(length(exact), length(start)));
}

export const refusal = (code, words = /./) =>
  expect.objectContaining({ name: 'InversionError', code, message: expect.stringMatching(words) });

/** exp(tA)v by Taylor series over short steps. `entry(i, j)` is zero beyond `reach`, and `size` bounds ‖A‖. */
export function stepped(entry, reach, size, v, t) {
  const steps = Math.ceil((size * t) / 2);
  const n = v.length;
  const rows = list(n, (i) => Float64Array.from(list(n, (j) => entry(i, j))));
  let u = Float64Array.from(v);
  for (let step = 0; step < steps; step++) {
    let term = u;
    for (let k = 1; k < 25; k++) {
      const last = term;
      term = last.map((_, i) => {
        let sum = 0;
        for (let j = Math.max(0, i - reach); j <= Math.min(n - 1, i + reach); j++) sum += rows[i][j] * last[j];
        return (sum * t) / (steps * k);
      });
      u = u.map((value, i) => value + term[i]);
    }
  }
  return [...u];
}

/** Second differences with n unknowns, and their kth eigenvector and eigenvalue. */
export function rod(n, k = 1) {
  return {
    matrix: { size: n, diagonals: { '-1': n * n, 0: -2 * n * n, 1: n * n } },
    mode: list(n, (i) => Math.sin((k * Math.PI * (i + 1)) / (n + 1))),
    lambda: -((2 * n * Math.sin((k * Math.PI) / (2 * n + 2))) ** 2),
  };
}

export const scale = (factor, values) => values.map((value) => factor * value);

/** 1/(z − p). */
export function pole(z, re, im = 0) {
  const size = (z.re - re) ** 2 + (z.im - im) ** 2;
  return { re: (z.re - re) / size, im: (im - z.im) / size };
}
