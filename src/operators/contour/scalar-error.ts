/** What a rule gets wrong on scalar transforms with known originals. */
import { type Complex, modulus, polar, power, times } from '../linear/vector';
import { coefficients, type Quadrature } from './rule';

/** Σ c/(z − p) over the whole contour, given the coefficients c on its upper half. */
function sumAtPole(nodes: readonly Complex[], factors: readonly Complex[], p: Complex): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < nodes.length; k++) {
    const c = factors[k];
    const x = nodes[k].re - p.re;
    const upper = nodes[k].im - p.im;
    const lower = -nodes[k].im - p.im;
    const upperScale = 0.5 / (x * x + upper * upper);
    const lowerScale = 0.5 / (x * x + lower * lower);
    re += (c.re * x + c.im * upper) * upperScale + (c.re * x - c.im * lower) * lowerScale;
    im += (c.im * x - c.re * upper) * upperScale - (c.im * x + c.re * lower) * lowerScale;
  }
  return { re, im };
}

/** The error on 1/(z − p) at time t for each pole p, as a share of e^(abscissa·t). */
export function poleErrors(rule: Quadrature, poles: readonly Complex[], t: number, abscissa: number): number[] {
  const factors = coefficients(rule, t, abscissa);
  return poles.map((p) => {
    const sum = sumAtPole(rule.nodes, factors, p);
    const exact = polar(Math.exp((p.re - abscissa) * t), p.im * t);
    return modulus({ re: sum.re - exact.re, im: sum.im - exact.im });
  });
}

/**
 * The error on z^(−order), for a whole order, as a share of its original t^(order−1)/(order−1)!. Where a pole at the
 * abscissa would outgrow that, as a share of what the pole adds.
 */
export function powerError(rule: Quadrature, order: number, t: number, abscissa: number): number {
  let sum = 0;
  coefficients(rule, t).forEach((c, k) => {
    sum += t * times(c, power(times(rule.nodes[k], { re: t, im: 0 }), -order)).re;
  });
  let factorial = 1;
  for (let k = 2; k < order; k++) factorial *= k;
  const growth = abscissa * t;
  const size = growth > order ? Math.exp(growth - (order - 1) * Math.log(growth)) : 1 / factorial;
  return Math.abs(sum - 1 / factorial) / size;
}
