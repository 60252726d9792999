/** The inverter behind `method: 'auto'`: contours and residues wherever F lets a contour bend left. */
import { isEntire } from '../../analysis/survey';
import { byContours } from './inverter';
import { type Inverter, ZERO_ESTIMATE } from '../estimate';
import { termByTerm } from './term-by-term';
import { onBromwichLine } from './two-sided';

/** A contour converges well once t is this many times the width over which f is not analytic. */
const CLEAR_OF_WIDTH = 1.5;

export const automatic: Inverter = (part, time, goal) => {
  const { width = 0, wild = false } = part.growth ?? {};
  if (width === 0) return goal.shared?.estimate(part, time, goal) ?? byContours(part, time, goal);
  const survey = part.survey(time.value);
  // An entire F of exponential type has an original of bounded support (Paley and Wiener).
  if (isEntire(survey) && !wild && time.value > width * (1 + 2 ** -30)) return { ...ZERO_ESTIMATE, real: survey.real };
  if (time.value > CLEAR_OF_WIDTH * width) return byContours(part, time, goal);
  return termByTerm(part, time, goal, automatic) ?? onBromwichLine(part, time, goal);
};
