/** Carries out a plan: sums its loops twice, adds its residues, and bounds what it neglects. */
import type { Survey } from '../../analysis/survey';
import { parabolaRule, weightLoss } from '../../methods/parabola';
import { type Rule, type RuleSum, sumRule } from '../../methods/rule';
import { FASTEST_SHAPE, optimizedTalbotRule, talbotVertex } from '../../methods/talbot-optimized';
import type { Transform } from '../../methods/transform';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { modulus } from '../../numbers/plane';
import type { Footprint, Goal, Time } from '../estimate';
import type { Loop, Plan } from './plan';
import { type Remainder, remainderAt } from './remainder';
import { residue } from './residues';
import { evaluationCost } from '../../formula/cost';

/** All sizes are base-2 logarithms. */
export interface Outcome extends Bounded<Binary> {
  readonly size: number;
  /** The part of `error` that more working bits would remove. */
  readonly rounding: number;
  /** The part that the plan leaves out. */
  readonly neglected: number;
  /** The sum of the moduli of all terms. */
  readonly mass: number;
  readonly evaluations: number;
}

const TALBOT_VERTEX = talbotVertex(FASTEST_SHAPE);
/** Bits for the rounding of a sum and of an ordinary F. */
const GUARD_BITS = 8;
/** What is left out may exceed the one sample taken of it by this many bits. */
export const SAMPLE_MARGIN = 2;

export function transformOf<T>({ sampler, real }: Survey, arithmetic: Arithmetic<T>): Transform<T> {
  return { arithmetic, real, path: () => sampler.path(arithmetic) };
}

export function ruleOf<T>(A: Arithmetic<T>, loop: Loop, k: 0 | 1): Rule<T> {
  return loop.method === 'parabola' ? parabolaRule(A, loop.rules[k]) : optimizedTalbotRule(A, loop.rules[k]);
}

/** The nodes on the upper half of a loop's finer rule. */
export const nodesOf = (loop: Loop): number => (loop.method === 'parabola' ? loop.rules[1].nodes : loop.rules[1] / 2);

/** The bits that a plan loses to rounding, to the phase of e^(st) and, unless it crosses a saddle, to cancellation. */
export function expectedLoss({ loops, poles }: Plan, t: number, crossesSaddle: boolean): number {
  const phase = (p: Complex): number => Math.log2(1 + modulus(p) * t);
  const lossOf = (loop: Loop): number => {
    if (loop.method !== 'parabola') return phase(loop.centre) + 4 + TALBOT_VERTEX * loop.rules[1] * Math.LOG2E;
    const { vertex } = loop.rules[1];
    return (
      phase(loop.centre) + weightLoss(loop.rules[1]) + (crossesSaddle ? Math.log2(vertex + 1) : vertex * Math.LOG2E)
    );
  };
  return GUARD_BITS + poles.reduce((most, p) => Math.max(most, phase(p)), Math.max(0, ...loops.map(lossOf)));
}

export function contourCost(
  { survey: { sampler, real }, plan: { loops } }: Job<unknown>,
  A: { name: string; bits: number },
): number {
  const evaluations = loops.reduce((total, loop) => total + (real && loop.centre.im === 0 ? 2 : 4) * nodesOf(loop), 0);
  return evaluations === 0 ? 0 : evaluations * evaluationCost(sampler.program, A);
}

/** One loop's integral. `error` is its rounding, and `truncation` what its two rules and its last term show. */
export interface LoopSum<T> extends RuleSum<T> {
  readonly truncation: number;
}

export function centreIn<T>(A: Arithmetic<T>, { centre }: Loop): T {
  return centre.locate ? A.fromBinary(centre.locate(A.bits)) : A.of(centre.re, centre.im);
}

/** The bits by which a loop's own weights are less accurate than the arithmetic. */
export const lossInWeights = (loop: Loop): number =>
  loop.method === 'parabola' ? weightLoss(loop.rules[1]) + Math.log2(1 + loop.rules[1].vertex) : 0;

function sumLoop<T>(A: Arithmetic<T>, survey: Survey, loop: Loop, t: T): LoopSum<T> {
  const [F, centre] = [transformOf(survey, A), centreIn(A, loop)];
  const check = sumRule(F, ruleOf(A, loop, 0), centre, t);
  const { value, error, mass, tail, evaluations } = sumRule(F, ruleOf(A, loop, 1), centre, t);
  return {
    value,
    error: logAdd(error, mass + lossInWeights(loop) - A.bits),
    truncation: logAdd(A.log2Abs(A.sub(value, check.value)), tail + SAMPLE_MARGIN),
    mass,
    tail,
    evaluations: evaluations + check.evaluations,
  };
}

/** A plan with the precision to carry it out in. */
export interface Job<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly remainder: Remainder;
  /** The bits by which the difference of two rules counts larger than it is. */
  readonly gapMargin: number;
  /** The accuracy of the poles' Laurent coefficients. */
  readonly residueBits: number;
}

/** `shared` gives the loops' integrals where they are known already. */
export function execute<T>(job: Job<T>, time: Time, goal: Goal, shared?: readonly ((t: T) => LoopSum<T>)[]): Outcome {
  const { arithmetic: A, survey, plan, residueBits } = job;
  if (!shared) goal.work.spend(contourCost(job, A));
  const t = time.in(A);
  let total = A.zero;
  let truncation = -Infinity,
    rounding = -Infinity,
    mass = -Infinity,
    evaluations = 0;
  /** For a real F, a term off the axis stands for its mirror image too. */
  const include = (value: T, at: Complex): number => {
    const doubling = survey.real && at.im !== 0 ? 1 : 0;
    total = A.add(total, survey.real ? A.shift(A.re(value), doubling) : value);
    return doubling;
  };

  plan.loops.forEach((loop, k) => {
    const sum = shared ? shared[k](t) : sumLoop(A, survey, loop, t);
    const doubling = include(sum.value, loop.centre);
    truncation = logAdd(truncation, sum.truncation + job.gapMargin + doubling);
    rounding = logAdd(rounding, sum.error + doubling);
    mass = logAdd(mass, sum.mass + doubling);
    evaluations += sum.evaluations;
  });
  for (const pole of plan.poles) {
    const term = residue(A, survey, pole, t, residueBits, goal);
    const doubling = include(term.value, pole);
    rounding = logAdd(rounding, term.error + doubling);
    mass = logAdd(mass, term.mass + doubling);
    evaluations += term.evaluations;
  }
  const neglected = remainderAt(job.remainder, time.value);
  const error = logAdd(logAdd(truncation, neglected), rounding);
  return {
    value: A.toBinary(total),
    size: A.log2Abs(total),
    error: Number.isNaN(error) ? Infinity : error,
    rounding,
    neglected,
    mass,
    evaluations,
  };
}

export function footprintOf({ real }: Survey, { loops, poles }: Plan, t: number): Footprint {
  const mirror = ({ re, im }: Complex): Complex => ({ re, im: -im });
  const paths = loops.flatMap((loop) => {
    const upper = ruleOf(double, loop, 1).nodes.map((node) => double.toComplex(node));
    const path = [...upper.map(mirror).reverse(), ...upper].map(({ re, im }) => ({
      re: loop.centre.re + re / t,
      im: loop.centre.im + im / t,
    }));
    return real && loop.centre.im !== 0 ? [path, path.map(mirror)] : [path];
  });
  return {
    paths,
    residues: poles.flatMap(({ re, im }) =>
      real && im !== 0
        ? [
            { re, im },
            { re, im: -im },
          ]
        : [{ re, im }],
    ),
  };
}
