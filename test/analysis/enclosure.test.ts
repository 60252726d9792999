import { describe, expect, test } from 'vitest';
import { cellOf } from '../../src/analysis/enclosure/cell';
import { Encloser, Unresolved } from '../../src/analysis/enclosure/encloser';
import { UNKNOWN } from '../../src/analysis/enclosure/enclosure';
import { asymptotics } from '../../src/analysis/infinity/asymptotics';
import { Evaluator } from '../../src/formula/evaluator';
import { FUNCTION_TABLE } from '../../src/formula/functions';
import { compile } from '../../src/formula/program';
import { readTransform } from '../../src/input';
import { binary } from '../../src/numbers/binary';
import { polar, unwrap } from '../../src/numbers/plane';
import { seeded } from '../generator/random';

const A = binary(192);
const CELLS = 80;

/** Special functions meet large and small arguments, several sheets, and orders on both sides of zero. */
const FORMULAS = [
  '(s^2+3*s+1)/(s^3-2*i*s+5)',
  '(1+s/50)^(-50)',
  's^pi/(s^0.3+2)',
  's-sqrt(s^2+1)',
  'exp(s-sqrt(s^2+1))',
  's*log(1+1/s)-1',
  'log(log(s+3))',
  'sinh(0.3*sqrt(s))/sinh(sqrt(s))',
  'exp(30*(exp(-s)-1))',
  'exp(500*(1-sqrt(1+s/250)))',
  '1/(1+0.5*exp(-s))',
  'exp(-sqrt(i*s))+1',
  'sqrt(cosh(sqrt(s)))',
  'erfc(s)',
  'erfcx(sqrt(i)*s)',
  '1-sqrt(pi)*s*erfcx(s)',
  'erfc(-1/sqrt(s))',
  'expint(s)',
  'expint(s^2+1)',
  'exp(s)*expint(3,s)',
  'gamma(s)',
  'polygamma(1,s)',
  'polygamma(4,s^2+0.5)',
  'gamma(s+0.3)/gamma(s+2.5+i)',
  'gamma(sqrt(s)+1)',
  'gamma(2*s)/gamma(s)^2',
  'digamma(s)',
  'digamma(s+1/2)-digamma(s)',
  'loggamma(s+i)',
  ...['i', 'j', 'k', 'y'].flatMap((kind) => [
    ...['0', '1', '1/2', '-2.3', '20', '-3'].map((order) => `bessel${kind}(${order},s)`),
    `bessel${kind}(0.7,s^3+1)`,
    `bessel${kind}(2,1/sqrt(s))`,
  ]),
  // Every function of the table, so that the bounds of a new one are tested too.
  ...[...FUNCTION_TABLE.values()].flatMap(({ name, arity, entry }) =>
    entry?.bounds ? [`${name}(${'2,'.repeat(arity - 1)}2*s)`] : [],
  ),
];

function randomSegment(random) {
  const [radius, angle] = [
    random.chance(0.7) ? random.across(0.3, 100) : random.across(1e-6, 1e5),
    random.between(-3.1, 3.1),
  ];
  const size = random.across(1e-4, 0.6);
  const stretch = random.chance(0.3) ? random.across(1, 1e3) : 1 + size * random.across(0.01, 1);
  const end = polar(radius * stretch, Math.max(-3.1, Math.min(3.1, angle + size * random.between(-1, 1))));
  return [polar(radius, angle), end];
}

/** Enough factors to be enclosed from their roots. */
const longProduct = (factor: string): string =>
  Array.from({ length: 260 }, (_, k) => factor.replaceAll('k', `${k + 1}`)).join('*');
const LONG_PRODUCTS = new Map(
  ['k/(s+k)', '(s-k/7)^2/(3*s+k^2)', '(s^2+i*k)/(s^2+s+k^2)'].map((x) => [x, longProduct(x)]),
);

describe.each([...FORMULAS, ...LONG_PRODUCTS.keys()])('%s', (name) => {
  const formula = LONG_PRODUCTS.get(name) ?? name;
  test('stays within its enclosure all over a cell', () => {
    const random = seeded(11);
    const expression = readTransform(formula, {});
    const encloser = new Encloser(expression, asymptotics());
    const evaluator = new Evaluator(compile(expression), A);
    let checked = 0;
    for (let k = 0; k < CELLS; k++) {
      const [a, b] = randomSegment(random);
      let anchor;
      try {
        anchor = encloser.enter(a);
      } catch (error) {
        if (error instanceof Unresolved) continue;
        throw error;
      }
      const evaluation = encloser.over(cellOf([a, b]), anchor, () => k % 2 === 0);
      const enclosure = evaluation.of(encloser.root);
      if (enclosure === UNKNOWN) continue;
      const { inner, outer, angle, width } = evaluation.sectorOf(enclosure);
      for (const share of [0, random.between(0, 1), 1]) {
        const point = { re: a.re + share * (b.re - a.re), im: a.im + share * (b.im - a.im) };
        const angles = encloser.anglesAt(encloser.moveTo(anchor, point));
        const { value, error } = evaluator.evaluate([A.of(point.re, point.im)], angles);
        if (!(error < A.log2Abs(value) - 60)) continue;
        const [size, where] = [A.log2Abs(value) * Math.LN2, JSON.stringify([a, b, share])];
        const slack = 1e-13 * (1 + Math.abs(size));
        expect(size, where).toBeLessThanOrEqual(outer + slack);
        expect(size, where).toBeGreaterThanOrEqual(inner - slack);
        if (width < 3) expect(Math.abs(unwrap(A.arg(value) - angle, 0)), where).toBeLessThanOrEqual(width + slack);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(CELLS / 2);
  });
});
