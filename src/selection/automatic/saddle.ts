/**
 * A contour fitted to the measured size of e^(st)·F(s). Where f is tiny, as just after a diffusion starts,
 * the integrand has a saddle point far right of the singularities. A parabola through it has no
 * cancellation, however small f is.
 */
import { type Survey, isEntire } from '../../analysis/survey';
import { type Parabola, type ParabolaGrid, clearance, frequencyFor, gridOf } from '../../methods/parabola';
import type { Complex } from '../../numbers/arithmetic';
import { CHECK_DEPTH, type Plan, distinct, outline, takesResidue } from './plan';

/** The natural logarithm of the integrand's modulus at z = (s − centre)·t. */
type Relief = (z: Complex) => number;

/** The vertex of an ordinary contour is at this share of the depth; a saddle left of it gains nothing. */
const ORDINARY_VERTEX = 1 / 6;
/** Doubles cannot place a contour on a saddle further out than this. */
const FARTHEST_SADDLE = 2 ** 46;
const MOST_MARCHES = 150;
const CURVATURES = [2, 1, 1 / 2, 1 / 4, 1 / 16, 1 / 64, 1 / 512];

interface Saddle {
  readonly at: number;
  /** The integrand rises by about a factor e over this distance. */
  readonly width: number;
}

function reliefOf({ sampler }: Survey, centre: Complex, t: number): Relief {
  return (z) => {
    const { log, noise } = sampler.read({ re: centre.re + z.re / t, im: centre.im + z.im / t });
    return noise < 0 ? z.re + log : NaN;
  };
}

/** The lowest point right of `from`, if the integrand falls from there. */
function findSaddle(height: (x: number) => number, from: number): Saddle | undefined {
  let [low, middle, high] = [from, 2 * from, 4 * from];
  let [atLow, atMiddle] = [height(low), height(middle)];
  if (!(atMiddle < atLow)) return undefined;
  let atHigh = height(high);
  for (; atHigh < atMiddle && high < FARTHEST_SADDLE; atHigh = height(high)) {
    [low, middle, high, atLow, atMiddle] = [middle, high, 2 * high, atMiddle, atHigh];
  }
  while (Math.max(atLow, atHigh) - atMiddle > 2 && high - low > 1) {
    const right = high - middle > middle - low;
    const trial = (middle + (right ? high : low)) / 2;
    const atTrial = height(trial);
    if (atTrial < atMiddle)
      [low, atLow, high, atHigh] = right ? [middle, atMiddle, high, atHigh] : [low, atLow, middle, atMiddle];
    else [low, atLow, high, atHigh] = right ? [low, atLow, trial, atTrial] : [trial, atTrial, high, atHigh];
    if (atTrial < atMiddle) [middle, atMiddle] = [trial, atTrial];
  }
  return high < FARTHEST_SADDLE ? { at: middle, width: (high - low) / 2 } : undefined;
}

/** Goes up the parabola until the integrand has fallen by `depth`; gives that height and the rise on the way. */
function march(
  relief: Relief,
  shape: Parabola,
  width: number,
  depth: number,
  sides: readonly number[],
): { height: number; rise: number } | undefined {
  const start = relief({ re: shape.vertex, im: 0 });
  let [y, rise, last] = [0, 0, 0];
  for (let k = 0; k < MOST_MARCHES; k++) {
    const step = Math.max(width, y / 5);
    y += step;
    const level =
      Math.max(...sides.map((side) => relief({ re: shape.vertex - shape.curvature * y * y, im: side * y }))) - start;
    if (!(level < depth)) return undefined;
    if (level < -depth) return { height: y - (0.7 * step * (-depth - level)) / (last - level), rise };
    [rise, last] = [Math.max(rise, level), level];
  }
  return undefined;
}

/** An entire F has no singularity to start from, so start from where the integrand is clearly falling. */
function entireCentre(survey: Survey, im: number, t: number): Complex {
  const height = (x: number): number => reliefOf(survey, { re: 0, im }, t)({ re: x, im: 0 });
  let left = -Math.min(1, t);
  while (-left < FARTHEST_SADDLE && !(height(left) > height(left / 2) + 4)) left *= 2;
  return { re: (2 * left) / t, im };
}

/** The plan through the saddle point, if there is one worth going to. `caution` multiplies the nodes. */
export function saddlePlan(survey: Survey, t: number, depth: number, caution: number): Plan | undefined {
  const { real } = survey;
  const singularities = isEntire(survey) ? [] : survey.singularities;
  const axis = real ? 0 : (survey.singularities[0]?.im ?? 0);
  // An entire F's growth may be centred off the axis, and the contour must reach past it.
  const leastHeight = isEntire(survey)
    ? Math.max(0, ...survey.singularities.map(({ im }) => Math.abs(im - axis) * t))
    : 0;
  const centre = singularities.length === 0 ? entireCentre(survey, axis, t) : { re: singularities[0].re, im: axis };
  const relief = reliefOf(survey, centre, t);
  const height = (re: number): number => relief({ re, im: 0 });
  const saddle = findSaddle(height, singularities.length === 0 ? -0.117 * centre.re * t : ORDINARY_VERTEX * depth);
  if (!saddle) return undefined;

  const vertex = saddle.at;
  const offsets = [2, 4, 8, 16, 32].map((k) => k * saddle.width * Math.sqrt(depth / 40));
  const leftwards = [...offsets.filter((c) => c < vertex / 2), vertex / 2, 0.85 * vertex].map((c) => -c);
  const level = height(vertex);
  const flanks = [offsets, leftwards].map((side) =>
    side.map((c) => ({ re: vertex + c, rise: height(vertex + c) - level })),
  );
  const at = ({ re, im }: Complex): Complex => ({ re: (re - centre.re) * t, im: (im - centre.im) * t });

  let best: { plan: Plan; cost: number } | undefined;
  for (const factor of CURVATURES) {
    const shape = { vertex, curvature: factor / (4 * vertex) };
    const reach = march(relief, shape, saddle.width, depth + CHECK_DEPTH, real ? [1] : [1, -1]);
    if (!reach || reach.height < leastHeight) continue;
    const end = vertex - shape.curvature * reach.height ** 2;
    const relevant = singularities.filter((p) => at(p).re + (p.margin + p.radius) * t > end - 2);
    const fromVertex = ({ re, im }: Complex): Complex => ({ re: re - vertex, im });
    const surroundings = {
      inside: relevant
        .filter((p) => !takesResidue(p, depth))
        .flatMap((p) => outline(p, centre, t, -end))
        .map(fromVertex),
      either: relevant
        .filter((p) => takesResidue(p, depth))
        .map(at)
        .map(fromVertex),
      outside: [],
    };
    const grid = (extra: number): ParabolaGrid => {
      const drop = depth + extra + reach.rise;
      const needs = flanks.map((side) =>
        Math.min(...side.map(({ re, rise }) => (rise + drop) / Math.abs(clearance(shape, { re, im: 0 })) || Infinity)),
      );
      const frequency = Math.max(
        ...needs,
        frequencyFor({ ...shape, vertex: 0 }, surroundings, Math.max(drop, vertex - end + 2), Infinity),
      );
      return gridOf(shape, caution * frequency, reach.height * Math.sqrt((depth + extra) / (depth + CHECK_DEPTH)));
    };
    const rules = distinct([grid(0), grid(CHECK_DEPTH)]);
    const cost = rules[1].nodes * (depth + reach.rise);
    if (best && !(cost < best.cost)) break;
    if (!(cost < Infinity)) continue;
    const outside = singularities.filter((p) => (!real || p.im >= 0) && clearance(shape, at(p)) < 0);
    const plan = {
      loops: [{ centre, endHeight: reach.height, method: 'parabola' as const, rules }],
      poles: outside.filter((p) => relevant.includes(p)),
      edge: centre.re + end / t,
    };
    best = { plan, cost };
  }
  return best?.plan;
}
