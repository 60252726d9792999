/**
 * Bounds what a plan leaves out. By Cauchy's theorem that is the integral along a vertical line through the contours'
 * ends, wherever no contour spans it. Enclosures bound F all along that line, so that neither a singularity on its left
 * nor a peak or side lobe can hide there.
 */
import type { Side } from '../../analysis/zeros/polygon';
import type { Demand } from '../../analysis/enclosure/path-bound';
import type { Survey } from '../../analysis/survey';
import { ROW_SLOPE } from '../../analysis/zeros/row';
import { logSum } from '../../numbers/log-scale';
import { Cache, Slot } from '../../numbers/memoize';
import { TURN } from '../../numbers/plane';
import { type Plan, blurOf } from './plan';

/** At time t the remainder is at most e^(log + edge·t). */
export interface Remainder {
  readonly edge: number;
  readonly log: number;
  /** By how much it exceeds what F's size beside the plan's first singularity would suggest. */
  readonly excess: number;
}

const NO_REMAINDER: Remainder = { edge: 0, log: -Infinity, excess: 0 };

/** Tuned: heights and times are rounded down to one of so many steps in an octave, so that times share a bound. */
const [FINE_STEPS, COARSE_STEPS] = [6, 2];
/** Tuned: the line moves right to a multiple of about this over t. It is no round number, since poles lie at those. */
const LINE_STEP = 2.5137;
/** Tuned: a bound whose logarithm is this far above the integrand's on the contours is of no use. */
const USELESS_EXCESS = 60;
/** Tuned: a stretch needs no tighter bound than this far below the sum so far, or this far above the typical size. */
const [BELOW_TOTAL, ABOVE_TYPICAL] = [2, 1];
/** Tuned: the bounds that are remembered for each formula. */
const [KEPT_LINES, KEPT_ON_A_LINE] = [512, 16];

const roundDown = (x: number, steps: number): number => 2 ** (Math.floor(steps * Math.log2(x)) / steps);

/**
 * The time for which the bounds are made: t, less the delay of a repeated term, rounded down. The rounding is fine
 * where F may grow exponentially to the left, as I₀ does, since a much earlier time may then have no bound at all.
 */
const rateOf = ({ cofactor, sampler, locator }: Survey, t: number): number =>
  roundDown(
    t - (cofactor?.delay ?? 0),
    sampler.program.counts.call > 0 || cofactor || locator.floor > -Infinity ? FINE_STEPS : COARSE_STEPS,
  );

/** Whether F, with nothing but poles, falls off all round the left half plane from time t on. */
export function closesFrom(survey: Survey, t: number): boolean {
  const { sampler, locator, expression } = survey;
  const { exp, call } = sampler.program.counts;
  return exp + call === 0 || locator.known.exterior(expression).closesAt(rateOf(survey, t));
}

/**
 * The heights at which the stretches of the line between the contours start and end, from the lowest up; for a real F,
 * those above the axis.
 */
function endsOfStretches({ singularities, real }: Survey, { loops }: Plan, x: number, t: number): number[] {
  const gaps = loops.map(({ centre, endHeight }) => ({
    at: centre.im,
    reach: Math.max(roundDown(endHeight / t, FINE_STEPS), blurOf(centre)),
  }));
  // Enclosures cannot pass a singularity that is almost on the line. The plan holds its term, so a gap is left there.
  for (const p of singularities) if (Math.abs(p.re - x) < blurOf(p)) gaps.push({ at: p.im, reach: blurOf(p) });
  if (gaps.length > 1) gaps.sort((a, b) => a.at - a.reach - (b.at - b.reach));
  if (gaps.length === 0 && !real) gaps.push({ at: 0, reach: 0 });
  const ends: number[] = [];
  let from = real ? 0 : -Infinity;
  for (const { at, reach } of gaps) {
    if (at - reach > from) ends.push(from, at - reach);
    from = Math.max(from, at + reach);
  }
  ends.push(from, Infinity);
  return ends;
}

type Bound = Omit<Remainder, 'edge'>;

function boundOn(survey: Survey, plan: Plan, x: number, ends: readonly number[], rate: number): Bound {
  const exterior = survey.locator.known.exterior(survey.expression);
  const [loop] = plan.loops;
  const { re, im } = loop?.centre ?? plan.poles[0] ?? { re: x, im: 0 };
  const vertex = re + Math.max(blurOf({ re, im }), (loop?.typicalPoint ?? 1) / rate);
  const atVertex = exterior.sizeAt({ re: vertex, im });
  // Beside an essential singularity F is far smaller at the vertex than on the rest of the contour.
  const atEnd = loop ? exterior.sizeAt({ re: x, im: ends[ends.length - 2] }) : -Infinity;
  const typical = Math.max(atVertex, Math.min(atEnd, Math.max(atVertex, 0) + (vertex - x) * rate)) - Math.log(rate);
  const ceiling = typical + (vertex - x) * rate + USELESS_EXCESS;
  // Above a window, the path bends round the rows of poles that are summed apart.
  const top = (): number => survey.singularities.reduce((most, p) => Math.max(most, Math.abs(p.im)), 0);
  const pastRows = survey.locator.window > 0 ? { slope: ROW_SLOPE / 2, height: top() } : undefined;
  let total = -Infinity;
  for (let k = 0; k < ends.length; k += 2) {
    const [from, to] = [ends[k], ends[k + 1]];
    const demand: Demand = { rate, enough: Math.max(total - BELOW_TOTAL, typical + ABOVE_TYPICAL), ceiling };
    const side: Side = from === -Infinity ? -1 : 1;
    const { bound } =
      to - from < Infinity
        ? exterior.verticalBound(x, from, to, demand)
        : exterior.tailBound(x, side > 0 ? from : to, side, demand, pastRows);
    total = logSum(total, bound);
    if (total === Infinity) break;
  }
  const log = total + Math.log((survey.real ? 2 : 1) / TURN);
  return { log, excess: log - typical };
}

interface Known extends Bound {
  readonly rate: number;
  readonly ends: readonly number[];
}

/** By formula, and by the place of the line. */
const known = new Slot<Survey['sampler'], Map<number, Known[]>>();

/** Whether a contour reaches above the height to which poles were sought, into those that are summed apart. */
function passesWindow({ locator: { window, floor } }: Survey, { loops }: Plan, t: number): boolean {
  return window > 0 && loops.some(({ centre, endHeight }) => Math.abs(centre.im) + endHeight / t > window - 2 * floor);
}

/** It holds from the time `earliest` on; `t` is the time that the plan was made for. */
export function remainderOf(survey: Survey, plan: Plan, t: number, earliest = t): Remainder {
  if (plan.edge === -Infinity) return NO_REMAINDER;
  if (passesWindow(survey, plan, t)) return { edge: 0, log: Infinity, excess: Infinity };
  const step = LINE_STEP * 2 ** -Math.ceil(Math.log2(t));
  const x = Math.ceil(plan.edge / step) * step;
  const ends = endsOfStretches(survey, plan, x, t);
  const rate = rateOf(survey, earliest);
  const lines = known.of(survey.sampler, () => new Cache(KEPT_LINES));
  const onLine = lines.get(x) ?? [];
  let bound = onLine.find(
    (other) => other.rate === rate && other.ends.length === ends.length && other.ends.every((y, k) => y === ends[k]),
  );
  if (!bound) {
    bound = { ...boundOn(survey, plan, x, ends, rate), rate, ends };
    lines.set(x, [bound, ...onLine.slice(0, KEPT_ON_A_LINE)]);
  }
  return { edge: x, log: bound.log + (survey.cofactor?.logBound(x) ?? 0), excess: bound.excess };
}

/** log₂ of the bound at time t. */
export const remainderAt = ({ edge, log }: Remainder, t: number): number => (log + edge * t) * Math.LOG2E;
