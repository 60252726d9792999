// A European put under Black and Scholes: V_t = σ²S²·V_SS/2 + rS·V_S − rV, where t is the time to expiry.
import { expmv } from 'bromwich/operators';

const [strike, rate, sigma, expiry] = [10, 0.1, 0.4, 0.5];

// Central differences on S = 0, h, 2h, … up to 40, where the put is worthless. The strike is a grid point.
const h = 0.01;
const points = Array.from({ length: 4000 }, (_, i) => i);
const diffusion = (i) => (sigma * i) ** 2 / 2;
const drift = (i) => (rate * i) / 2;
const matrix = {
  size: points.length,
  diagonals: {
    '-1': points.slice(1).map((i) => diffusion(i) - drift(i)),
    0: points.map((i) => -2 * diffusion(i) - rate),
    1: points.slice(0, -1).map((i) => diffusion(i) + drift(i)),
  },
};
const payoff = points.map((i) => Math.max(strike - i * h, 0));

const { value, solves } = expmv(matrix, payoff, expiry);
console.log('S   put');
for (const spot of [8, 10, 12]) console.log(`${String(spot).padEnd(3)} ${value[Math.round(spot / h)].toFixed(6)}`);
console.log(`${solves} solves`);
