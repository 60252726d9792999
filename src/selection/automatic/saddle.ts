/**
 * A contour fitted to the measured size of e^(st)·F(s). Where f is tiny, as just after a diffusion starts,
 * the integrand has a saddle point far right of the singularities. A parabola through it has no
 * cancellation, however small f is.
 */
import { type Survey, isEntire } from '../../analysis/survey';
import { singularityFrequency } from '../../methods/curve';
import { PARABOLAS, type Parabola, type ParabolaGrid, parabolaGrid } from '../../methods/parabola';
import type { Complex } from '../../numbers/arithmetic';
import { CHECK_DEPTH, type Plan, loopOnParabola, outline, seenFrom, takesResidue } from './plan';

/** The natural logarithm of the integrand's modulus at z = (s − centre)·t; NaN where F is lost in rounding. */
type LogSize = (z: Complex) => number;

/** Tuned: the vertex of an ordinary contour is at about this share of the depth; a saddle left of it gains nothing. */
const ORDINARY_VERTEX = 1 / 6;
/** Tuned: doubles cannot place a contour on a saddle further out than this. */
const FARTHEST_SADDLE = 2 ** 46;
/** Tuned: the search for a saddle ends when the logarithm is within this of its minimum at both ends of a bracket. */
const BRACKET_RISE = 2;
/** Tuned: an integrand is clearly falling where its logarithm drops by this much from z to z/2. */
const CLEAR_FALL = 4;
/**
 * Tuned: for an entire F, the search starts this share of the way from the centre to s = 0. The share is no simple
 * fraction, so that doubling it lands neither on 0 nor on another round number, where the formula may be 0/0.
 */
const ENTIRE_START = 0.117;
/** Tuned: curvatures to try, as multiples of that of steepest descent for e^(st − √s), which is 1/(4·vertex). */
const CURVATURES = [2, 1, 1 / 2, 1 / 4, 1 / 16, 1 / 64, 1 / 512];
/** Tuned: the most samples up a parabola. A step is the saddle's width, or the height over `STEPS_PER_HEIGHT`. */
const [MOST_STEPS, STEPS_PER_HEIGHT] = [150, 5];
/** Tuned: the end of the contour is interpolated in the last step, but only this share of the excess is taken back. */
const RETREAT = 0.7;
/** Tuned: the real axis is sampled this many widths from the saddle, times √(depth/`PROBE_DEPTH`). */
const [PROBES, PROBE_DEPTH] = [[2, 4, 8, 16, 32], 40];
/** Tuned: on the left the samples end at these shares of the way to the singularities. */
const LEFT_PROBES = [0.5, 0.85];
/** Tuned: singularities count up to this far left of where the contour ends. */
const END_MARGIN = 2;

interface Saddle {
  readonly at: number;
  /** The integrand rises by about a factor e over this distance. */
  readonly width: number;
}

function logSizeOf({ sampler }: Survey, centre: Complex, t: number): LogSize {
  return (z) => {
    const { log, noise } = sampler.read({ re: centre.re + z.re / t, im: centre.im + z.im / t });
    return noise < 0 ? z.re + log : NaN;
  };
}

/** The minimum of `size` right of `from`, if it falls from there. It is bracketed by doubling, and then by halving. */
function findSaddle(size: (x: number) => number, from: number): Saddle | undefined {
  let [low, middle, high] = [from, 2 * from, 4 * from];
  let [atLow, atMiddle] = [size(low), size(middle)];
  if (!(atMiddle < atLow)) return undefined;
  let atHigh = size(high);
  for (; atHigh < atMiddle && high < FARTHEST_SADDLE; atHigh = size(high)) {
    [low, middle, high, atLow, atMiddle] = [middle, high, 2 * high, atMiddle, atHigh];
  }
  while (Math.max(atLow, atHigh) - atMiddle > BRACKET_RISE && high - low > 1) {
    const right = high - middle > middle - low;
    const trial = (middle + (right ? high : low)) / 2;
    const atTrial = size(trial);
    if (atTrial < atMiddle)
      [low, atLow, high, atHigh] = right ? [middle, atMiddle, high, atHigh] : [low, atLow, middle, atMiddle];
    else [low, atLow, high, atHigh] = right ? [low, atLow, trial, atTrial] : [trial, atTrial, high, atHigh];
    if (atTrial < atMiddle) [middle, atMiddle] = [trial, atTrial];
  }
  return high < FARTHEST_SADDLE ? { at: middle, width: (high - low) / 2 } : undefined;
}

/** The height on the parabola at which the integrand has fallen by `depth`, and its greatest rise on the way there. */
function descend(
  logSize: LogSize,
  { vertex, curvature }: Parabola,
  width: number,
  depth: number,
  sides: readonly number[],
): { height: number; rise: number } | undefined {
  const start = logSize({ re: vertex, im: 0 });
  let [y, rise, last] = [0, 0, 0];
  for (let k = 0; k < MOST_STEPS; k++) {
    const step = Math.max(width, y / STEPS_PER_HEIGHT);
    y += step;
    const level = Math.max(...sides.map((side) => logSize({ re: vertex - curvature * y * y, im: side * y }))) - start;
    if (!(level < depth)) return undefined;
    if (level < -depth) return { height: y - (RETREAT * step * (-depth - level)) / (last - level), rise };
    [rise, last] = [Math.max(rise, level), level];
  }
  return undefined;
}

/** An entire F has no singularity to start from, so start from where the integrand is clearly falling. */
function entireCentre(survey: Survey, im: number, t: number): Complex {
  const size = (x: number): number => logSizeOf(survey, { re: 0, im }, t)({ re: x, im: 0 });
  let left = -Math.min(1, t);
  while (-left < FARTHEST_SADDLE && !(size(left) > size(left / 2) + CLEAR_FALL)) left *= 2;
  return { re: (2 * left) / t, im };
}

/**
 * The frequency that the size of the integrand asks for, as a function of the parabola and of the decay. Moving the
 * contour to either side bounds the error by the size there times e^(−frequency·|clearance|). The best sample on each
 * side gives that side's bound, and both must hold.
 */
function measuredFrequency(
  size: (x: number) => number,
  { at: vertex, width }: Saddle,
  depth: number,
): (curve: Parabola, decay: number) => number {
  const right = PROBES.map((k) => k * width * Math.sqrt(depth / PROBE_DEPTH));
  const lastLeft = LEFT_PROBES.map((share) => share * vertex);
  const left = [...right.filter((offset) => offset < lastLeft[0]), ...lastLeft].map((offset) => -offset);
  const level = size(vertex);
  const sides = [right, left].map((offsets) =>
    offsets.map((offset) => ({ re: vertex + offset, im: 0, rise: size(vertex + offset) - level })),
  );
  return (curve, decay) =>
    Math.max(
      ...sides.map((samples) =>
        Math.min(...samples.map((z) => (z.rise + decay) / Math.abs(PARABOLAS.clearance(curve, z)) || Infinity)),
      ),
    );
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
  const logSize = logSizeOf(survey, centre, t);
  const onAxis = (re: number): number => logSize({ re, im: 0 });
  const saddle = findSaddle(
    onAxis,
    singularities.length === 0 ? -ENTIRE_START * centre.re * t : ORDINARY_VERTEX * depth,
  );
  if (!saddle) return undefined;

  const vertex = saddle.at;
  const frequencyOf = measuredFrequency(onAxis, saddle, depth);
  const at = (p: Complex): Complex => seenFrom(centre, t, p);
  // The errors are relative to the integrand at the vertex, so the singularities are measured from there.
  const fromVertex = ({ re, im }: Complex): Complex => ({ re: re - vertex, im });

  let best: { plan: Plan; cost: number } | undefined;
  for (const factor of CURVATURES) {
    const curve = { vertex, curvature: factor / (4 * vertex) };
    const descent = descend(logSize, curve, saddle.width, depth + CHECK_DEPTH, real ? [1] : [1, -1]);
    if (!descent || descent.height < leastHeight) continue;
    const { height, rise } = descent;
    const end = vertex - PARABOLAS.sag(curve, height);
    const relevant = singularities.filter((p) => at(p).re + (p.margin + p.radius) * t > end - END_MARGIN);
    const inside = relevant.flatMap((p) => (takesResidue(p, depth) ? [] : outline(p, centre, t, -end))).map(fromVertex);
    const either = relevant.filter((p) => takesResidue(p, depth)).map((p) => fromVertex(at(p)));
    const gridFor = (aim: number): ParabolaGrid => {
      const demands = { inside, either, decay: Math.max(aim + rise, vertex - end + END_MARGIN) };
      const frequency = Math.max(
        frequencyOf(curve, aim + rise),
        singularityFrequency(PARABOLAS, { ...curve, vertex: 0 }, demands),
      );
      return parabolaGrid(curve, caution * frequency, height * Math.sqrt(aim / (depth + CHECK_DEPTH)));
    };
    const loop = loopOnParabola(centre, height, [gridFor(depth), gridFor(depth + CHECK_DEPTH)], true);
    const cost = loop.nodes * (depth + rise);
    if (best && !(cost < best.cost)) break;
    if (!(cost < Infinity)) continue;
    const poles = relevant.filter((p) => (!real || p.im >= 0) && PARABOLAS.clearance(curve, at(p)) < 0);
    best = { plan: { loops: [loop], poles, edge: centre.re + end / t }, cost };
  }
  return best?.plan;
}
