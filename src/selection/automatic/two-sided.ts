/**
 * A transform such as e^(−s)·I₀(s) grows exponentially to the left, and no delay can be split off it, so
 * no contour may bend. It stays on a Bromwich line, where a continued fraction sums a series that
 * oscillates at several frequencies at once. Two runs that differ in every parameter must agree.
 */
import type { Growth } from '../../analysis/infinity/growth';
import { isEssential } from '../../analysis/singularity';
import type { Survey } from '../../analysis/survey';
import { InversionError } from '../../errors';
import { deHoog } from '../../methods/dehoog';
import { OutOfRange } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { logAdd } from '../../numbers/log-scale';
import type { Inverter } from '../estimate';
import { transformOf } from './execute';
import { notesOn } from '../notes';
import { evaluationCost, productCost } from '../work';

const MOST_RUNS = 7;
const LENGTHENING = 1.5;
/** The fraction's length for each unit of the decay exponent, at the first run. */
const TERMS_PER_DECAY = 0.7;
/** The quotient-difference table loses about this many bits for each term. */
const LOSS_PER_TERM = 4;

/**
 * The series must be summed term by term past every frequency in f, since the fraction cannot foresee one.
 * A chirp such as cos(a·√(t(w − t))) quickens without bound towards the ends of its width w.
 */
function highestFrequency(survey: Survey, { wild, chirps, sources, width }: Growth, t: number): number {
  if (wild || (chirps && sources > 1) || survey.singularities.some(isEssential)) {
    throw new InversionError(
      'accuracy',
      'F must stay on a Bromwich line at this time, and the frequencies in f cannot be bounded. Ask for a later time.',
    );
  }
  const heights = survey.singularities.map(({ im }) => Math.abs(im));
  const chirp = chirps ? survey.sampler.sheet.scale * Math.sqrt(width / Math.min(t, Math.abs(width - t))) : 0;
  return Math.max(chirp, ...heights);
}

export const onBromwichLine: Inverter = (part, time, goal) => {
  const survey = part.survey(time.value);
  const shift = Math.max(0, survey.singularities[0].re);
  const height = highestFrequency(survey, part.growth as Growth, time.value);
  let [previous, evaluations]: [unknown, number] = [undefined, 0];
  for (let run = 0; run < MOST_RUNS; run++) {
    const gamma = (goal.bits + 16 + 8 * run) * Math.LN2;
    const parameters = {
      gamma,
      direct: Math.ceil((1.2 * height * time.value) / Math.PI) + run,
      M: Math.ceil(TERMS_PER_DECAY * gamma * LENGTHENING ** run),
    };
    const A = arithmeticFor(
      goal.arithmetic === 'auto' ? 'binary' : goal.arithmetic,
      2 * goal.bits + LOSS_PER_TERM * parameters.M,
    );
    const cost =
      (parameters.direct + 2 * parameters.M) * evaluationCost(survey.sampler.program, A) +
      8 * parameters.M ** 2 * productCost(A);
    if (run === 0) goal.work.expect(cost);
    goal.work.spend(cost);
    try {
      const sum = deHoog(transformOf(survey, A), parameters, A.of(shift), time.in(A));
      const error = previous === undefined ? Infinity : logAdd(sum.error, A.log2Abs(A.sub(sum.value, previous)));
      [previous, evaluations] = [sum.value, evaluations + sum.evaluations];
      if (error <= A.log2Abs(sum.value) - goal.bits) {
        const notes = [...notesOn(survey), 'F grows exponentially to the left, so it was summed on a Bromwich line'];
        return {
          value: A.toBinary(sum.value),
          error,
          real: survey.real,
          method: 'dehoog',
          evaluations,
          parameters: { ...parameters, shift },
          notes,
        };
      }
    } catch (error) {
      if (!(error instanceof OutOfRange)) throw error;
    }
  }
  throw new InversionError(
    'accuracy',
    'The series on a Bromwich line does not converge: f may be singular or zero near this time. Try another time.',
  );
};
