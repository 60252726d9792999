/**
 * The inverter behind `method: 'auto'`. It takes contours and residues wherever they can be justified and the audit
 * does not object, and otherwise a Bromwich line.
 */
import type { Part } from '../../analysis/part';
import { isEntire } from '../../analysis/survey';
import { type Estimate, type Goal, type Inverter, type Time, ZERO_ESTIMATE } from '../estimate';
import { firstOf } from '../explained';
import { passesAudit } from '../line/audit';
import { onLine } from '../line/inverter';
import { byContours } from './inverter';
import { inGroups } from './long-sum';
import { termByTerm } from './term-by-term';

/** A contour converges well once t is this many times the width over which f is not analytic. */
const CLEAR_OF_WIDTH = 1.5;
/** Times this near the end of a bounded support, relative to it, are not taken to be past it. */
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

function audited(estimate: Estimate | undefined, part: Part, time: Time): Estimate | undefined {
  return estimate && passesAudit(estimate, part, time) ? estimate : undefined;
}

/** Undefined where the audit objects. */
export const byAuditedContours = (part: Part, time: Time, goal: Goal): Estimate | undefined =>
  audited(goal.shared?.estimate(part, time, goal) ?? byContours(part, time, goal), part, time);

export const automatic: Inverter = inGroups((part, time, goal) => {
  const t = time.value;
  const contours = (): Estimate | undefined => byAuditedContours(part, time, goal);
  const line = (spare: Goal): Estimate | undefined => (part.cofactor ? undefined : onLine(part.exterior, time, spare));
  const ended = (): Estimate | undefined =>
    part.growth && !part.cofactor ? audited(afterSupport(part, t), part, time) : undefined;
  return firstOf(
    part.cofactor || suitsContours(part, t)
      ? [ended, contours, () => line({ ...goal, work: goal.work.reserve() })]
      : [ended, () => termByTerm(part, time, goal, automatic), () => line(goal), contours],
  );
});
