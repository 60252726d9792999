import { describe, expect, it } from 'vitest';
import { designContour } from '../../src/operators/contour/design';
import { coefficients } from '../../src/operators/contour/rule';
import { plus, times } from '../../src/operators/linear/vector';
import { pole } from './support';

describe('designContour', () => {
  it.each([
    ['one time and the negative axis', [1, 1], { re: 0, im: 0 }, 'talbot', 10],
    // Ngounda (2009) has the rate e^(−0.715) a node for this ratio of times.
    ['times in the ratio 50', [0.02, 1], { re: 0, im: 0 }, 'hyperbola', 33],
    ['a growing oscillation', [1, 2], { re: 3, im: 15 }, undefined, 100],
  ])('meets 1e-10 for %s', (_, interval, p, shape, most) => {
    const contour = designContour({ interval, tolerance: 1e-10, enclose: [p], shape });
    expect(contour.nodes.length).toBeLessThanOrEqual(most);
    for (const t of [interval[0], (interval[0] + interval[1]) / 2, interval[1]]) {
      const terms = coefficients(contour, t).map((c, k) =>
        times(c, plus(pole(contour.nodes[k], p.re, p.im), pole(contour.nodes[k], p.re, -p.im))),
      );
      expect(Math.abs(terms.reduce(plus).re / (2 * Math.exp(p.re * t)) - Math.cos(p.im * t))).toBeLessThan(1e-10);
    }
  });

  it('spends no nodes on a pole whose term has died out', () => {
    const count = (enclose) => designContour({ interval: [1, 1], tolerance: 1e-10, enclose }).nodes.length;
    expect(
      count([
        { re: 0, im: 0 },
        { re: -100, im: 1e6 },
      ]),
    ).toBe(count([]));
  });

  it("reports that Talbot's contour cannot hold a distant pole", () => {
    const enclose = [{ re: 0, im: 100 }];
    expect(designContour({ interval: [1, 1], tolerance: 1e-10, enclose, shape: 'talbot' }).error).toBeGreaterThan(0.1);
  });
});
