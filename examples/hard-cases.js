// Transforms on which a fixed contour goes wrong, each beside its closed form.
import { invert } from 'bromwich';
import Decimal from 'decimal.js';

const Wide = Decimal.clone({ precision: 50 });

const cases = [
  ['a late oscillation', '1/(s^2+1)', 1e6, Wide.sin(1e6)],
  ['a tiny value', '1/(s+50)', 100, Wide.exp(-5000)],
  ['just after a delay', 'exp(-2*s)/s^2', '2.000001', new Wide('0.000001')],
  ['a square wave', '1/(s*(1+exp(-s)))', 20.5, new Wide(1)],
  ['a faint growing mode', '1/(s+1) + 1e-30/(s-1)', 40, Wide.exp(-40).add(Wide.exp(40).mul('1e-30'))],
];

for (const [name, formula, t, exact] of cases) {
  const { value, error, method } = invert(formula, t, { digits: 30 });
  if (exact.sub(value).abs().gt(error)) throw new Error(`${formula} is off by more than its stated error`);
  console.log(`${name}: ${formula} at t = ${t}\n  ${value}  (${method})`);
}
