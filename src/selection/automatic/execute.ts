/** Carries out a plan: sums its loops twice, adds its residues, and bounds what it neglects. */
import type { Survey } from '../../analysis/survey';
import { type ContourSum, sumRule } from '../../methods/rule';
import type { Transform } from '../../methods/transform';
import type { Arithmetic, Binary, Complex } from '../../numbers/arithmetic';
import { double } from '../../numbers/double';
import { type Bounded, logAdd } from '../../numbers/log-scale';
import { modulus } from '../../numbers/plane';
import { TooMuchWork } from '../../work';
import type { Footprint, Goal, Time } from '../estimate';
import { type Loop, MANY_POLES, type Plan } from './plan';
import { type Remainder, remainderAt } from './remainder';
import { leastResidueCost, residue } from './residues';
import { evaluationCost } from '../../formula/cost';
import { marginForVariation } from '../../refinement/margins';

/** All sizes are base-2 logarithms. */
export interface PlanSum extends Bounded<Binary> {
  readonly size: number;
  /** The part of `error` that more working bits would remove. */
  readonly rounding: number;
  /** The part that the plan leaves out. */
  readonly neglected: number;
  /** The sum of the moduli of all terms. */
  readonly mass: number;
  readonly evaluations: number;
}

/** Tuned: the bits that the rounding of a sum and of an ordinary F take. */
const ROUNDING_BITS = 8;
/** Tuned: what lies beyond a contour's end may exceed its last term by this many bits. */
export const SAMPLE_MARGIN = 2;

export function transformOf<T>({ sampler, real }: Survey, arithmetic: Arithmetic<T>): Transform<T> {
  return { arithmetic, real, path: () => sampler.path(arithmetic) };
}

/** The bits that a plan loses to rounding, to the phase of e^(st) and to cancellation. */
export function expectedLoss({ loops, poles }: Plan, t: number): number {
  const phase = (p: Complex): number => Math.log2(1 + modulus(p) * t);
  const inLoops = loops.reduce((most, { centre, loss }) => Math.max(most, phase(centre) + loss), 0);
  return ROUNDING_BITS + poles.reduce((most, p) => Math.max(most, phase(p)), inLoops);
}

export function contourCost(
  { survey: { sampler, real }, plan: { loops } }: Job<unknown>,
  A: { name: string; bits: number },
): number {
  // Two rules, each on one half of the contour where that mirrors the other.
  const evaluations = loops.reduce((total, loop) => total + (real && loop.centre.im === 0 ? 2 : 4) * loop.nodes, 0);
  return evaluations === 0 ? 0 : evaluations * evaluationCost(sampler.program, A);
}

/** One loop's integral. `error` is its rounding, and `truncation` what its two rules and its last term show. */
export interface LoopSum<T> extends ContourSum<T> {
  readonly truncation: number;
}

export function centreIn<T>(A: Arithmetic<T>, { centre }: Loop): T {
  return centre.locate ? A.fromBinary(centre.locate(A.bits)) : A.of(centre.re, centre.im);
}

function sumLoop<T>(A: Arithmetic<T>, survey: Survey, loop: Loop, t: T): LoopSum<T> {
  const [F, centre] = [transformOf(survey, A), centreIn(A, loop)];
  const check = sumRule(F, loop.rule(A, 0), centre, t);
  const { value, error, mass, tail, variation, evaluations } = sumRule(F, loop.rule(A, 1), centre, t);
  return {
    value,
    error: logAdd(error, mass + loop.lossInWeights - A.bits),
    truncation: logAdd(A.log2Abs(A.sub(value, check.value)), tail + SAMPLE_MARGIN),
    mass,
    tail,
    variation,
    evaluations: evaluations + check.evaluations,
  };
}

/** A plan with the precision to carry it out in. */
export interface Job<T> {
  readonly arithmetic: Arithmetic<T>;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly remainder: Remainder;
  /** The least that the gap between two rules counts larger than it is, in bits. */
  readonly gapMargin: number;
  /** Such a contour is planned from the values of F, so it allows for their variation. */
  readonly crossesSaddle: boolean;
  /** The accuracy of the poles' Laurent coefficients. */
  readonly residueBits: number;
}

/** `shared` gives the loops' integrals where they are known already. */
export function execute<T>(job: Job<T>, time: Time, goal: Goal, shared?: readonly ((t: T) => LoopSum<T>)[]): PlanSum {
  const { arithmetic: A, survey, plan, residueBits } = job;
  if (!shared) goal.work.spend(contourCost(job, A));
  if (plan.poles.length > MANY_POLES && !goal.work.affords(leastResidueCost(A, survey, plan.poles)))
    throw new TooMuchWork();
  const t = time.in(A);
  let total = A.zero;
  let [truncation, rounding, mass, evaluations] = [-Infinity, -Infinity, -Infinity, 0];
  /** Adds a term, and returns log₂ of its count: for a real F, one off the axis stands for its mirror image too. */
  const include = (value: T, at: Complex): number => {
    const doubling = survey.real && at.im !== 0 ? 1 : 0;
    total = A.add(total, survey.real ? A.shift(A.re(value), doubling) : value);
    return doubling;
  };

  plan.loops.forEach((loop, k) => {
    const sum = shared ? shared[k](t) : sumLoop(A, survey, loop, t);
    const doubling = include(sum.value, loop.centre);
    const margin = job.crossesSaddle ? job.gapMargin : Math.max(job.gapMargin, marginForVariation(sum.variation));
    truncation = logAdd(truncation, sum.truncation + margin + doubling);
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

/** Where a plan evaluates F and takes residues, for a figure. */
export function footprintOf({ real }: Survey, { loops, poles }: Plan, t: number): Footprint {
  const mirror = ({ re, im }: Complex): Complex => ({ re, im: -im });
  const paths = loops.flatMap((loop) => {
    const upper = loop.rule(double, 1).nodes.map((node) => double.toComplex(node));
    const path = [...upper.map(mirror).reverse(), ...upper].map(({ re, im }) => ({
      re: loop.centre.re + re / t,
      im: loop.centre.im + im / t,
    }));
    return real && loop.centre.im !== 0 ? [path, path.map(mirror)] : [path];
  });
  return {
    paths,
    residues: poles.flatMap(({ re, im }) => (real && im !== 0 ? [im, -im] : [im]).map((y) => ({ re, im: y }))),
  };
}
