/**
 * The inverter behind `method: 'auto'`. It takes contours and residues wherever they can be justified and the audit
 * does not object, and otherwise a Bromwich line.
 */
import { abscissaFrom, lowestAbscissa } from '../../analysis/enclosure/line-region';
import { knowledge } from '../../analysis/locator';
import { Part } from '../../analysis/part';
import { isEntire } from '../../analysis/survey';
import { type Work, withWork } from '../../work';
import { type Estimate, type Goal, type Inverter, type Time, ZERO_ESTIMATE, searchDepth } from '../estimate';
import { firstOf, tentatively, unlessRefused } from '../explained';
import { passesAudit } from '../line/audit';
import { type LineOptions, onLine } from '../line/inverter';
import { CONTINUED } from '../line/rules';
import { byAuditedContours } from './contours';
import { inGroups } from './long-sum';
import { byModes } from './modal-sum';
import { termByTerm } from './term-by-term';

/** Tuned: a contour converges well once t is this many times the width over which f is not analytic. */
const CLEAR_OF_WIDTH = 1.5;
/** Tuned: a line of up to this many nodes costs less than a second search for singularities. */
const SHORT_LINE = 5000;
/** Tuned: before such a line, contours get this much work, or that many plain inversions, and this much analysis. */
const [QUICK_WORK, QUICK_INVERSIONS, QUICK_ANALYSIS] = [1e5, 12, 3e5];
/** Tuned: the line itself gets this many times as much. */
const SHORT_LINE_SHARE = 3;
/** Tuned: times this near the end of a bounded support, relative to it, are not taken to be past it. */
const SUPPORT_BLUR = 2 ** -30;

/** An entire F that falls off all round the left half plane has an original that has ended (Paley and Wiener). */
function afterSupport(part: Part, t: number): Estimate | undefined {
  const survey = part.survey(t);
  return isEntire(survey) && part.exterior.closesAt(t * (1 - SUPPORT_BLUR))
    ? { ...ZERO_ESTIMATE, real: survey.real }
    : undefined;
}

/** Whether a contour can be expected to converge quickly, which it cannot where F grows exponentially to the left. */
function suitsContours(part: Part, t: number): boolean {
  const { growth } = part;
  if (!growth) return true;
  const rate = 2 ** (Math.floor(4 * Math.log2(t)) / 4);
  return t > CLEAR_OF_WIDTH * growth.width && part.exterior.sides.every((side) => part.exterior.bendAt(rate, side));
}

/** Tuned: the strip is this many times as wide as the usual search, since the abscissa is known only from above. */
const STRIP_SAFETY = 2.2;

/**
 * At a late time only a narrow strip of singularities counts. A search of that strip alone stays clear of what defeats
 * a search of the whole plane, such as the essential singularity of a viscous rod.
 */
function inLeadingStrip({ expression, exterior }: Part, time: Time, goal: Goal): Estimate | undefined {
  const setting = { exterior, sides: exterior.sides, t: time.value };
  const valid = abscissaFrom(setting, 0);
  if (valid === undefined) return undefined;
  const floor = lowestAbscissa(setting, valid) - (STRIP_SAFETY * searchDepth(goal)) / time.value;
  const part = new Part(expression, knowledge(), floor);
  return part.survey(time.value).locator.searched ? byAuditedContours(part, time, goal) : undefined;
}

/** Nothing right of this is singular, once the removable points are set aside. */
const listedAbscissa = (part: Part, t: number): number | undefined =>
  unlessRefused(() => part.survey(t).singularities.reduce((most, { re, margin }) => Math.max(most, re + margin), 0));

/** The routes to one part's value, each of which may refuse. */
class Routes {
  constructor(
    private readonly part: Part,
    private readonly time: Time,
    private readonly goal: Goal,
  ) {}

  private within<R>(work: Work, route: (goal: Goal) => R): R {
    const { bits, arithmetic, isTerm, interval, shared, step } = this.goal;
    return withWork(work, () => route({ bits, arithmetic, work, interval, step, shared, isTerm }));
  }

  private line(work: Work, options: LineOptions): Estimate {
    return this.within(work, (goal) => onLine(this.part.exterior, this.time, goal, options));
  }

  ended(): Estimate | undefined {
    const zero = this.part.growth && afterSupport(this.part, this.time.value);
    return zero && passesAudit(zero, this.part, this.time) ? zero : undefined;
  }

  contours(work = this.goal.work): Estimate | undefined {
    return this.within(work, (goal) => byAuditedContours(this.part, this.time, goal));
  }

  /** A part of `work`, for a route that is worth taking only while it costs little more than a plain inversion. */
  private trial(work: Work, scale: number): Work {
    const { part, goal } = this;
    const A = { name: goal.arithmetic === 'decimal' ? 'decimal' : 'binary', bits: 2 * goal.bits };
    const plain = goal.bits * part.evaluationCost(A);
    return work.part(scale * Math.max(QUICK_WORK, QUICK_INVERSIONS * plain), scale * QUICK_ANALYSIS);
  }

  quickContours(): Estimate | undefined {
    return tentatively(() => this.contours(this.trial(this.goal.work, 1)));
  }

  shortLine(): Estimate | undefined {
    const options = { mostNodes: SHORT_LINE, isStrict: true, isTrial: true };
    return tentatively(() => this.line(this.trial(this.goal.work.reserve(), SHORT_LINE_SHARE), options));
  }

  continuedLine(): Estimate | undefined {
    const abscissa = (): number | undefined => listedAbscissa(this.part, this.time.value);
    return this.part.growth?.width ? this.line(this.goal.work, { abscissa, rule: CONTINUED }) : undefined;
  }

  longLine(isListTrusted: boolean): Estimate {
    const abscissa = (): number | undefined => listedAbscissa(this.part, this.time.value);
    return this.line(this.goal.work.reserve(), isListTrusted ? { abscissa } : {});
  }

  leadingStrip(): Estimate | undefined {
    return this.within(this.goal.work.reserve(), (goal) =>
      inLeadingStrip(this.part, this.time, { ...goal, shared: undefined }),
    );
  }
}

export const automatic: Inverter = inGroups((part, time, goal) => {
  const routes = new Routes(part, time, goal);
  if (part.cofactor) return firstOf([() => routes.contours()]);
  if (!suitsContours(part, time.value)) {
    return firstOf([
      () => byModes(part, time, goal),
      () => tentatively(() => routes.ended()),
      () => routes.shortLine(),
      () => termByTerm(part, time, goal, automatic),
      () => routes.continuedLine(),
      () => routes.longLine(true),
      () => routes.contours(),
    ]);
  }
  // A line serves one time, while the analysis behind a contour serves them all.
  const { shared } = goal;
  return (
    (shared || part.growth ? undefined : routes.quickContours()) ??
    firstOf([
      () => routes.ended(),
      () => (part.growth && !shared ? routes.quickContours() : undefined),
      () => (shared ? undefined : routes.shortLine()),
      () => routes.contours(),
      () => (shared ? routes.shortLine() : undefined),
      () => routes.leadingStrip(),
      () => routes.longLine(false),
    ])
  );
});
