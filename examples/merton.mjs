// A European call under Merton's jump diffusion, whose logarithmic jumps are normal (Wu 2010).
// The matrix is dense but Toeplitz, and drift and jumps put its spectrum far off the real axis.
import { expmv } from 'bromwich/operators';
import { jumpDiffusion } from './lib/jump-diffusion.mjs';

const [strike, expiry, mean, deviation] = [100, 1, -0.3, 0.4];
const model = {
  rate: 0.05,
  dividend: 0.02,
  sigma: 0.1,
  intensity: 2,
  density: (y) => Math.exp(-(((y - mean) / deviation) ** 2) / 2) / (deviation * Math.sqrt(2 * Math.PI)),
  meanJump: Math.exp(mean + deviation ** 2 / 2) - 1,
};
const payoff = (x) => strike * Math.max(Math.exp(x) - 1, 0);

/** The price at S = K, from a grid on −4 < x < 4 with this many steps on each side of the strike. */
function price(steps) {
  const { matrix, initial, source } = jumpDiffusion(model, payoff, 4 / steps, 1 - steps, steps - 1);
  return expmv(matrix, initial, expiry, { source, tolerance: 1e-10 }).value[steps - 1];
}

// The grid's error goes as the square of its step, so two grids cancel it.
console.log(`call ${((4 * price(1000) - price(500)) / 3).toFixed(6)}`);
