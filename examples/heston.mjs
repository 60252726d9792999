// European puts under Heston's stochastic variance v (Ngounda, Patidar and Pindza 2014):
//   V_t = vS²·V_SS/2 + ρσvS·V_Sv + σ²v·V_vv/2 + rS·V_S + κ(θ − v)·V_v − rV.
// The payoff's kink needs care. It lies on a grid point, where the value dS/12 in place of 0 gives the sampled payoff
// the right area. The error is then a clean multiple of the steps' squares, which two grids cancel.
import { expmv } from 'bromwich/operators';

const [strike, rate, expiry] = [10, 0.1, 0.25];
const [kappa, theta, sigma, rho] = [5, 0.16, 0.9, 0.1];

// Difference formulas as lists of [offset, weight].
const same = [[0, 1]];
const slope = [
  [-1, -0.5],
  [1, 0.5],
];
const curve = [
  [-1, 1],
  [0, -2],
  [1, 1],
];
const forward = [
  [0, -1],
  [1, 1],
];
const backward = [
  [-2, 0.5],
  [-1, -2],
  [0, 1.5],
];

/** The price as a function of S and v, from a grid that is even in S < 20 and in w = √v ≤ 1. */
function solve(dS, dw) {
  const [columns, rows] = [20 / dS, 1 / dw + 1];
  const entries = [];
  const payoff = [];
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      const v = (j * dw) ** 2;
      // Past the last column the put is worthless.
      const add = (factor, inS, inW) =>
        inS.forEach(([p, a]) =>
          inW.forEach(([q, b]) => {
            if (i + p >= 0 && i + p < columns) entries.push([i * rows + j, (i + p) * rows + j + q, factor * a * b]);
          }),
        );
      // At both ends in v the drift points inward, so a one-sided slope replaces a boundary condition.
      const inner = j > 0 && j < rows - 1;
      const slopeInW = inner ? slope : j === 0 ? forward : backward;
      const dv = (2 * j || 1) * dw * dw;
      add((v * i * i) / 2, curve, same);
      add(rate * i, slope, same);
      add(-rate, same, same);
      add((rho * sigma * v * i) / dv, slope, slopeInW);
      add((kappa * (theta - v)) / dv, same, slopeInW);
      if (inner) {
        // v·V_vv = V_ww/4 − V_v/2.
        add(sigma ** 2 / (8 * dw * dw), same, curve);
        add(-(sigma ** 2) / (4 * dv), same, slope);
      }
      payoff.push(i * dS === strike ? dS / 12 : Math.max(strike - i * dS, 0));
    }
  }
  const { value } = expmv({ size: payoff.length, entries }, payoff, expiry, { tolerance: 1e-8 });
  return (spot, v) => value[(spot / dS) * rows + Math.sqrt(v) / dw];
}

const [coarse, fine] = [solve(1 / 2, 1 / 16), solve(1 / 4, 1 / 32)];
console.log('S   v = 0.0625  v = 0.25');
for (const spot of [8, 9, 10, 11, 12]) {
  const prices = [0.0625, 0.25].map((v) => (4 * fine(spot, v) - coarse(spot, v)) / 3);
  console.log(`${String(spot).padEnd(3)} ${prices.map((price) => price.toFixed(6)).join('    ')}`);
}
