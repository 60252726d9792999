/**
 * Vector-valued inversion along a vertical line:  u(t) = e^(γt)/π · Re ∫ e^(iωt)·U(γ + iω) dω  over ω > 0.
 *
 * A contour that bends left must go round every pole, and orders above 1 bring poles all the way up. The line passes
 * right of them all. U is interpolated on panels, each halved until its last Legendre coefficients are small, and
 * the interpolant is integrated exactly for all times at once. A pole near the line shows in those coefficients with
 * the size of its residue, so panels narrow only where an oscillation is present in the solution. Elsewhere they
 * grow geometrically. Above the highest such pole the integrand is tapered off.
 */
import { InversionError } from '../../errors';
import { addScaled, type Complex, type ComplexVector, scaled, times, zeros } from '../../operators/linear/vector';
import { Work } from '../../work';
import { combination, largestPart } from '../vectors';
import {
  between,
  fourierSum,
  halves,
  isNoise,
  PLATEAU_LENGTH,
  nodesOf,
  type Panel,
  PANEL_NODES,
  panelRule,
  phase,
  sphericalBessel,
} from './legendre';
import { taper, TAPER_BANDWIDTH, taperSlope } from './taper';

/** U(γ + iω) as a solver offers it, in coordinates of its own choice. */
export interface Response {
  /**
   * U at the nodes of one panel, and the mean error of those values, which should be within `allowed`. What it does
   * beyond its `cost` it charges to `work`.
   */
  solve(
    omegas: readonly number[],
    allowed: number,
    work: Work,
  ): { readonly values: ComplexVector[]; readonly error: number };
  /** From coordinates to the values at the nodes in space. */
  toValues(coordinates: ComplexVector): ComplexVector;
  /** The work of one value of s. */
  readonly cost: number;
}

export interface InversionRequest {
  readonly abscissa: number;
  /** No pole near the line lies above this. */
  readonly height: number;
  /** None is zero. At a negative time the result is what the poles right of the line leave. */
  readonly times: readonly number[];
  readonly tolerance: number;
}

export interface Inversion {
  readonly values: Float64Array[];
  readonly error: number;
  readonly evaluations: number;
}

/** Derived: with panels in this ratio of heights, 32 nodes resolve a singularity at s = 0 to rounding. */
const PANEL_GROWTH = 3;
/** Tuned: one line may take this many times the usual allowance of work: some twenty seconds. */
const WORK_SCALE = 4;
/** Tuned: the taper moves up by this factor while it takes more from u than `NEAR_ERROR` times the other errors. */
const [TAPER_GROWTH, NEAR_ERROR] = [4, 4];
/** Tuned: unlike an oscillation that a panel misses, rounding errors do not add up in step with e^(iωt). */
const NOISE_GAIN = 1 / 4;

function firstPanels(abscissa: number, top: number): Panel[] {
  const panels: Panel[] = [];
  // A power of two keeps the ends of all panels and their halves exact.
  for (let low = 0, high = 2 ** Math.round(Math.log2(abscissa)); low < top; low = high, high *= PANEL_GROWTH) {
    panels.push(between(low, high));
  }
  return panels;
}

/** The weights of a panel's nodes in the integral at time t. */
function weightsAt(t: number, { centre, half }: Panel, columns: readonly Float64Array[]): Complex[] {
  const moments = sphericalBessel(half * t, new Float64Array(PANEL_NODES));
  const turn = times(phase(centre, t), { re: (2 * half) / Math.PI, im: 0 });
  return columns.map((column) => times(turn, fourierSum(moments, column)));
}

/** The size of the last Legendre coefficients at the nodes in space, and whether they are mere rounding errors. */
function tailOf(
  values: readonly ComplexVector[],
  response: Response,
  allowed: number,
): { tail: number; isRounding: boolean } {
  const [re, im] = [values.map((value) => value.re), values.map((value) => value.im)];
  const size = (degree: number): number => {
    const row = panelRule().analysis[degree];
    return largestPart(response.toValues({ re: combination(row, re), im: combination(row, im) }));
  };
  const tail = Math.max(size(PANEL_NODES - 1), size(PANEL_NODES - 2));
  if (tail <= allowed) return { tail, isRounding: false };
  const mean = size(0);
  const earlier = Math.max(size(PANEL_NODES - 1 - PLATEAU_LENGTH), size(PANEL_NODES - 2 - PLATEAU_LENGTH));
  return { tail, isRounding: isNoise(tail, earlier, mean) };
}

const tooManyNodes = (omega: number): InversionError =>
  new InversionError(
    'accuracy',
    `The solution oscillates too long or too fast: the frequency ${omega.toPrecision(2)} is out of reach. ` +
      'Try an earlier last time, smoother data or a larger tolerance.',
  );

/** Panels that resolve the tapered integrand, in ascending order. Each has its errors in u. */
function* resolvedPanels(
  response: Response,
  { abscissa, times: instants, tolerance }: InversionRequest,
  flat: number,
  work: Work,
): Generator<{ panel: Panel; values: ComplexVector[]; error: number; noise: number }> {
  const pending = firstPanels(abscissa, 2 * flat).reverse();
  // A series whose last coefficient is c is off by less than c·half·gain in u, even if it misses a pole or a wave.
  const gain = Math.exp(abscissa * Math.max(...instants)) * (2 / Math.PI);
  const share = tolerance / (gain * pending.length);
  for (let panel = pending.pop(); panel; panel = pending.pop()) {
    if (panel.centre - panel.half >= 2 * flat) continue;
    if (!work.affords(PANEL_NODES * response.cost)) throw tooManyNodes(panel.centre);
    work.spend(PANEL_NODES * response.cost);
    const omegas = nodesOf(panel);
    const allowed = share / (panel.centre + abscissa);
    const { values, error } = response.solve(omegas, 2 * allowed, work);
    const tapered = values.map((value, j) =>
      omegas[j] <= flat ? value : scaled({ re: taper(omegas[j], flat, 2 * flat), im: 0 }, value),
    );
    const { tail, isRounding } = tailOf(tapered, response, allowed);
    if (!(tail < Infinity)) {
      throw new InversionError('singular', 'The problem has no unique solution, or it overflows.');
    }
    const weight = gain * panel.half;
    if (isRounding) yield { panel, values, error: weight * error, noise: weight * NOISE_GAIN * tail };
    else if (tail <= allowed) yield { panel, values, error: weight * (tail + error), noise: 0 };
    else pending.push(...halves(panel).reverse());
  }
}

/** The integral with a taper from `flat` to twice that. `lost` is about what the taper took away from u. */
function integrate(
  response: Response,
  request: InversionRequest,
  flat: number,
  work: Work,
): { values: Float64Array[]; error: number; lost: number } {
  const columns = panelRule().nodes.map((_, j) => Float64Array.from(panelRule().analysis, (row) => row[j]));
  const [sums, edges]: ComplexVector[][] = [[], []];
  let [error, noise] = [0, 0];
  for (const { panel, values, ...errors } of resolvedPanels(response, request, flat, work)) {
    [error, noise] = [error + errors.error, Math.hypot(noise, errors.noise)];
    const [tapers, slopes] = [taper, taperSlope].map((window) =>
      nodesOf(panel).map((omega) => window(omega, flat, 2 * flat)),
    );
    request.times.forEach((t, k) => {
      sums[k] ??= zeros(values[0].re.length);
      edges[k] ??= zeros(values[0].re.length);
      weightsAt(t, panel, columns).forEach((weight, j) => {
        addScaled(sums[k], times(weight, { re: tapers[j], im: 0 }), values[j]);
        if (slopes[j] > 0 && t > 0) addScaled(edges[k], times(weight, { re: slopes[j] * flat, im: 0 }), values[j]);
      });
    });
  }
  const inTime = (sum: ComplexVector, k: number): ComplexVector =>
    scaled({ re: Math.exp(request.abscissa * request.times[k]), im: 0 }, response.toValues(sum));
  // The sum under the taper's slope is the derivative of u by log(flat). Where u has a kink, that falls like a power
  // of flat, so moving the taper to infinity would change u by about as much again.
  const lost = edges.reduce((size, edge, k) => Math.max(size, 2 * largestPart(inTime(edge, k))), 0);
  return { values: sums.map((sum, k) => inTime(sum, k).re), error: error + noise, lost };
}

export function invertOnLine(response: Response, request: InversionRequest): Inversion {
  let evaluations = 0;
  const work = new Work(WORK_SCALE);
  const solve: Response['solve'] = (omegas, ...rest) => {
    evaluations += omegas.length;
    return response.solve(omegas, ...rest);
  };
  const lowest = Math.max(request.height, TAPER_BANDWIDTH / Math.min(...request.times.map(Math.abs)));
  // A taper at the frequency `flat` averages u over a time of about 1/flat. A kink that near needs a higher one.
  for (let flat = lowest; ; flat *= TAPER_GROWTH) {
    const { values, error, lost } = integrate({ ...response, solve }, request, flat, work);
    if (lost <= Math.max(request.tolerance, NEAR_ERROR * error)) return { values, error: error + lost, evaluations };
  }
}
