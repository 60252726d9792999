// A transform that only a solver can evaluate: the voltage at the far end of 200 RC sections after a unit step.
// The line's poles are all on the negative real axis, so one hyperbola serves all the times.
import { invert } from 'bromwich';

const SECTIONS = 200;

/** Works back from the open end, where the voltage is set to 1, to the source. Total R and C are 1. */
function evaluate(s) {
  let voltage = { re: 1, im: 0 };
  let current = { re: 0, im: 0 };
  for (let k = 0; k < SECTIONS; k++) {
    current = {
      re: current.re + (s.re * voltage.re - s.im * voltage.im) / SECTIONS,
      im: current.im + (s.re * voltage.im + s.im * voltage.re) / SECTIONS,
    };
    voltage = { re: voltage.re + current.re / SECTIONS, im: voltage.im + current.im / SECTIONS };
  }
  const divisor = { re: s.re * voltage.re - s.im * voltage.im, im: s.re * voltage.im + s.im * voltage.re };
  const size = divisor.re ** 2 + divisor.im ** 2;
  return { re: divisor.re / size, im: -divisor.im / size };
}

const times = [0.1, 0.2, 0.5, 1, 2];
const results = invert({ evaluate, singularities: [0] }, times, { method: 'hyperbola' });
results.forEach(({ value, error }, k) => console.log(`t = ${times[k]}: ${value} ± ${error}`));
console.log(`${results.reduce((sum, { evaluations }) => sum + evaluations, 0)} calls of the solver`);
