// The three problems of Weideman and Fornberg (2023). Each is solved by transforming its data, doing algebra in s and
// inverting. The data come once as a formula and once as a plain function, whose transform is known only numerically.
import { forward, invert } from 'bromwich';

/** J0 by the trapezoidal rule on Bessel's integral. */
function besselJ0(x) {
  const count = 32 + Math.ceil(x);
  let sum = 0;
  for (let k = 0; k < count; k++) sum += Math.cos(x * Math.sin((Math.PI * (k + 0.5)) / count));
  return sum / count;
}

const problems = [
  {
    title: 'The integral equation u - u∗u = sin(2t)/2, whose solution is J1(2t)',
    transform: '(1 - sqrt(1 - 4*G))/2',
    data: ['sin(2*t)/2', (t) => Math.sin(2 * t) / 2],
  },
  {
    title: "The Bagley-Torvik equation u'' + D^(1/2) u + u = J0(2t), from rest",
    transform: 'G/(s^2 + sqrt(s) + 1)',
    data: ['besselj(0, 2*t)', (t) => besselJ0(2 * t)],
  },
  {
    title: 'The middle of a cold rod whose ends are held at 1/(1 + t) and 0',
    transform: 'G*sinh(sqrt(s)/2)/sinh(sqrt(s))',
    data: ['1/(1 + t)', (t) => 1 / (1 + t)],
  },
];

const times = [1, 10];
for (const { title, transform, data } of problems) {
  const [fromFormula, fromFunction] = data.map((f, k) =>
    invert(transform, times, { parameters: { G: forward(f) }, digits: k === 0 ? 20 : 12 }),
  );
  console.log(title);
  times.forEach((t, k) => console.log(`  u(${t})`.padEnd(8), `${fromFormula[k]}`.padEnd(26), `${fromFunction[k]}`));
}
