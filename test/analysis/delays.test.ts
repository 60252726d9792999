import { expect, test } from 'vitest';
import { invert } from '../../src';
import { Wide, expectPromise } from '../promise';

// J₀(±is) = I₀(s), and e^(−2s)·I₀(s) is the transform of the arcsine density on [1, 3].
test.each(['besselj(0,i*s)', 'besselj(0,-i*s)', 'besseli(0,-s)'])('the growing side of %s sets its delay', (J) => {
  const F = `exp(-2*s)*${J}`;
  expect(invert(F, 0.5).value.isZero()).toBe(true);
  for (const t of ['1.3', '2.5']) {
    const density = Wide.div(1, Wide.sub(t, 1).times(Wide.sub(3, t)).sqrt().times(Wide.acos(-1)));
    expectPromise(invert(F, t, { digits: 15 }), 15, density);
  }
});
