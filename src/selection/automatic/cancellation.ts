/** Judges a contour sum whose value is lost in its error: is f zero there, or too small to see yet? */
import { isNil } from '../../analysis/nil';
import type { Part } from '../../analysis/part';
import { isIsolatedPole } from '../../analysis/singularity';
import { type Survey, isEntire } from '../../analysis/survey';
import { exp } from '../../formula/functions/elementary';
import { factorsOf } from '../../formula/algebra';
import { inputBits } from '../../formula/constants';
import { exponentsIn } from '../../formula/expression';
import { isLost } from '../../numbers/log-scale';
import { modulus } from '../../numbers/plane';
import { type Goal, type Time, approximateTime } from '../estimate';
import { faintestFrom, faintestOf, smallestTermGap } from '../faintest';
import { cancellationFloor } from '../zero';
import type { PlannedJob } from './job';
import { type PlanSum, execute } from './execute';

/** Tuned: over this share of t no tail falls by many bits, so the valley between two humps is no crossing. */
const CLOSE_BY = 2 ** -20;
/** Tuned: a term that is swallowed by more bits than this is too costly to rule out. */
const MOST_SWALLOWED_BITS = 20_000;

/** `deep` is past all that the input explains, and yet not known to be zero. */
export type Cancellation = 'none' | 'deep' | 'zero';

/** F is entire and has one exponent, up to its sign, as for a Gaussian. Then f has one envelope, and no fainter one. */
function hasOneEnvelope({ expression }: Part, survey: Survey): boolean {
  return isEntire(survey) && new Set(exponentsIn(expression).map((x) => factorsOf(exp(x))[0]?.base.id)).size === 1;
}

/** Whether F is zero everywhere, to a precision that would show what its functions swallow. */
export function cancelsToNothing(part: Part, survey: Survey, { bits }: Goal): boolean {
  if (!isNil(survey, bits)) return false;
  const { sampler, locator, singularities } = survey;
  // This is right of the point that `isNil` tries, and a decaying term is smaller here.
  const re = 3 * singularities.reduce((most, p) => Math.max(most, modulus(p)), sampler.sheet.scale);
  const swallowed = smallestTermGap(part, sampler, locator)({ re, im: 0 });
  return swallowed < MOST_SWALLOWED_BITS && isNil(survey, bits + swallowed);
}

/** The judge of one value's attempts. */
export function cancellationJudge(
  part: Part,
  time: Time,
  goal: Goal,
): (job: PlannedJob, outcome: PlanSum) => Cancellation {
  const t = time.value;
  let firstMass: number | undefined;
  let faintest: number | undefined;

  const isCrossing = (job: PlannedJob): boolean =>
    [1 - CLOSE_BY, 1 + CLOSE_BY].every((share) => {
      const { size, error } = execute(job, approximateTime(share * t), goal);
      return error < size - goal.bits;
    });

  return (job, outcome) => {
    if (!isLost(outcome)) return 'none';
    const { survey, plan } = job;
    const byResidues = plan.loops.length === 0 && survey.singularities.every(isIsolatedPole);
    // Residues that are all rounding shrink with each attempt.
    const mass = byResidues ? (firstMass ??= outcome.mass) : outcome.mass;
    const length = inputBits(part.expression) + time.literalBits();
    if (!(outcome.error < cancellationFloor(mass, goal, length))) return 'none';
    if (goal.isTerm) return 'deep';
    faintest ??= hasOneEnvelope(part, survey) ? faintestFrom(survey.singularities, part, t) : faintestOf(part, t);
    return outcome.error < cancellationFloor(faintest, goal, length) && (byResidues || isCrossing(job))
      ? 'zero'
      : 'deep';
  };
}
