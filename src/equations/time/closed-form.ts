/**
 * Transforms from the table of `forward`, for the functions where it beats sampling: sums of t^p·e^(at) and
 * t^p·e^(at)·J(bt). These may be nearly non-integrable at 0 or oscillate for ever, and their singularities can be
 * read off their terms.
 */
import { InversionError } from '../../errors';
import { isZero, S } from '../../formula/algebra';
import { approximate } from '../../formula/constants';
import { Evaluator } from '../../formula/evaluator';
import { argumentOf, type Expression } from '../../formula/expression';
import { lower } from '../../formula/lower';
import { compile as compileProgram } from '../../formula/program';
import type { Formula } from '../../formula/tree';
import { transformByRule } from '../../forward/table';
import { expand, multipleOf, type Term, termOf } from '../../forward/terms';
import { doubleDouble } from '../../numbers/double-double';
import { type Complex, modulus } from '../../operators/linear/vector';
import { compile } from '../problem/real';

export interface ClosedForm {
  /** For Re s > 0. */
  readonly at: (s: Complex) => Complex;
  /** No singularity lies above this. */
  readonly height: number;
}

/**
 * Tuned: the line weighs the data beyond the last time too. If that makes the transform this much larger than the
 * data before it, as for t¹⁰, rounding errors grow by as much, and tapered samples do better.
 */
const LARGEST_EXCESS = 8;
/** Tuned: the times at which the data are sampled. They crowd towards 0. */
const SAMPLES = 37;
/** Tuned: far above the rounding of a formula's values, and far below the effect of another branch. */
const AGREEMENT = 1e-9;

/** The highest frequency in a term of the kinds above, unless it grows. */
function frequencyOf({ rate, exponent, factors }: Term): number | undefined {
  const { re, im } = approximate(rate);
  if (re > 0 || !isZero(exponent) || factors.length > 1) return undefined;
  if (factors.length === 0) return Math.abs(im);
  const [{ base }] = factors;
  const scale = base.kind === 'call' && base.entry.name === 'besselj' ? multipleOf(argumentOf(base), S) : undefined;
  return scale && Math.abs(im) + modulus(approximate(scale));
}

function fromTable(formula: Formula): { original: Expression; transform: Expression; height: number } | undefined {
  try {
    const f = lower(formula, new Map([['t', S]]));
    const frequencies = expand(f).map((term) => frequencyOf(termOf(term)));
    const transform = frequencies.includes(undefined) ? undefined : transformByRule(f);
    return transform && { original: f, transform, height: Math.max(0, ...(frequencies as number[])) };
  } catch (error) {
    // What the table cannot read is sampled, and refused there if it must be.
    if (error instanceof InversionError) return undefined;
    throw error;
  }
}

function evaluatorOf(expression: Expression): (z: Complex) => Complex {
  const evaluator = new Evaluator(compileProgram(expression), doubleDouble);
  return ({ re, im }) => doubleDouble.toComplex(evaluator.evaluate([doubleDouble.of(re, im)]).value);
}

/** The transform of a function of t, if the table has it and it suits the times up to `last`. */
export function closedForm(formula: Formula, last: number): ClosedForm | undefined {
  const found = fromTable(formula);
  if (!found) return undefined;
  const at = evaluatorOf(found.transform);
  const f = compile(formula, ['t']);
  const instants = Array.from({ length: SAMPLES }, (_, k) => last * ((k + 1) / SAMPLES) ** 2);
  const size = Math.max(...instants.map((t) => Math.abs(f([t]))));
  // The table reads a formula as it is at large t and continues it from there, so √((t − 1)²) would be t − 1.
  const asRead = evaluatorOf(found.original);
  if (!instants.every((t) => Math.abs(asRead({ re: t, im: 0 }).re - f([t])) <= AGREEMENT * size)) return undefined;
  const excess = modulus(at({ re: 1 / last, im: 0 })) / (last * size);
  // Where the data are largest at the start, the excess is their singularity there, which samples would do worse on.
  const suits = size < Infinity && (excess <= LARGEST_EXCESS || Math.abs(f([instants[0]])) === size);
  return suits ? { at, height: found.height } : undefined;
}
