import type { Part } from '../../analysis/part';
import { combine } from '../combine';
import type { Estimate, Goal, Inverter, Time } from '../estimate';
import { unlessRefused } from '../explained';
import { withFaintest } from '../faintest';
import { inputBits } from '../../formula/constants';

/**
 * Inverts the terms of a sum apart, since no one contour may suit them all, and a tiny term can hide behind
 * an impulse. Undefined where the part is no sum, or a term is refused on its own.
 */
export function termByTerm(part: Part, time: Time, goal: Goal, inverter: Inverter): Estimate | undefined {
  return unlessRefused(() => {
    const terms = part.terms();
    if (terms.length === 1) return undefined;
    const summands = terms.map((term) => (finer: Goal) => withFaintest(inverter)(term, time, finer));
    return {
      ...combine(summands, goal, () => inputBits(part.expression) + time.literalBits()),
      real: part.survey(time.value).real,
    };
  });
}
