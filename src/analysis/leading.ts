/**
 * The leading singularities of a whole transform, for no particular time. A search has a resolution and a window, and
 * cannot know that they suffice. So enclosures test the half plane right of all that it found, and wherever they meet
 * something the search is made again, finer or wider.
 */
import { div } from '../formula/algebra';
import { derivative } from '../formula/calculus';
import { type Expression, memoized, subexpressions } from '../formula/expression';
import { LIMITS } from '../limits';
import type { Complex } from '../numbers/arithmetic';
import { firstFound } from '../numbers/lists';
import { Cache } from '../numbers/memoize';
import { PLANE, newton } from '../numbers/newton';
import { distance, modulus, nearest, polar } from '../numbers/plane';
import { overCommonDenominator } from './cancel';
import { type Chains, chainsOf } from './delays/chains';
import type { Delays } from './delays/split';
import type { Claim } from './enclosure/cover';
import type { Exterior } from './enclosure/exterior';
import { type Knowledge, Locator } from './locator';
import { resolutionAt } from './part';
import { Sampler } from './sampler';
import type { Singularity } from './singularity';
import { type Survey, sharpened, surveyOf } from './survey';

export interface Leading {
  readonly survey: Survey;
  /** Poles without end approach this vertical line; −∞ where none do. */
  readonly asymptote: number;
  /** A point right of all that is listed, near which F could not be shown analytic. */
  readonly doubt: Complex | undefined;
}

/** Tuned: of an infinite family, this many members are listed. */
const LISTED_MEMBERS = 8;
/** Tuned: singularities are at first told apart as finely as this time needs. */
const LATEST_TIME = 2 ** 24;
/**
 * Tuned: where delays bring poles without end, the first search reaches this far up and that far left, over the delay.
 */
const [WINDOW, FLOOR] = [16, 3.1];
/** Tuned: no window is higher than this over the delay, and no floor further left than that. */
const [HIGHEST_WINDOW, LOWEST_FLOOR] = [4000, 200];
/** Tuned: the test starts this share of a singularity's modulus to the right of it. */
const CLEARANCE = 2 ** -27;
/** Tuned: enclosures cannot come nearer to an endless chain of poles than this over the delay. */
const CHAIN_CLEARANCE = 0.01;
/** Tuned: nothing is told apart more finely than this, which is near the limit on a singularity's size. */
const LEAST_GAP = 16 / LIMITS.magnitude;
/** Tuned: a new search is this many times finer than a gap, or reaches that many times as high as a doubtful point. */
const [REFINEMENT, WINDOW_HEADROOM] = [64, 1.1];
/** Tuned: after this many searches, a doubt is reported as it stands. */
const MOST_SEARCHES = 20;

/** The edge of a family stands for its members, and is no singularity itself. */
export const isFamilyEdge = ({ locate, radius }: Singularity): boolean => !locate && radius === 0;

/** A point with Re s ≥ x, and beyond a height, near which F may be singular. */
function obstacleIn(exterior: Exterior, x: number, height: number): Complex | undefined {
  const claim: Claim = { finest: 1 / LIMITS.magnitude, rank: ({ re }) => re };
  return firstFound(exterior.sides, (side) => exterior.singularityBeyond(x, height, side, claim));
}

/** How far up the polynomials in a formula can change its gain. */
export function extentOfRoots(expression: Expression, { roots }: Knowledge): number {
  const sums = subexpressions(expression).filter((x) => x.kind === 'sum' && x.variables !== 0);
  return sums.flatMap((x) => roots(x) ?? []).reduce((most, root) => Math.max(most, modulus(root)), 0);
}

/** Two periods of a chain above the height at which the ratios of its factors have become nearly constant. */
function settlingHeight({ factors, period }: Chains, known: Knowledge): number {
  const varying = factors.filter((factor) => div(factor, factors[0]).variables !== 0);
  return varying.length === 0 ? 0 : 2 * (period + Math.max(...factors.map((factor) => extentOfRoots(factor, known))));
}

/**
 * Tuned: a chain is sampled at this many heights, each that many times the last, and at this many of its limiting
 * zeros.
 */
const [SAMPLED_HEIGHTS, HEIGHT_RATIO, SAMPLED_ZEROS] = [40, 1.4, 12];
/** Tuned: Newton's method takes this many steps, or stops at one that is that share of the height. */
const [SAMPLE_STEPS, SAMPLE_TOLERANCE] = [6, 2 ** -44];
/** Tuned: rounding moves a zero by this share of its height. */
const SAMPLE_ROUNDING = 2 ** -48;

/** The rightmost of some zeros of a chain above a window. They may cross their line, and come back only far up. */
function rightmostSample(atom: Expression, { zeros, period }: Chains, locator: Locator): Complex | undefined {
  const steps = new Sampler(div(atom, derivative(atom)), locator);
  let rightmost: Complex | undefined;
  for (const side of locator.known.isReal(atom) ? [1] : [1, -1]) {
    for (let k = 0; k < SAMPLED_HEIGHTS; k++) {
      const shift = side * period * Math.ceil((locator.window * HEIGHT_RATIO ** k) / period);
      for (const { re, im } of zeros.slice(0, SAMPLED_ZEROS)) {
        const found = newton(PLANE, { re, im: im + shift }, SAMPLE_STEPS, (s) => {
          const { log, angle } = steps.read(s);
          const step = { value: polar(Math.exp(log), angle), error: Math.log2(SAMPLE_TOLERANCE * Math.abs(shift)) };
          return Math.exp(log) < period ? step : undefined;
        });
        if (!found) continue;
        // The zero is at least this far right. Those further right may lie as far up as the next sample.
        const error = modulus(found.step.value) + SAMPLE_ROUNDING * Math.abs(shift);
        const sample = { re: found.point.re - error, im: HEIGHT_RATIO * found.point.im };
        if (sample.re > (rightmost?.re ?? -Infinity)) rightmost = sample;
      }
    }
  }
  return rightmost;
}

type Scope = Pick<Locator, 'resolution' | 'floor' | 'window'>;

/** A scope that would take in a doubtful point, if there is one. */
function scopeFor(doubt: Complex, listed: readonly Singularity[], scope: Scope, reach: number): Scope | undefined {
  const gap = nearest(doubt, listed);
  if (gap < 4 * scope.resolution)
    return gap > LEAST_GAP ? { ...scope, resolution: Math.min(scope.resolution, gap) / REFINEMENT } : undefined;
  // The search keeps well clear of an essential singularity, unless a floor keeps it away.
  const covering = listed.find((p) => p.re < doubt.re && distance(p, doubt) < 2 * p.margin);
  if (covering) return { ...scope, floor: Math.max(doubt.re - modulus(doubt), (covering.re + doubt.re) / 2) };
  const isAbove = scope.window > 0 && modulus(doubt) > scope.window && modulus(doubt) * reach < HIGHEST_WINDOW;
  return isAbove ? { ...scope, window: WINDOW_HEADROOM * modulus(doubt) } : undefined;
}

/** A point right of `least`, and of all that is kept, near which F may be singular. */
function doubtBeside(
  exterior: Exterior,
  whole: Survey,
  kept: Survey,
  least: number,
  scope: Scope,
): Complex | undefined {
  const isKept = (p: Singularity): boolean => nearest(p, kept.singularities) <= p.radius;
  const gapAt = (p: Singularity): number =>
    p.radius + (isKept(p) ? 0 : p.margin) + Math.max(CLEARANCE * modulus(p), LEAST_GAP);
  const rightOf = (points: readonly Singularity[]): number => Math.max(least, ...points.map((p) => p.re + gapAt(p)));
  const [x, abscissa] = [whole, kept].map(({ singularities }) => rightOf(singularities));
  const doubt = obstacleIn(exterior, x, 0);
  if (doubt || !(abscissa < x) || scope.window === 0) return doubt;
  // A removable point would stop the test, so the strip on its left is tested above it, and the search covers the rest.
  const removed = whole.singularities.filter((p) => p.re + gapAt(p) > abscissa && modulus(p) <= scope.window);
  return obstacleIn(exterior, abscissa, Math.max(scope.window, ...removed.map((p) => Math.abs(p.im) + gapAt(p))));
}

export function leadingOf(expression: Expression, delays: Delays, known: Knowledge): Leading {
  const { reach } = delays;
  const isEndless = delays.upTo(0).horizon < Infinity;
  const atoms = isEndless ? known.divisors.poles(expression).map(({ atom }) => atom) : [];
  const chains = atoms.flatMap((atom) => {
    const found = chainsOf(atom, known.asymptotics);
    return found ? [{ ...found, atom, settlesAt: settlingHeight(found, known) }] : [];
  });
  const line = Math.max(...chains.map(({ abscissa }) => abscissa));
  // Enclosures cannot come close to a chain, so the search must follow it while the ratios of its factors change.
  const settled = Math.max(0, ...chains.map(({ settlesAt }) => settlesAt));
  const isSettled = settled * reach <= HIGHEST_WINDOW;
  // As it is written, 1/(1 + L) is singular at the poles of L too, and its brackets may hide which term leads.
  const forms = [
    (): Expression => known.divisors.together(expression),
    (): Expression => expression,
    (): Expression => overCommonDenominator(expression, known.divisors, true),
  ];
  let scope: Scope = {
    resolution: resolutionAt(LATEST_TIME * (reach || 1)),
    floor: isEndless ? -FLOOR / reach : -Infinity,
    window: isEndless ? Math.max(WINDOW / reach, isSettled ? settled : 0) : 0,
  };
  const varying = chains.filter(({ settlesAt }) => settlesAt > 0);
  const samplesAbove = new Cache<number, (Complex | undefined)[]>();
  const sampleRightOf = (x: number, locator: Locator): Complex | undefined =>
    samplesAbove
      .of(locator.window, () => varying.map((chain) => rightmostSample(chain.atom, chain, locator)))
      .find((sample) => sample && sample.re > x);
  for (let searches = 1; ; searches++) {
    const locator = new Locator(known, scope.resolution, scope.floor, scope.window);
    const whole = surveyOf(expression, locator);
    const survey = sharpened(whole, { until: -Infinity, members: LISTED_MEMBERS });
    if (!locator.searched) return { survey, asymptote: -Infinity, doubt: undefined };
    if (isEndless && survey.singularities.every(isFamilyEdge) && scope.floor * reach > -LOWEST_FLOOR) {
      scope = { ...scope, floor: 2 * scope.floor };
      continue;
    }
    const clear = Math.max(...chains.map(({ bound }) => bound + CHAIN_CLEARANCE / reach));
    const doubtIn = memoized((x) => doubtBeside(known.exterior(x), whole, survey, clear, scope));
    const found = Math.max(line, ...survey.singularities.map(({ re }) => re)) + CLEARANCE / reach;
    const unsettled = (): Complex | undefined =>
      isSettled ? sampleRightOf(found, locator) : { re: line, im: settled };
    const doubt = forms.every((form) => doubtIn(form())) ? doubtIn(forms[0]()) : unsettled();
    const next = doubt && searches < MOST_SEARCHES ? scopeFor(doubt, whole.singularities, scope, reach) : undefined;
    const isOnLine = ({ re }: Singularity): boolean => Math.abs(re - line) * reach <= CLEARANCE;
    const isRemoved = whole.singularities.some(isOnLine) && !survey.singularities.some(isOnLine);
    if (!next) return { survey, asymptote: isRemoved ? -Infinity : line, doubt };
    scope = next;
  }
}
