// Subdiffusion: the Caputo derivative of order 1/2 equals u_xx on [0, π], from u = sin x (Weideman 2006).
// The solution is the Mittag-Leffler function E(√t·A) applied to the initial values.
import { mittagLeffler } from 'bromwich/operators';
import { chebyshevLaplacian } from './lib/chebyshev.mjs';

const { x, matrix } = chebyshevLaplacian(20, Math.PI);
const middle = 9;

console.log('t     u(π/2)          error');
for (const { t, value, error } of mittagLeffler(0.5, 1, matrix, x.map(Math.sin), [0.1, 1, 10])) {
  console.log(`${String(t).padEnd(5)} ${value[middle].toFixed(12)}  ${error.toExponential(0)}`);
}
