/** Values, signs and zero tests of constant expressions, by evaluation at rising precision. */
import { InversionError } from '../errors';
import type { Arithmetic, Binary, Complex } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { double } from '../numbers/double';
import type { Bounded } from '../numbers/log-scale';
import { modulus } from '../numbers/plane';
import * as Q from '../numbers/rational';
import { chargeAnalysis, productCost } from '../work';
import { coefficientOf, sum, termsOf } from './algebra';
import { Evaluator } from './evaluator';
import { type Expression, argumentOf, operandsOf, subexpressions } from './expression';
import { compile } from './program';
import { swallowedBits } from './swallowed';

/** What still cancels with this many bits to spare, beyond all that the formula's numbers explain, is zero. */
const ZERO_MARGIN_BITS = 200;
/** No value is pursued past this precision. */
export const MOST_BITS = 200_000;
/** A constant of more instructions than the first number counts as analysis, at the second for each (measured). */
const [LONG_CONSTANT, COMPILE_COST] = [50, 3];

/** The bits it takes to write down an expression's exact numbers. */
export function literalBits(expression: Expression): number {
  let bits = 0;
  for (const x of subexpressions(expression)) {
    if (x.kind === 'constant') bits = Math.max(bits, Q.height(x.value));
    if (x.kind === 'product')
      bits = x.factors.reduce(
        (most, f) => Math.max(most, Q.height(f.exponent)),
        Math.max(bits, Q.height(x.coefficient)),
      );
  }
  return bits;
}

/** The bits by which a constant swallows a part of itself, as 1 + e^−500, cos(e^−500) and erfc(−20) do. */
function swallowedBy(x: Expression): number {
  const evaluator = new Evaluator(compile(x), double);
  // I(z) holds e^(−z) beside e^z.
  const mirror = x.kind === 'call' && x.entry.twoSided ? 2 * modulus(approximate(argumentOf(x))) * Math.LOG2E : 0;
  return Math.max(swallowedBits(evaluator), mirror);
}

/** The length of the numbers in x, counting what its constants swallow. It bounds how nearly they can cancel. */
export function inputBits(x: Expression): number {
  const isConstant = ({ variables }: Expression): boolean => variables === 0;
  const constants = subexpressions(x).flatMap((y) =>
    y.kind === 'sum' ? [sum(y.terms.filter(isConstant))] : isConstant(y) ? [y] : [],
  );
  return constants.reduce((most, y) => (y.kind === 'constant' ? most : Math.max(most, swallowedBy(y))), literalBits(x));
}

/**
 * The precision at which cancellation in `evaluator`'s last evaluation counts as exact. It covers a perturbation as
 * small as the formula's longest number, or as the faintest part of the formula.
 */
export function decisiveBits(expression: Expression, evaluator: Evaluator<unknown>): number {
  return Math.ceil(ZERO_MARGIN_BITS + 2 * literalBits(expression) + swallowedBits(evaluator));
}

/** A constant to `bits` relative bits. One that cancels at the decisive precision is zero. */
export function constantValue(x: Expression, bits: number): Binary {
  if (x.kind === 'constant') return binary(bits + 8).fromRatio(x.value.n, x.value.d);
  const program = compile(x);
  for (let working = bits + 32; working <= MOST_BITS; working *= 2) {
    const A = binary(working);
    const { length } = program.instructions;
    if (length > LONG_CONSTANT) chargeAnalysis(length * (COMPILE_COST + productCost(A)));
    const evaluator = new Evaluator(program, A);
    const { value, error } = evaluator.output(0);
    if (error <= A.log2Abs(value) - bits) return value;
    if (evaluator.overflowed)
      throw new InversionError('limit', 'A constant in the formula is beyond the range of a Decimal.');
    const decided = working >= bits + decisiveBits(x, evaluator);
    if (decided && error < Infinity && error > A.log2Abs(value) - 2) return A.zero;
    if (decided && error === Infinity && working > 4000) {
      throw new InversionError('not-a-transform', 'A constant in the formula has no finite value.');
    }
  }
  throw new InversionError('limit', 'A constant in the formula cancels beyond the working precision. Simplify it.');
}

/** A constant in the arithmetic `A`, to its full precision. */
export function constantIn<T>(A: Arithmetic<T>, x: Expression): T {
  return x.kind === 'constant' ? A.fromRatio(x.value.n, x.value.d) : A.fromBinary(constantValue(x, A.bits));
}

function roughly(x: Expression): Bounded<ReturnType<typeof double.of>> {
  return new Evaluator(compile(x), double).output(0);
}

/** A constant as doubles, good to about 40 bits. */
export function approximate(x: Expression): Complex {
  if (x.kind === 'constant') return { re: Q.toNumber(x.value), im: 0 };
  const { value, error } = roughly(x);
  return double.toComplex(error < double.log2Abs(value) - 40 ? value : constantIn(double, x));
}

/** Whether no step of a constant's evaluation leaves the real axis. */
function staysReal(x: Expression): boolean {
  const evaluator = new Evaluator(compile(x), double);
  const isReal = (_: unknown, k: number): boolean => double.isReal(evaluator.register(k));
  const { value, error } = evaluator.output(0);
  return error < double.log2Abs(value) - 16 && evaluator.program.instructions.every(isReal);
}

/** The sign of one part of a constant: 0 where it vanishes beside the whole at the decisive precision. */
function signOfPart(x: Expression, part: 're' | 'im'): number {
  const evaluator = new Evaluator(compile(x), double);
  const { value, error } = evaluator.output(0);
  const component = double[part](value);
  if (double.log2Abs(component) > error + 2) return double.arg(component) === 0 ? 1 : -1;
  const bits = decisiveBits(x, evaluator);
  const precise = constantValue(x, bits + 16);
  const A = binary(bits + 32);
  return A.log2Abs(A[part](precise)) > A.log2Abs(precise) - bits ? (precise[part] > 0n ? 1 : -1) : 0;
}

/** Whether the expression holds a root of a negative number, such as i, or a function that is complex on the real axis. */
export function mayBeComplex(expression: Expression): boolean {
  const isImaginary = (x: Expression): boolean =>
    x.kind === 'call'
      ? x.entry.complex === true
      : x.kind === 'product' && x.factors.some(({ base }) => base.kind === 'constant' && base.value.n < 0n);
  return subexpressions(expression).some(isImaginary);
}

/** Built from variables and positive numbers by sums, products and powers, so positive wherever the variables are. */
export function isPlainlyPositive(x: Expression): boolean {
  if (x.kind === 'call') return x.args.length === 0;
  return coefficientOf(x).n > 0n && operandsOf(x).every(isPlainlyPositive);
}

/** The sign of a constant's real part. */
export const signOf = (x: Expression): number => (x.kind === 'constant' ? Q.sign(x.value) : signOfPart(x, 're'));

/** The sign of a constant's imaginary part. Real terms are left out, so that they cannot swallow a small one. */
export function imaginarySignOf(x: Expression): number {
  if (x.kind === 'constant' || staysReal(x)) return 0;
  const unreal = sum(termsOf(x).filter((term) => !staysReal(term)));
  return unreal.kind === 'constant' ? 0 : signOfPart(unreal, 'im');
}

export const isRealConstant = (x: Expression): boolean => imaginarySignOf(x) === 0;

export function vanishes(x: Expression): boolean {
  if (x.kind === 'constant') return x.value.n === 0n;
  const { value, error } = roughly(x);
  return !(error < double.log2Abs(value) - 2) && binary(64).isZero(constantValue(x, 32));
}
