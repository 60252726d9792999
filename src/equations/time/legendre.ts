/**
 * Legendre series on a panel, and their Fourier integrals (Filon's method in the form of Bakhvalov and Vasil'eva).
 * The integral of the series against e^(iκx) is exact for every κ, so a panel need only resolve the function,
 * never the oscillation. Both the transform of the data and the inversion are such integrals.
 */
import { type DoubleDouble, doubleDouble as A } from '../../numbers/double-double';
import { productError } from '../../numbers/double-double/algebra';
import { type Complex, polar, times } from '../../operators/linear/vector';

/** Tuned: the nodes of a panel. */
export const PANEL_NODES = 32;

/** Tuned: coefficients have levelled off if they fall by less than `PLATEAU_FALL` over this many degrees. */
export const PLATEAU_LENGTH = 10;
const PLATEAU_FALL = 8;
/** Tuned: the rounding of a series, and the highest plateau that counts as a formula's own, as shares of its size. */
const [ROUNDING, HIGHEST_PLATEAU] = [4 * Number.EPSILON, 1e-11];

/** Whether a series' last coefficients are rounding errors, which no halving of the panel removes. */
export const isNoise = (last: number, earlier: number, size: number): boolean =>
  last <= ROUNDING * size || (last <= HIGHEST_PLATEAU * size && earlier <= PLATEAU_FALL * last);

export interface Panel {
  readonly centre: number;
  readonly half: number;
}

interface PanelRule {
  /** Gauss's nodes on [−1, 1]. */
  readonly nodes: readonly number[];
  /** Row k turns values at the nodes into the coefficient of P_k. */
  readonly analysis: readonly Float64Array[];
}

let rule: PanelRule | undefined;

/** Derived: each Newton step doubles the four digits of the first guess at a node. */
const NEWTON_STEPS = 4;

/** P_0(x) to P_n(x) for n = PANEL_NODES, and the derivative of the last. */
function polynomialsAt(x: DoubleDouble): { values: DoubleDouble[]; slope: DoubleDouble } {
  const [n, values] = [PANEL_NODES, [A.one, x]];
  for (let k = 1; k < n; k++) {
    values.push(A.divNumber(A.sub(A.mulNumber(A.mul(x, values[k]), 2 * k + 1), A.mulNumber(values[k - 1], k)), k + 1));
  }
  return { values, slope: A.div(A.mulNumber(A.sub(values[n - 1], A.mul(x, values[n])), n), A.sub(A.one, A.square(x))) };
}

/** Built in double-double: in doubles, the last coefficients of a constant would come out near 1e-14. */
export function panelRule(): PanelRule {
  if (rule) return rule;
  const analysis = Array.from({ length: PANEL_NODES }, () => new Float64Array(PANEL_NODES));
  const nodes = analysis.map((_, j) => {
    let x = A.of(-Math.cos((Math.PI * (4 * j + 3)) / (4 * PANEL_NODES + 2)));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { values, slope } = polynomialsAt(x);
      x = A.sub(x, A.div(values[PANEL_NODES], slope));
    }
    const { values, slope } = polynomialsAt(x);
    const halfWeight = A.inv(A.mul(A.sub(A.one, A.square(x)), A.square(slope)));
    analysis.forEach((row, k) => (row[j] = A.toComplex(A.mulNumber(A.mul(halfWeight, values[k]), 2 * k + 1)).re));
    return A.toComplex(x).re;
  });
  rule = { nodes, analysis };
  return rule;
}

export const nodesOf = ({ centre, half }: Panel): number[] => panelRule().nodes.map((x) => centre + half * x);

export const between = (low: number, high: number): Panel => ({ centre: (low + high) / 2, half: (high - low) / 2 });

export const halves = ({ centre, half }: Panel): Panel[] => [
  between(centre - half, centre),
  between(centre, centre + half),
];

/** P_0(x), P_1(x), …, at least two of them. It runs for every entry of a projection, so it is in plain doubles. */
export function legendreValues(x: number, count: number = PANEL_NODES): number[] {
  const values = [1, x];
  for (let k = 1; k + 1 < count; k++) values.push(((2 * k + 1) * x * values[k] - k * values[k - 1]) / (k + 1));
  return values;
}

/** Tuned: the continued fraction for j_k/j_(k−1) converges from this far above k, or `HEAD_START_PER_X` times |x|. */
const [HEAD_START, HEAD_START_PER_X] = [28, 8];

/** The spherical Bessel functions j_0(x), j_1(x), …, so that ∫ P_k(ξ)·e^(ixξ) dξ over [−1, 1] is 2·i^k·j_k(x). */
export function sphericalBessel(x: number, values: Float64Array): Float64Array {
  const size = Math.abs(x);
  // The recurrence is stable upward while k < |x|; from there on the ratios are stable downward.
  const turn = Math.min(values.length, Math.floor(size) + 1);
  values[0] = x === 0 ? 1 : Math.sin(x) / x;
  if (turn > 1) values[1] = (values[0] - Math.cos(x)) / x;
  for (let k = 2; k < turn; k++) values[k] = ((2 * k - 1) / x) * values[k - 1] - values[k - 2];
  if (turn === values.length) return values;
  let ratio = 0;
  for (let k = values.length + Math.min(HEAD_START, Math.ceil(HEAD_START_PER_X * size)); k >= turn; k--) {
    ratio = x / (2 * k + 1 - x * ratio);
    if (k < values.length) values[k] = ratio;
  }
  for (let k = turn; k < values.length; k++) values[k] *= values[k - 1];
  return values;
}

/** e^(i·a·b), without the rounding of a·b, which would keep the ends of neighbouring panels from cancelling. */
export function phase(a: number, b: number): Complex {
  return times(polar(1, a * b), polar(1, productError(a, b, a * b)));
}

/** Σ i^k·moments[k]·coefficients[k]. */
export function fourierSum(moments: Float64Array, coefficients: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let k = 0; k < coefficients.length; k++) {
    const term = k & 2 ? -moments[k] * coefficients[k] : moments[k] * coefficients[k];
    if (k & 1) im += term;
    else re += term;
  }
  return { re, im };
}
