import { expect, it } from 'vitest';
import { node } from '../package/node';

/** Each row lists the references for the columns after the first on one line of the example's table. */
it.each([
  // The sine series, matched by the series of images.
  [
    'heat',
    1e-10,
    [
      [0, 8.601526389e-5],
      [4.440667775e-4, 0.0790536361],
      [0.2658268623, 0.5785475015],
    ],
  ],
  // e^t·erfc(√t).
  ['fractional-heat', 1e-10, [[0.7235784385], [0.4275835762], [0.1705777183]]],
  // The eigenfunction series.
  [
    'axial-dispersion',
    3e-7,
    [
      [1.8624710518, 0.2645911096],
      [0.2600215712, 1.2947818458],
      [null, 0.03286028956],
      [null, 1.180049577e-6],
    ],
  ],
  // The closed form.
  ['black-scholes', 1e-5, [[1.9181027599], [0.8703330825], [0.3476894902]]],
  // Fourier integrals.
  [
    'heston',
    1e-4,
    [
      [1.838868085, 1.9773105365],
      [1.0483473493, 1.2799954279],
      [0.5014656907, 0.7696949857],
      [0.2081870103, 0.4360474501],
      [0.08042850365, 0.2372584808],
    ],
  ],
  // Merton's series of Black-Scholes prices.
  ['merton', 1e-5, [[24.5033084714]]],
  // Spectral elements with a Padé exponential, matched by extrapolated differences.
  ['kou', 1e-5, [[5.757753812]]],
])('the example %s is within %d of its references', async (name, tolerance, references) => {
  const lines = (await node(`examples/${name}.mjs`))
    .split('\n')
    .map((line) => line.trim().split(/ +/).slice(1).map(Number));
  const rows = lines.filter((row) => Number.isFinite(row[0]));
  expect(rows.length).toBe(references.length);
  references.forEach((row, i) =>
    row.forEach((reference, j) => {
      if (reference !== null) expect(Math.abs(rows[i][j] - reference)).toBeLessThan(tolerance);
    }),
  );
});
