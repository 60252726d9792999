/** The table of what makes or takes lists. An entry with `counts` can be called by name; the others come from signs. */
import { InversionError } from '../../errors';
import * as P from '../../numbers/polynomial';
import * as Q from '../../numbers/rational';
import type { Rational } from '../../numbers/rational';
import type { Formula } from '../tree';
import {
  type Algebra,
  type Matrix,
  type Value,
  asMatrix,
  determinantOf,
  entrywise,
  identity,
  inverseOf,
  isMatrix,
  isVector,
  joined,
  listOf,
  matrixOf,
  matrixProduct,
  misuse,
  rowsOf,
  scalarIn,
  shapeOf,
  squareIn,
  transposed,
} from './matrix';
import type { Scalars } from './scalars';

export interface Context extends Algebra {
  /** The value of a formula that must be a fraction; `what` names it in a refusal. */
  fractionOf(x: Value, what: string): Rational;
  isRealConstant(x: Formula): boolean;
}

interface Operation {
  readonly spellings?: readonly string[];
  /** The numbers of arguments that it takes, and how a call is written. */
  readonly counts?: readonly number[];
  readonly usage?: string;
  /** With these numbers of arguments, the parser adds the variable as the last. */
  readonly needsVariable?: readonly number[];
  run(context: Context, args: readonly Value[]): Value;
}

export function wholeOf(context: Context, x: Value, what: string): number {
  const { n, d } = context.fractionOf(x, what);
  if (d !== 1n) throw misuse(`${what} must be a whole number, not ${n}/${d}.`);
  return Number(n);
}

function sizeOf(context: Context, x: Value): number {
  const size = wholeOf(context, x, 'The size of a matrix');
  if (size < 1) throw misuse(`The size of a matrix must be at least 1, not ${size}.`);
  return size;
}

export function numberOf(x: Value, what: string): Formula {
  const scalar = scalarIn(x);
  if (!scalar) throw misuse(`${what} must be a number, not ${shapeOf(x)}.`);
  return scalar;
}

/** The entries of a row or a column. A number is a list of one. */
export function entriesOf(x: Value, what: string): Formula[] {
  if (isMatrix(x) && !isVector(x)) throw misuse(`${what} must be a list, not ${shapeOf(x)}.`);
  return rowsOf(asMatrix(x)).flat();
}

function reduced(x: Value, name: string): Formula[] {
  if (isMatrix(x)) return entriesOf(x, `The argument of ${name}`);
  throw misuse(
    `${name} of one argument takes a list. Give a parameter as a list, or write ${name}(expr, k, first, last).`,
  );
}

/** from, from + step, … as far as `to`, which `isOpen` leaves out. */
function progression({ scalars }: Context, [from, to, step = Q.ONE]: readonly Rational[], isOpen = false): Matrix {
  if (step.n === 0n) throw misuse('A step cannot be 0.');
  const steps = Q.div(Q.sub(to, from), step);
  const count = Math.max(0, Number(Q.floor(steps)) + (isOpen && steps.d === 1n ? 0 : 1));
  return matrixOf(1, count, (_, k) => scalars.number(Q.add(from, Q.mul(Q.integer(k), step))), true);
}

const endsOf = (context: Context, args: readonly Value[]): Rational[] =>
  args.map((x) => context.fractionOf(x, 'An end or a step of a range'));

function indices(context: Context, args: readonly Value[]): Matrix {
  const limits = args.map((x) => context.fractionOf(x, 'A limit of a sum or a product'));
  if (limits.some(({ d }) => d !== 1n)) throw misuse('The limits of a sum or a product must be whole numbers.');
  // Some systems take such a sum to be empty, and others to be the negative of the one between the limits.
  if (limits.length === 2 && limits[1].n < limits[0].n - 1n)
    throw misuse(`The limits run backwards, from ${limits[0].n} to ${limits[1].n}. Put the lower first.`);
  return progression(context, limits);
}

/** Coefficients come from the highest power down, as in MATLAB and NumPy. */
function polynomial({ scalars }: Context, coefficients: Value, at: Value): Formula {
  const x = numberOf(at, 'The point of a polynomial, which follows its coefficients,');
  const term = (c: Formula, k: number): Formula =>
    k === 0 ? c : scalars.mul(c, scalars.power(x, scalars.number(Q.integer(k))));
  return scalars.sum(entriesOf(coefficients, 'The coefficients').reverse().map(term));
}

function zerosAndPoles({ scalars }: Context, [zeros, poles, gain, s]: readonly Value[]): Formula {
  const [above, below] = [zeros, poles].map((roots) =>
    scalars.product(
      entriesOf(roots, 'The zeros and the poles').map((root) => scalars.sub(numberOf(s, 'The variable'), root)),
    ),
  );
  return scalars.div(scalars.product([numberOf(gain, 'The gain'), above]), below);
}

function stateSpace(context: Context, args: readonly Value[]): Value {
  const { scalars } = context;
  const [A, B, C] = args.map(asMatrix);
  const D = args.length === 5 && asMatrix(args[3]).columns > 0 ? args[3] : scalars.zero;
  const s = numberOf(args[args.length - 1], 'The variable');
  if (A.rows !== A.columns) throw misuse(`In ss(A, B, C, D), A must be square, not ${shapeOf(A)}.`);
  const shifted = matrixOf(A.rows, A.rows, (i, j) => scalars.sub(i === j ? s : scalars.zero, A.at(i, j)));
  const states = matrixProduct(context, asMatrix(inverseOf(context, shifted)), B);
  return entrywise([matrixProduct(context, C, states), D], (terms) => scalars.sum(terms));
}

function feedback(context: Context, [forward, back = context.scalars.one, sign]: readonly Value[]): Formula {
  const { scalars } = context;
  const direction = sign ? wholeOf(context, sign, 'The sign of feedback') : -1;
  if (Math.abs(direction) !== 1) throw misuse(`The sign of feedback is 1 or -1, not ${direction}.`);
  const [G, H] = [forward, back].map((x) => numberOf(x, 'A transfer function in feedback'));
  const loop = scalars.product([G, H]);
  return scalars.div(G, direction > 0 ? scalars.sub(scalars.one, loop) : scalars.add(scalars.one, loop));
}

function convolved({ scalars }: Context, args: readonly Value[]): Matrix {
  const [p, q] = args.map((x) => entriesOf(x, 'An argument of conv'));
  return listOf(P.mul(scalars, p, q));
}

function list(_: Context, args: readonly Value[]): Matrix {
  const blocks = args.map(asMatrix);
  if (
    blocks.length > 1 &&
    blocks.every(({ isFlat, columns }) => isFlat && columns > 1 && columns === blocks[0].columns)
  )
    throw misuse(
      'A list of lists has two readings. Write [a; b] for the rows of a matrix, or [a b] for one longer list.',
    );
  return joined(blocks);
}

function conjugateTranspose(context: Context, [x]: readonly Value[]): Matrix {
  if (!isMatrix(x)) throw misuse("A ' transposes a matrix, but this is a number. Derivatives of F are not read.");
  if (
    rowsOf(x)
      .flat()
      .every((entry) => context.isRealConstant(entry))
  )
    return transposed(x);
  throw misuse("In MATLAB, ' also takes complex conjugates. Write .' or transpose(…) for the plain transpose.");
}

function product(context: Context, [x, y]: readonly Value[]): Matrix {
  if (!isMatrix(x) || !isMatrix(y)) throw misuse('A dot or an @ multiplies lists and matrices. Write * for a number.');
  return matrixProduct(context, x, y);
}

function leftDivision(context: Context, [x, y]: readonly Value[]): Value {
  if (!squareIn(x))
    throw misuse('a\\b needs a square matrix on its left. For numbers write b/a, or a*b for the product.');
  return matrixProduct(context, inverseOf(context, x) as Matrix, asMatrix(y));
}

const each =
  (combine: (scalars: Scalars, entries: Formula[]) => Formula): Operation['run'] =>
  ({ scalars }, args) =>
    entrywise(args, (entries) => combine(scalars, entries));

const filled =
  (entry: 'zero' | 'one'): Operation['run'] =>
  (context, [rows, columns]) =>
    matrixOf(
      sizeOf(context, rows),
      sizeOf(context, columns),
      () => context.scalars[entry],
      sizeOf(context, rows) === 1,
    );

const ONE_ARGUMENT = { counts: [1], usage: 'with one argument' };
const TWO_ARGUMENTS = { counts: [2], usage: 'with two arguments' };

export const OPERATIONS: Readonly<Record<string, Operation>> = {
  list: { run: list },
  row: { run: (_, args) => joined(args.map(asMatrix)) },
  matrix: { run: (_, args) => transposed(joined(args.map((x) => transposed(asMatrix(x))))) },
  steps: { run: (context, args) => progression(context, endsOf(context, args)) },
  indices: { run: indices },
  ctranspose: { run: conjugateTranspose },
  '.*': { run: each((scalars, factors) => scalars.product(factors)) },
  './': { run: each((scalars, [x, y]) => scalars.div(x, y)) },
  '.^': { run: each((scalars, [x, y]) => scalars.power(x, y)) },
  '@': { run: product },
  '\\': { run: leftDivision },

  sum: {
    spellings: ['symsum', 'summation', 'fsum', 'total'],
    counts: [1],
    usage: 'sum(list) or sum(expr, k, first, last)',
    run: ({ scalars }, [x]) => scalars.sum(reduced(x, 'sum')),
  },
  prod: {
    spellings: ['product', 'symprod', 'fprod', 'mul'],
    counts: [1],
    usage: 'prod(list) or product(expr, k, first, last)',
    run: ({ scalars }, [x]) => scalars.product(reduced(x, 'product')),
  },
  range: {
    spellings: ['arange'],
    counts: [1, 2, 3],
    usage: 'range(first, end) or range(first, end, step)',
    run: (context, args) =>
      progression(context, [...(args.length === 1 ? [Q.ZERO] : []), ...endsOf(context, args)], true),
  },
  zip: {
    counts: [2, 3, 4, 5, 6],
    usage: 'zip(p, q)',
    run() {
      throw new InversionError('syntax', 'zip belongs in a sum, as in: sum(a/(s+b) for a, b in zip(p, q)).');
    },
  },
  length: {
    ...ONE_ARGUMENT,
    spellings: ['len', 'numel'],
    run: ({ scalars }, [x]) => scalars.number(Q.integer(entriesOf(x, 'What has a length').length)),
  },
  size: {
    counts: [1, 2],
    usage: 'size(A) or size(A, dimension)',
    run(context, [x, dimension]) {
      const { rows, columns } = asMatrix(x);
      const sizes = [rows, columns].map((size) => context.scalars.number(Q.integer(size)));
      const size = dimension ? sizes[wholeOf(context, dimension, 'A dimension') - 1] : listOf(sizes);
      if (!size) throw misuse('The dimension in size(A, dimension) is 1 or 2.');
      return size;
    },
  },
  // A copy, since an array no longer follows the rules of Python's plain lists.
  array: {
    ...ONE_ARGUMENT,
    spellings: ['asarray', 'matrix', 'minreal', 'simplify'],
    run: (_, [x]) => (isMatrix(x) ? { ...x } : x),
  },
  add: { ...TWO_ARGUMENTS, run: each((scalars, terms) => scalars.sum(terms)) },
  subtract: { ...TWO_ARGUMENTS, run: each((scalars, [x, y]) => scalars.sub(x, y)) },
  multiply: { ...TWO_ARGUMENTS, run: each((scalars, factors) => scalars.product(factors)) },
  reciprocal: { ...ONE_ARGUMENT, run: each((scalars, [x]) => scalars.div(scalars.one, x)) },

  polyval: { counts: [2], usage: 'polyval(coefficients, x)', run: (context, [c, x]) => polynomial(context, c, x) },
  poly2sym: {
    counts: [1, 2],
    needsVariable: [1],
    usage: 'poly2sym(coefficients, s)',
    run: (context, [c, x]) => polynomial(context, c, x),
  },
  conv: { ...TWO_ARGUMENTS, spellings: ['polymul'], run: convolved },
  tf: {
    counts: [1, 2],
    needsVariable: [2],
    usage: 'tf(numerator, denominator), for continuous time',
    run: (context, [above, below, s]) =>
      below
        ? context.scalars.div(polynomial(context, above, s), polynomial(context, below, s))
        : numberOf(above, 'The only argument of tf'),
  },
  zpk: { counts: [3], needsVariable: [3], usage: 'zpk(zeros, poles, gain), for continuous time', run: zerosAndPoles },
  ss: { counts: [3, 4], needsVariable: [3, 4], usage: 'ss(A, B, C, D), for continuous time', run: stateSpace },
  feedback: { counts: [1, 2, 3], usage: 'feedback(G, H) or feedback(G, H, sign)', run: feedback },
  series: {
    ...TWO_ARGUMENTS,
    run: ({ scalars }, args) => scalars.product(args.map((x) => numberOf(x, 'A transfer function'))),
  },

  inv: { ...ONE_ARGUMENT, spellings: ['inverse'], run: (context, [x]) => inverseOf(context, x) },
  det: { ...ONE_ARGUMENT, spellings: ['determinant'], run: (context, [x]) => determinantOf(context, asMatrix(x)) },
  eye: {
    ...ONE_ARGUMENT,
    spellings: ['identity', 'identitymatrix'],
    run(context, [n]) {
      const [rows, columns = rows, more] = entriesOf(n, 'The size of a matrix').map((x) => sizeOf(context, x));
      if (!rows || rows !== columns || more) throw misuse('An identity matrix is square: write eye(n).');
      return identity(context, rows);
    },
  },
  zeros: { counts: [2], usage: 'zeros(rows, columns)', run: filled('zero') },
  ones: { counts: [2], usage: 'ones(rows, columns)', run: filled('one') },
  diag: {
    ...ONE_ARGUMENT,
    spellings: ['diagonalmatrix'],
    run({ scalars }, [x]) {
      const entries = entriesOf(x, 'The argument of diag');
      return matrixOf(entries.length, entries.length, (i, j) => (i === j ? entries[i] : scalars.zero));
    },
  },
  transpose: { ...ONE_ARGUMENT, run: (_, [x]) => transposed(asMatrix(x)) },
  dot: { ...TWO_ARGUMENTS, spellings: ['matmul'], run: product },
};

const SPELLED = new Map(
  Object.entries(OPERATIONS).flatMap(([name, { counts, spellings = [] }]) =>
    counts ? [name, ...spellings].map((spelling) => [spelling, name] as const) : [],
  ),
);

export const operationSpelled = (written: string): string | undefined => SPELLED.get(written.toLowerCase());
