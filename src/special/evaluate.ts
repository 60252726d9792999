/**
 * Chooses between summing an expansion and inverting the function's Laplace transform. An expansion goes first
 * if it costs no more than an inversion would; otherwise it is the reserve for when the inversion is refused.
 */
import { InversionError } from '../errors';
import { isRealConstant } from '../formula/constants';
import type { Expression } from '../formula/expression';
import { invert, METHODS, type Options } from '../invert';
import { OutOfRange } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { checkOptionNames, type ParameterValue, readChoice, readPrecision } from '../options';
import { bitsFor, type Result, resultOf } from '../result';
import { Work } from '../work';
import { resolvingBits } from './arguments';
import { type Expansions, gammaCost } from './problem';
import { sumChecked } from './summation';

/** `digits` and `arithmetic` as for `invert`. Naming a `method` makes it invert the function's transform. */
export type SpecialOptions = Pick<Options, 'digits' | 'arithmetic' | 'method' | 'nodes'>;

/** One value of a special function. */
export interface Problem {
  readonly args: readonly Expression[];
  readonly expansions: Expansions;
  /** A transform whose original at t = 1 is the value, with the values of its symbols. */
  readonly transform?: { readonly formula: string; readonly parameters: Record<string, ParameterValue> };
  /** The transform is an exponential of a power. */
  readonly essential?: boolean;
}

const OPTION_NAMES = ['digits', 'arithmetic', 'method', 'nodes'];

/** What an inversion costs with its analysis, in the unit of `operationCost`. */
const inversionCost = (bits: number): number => 50_000 + 100 * gammaCost(bits);
/** Tuned: an essential singularity can make it this many times dearer, as the contour must pass through the saddles. */
const ESSENTIAL_FACTOR = 10;
/** Tuned: expansions get this many times the usual work, and more where a value of Γ is dear. */
const WORK_SCALE = 2;

function byExpansion(
  { args, expansions }: Problem,
  options: SpecialOptions,
  opening: (bits: number) => number,
): Result | undefined {
  const { digits, arithmetic } = readPrecision(options);
  const bits = bitsFor(digits) + 1;
  const height = args.reduce((total, x) => total + resolvingBits(x), 0);
  const work = new Work(WORK_SCALE);
  work.expect(gammaCost(bits));
  try {
    const sum = sumChecked({ expansions, bits, height, arithmetic }, opening(bits), work);
    if (!sum) return undefined;
    const real = args.every(isRealConstant);
    const value = real ? binary(bits).re(sum.value) : sum.value;
    return resultOf({ ...sum, value, real, evaluations: 0, parameters: { terms: sum.terms }, notes: [] }, digits);
  } catch (error) {
    if (!(error instanceof OutOfRange)) throw error;
    throw new InversionError(
      'limit',
      'The value is too large to be written down, or oscillates too fast. Take a smaller argument.',
    );
  }
}

function byInversion({ transform }: Problem, options: SpecialOptions): Result {
  if (!transform) {
    throw new InversionError('argument', 'This value is not the original of a transform. Leave out method and nodes.');
  }
  const result = invert(transform.formula, 1, { ...options, parameters: transform.parameters });
  result.notes.unshift(`the value is f(1), where F(s) = ${transform.formula}`);
  return result;
}

/** The value to the digits asked for, or an `InversionError` that says why not. */
export function evaluate(problem: Problem, options: SpecialOptions = {}): Result {
  checkOptionNames(options, OPTION_NAMES);
  const method = readChoice('method', options.method, METHODS);
  if (method !== 'auto' || options.nodes !== undefined) return byInversion(problem, options);
  const difficulty = problem.essential ? ESSENTIAL_FACTOR : 1;
  const cheap = byExpansion(problem, options, (bits) => difficulty * inversionCost(bits));
  if (cheap) return cheap;
  try {
    return byInversion(problem, options);
  } catch (error) {
    if (!(error instanceof InversionError)) throw error;
  }
  const dear = byExpansion(problem, options, () => Infinity);
  if (dear) return dear;
  throw new InversionError(
    'limit',
    'This value needs more work than the limit allows at this precision. Choose less extreme parameters.',
  );
}
