// An up-and-out put under Kou's jump diffusion, whose logarithmic jumps are exponential on each side (Wu 2010).
import { expmv } from 'bromwich/operators';
import { jumpDiffusion } from './lib/jump-diffusion.mjs';

const [strike, barrier, expiry] = [100, 120, 1];
const [upShare, upRate, downRate] = [0.3, 40, 12];
const up = (y) => upShare * upRate * Math.exp(-upRate * y);
const down = (y) => (1 - upShare) * downRate * Math.exp(downRate * y);
const model = {
  rate: 0.05,
  dividend: 0.02,
  sigma: 0.1,
  intensity: 3,
  // At the density's jump the trapezoidal rule wants the mean of its two limits.
  density: (y) => (y > 0 ? up(y) : y < 0 ? down(y) : (up(0) + down(0)) / 2),
  meanJump: (upShare * upRate) / (upRate - 1) + ((1 - upShare) * downRate) / (downRate + 1) - 1,
};
const payoff = (x) => strike * Math.max(1 - Math.exp(x), 0);

/** The price at S = K, from a grid with this many steps between strike and barrier, and ten times as many below. */
function price(steps) {
  const h = Math.log(barrier / strike) / steps;
  const { matrix, initial, source } = jumpDiffusion(model, payoff, h, -10 * steps, steps - 1);
  return expmv(matrix, initial, expiry, { source, tolerance: 1e-10 }).value[10 * steps];
}

// The grid's error goes as the square of its step, so two grids cancel it.
console.log(`put ${((4 * price(180) - price(90)) / 3).toFixed(6)}`);
