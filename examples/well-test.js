// The pressure in a well with storage and skin (Agarwal, Al-Hussainy and Ramey 1970), and its logarithmic derivative,
// which tends to 1/2 once the flow is radial. All quantities are dimensionless.
import { invert } from 'bromwich';

const transform = `
  q = sqrt(s)
  reservoir = besselk(0, q)/(q*besselk(1, q)) + skin
  reservoir/(s*(1 + storage*s*reservoir))`;
const options = { parameters: { storage: 100, skin: 5 }, digits: 8 };
const times = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

const pressures = invert(transform, times, options);
const slopes = invert(transform, times, { ...options, derivative: 1 });

console.log('t     pressure   t·dp/dt');
times.forEach((t, k) => {
  console.log(
    t.toExponential(),
    pressures[k].value.toFixed(6).padStart(9),
    slopes[k].value.mul(t).toFixed(6).padStart(9),
  );
});
