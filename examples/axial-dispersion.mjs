// A pulse of tracer through a tubular reactor: c_t = c_xx/Pe − c_x on [0, 1], closed at both ends (Ngounda 2009).
// The eigenvalues are real, but advection makes the matrix so far from normal that a contour fitted to them fails.
import { expmv } from 'bromwich/operators';

const peclet = 20;
const cells = 10_000;
const h = 1 / cells;

// Finite volumes: the flux from a point to the next is forward·c[i] − backward·c[i + 1], and the outflow is c.
const forward = 1 / (peclet * h) + 0.5;
const backward = 1 / (peclet * h) - 0.5;
const volumes = Array.from({ length: cells + 1 }, (_, i) => (i === 0 || i === cells ? h / 2 : h));
const matrix = {
  size: cells + 1,
  diagonals: {
    '-1': volumes.slice(1).map((volume) => forward / volume),
    0: volumes.map((volume, i) => -((i > 0 ? backward : 0) + (i < cells ? forward : 1)) / volume),
    1: volumes.slice(0, -1).map((volume) => backward / volume),
  },
};
const pulse = volumes.map((volume, i) => (i === 0 ? 1 / volume : 0));

console.log('t    middle     outlet');
for (const { t, value } of expmv(matrix, pulse, [0.5, 1, 2, 4], { tolerance: 1e-11 })) {
  console.log(`${t.toFixed(1)}  ${value[cells / 2].toFixed(7)}  ${value[cells].toFixed(7)}`);
}
