/**
 * Lists and matrices of formulas. Systems disagree on *, / and ^ between them, so those have a meaning only where the
 * shapes leave one reading.
 */
import { InversionError } from '../../errors';
import { LIMITS } from '../../limits';
import type { Formula } from '../tree';
import type { Scalars } from './scalars';

export interface Matrix {
  readonly kind: 'matrix';
  readonly rows: number;
  readonly columns: number;
  /** It was written as a plain list. That is a row, but serves as a column where a product needs one. */
  readonly isFlat?: boolean;
  /** It is factor·left·of⁻¹·right. Its entries are then made only when asked for, each from two determinants. */
  readonly inverse?: Inverse;
  at(row: number, column: number): Formula;
}

interface Inverse {
  readonly factor: Formula;
  readonly left: Matrix;
  readonly of: Matrix;
  readonly right: Matrix;
}

export type Value = Formula | Matrix;

/** What the operations on matrices work with. */
export interface Algebra {
  readonly scalars: Scalars;
  /** The text is in a language whose * and ^ work element by element. */
  readonly hasArrays: boolean;
  determinant(rows: readonly (readonly Formula[])[]): Formula;
}

/** Measured: most products in a product of matrices are with a zero, and this many of those cost one operation. */
const PRODUCTS_PER_OPERATION = 16;

export const misuse = (message: string): InversionError => new InversionError('argument', message);
const indicesBelow = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

export const isMatrix = (x: Value): x is Matrix => x.kind === 'matrix';
export const isVector = ({ rows, columns }: Matrix): boolean => rows <= 1 || columns <= 1;
/** The value, if it is a square matrix of more than one entry. */
export const squareIn = (x: Value): Matrix | undefined =>
  isMatrix(x) && x.rows === x.columns && x.rows > 1 ? x : undefined;
/** A number, also where it is the only entry of a list. */
export const scalarIn = (x: Value): Formula | undefined =>
  !isMatrix(x) ? x : x.rows * x.columns === 1 ? x.at(0, 0) : undefined;

export function shapeOf(x: Value): string {
  if (!isMatrix(x)) return 'a number';
  return x.isFlat ? `a list of ${x.columns}` : `a ${x.rows} by ${x.columns} matrix`;
}

export function matrixOf(rows: number, columns: number, entry: Matrix['at'], isFlat = false): Matrix {
  if (rows * columns > LIMITS.listLength)
    throw new InversionError(
      'limit',
      `A list or a sum has ${rows * columns} entries; the limit is ${LIMITS.listLength}.`,
    );
  const entries = Array.from({ length: rows * columns }, (_, k) => entry(Math.floor(k / columns), k % columns));
  return { kind: 'matrix', rows, columns, isFlat, at: (i, j) => entries[i * columns + j] };
}

export const listOf = (entries: readonly Formula[]): Matrix => matrixOf(1, entries.length, (_, k) => entries[k], true);
export const asMatrix = (x: Value): Matrix => (isMatrix(x) ? x : listOf([x]));
export const rowsOf = (x: Matrix): Formula[][] =>
  indicesBelow(x.rows).map((i) => indicesBelow(x.columns).map((j) => x.at(i, j)));
export const transposed = (x: Matrix): Matrix => matrixOf(x.columns, x.rows, (i, j) => x.at(j, i));
export const identity = ({ scalars }: Algebra, n: number): Matrix =>
  matrixOf(n, n, (i, j) => (i === j ? scalars.one : scalars.zero));

/** `combine`, entry by entry. A number goes with every entry. */
export function entrywise(operands: readonly Value[], combine: (entries: Formula[]) => Formula): Value {
  const matrices = operands.filter(isMatrix);
  if (matrices.length === 0) return combine(operands as Formula[]);
  const shape = matrices.find((x) => x.rows * x.columns !== 1) ?? matrices[0];
  const odd = matrices.find((x) => !scalarIn(x) && (x.rows !== shape.rows || x.columns !== shape.columns));
  if (odd) throw misuse(`The shapes do not fit: ${shapeOf(shape)} and ${shapeOf(odd)}.`);
  const entry: Matrix['at'] = (i, j) => combine(operands.map((x) => scalarIn(x) ?? (x as Matrix).at(i, j)));
  return matrixOf(shape.rows, shape.columns, entry, shape.isFlat);
}

function checkSquare(x: Matrix, job: string): void {
  if (x.rows !== x.columns || x.rows === 0) throw misuse(`Only a square matrix has ${job}, and this is ${shapeOf(x)}.`);
  if (x.rows > LIMITS.matrixOrder)
    throw new InversionError('limit', `The matrix has ${x.rows} rows; the limit for ${job} is ${LIMITS.matrixOrder}.`);
}

export function determinantOf(algebra: Algebra, x: Matrix): Formula {
  checkSquare(x, 'a determinant');
  return algebra.determinant(rowsOf(x));
}

/** c·M⁻¹·b = −det [M b; c 0] / det M, by Schur's complement. */
function fromInverse(algebra: Algebra, inverse: Inverse): Matrix {
  const { scalars } = algebra;
  const { factor, left, of, right } = inverse;
  function at(i: number, j: number): Formula {
    const square = rowsOf(of);
    const border = [...square.map((_, k) => left.at(i, k)), scalars.zero];
    const above = algebra.determinant([...square.map((row, k) => [...row, right.at(k, j)]), border]);
    return scalars.div(scalars.neg(scalars.mul(factor, above)), algebra.determinant(square));
  }
  if (left.rows * right.columns === 1) return matrixOf(1, 1, at);
  return { kind: 'matrix', rows: left.rows, columns: right.columns, inverse, at };
}

export function inverseOf(algebra: Algebra, x: Value): Value {
  const { scalars } = algebra;
  const scalar = scalarIn(x);
  if (scalar) return scalars.div(scalars.one, scalar);
  const of = x as Matrix;
  checkSquare(of, 'an inverse');
  const unit = identity(algebra, of.rows);
  return fromInverse(algebra, { factor: scalars.one, left: unit, of: matrixOf(of.rows, of.rows, of.at), right: unit });
}

/** The product of linear algebra. A plain list on the right is a column where it has to be. */
export function matrixProduct(algebra: Algebra, x: Matrix, given: Matrix): Matrix {
  const { scalars } = algebra;
  const y = given.isFlat && x.columns !== 1 ? transposed(given) : given;
  if (x.columns !== y.rows) throw misuse(`The shapes do not fit for a product: ${shapeOf(x)} and ${shapeOf(given)}.`);
  if (y.inverse) return fromInverse(algebra, { ...y.inverse, left: matrixProduct(algebra, x, y.inverse.left) });
  if (x.inverse) return fromInverse(algebra, { ...x.inverse, right: matrixProduct(algebra, x.inverse.right, y) });
  const inner = indicesBelow(x.columns);
  scalars.spend((x.rows * y.columns * x.columns) / PRODUCTS_PER_OPERATION);
  return matrixOf(x.rows, y.columns, (i, j) => scalars.sum(inner.map((k) => scalars.mul(x.at(i, k), y.at(k, j)))));
}

const twoReadings = (sign: string, advice: string): InversionError =>
  misuse(
    `With a matrix, ${sign} has two readings. Write ${advice} for that of linear algebra, or .${sign} for each entry.`,
  );

export function times(algebra: Algebra, x: Value, y: Value): Value {
  const { scalars, hasArrays } = algebra;
  const [factor, other] = scalarIn(x) ? [scalarIn(x), y] : [scalarIn(y), x];
  if (factor && isMatrix(other) && other.inverse)
    return fromInverse(algebra, { ...other.inverse, factor: scalars.mul(factor, other.inverse.factor) });
  const [left, right] = [asMatrix(x), asMatrix(y)];
  const areAlike =
    isVector(left) && left.rows === right.rows && left.columns === right.columns && (left.isFlat || !right.isFlat);
  if (factor || areAlike) return entrywise([x, y], ([a, b]) => scalars.mul(a, b));
  if (hasArrays) throw twoReadings('*', '@');
  return matrixProduct(algebra, left, right);
}

export function over(algebra: Algebra, x: Value, y: Value): Value {
  const { scalars, hasArrays } = algebra;
  if (squareIn(y) && (hasArrays || scalarIn(x))) throw twoReadings('/', 'inv(…)');
  if (squareIn(y) || (isMatrix(x) && x.inverse && scalarIn(y))) return times(algebra, x, inverseOf(algebra, y));
  return entrywise([x, y], ([a, b]) => scalars.div(a, b));
}

/** A square matrix to a whole power, which `exponentOf` reads; anything else entry by entry. */
export function raised(algebra: Algebra, x: Value, y: Value, exponentOf: (y: Value) => number): Value {
  if (squareIn(y)) throw misuse('A matrix cannot be an exponent. Write .^ for a power of each entry.');
  const square = squareIn(x);
  if (!square) return entrywise([x, y], ([a, b]) => algebra.scalars.power(a, b));
  if (algebra.hasArrays) throw twoReadings('^', 'a product with @, or inv(…),');
  const exponent = exponentOf(y);
  let result = identity(algebra, square.rows);
  algebra.scalars.spend(Math.abs(exponent));
  for (let k = 0; k < Math.abs(exponent); k++) result = matrixProduct(algebra, result, square);
  return exponent < 0 ? inverseOf(algebra, result) : result;
}

/** Blocks side by side. */
export function joined(blocks: readonly Matrix[]): Matrix {
  const filled = blocks.filter(({ rows, columns }) => rows * columns > 0);
  const rows = filled[0]?.rows ?? 1;
  if (filled.some((block) => block.rows !== rows)) throw misuse('The rows of a matrix must all have the same length.');
  const places = filled.flatMap((block) => indicesBelow(block.columns).map((column) => ({ block, column })));
  return matrixOf(rows, places.length, (i, j) => places[j].block.at(i, places[j].column), rows === 1);
}
