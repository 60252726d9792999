// A plucked string whose material lies between elastic (order 2) and viscous (order 1): caputo(u, a) = u_xx.
// Its first mode is E_a(−π²·t^a)·sin(πx), with E the Mittag-Leffler function. At order 2 that is cos(πt)·sin(πx).
import { solve } from 'bromwich/equations';

const string = {
  equation: 'caputo(u, a) = u_xx',
  domain: { x: [0, 1] },
  initial: ['sin(pi*x)', '0'],
  boundary: 'u = 0',
};
const times = [0.25, 0.5, 1, 2, 4];

console.log(`order ${times.map((t) => `t = ${t}`.padStart(13)).join('')}   error`);
for (const a of [1.2, 1.5, 1.8, 2]) {
  const { at, error } = solve(string, { times, tolerance: 1e-10, parameters: { a } });
  const middle = times.map((t) => at({ x: 0.5, t }).toFixed(9).padStart(13));
  console.log(`${a.toFixed(1).padStart(5)} ${middle.join('')}   ${error.toExponential(0)}`);
}
