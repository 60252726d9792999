/** A transform that is known only by its values in doubles, and how a named method's plan is run on it. */
import { InversionError } from '../../errors';
import type { TalbotSingularity } from '../../methods/talbot-strategy';
import type { Arithmetic, ArithmeticName, Complex } from '../../numbers/arithmetic';
import { arithmeticFor } from '../../numbers/choose';
import { double } from '../../numbers/double';
import type { Bounded } from '../../numbers/log-scale';
import { brief } from '../notes';
import type { MethodPlan, ScaledProblem } from '../named/plan';
import { SUM_ROUNDING_BITS, type PreparedSum, type Scaling, prepareSum, type Subject } from '../named/run';
import { scaledProblem } from '../named/problem';

export interface Box {
  /** The user's function. Its value may be NaN or infinite. */
  at(s: Complex): Complex;
  /** How often it has been called. */
  calls(): number;
  readonly real: boolean;
  /** It may be called on the real axis only. */
  readonly onAxis: boolean;
  readonly abscissa: number;
  /** All of them, on the user's word. */
  readonly singularities: readonly TalbotSingularity[] | undefined;
  /** For the sums; the values stay doubles. */
  readonly arithmetic: ArithmeticName;
}

/** Tuned: a value from a box is taken to be right within 2^this of its size: a few roundings. */
const NOISE = -51;
/** Tuned: the most values of F that one run may take. */
const MOST_NODES = 100_000;
/** Tuned: no plan that cancels more bits than this can make anything of doubles. */
const MOST_LOSS = 400;

export const isFiniteValue = ({ re, im }: Complex): boolean => Number.isFinite(re) && Number.isFinite(im);

function sampleOf<T>(box: Box, A: Arithmetic<T>, point: T): Bounded<T> {
  const s = A.toComplex(point);
  const found = box.at(s);
  if (!isFiniteValue(found)) {
    const where = `{ re: ${brief(s.re)}, im: ${brief(s.im)} }`;
    throw new InversionError(
      'accuracy',
      `The transform is not finite at ${where}. Check the abscissa, and guard against overflow.`,
    );
  }
  const value = A.of(found.re, found.im);
  return { value, error: A.log2Abs(value) + NOISE };
}

export function sumOn(box: Box, plan: MethodPlan, scaling: Omit<Scaling, 'shift'>, shift = box.abscissa): PreparedSum {
  if (plan.nodes > MOST_NODES || plan.loss > MOST_LOSS) {
    const cost = plan.nodes > MOST_NODES ? `over ${MOST_NODES} values of F` : 'far more digits of F than doubles hold';
    throw new InversionError('limit', `This value would take ${cost}. Ask for an earlier time, or give a formula.`);
  }
  const { real } = box;
  const subject: Subject = {
    real,
    cost: () => 0,
    on: (A) => ({ arithmetic: A, real, path: () => (s) => sampleOf(box, A, s) }),
  };
  return prepareSum(subject, plan, arithmeticFor(box.arithmetic, double.bits + plan.loss + SUM_ROUNDING_BITS), {
    ...scaling,
    shift,
  });
}

/** The problem of the listed singularities, or of those `found` where none are listed. */
export function problemOn(
  box: Box,
  found: readonly Complex[],
  t: number,
  decay: number,
  ratio = 1,
  shift = box.abscissa,
): ScaledProblem {
  const singularities = box.singularities ?? found.map((p) => ({ ...p, multiplicity: 0 }));
  const points = singularities.map((p) => ({ ...p, re: (p.re - shift) * t, im: p.im * t }));
  return { ...scaledProblem(points, decay, ratio), precision: double.bits };
}

export function disagreement(first: string, second: string, advice: string): InversionError {
  return new InversionError('accuracy', `The methods "${first}" and "${second}" disagree on this transform. ${advice}`);
}
