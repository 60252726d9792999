import { expect, test } from 'vitest';
import { binary } from '../../src/numbers/binary';
import { newton, newtonStep } from '../../src/numbers/newton';

const A = binary(256);
const rounded = (value) => ({ value, error: 6 - A.bits });
/** The step for z² − c. */
const towardsRootOf = (c) => (z) => newtonStep(A, rounded(A.sub(A.square(z), A.of(c))), rounded(A.shift(z, 1)));

test('the iteration ends within the error that it reports', () => {
  const { point, step, hasConverged } = newton(A, A.one, 20, towardsRootOf(2));
  expect(hasConverged).toBe(true);
  expect(step.error).toBeLessThan(-240);
  expect(A.log2Abs(A.sub(point, A.sqrt(A.of(2))))).toBeLessThan(step.error);
});

test('running out of steps is not convergence', () => {
  expect(newton(A, A.of(3), 20, towardsRootOf(-1)).hasConverged).toBe(false);
});

test('a slope that may be zero ends it', () => expect(newton(A, A.zero, 20, towardsRootOf(2))).toBeUndefined());
