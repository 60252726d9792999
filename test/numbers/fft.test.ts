import { expect, test } from 'vitest';
import { binary } from '../../src/numbers/binary';
import { fft } from '../../src/numbers/fft';

const A = binary(200);

test.each([1, 2, 8, 64])('the FFT of %d points equals the defining sum, with either sign', (n) => {
  const x = Array.from({ length: n }, (_, j) => A.of(Math.sin(j + 1), 1 / (j + 2)));
  for (const sign of [1, -1] as const) {
    fft(A, x, sign).forEach((value, k) => {
      const turn = (j) => A.exp(A.mulI(A.mulNumber(A.pi(), (2 * sign * ((j * k) % n)) / n)));
      const sum = x.reduce((total, term, j) => A.add(total, A.mul(term, turn(j))), A.zero);
      expect(A.log2Abs(A.sub(value, sum))).toBeLessThan(-185);
    });
  }
});
