/**
 * A product of two one-variable rules. What depends on one variable alone, such as a busy period, is evaluated once
 * for each node of its own line, so that a point of the product costs only the few operations that mix the two.
 */
import type { Branches } from '../analysis/region/convergence';
import { coefficientOf } from '../formula/algebra';
import { type Expression, call, memoized, productNode, sumNode, variable } from '../formula/expression';
import { compile } from '../formula/program';
import type { Arithmetic, Binary } from '../numbers/arithmetic';
import { binary } from '../numbers/binary';
import { convert } from '../numbers/elementary';
import type { Bounded } from '../numbers/log-scale';
import * as Q from '../numbers/rational';
import { type Axis, SUM_ROUNDING } from '../selection/line/axis';
import { follower } from '../selection/line/follow';

/** F with a variable of its own for each part that holds s1 alone (`parts[0]`) or s2 alone (`parts[1]`). */
export interface Hoisted {
  readonly core: Expression;
  readonly parts: readonly (readonly Expression[])[];
  /** The operations in the core. */
  readonly cost: number;
  /** The core's expression for a radicand of F that holds both variables. */
  readonly radicands: ReadonlyMap<number, Expression>;
}

const BOTH = 3;

/** Part j of axis k is input 2j + k of the core. Nodes are built as they are, since merging could move a branch. */
export function hoist(F: Expression): Hoisted {
  const parts: Expression[][] = [[], []];
  const grouped = <Item>(items: readonly Item[], maskOf: (item: Item) => number): Item[][] =>
    [0, 1, 2, BOTH].map((mask) => items.filter((item) => maskOf(item) === mask));
  const rewrite = memoized((x): Expression => {
    if (x.variables === 0) return x;
    if (x.variables !== BOTH) return variable(2 * (parts[x.variables - 1].push(x) - 1) + x.variables - 1);
    if (x.kind === 'call') return call(x.entry, ...x.args.map(rewrite));
    if (x.kind === 'sum') {
      const [fixed, first, second, mixed] = grouped(x.terms, (term) => term.variables);
      const single = [first.length > 0 ? [...first, ...fixed.splice(0)] : [], second].filter(
        (terms) => terms.length > 0,
      );
      return sumNode([...fixed, ...[...single.map(sumNode), ...mixed].map(rewrite)]);
    }
    const [fixed, first, second, mixed] = grouped(x.kind === 'product' ? x.factors : [], ({ base }) => base.variables);
    const single = [first, second]
      .filter((factors) => factors.length > 0)
      .map((factors) => ({ base: productNode(Q.ONE, factors), exponent: Q.ONE }));
    return productNode(coefficientOf(x), [
      ...fixed,
      ...[...single, ...mixed].map(({ base, exponent }) => ({ base: rewrite(base), exponent })),
    ]);
  });
  const core = rewrite(F);
  const mixed = compile(F).radicands.filter(({ variables }) => variables === BOTH);
  const cost = compile(core).instructions.filter(({ varies, operation }) => varies && operation !== 'input').length;
  return { core, parts, cost, radicands: new Map(mixed.map((x) => [x.id, rewrite(x)])) };
}

/** The parts of one axis at its nodes, in the upper half plane and in the lower. */
function partsAt<T>(
  A: Arithmetic<T>,
  parts: readonly Expression[],
  nodes: readonly T[],
  branches: Branches,
  real: boolean,
): Bounded<T>[][][] {
  const { evaluator, start, step } = follower(A, parts, branches);
  const along = (points: readonly T[]): Bounded<T>[][] => {
    const angles = [...start];
    return points.map((s) => {
      const isLost = parts.length > 0 && step([s, s], angles).error === Infinity;
      return parts.map((_, j) => (isLost ? { value: A.one, error: Infinity } : evaluator.output(j)));
    });
  };
  const upper = along(nodes);
  return [
    upper,
    real
      ? upper.map((row) => row.map(({ value, error }) => ({ value: A.conj(value), error })))
      : along(nodes.map(A.conj)),
  ];
}

/** A sum of powers of two that are given by their logarithms. */
class Tally {
  private scale = -Infinity;
  private sum = 0;

  add(size: number): void {
    if (size > this.scale) [this.sum, this.scale] = [this.sum * 2 ** (this.scale - size) + 1, size];
    else if (size > this.scale - 40) this.sum += 2 ** (size - this.scale);
  }

  get size(): number {
    return this.scale + Math.log2(this.sum);
  }
}

export interface Tensor {
  /** Row by row: the second time varies fastest. */
  readonly values: readonly Bounded<Binary>[];
  readonly mass: number;
  readonly evaluations: number;
}

export function sumTensor<T>(
  A: Arithmetic<T>,
  F: Hoisted,
  axes: readonly Axis<T>[],
  branches: Branches,
  real: boolean,
): Tensor {
  const [outer, inner] = axes;
  const [outerParts, innerParts] = axes.map(({ nodes }, k) => partsAt(A, F.parts[k], nodes, branches, real));
  const { evaluator, start, step } = follower(
    A,
    [F.core],
    new Map([...F.radicands].map(([id, x]) => [x.id, branches.get(id) ?? 0])),
  );
  const inputs: T[] = [];
  const load = (parts: readonly Bounded<T>[], axis: number): void =>
    parts.forEach(
      ({ value, error }, j) => ([inputs[2 * j + axis], evaluator.inputErrors[2 * j + axis]] = [value, error]),
    );
  const [errors, masses] = [new Tally(), new Tally()];

  /** Each row, reduced along the second variable. */
  const rowsOf = (half: readonly Bounded<T>[][]): T[][] => {
    const atAxis = [...start];
    return half.map((parts, k) => {
      load(parts, 0);
      const [upper, lower] = innerParts.map((side) => {
        let angles = atAxis;
        return side.map((others, l) => {
          load(others, 1);
          const { value, error } = step(inputs, angles);
          if (l === 0) angles = [...angles];
          errors.add(error + outer.scales[k] + inner.scales[l]);
          masses.add(A.log2Abs(value) + outer.scales[k] + inner.scales[l]);
          return value;
        });
      });
      return inner.reduce(upper, lower);
    });
  };
  const upper = rowsOf(outerParts[0]);
  const lower = real ? upper.map((row) => row.map(A.conj)) : rowsOf(outerParts[1]);
  const reduced = upper[0].map((_, j) =>
    outer.reduce(
      upper.map((row) => row[j]),
      lower.map((row) => row[j]),
    ),
  );
  const rows = transposed(real ? reduced.map((column) => column.map(A.re)) : reduced);
  const columns = transposed(rows.map((row) => inner.finish?.(row) ?? row)).map(
    (column) => outer.finish?.(column) ?? column,
  );
  errors.add(masses.size + SUM_ROUNDING - A.bits);
  const [error, result] = [errors.size + 1, binary(A.bits)];
  const values = transposed(columns).flatMap((row, i) =>
    row.map((value, j) => ({ value: convert(A, result, value), error: error + outer.gains[i] + inner.gains[j] })),
  );
  return {
    values,
    mass: masses.size + outer.gains[0] + inner.gains[0],
    evaluations: (real ? 2 : 4) * outer.nodes.length * inner.nodes.length,
  };
}

const transposed = <T>(rows: readonly (readonly T[])[]): T[][] => rows[0].map((_, j) => rows.map((row) => row[j]));
