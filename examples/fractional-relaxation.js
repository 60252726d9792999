// Stress relaxation in a fractional Maxwell material: the modulus decays as E_α(−t^α), first faster and then far
// more slowly than the exponential of α = 1.
import { mittagLeffler } from 'bromwich/special';

const orders = [0.5, 0.9, 1];
const row = (cells) =>
  console.log(
    cells
      .map((cell) => String(cell).padEnd(16))
      .join('')
      .trimEnd(),
  );

row(['t', ...orders.map((alpha) => `α = ${alpha}`)]);
for (const t of [0.01, 1, 100, 10_000]) {
  row([t, ...orders.map((alpha) => mittagLeffler(alpha, 1, `-${t}^${alpha}`, { digits: 6 }))]);
}
