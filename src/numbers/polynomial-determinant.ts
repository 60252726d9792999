/**
 * The determinant of a matrix of polynomials in several unknowns, with integer coefficients. It is evaluated at whole
 * points modulo primes, interpolated, and put together from its remainders.
 */
import { lengthBound } from './binary/integer';
import { Cache } from './memoize';
import { Remainders, inverseModulo, primesBelow, reduced, remainderOf } from './modular';

/** The power of each unknown. */
export type Powers = readonly number[];

export interface Monomial<T> {
  readonly coefficient: T;
  readonly powers: Powers;
}

type Entry = readonly Monomial<bigint>[];
type Matrix = readonly (readonly Entry[])[];

const total = (list: readonly number[]): number => list.reduce((a, b) => a + b, 0);
const largest = (list: readonly number[]): number => list.reduce((a, b) => Math.max(a, b), 0);

/** The powers that the determinant may hold, with all lower ones; undefined if there are more than `most`. */
export function possiblePowers(rows: Matrix, unknownCount: number, most: number): Powers[] | undefined {
  const columns = rows.map((_, j) => rows.map((row) => row[j]));
  const unknowns = Array.from({ length: unknownCount }, (_, k) => k);
  const holds = (entry: Entry, k: number): boolean => entry.some(({ powers }) => powers[k] > 0);
  // The degree in a group of unknowns is bounded line by line. That is sharp for those which one line alone holds.
  const confined = [rows, columns].flatMap((lines) => {
    const homes = unknowns.map((k) => lines.filter((line) => line.some((entry) => holds(entry, k))));
    return lines.map((line) => unknowns.filter((k) => homes[k].length === 1 && homes[k][0] === line));
  });
  const groups = [...unknowns.map((k) => [k]), unknowns, ...confined.filter(({ length }) => length > 1)];
  const degreeIn = (group: readonly number[], powers: Powers): number => total(group.map((k) => powers[k]));
  const bounds = groups.map((group) => {
    const ofEntry = (entry: Entry): number => largest(entry.map(({ powers }) => degreeIn(group, powers)));
    return Math.min(...[rows, columns].map((lines) => total(lines.map((line) => largest(line.map(ofEntry))))));
  });
  const all: Powers[] = [unknowns.map(() => 0)];
  for (const k of unknowns) {
    for (let at = 0; at < all.length; at++) {
      const next = all[at].map((power, j) => (j === k ? power + 1 : power));
      if (groups.every((group, g) => !group.includes(k) || degreeIn(group, next) <= bounds[g])) all.push(next);
      if (all.length > most) return undefined;
    }
  }
  return all;
}

/** Derived: no coefficient exceeds the largest value on the unit circles, which Hadamard's inequality bounds. */
function coefficientBits(rows: Matrix): number {
  const size = (entry: Entry): bigint => entry.reduce((sum, { coefficient: c }) => sum + (c < 0n ? -c : c), 0n);
  return total(rows.map((row) => lengthBound(row.reduce((sum, entry) => sum + size(entry) ** 2n, 0n)) / 2));
}

/** Derived: below this, `order` products of two remainders can be added up before they are reduced. */
const primeLimit = (order: number): number => Math.sqrt(2 ** 52 / (order + 1));

/** Gaussian elimination modulo p, in place. */
function eliminate(rows: Float64Array[], p: number): number {
  const order = rows.length;
  let result = 1;
  for (let k = 0; k < order; k++) {
    for (let i = k; i < order; i++) if (rows[i][k] !== 0) rows[i][k] = reduced(rows[i][k], p);
    let found = k;
    while (found < order && rows[found][k] === 0) found++;
    if (found === order) return 0;
    const pivotRow = rows[found];
    rows[found] = rows[k];
    rows[k] = pivotRow;
    result = reduced((found === k ? result : -result) * pivotRow[k], p);
    const inverse = inverseModulo(pivotRow[k], p);
    for (let j = k + 1; j < order; j++) if (pivotRow[j] !== 0) pivotRow[j] = reduced(pivotRow[j], p);
    for (let i = k + 1; i < order; i++) {
      const row = rows[i];
      if (row[k] === 0) continue;
      const multiple = reduced(row[k] * inverse, p);
      for (let j = k + 1; j < order; j++) row[j] -= multiple * pivotRow[j];
    }
  }
  return result;
}

/** The places in `points` of those that differ in unknown k alone, each set in rising order. */
function linesAlong(points: readonly Powers[], k: number): number[][] {
  const lines = new Cache<string, number[]>();
  points.forEach((point, at) => (lines.of(point.filter((_, j) => j !== k).join(), () => [])[point[k]] = at));
  return [...lines.values()].filter(({ length }) => length > 1);
}

/** Turns values into coefficients, in place: divided differences along every line, and then Newton's form multiplied out. */
function interpolate(values: Float64Array, lines: readonly (readonly number[])[], p: number): void {
  for (const line of lines) {
    for (let gap = 1; gap < line.length; gap++) {
      const inverse = inverseModulo(gap, p);
      for (let j = line.length - 1; j >= gap; j--)
        values[line[j]] = reduced((values[line[j]] - values[line[j - 1]]) * inverse, p);
    }
  }
  for (const line of lines) {
    for (let node = line.length - 2; node > 0; node--)
      for (let j = node; j < line.length - 1; j++)
        values[line[j]] = reduced(values[line[j]] - node * values[line[j + 1]], p);
  }
}

function powerModulo(x: number, k: number, p: number): number {
  if (k === 0) return 1;
  const root = powerModulo(x, k >> 1, p);
  return reduced(reduced(root * root, p) * (k & 1 ? x : 1), p);
}

/** Tuned: in microseconds, one step of elimination, one reduction modulo p, and one bit of a long remainder. */
const [STEP_COST, REDUCTION_COST, BIT_COST] = [0.0015, 0.01, 0.0003];

/** The coefficient of each of the `possiblePowers`; undefined if that would take more than `budget` microseconds. */
export function determinantCoefficients(rows: Matrix, points: readonly Powers[], budget: number): bigint[] | undefined {
  const order = rows.length;
  const shapes = new Cache<string, { readonly powers: Powers; value: number }>();
  const terms = rows.flatMap((row, i) =>
    row.flatMap((entry, j) =>
      entry.map(({ coefficient, powers }) => {
        return { i, j, coefficient, shape: shapes.of(powers.join(), () => ({ powers, value: 0 })) };
      }),
    ),
  );
  const lines = points[0].flatMap((_, k) => linesAlong(points, k));
  const bits = coefficientBits(rows) + 1;
  // A last row that is full, as in a bordered matrix, adds only one row to each step.
  const band = 1 + largest(terms.map(({ i, j }) => (i < order - 1 ? i - j : 0)));
  const reductions = terms.length + 2 * order * (band + 10) + total(points[0].map(() => shapes.size));
  const perPoint =
    STEP_COST * order ** 2 * Math.min(order / 3, band + 2) + REDUCTION_COST * reductions + BIT_COST * bits;
  const perPrime = points.length * perPoint + REDUCTION_COST * total(lines.map(({ length }) => length ** 2));
  if ((perPrime * bits) / Math.log2(primeLimit(order)) > budget) return undefined;

  const coefficients = new Remainders(points.length);
  const matrix = rows.map(() => new Float64Array(order));
  let known = 0;
  for (const p of primesBelow(primeLimit(order))) {
    const remainders = Float64Array.from(terms, ({ coefficient }) => remainderOf(coefficient, p));
    const values = Float64Array.from(points, (point) => {
      for (const shape of shapes.values())
        shape.value = point.reduce((value, x, k) => reduced(value * powerModulo(x, shape.powers[k], p), p), 1);
      for (const row of matrix) row.fill(0);
      terms.forEach(({ i, j, shape }, k) => (matrix[i][j] += reduced(remainders[k] * shape.value, p)));
      return eliminate(matrix, p);
    });
    interpolate(values, lines, p);
    coefficients.include(values, p);
    if ((known += Math.log2(p)) > bits) return coefficients.values;
  }
  return undefined;
}
