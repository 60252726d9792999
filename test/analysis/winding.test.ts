import { expect, test } from 'vitest';
import { followAngle } from '../../src/analysis/zeros/winding';

/** Follows the angle of x − zero along the real axis from 0 to 1, by steps that are shorter than the way to the zero. */
function turnPast(re, im) {
  const step = ({ x, turn }, to) =>
    to - x < Math.hypot(x - re, im)
      ? { x: to, turn: turn + Math.atan2(-im, to - re) - Math.atan2(-im, x - re) }
      : undefined;
  return followAngle({ x: 0, turn: 0 }, 1, step, ({ x }, to) => (to - x > 1e-12 ? (x + to) / 2 : undefined))?.turn;
}

test('a zero close beside the path turns the angle by π', () => expect(turnPast(0.3, 1e-9)).toBeCloseTo(Math.PI, 7));

test('a zero on the path leaves the turn unknown', () => expect(turnPast(0.3, 0)).toBeUndefined());
