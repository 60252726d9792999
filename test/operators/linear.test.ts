import { describe, expect, it } from 'vitest';
import { multiplyDense } from '../../src/operators/linear/dense';
import { gmres } from '../../src/operators/linear/gmres';
import { hessenberg, hessenbergResolvent } from '../../src/operators/linear/hessenberg';
import { factorDense } from '../../src/operators/linear/lu';
import { narrowOrdering } from '../../src/operators/linear/ordering';
import { QR } from '../../src/operators/linear/qr';
import { schur } from '../../src/operators/linear/schur';
import { multiplySparse, shiftSparse, sparseMatrix } from '../../src/operators/linear/sparse';
import { factorIncomplete, factorSparse } from '../../src/operators/linear/sparse-lu';
import { addScaled, copy, fromReal, norm, scaled } from '../../src/operators/linear/vector';

const noise = (length, seed) => Float64Array.from({ length }, (_, i) => Math.sin((i + seed) ** 2));
const vector = (n) => ({ re: noise(n, 1), im: noise(n, 500) });
const distance = (x, y) => norm(addScaled(copy(x), { re: -1, im: 0 }, y));
const product = ({ n, re, im }, x) =>
  addScaled(multiplyDense({ n, values: re }, x), { re: 0, im: 1 }, multiplyDense({ n, values: im }, x));
const cycle = (n) => ({
  n,
  values: new Float64Array(n * n).map((_, at) => +(at % n === (Math.floor(at / n) + 1) % n)),
});

/** The five-point Laplacian on a 20 × 20 grid whose points are numbered out of order. */
const scrambledGrid = sparseMatrix(400, (add) => {
  const label = (k) => (k * 147) % 400;
  for (let k = 0; k < 400; k++) {
    for (const other of [k % 20 < 19 ? k + 1 : 400, k + 20].filter((m) => m < 400)) {
      for (const [a, b] of [
        [k, other],
        [other, k],
      ]) {
        add(label(a), label(b), 1);
        add(label(a), label(a), -1);
      }
    }
  }
});

describe('dense matrices', () => {
  it.each([1, 2, 3, 30])('LU solves a complex system of size %i', (n) => {
    const matrix = { n, ...vector(n * n) };
    expect(distance(factorDense({ n, ...copy(matrix) })(product(matrix, vector(n))), vector(n))).toBeLessThan(1e-12);
  });

  it.each([1, 2, 3, 4, 30])('the Hessenberg form solves with zI − A at size %i', (n) => {
    const matrix = { n, values: noise(n * n, 7) };
    const z = { re: 0.3, im: 0.8 };
    const b = addScaled(scaled(z, vector(n)), { re: -1, im: 0 }, multiplyDense(matrix, vector(n)));
    expect(distance(hessenbergResolvent(hessenberg(matrix), z)(b), vector(n))).toBeLessThan(1e-12);
  });

  it('finds the roots of unity as the eigenvalues of a cyclic shift', () => {
    const { t } = schur(hessenberg(cycle(7)));
    const turns = Array.from({ length: 7 }, (_, k) => (Math.atan2(t.im[8 * k], t.re[8 * k]) * 7) / (2 * Math.PI));
    turns.sort((a, b) => a - b).forEach((turn, k) => expect(turn).toBeCloseTo(k - 3, 12));
  });

  it.each([1, 2, 5, 40])('the Schur form has A·U = U·T with T triangular at size %i', (n) => {
    const matrix = { n, values: noise(n * n, 3) };
    const { t, u } = schur(hessenberg(matrix));
    expect(distance(multiplyDense(matrix, product(u, vector(n))), product(u, product(t, vector(n))))).toBeLessThan(
      1e-12,
    );
    expect(norm(product(u, vector(n)))).toBeCloseTo(norm(vector(n)), 12);
    expect(t.re.every((entry, at) => at % n >= Math.floor(at / n) || (entry === 0 && t.im[at] === 0))).toBe(true);
  });
});

describe('sparse matrices', () => {
  const shifted = shiftSparse(scrambledGrid, { re: -1, im: 0.5 });
  const b = multiplySparse(shifted, vector(400));

  it('sums repeated entries', () => {
    const laplacian = shiftSparse(scrambledGrid, { re: 0, im: 0 });
    expect(scrambledGrid.values.length).toBe(400 + 4 * 380);
    expect(norm(multiplySparse(laplacian, fromReal(new Array(400).fill(1))))).toBe(0);
  });

  it('reordering brings a scrambled grid back to the bandwidth of one grid line', () => {
    expect(narrowOrdering(scrambledGrid).lower).toBeLessThanOrEqual(21);
  });

  it('banded elimination solves an indefinite system', () => {
    expect(distance(factorSparse(shifted, narrowOrdering(shifted))(b), vector(400))).toBeLessThan(1e-11);
  });

  it('GMRES converges, and sooner with the incomplete factors', () => {
    const definite = shiftSparse(scrambledGrid, { re: 0.1, im: 0.2 });
    const run = (precondition) =>
      gmres((x) => multiplySparse(definite, x), multiplySparse(definite, vector(400)), {
        tolerance: 1e-12,
        precondition,
      });
    const [plain, helped] = [run(undefined), run(factorIncomplete(definite))];
    for (const { x } of [plain, helped]) expect(distance(x, vector(400))).toBeLessThan(1e-8);
    expect(helped.iterations).toBeLessThan(plain.iterations / 2);
  });
});

it('QR fits a line to three points, and leaves their distance from it', () => {
  // The least-squares line through (0, 1), (1, 0), (2, 5) is 2x, with residuals 1, −2, 1.
  const qr = new QR();
  qr.append(fromReal([1, 1, 1]));
  qr.append(scaled({ re: 0, im: 1 }, fromReal([0, 1, 2])));
  const b = fromReal([1, 0, 5]);
  qr.reflect(b);
  expect(Math.hypot(b.re[2], b.im[2])).toBeCloseTo(Math.sqrt(6), 14);
  const { re, im } = qr.solve(b);
  [...re, ...im].forEach((entry, k) => expect(entry).toBeCloseTo([0, 0, 0, -2][k], 14));
});
