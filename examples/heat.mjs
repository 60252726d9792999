// A rod at temperature 0 whose right end is raised to 1: u_t = u_xx on [0, π] (Weideman 2006; Ngounda 2009).
// The difference from the steady state x/π decays by exp(tA), and one set of solves serves every time.
import { expmv } from 'bromwich/operators';
import { chebyshevLaplacian } from './lib/chebyshev.mjs';

const { x, matrix } = chebyshevLaplacian(48, Math.PI);
const results = expmv(
  matrix,
  x.map((point) => -point / Math.PI),
  [0.02, 0.1, 1],
  { tolerance: 1e-11 },
);

// Of the 47 inner points, these two are π/2 and 3π/4.
const [middle, threeQuarters] = [23, 31];
console.log('t     u(π/2)          u(3π/4)');
for (const { t, value } of results) {
  const u = (j) => (value[j] + x[j] / Math.PI).toFixed(12).padStart(15);
  console.log(`${t.toFixed(2)} ${u(middle)} ${u(threeQuarters)}`);
}
console.log(`${results[0].solves} solves on one ${results[0].contour}`);
